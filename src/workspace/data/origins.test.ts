import { createServer } from 'node:http';
import { afterAll, expect, test } from 'vitest';
import { testWorkspace } from '../workspace.testing';

const { quern, origins, imports, reports, add, table } = await testWorkspace();
let answer;
const server = createServer((request, response) => answer(response, request));
await new Promise((done) => server.listen(0, '127.0.0.1', done));
afterAll(() => server.close());
const ADDRESS = `http://127.0.0.1:${server.address().port}/data/Rain%20fall.csv?v=1`;
const serve = (text, status = 200, headers = {}) =>
  (answer = (response) => response.writeHead(status, headers).end(text));
const pageText = async () => (await quern.reportHtml()).replace(/<style[^]*?<\/style>|<[^>]+>/g, ' ');

async function reportOnRain() {
  serve('town,mm\nHull,5\nYork,7\n');
  expect((await quern.addUrl(ADDRESS)).errors).toEqual([]);
  await quern.addToReport((await quern.run('SELECT sum(mm) AS mm FROM rain_fall')).name);
}

test('Refresh fetches an address afresh, and leaves the rows alone if it has not changed', async () => {
  await reportOnRain();
  const { dataId } = table('rain_fall');
  await quern.refreshReport();
  expect(table('rain_fall').dataId).toBe(dataId);
  serve('town,mm\nHull,5\nYork,7\nBath,100\n');
  await quern.refreshReport();
  expect(reports.current.items[0].run.change).toContain('12 → 112');
});

test.each([
  ['a refusal', () => serve('', 403), /asks for a sign-in/],
  ['a missing file', () => serve('', 404), /no such file/],
  ['a sign-in page', () => serve('<!DOCTYPE html><table><tr><td><input type="password">'), /asks for a sign-in/],
  ['another web page', () => serve('<html><body>Hello'), /a web page/],
  ['other columns', () => serve('{"error": "quota"}'), /no longer has any of its columns/],
  ['an empty file', () => serve(''), /is empty/],
  [
    'too large a file',
    () => (answer = (response) => response.writeHead(200, { 'content-length': 3e9 }).write('a')),
    /over the limit/,
  ],
  [
    'a broken download',
    () =>
      (answer = (response) =>
        response.writeHead(200, { 'content-length': 99 }).write('town', () => response.destroy())),
    /broke off/,
  ],
  ['no answer', () => (answer = (response) => response.destroy()), /could not be reached/],
])('after %s the old rows stay, and the report gives their date and the cause', async (_, fail, cause) => {
  await reportOnRain();
  fail();
  await quern.refreshReport();
  expect(imports.state.getState().jobs.at(-1).errors.join()).toMatch(cause);
  expect(await pageText()).toMatch(new RegExp(`has the rows of \\w+ \\d+, \\d{4}.*${cause.source}`));
  expect([table('rain_fall').rowCount, reports.current.items[0].run.change]).toEqual([2, undefined]);
  serve('town,mm\nHull,5\nYork,7\n');
  await quern.refreshReport();
  expect(await pageText()).not.toContain('has the rows of');
});

test('an address that is one of several sources is replaced alone', async () => {
  await add({ 'rain.csv': 'town,mm\nBath,100\n' });
  serve('town,mm\nHull,5\n');
  await origins.addAddress(ADDRESS, table('rain'));
  serve('town,mm\nHull,6\n');
  await origins.refresh([table('rain')]);
  expect((await quern.run('SELECT sum(mm) FROM rain')).rows).toEqual([['106']]);
});

test.each(['file:///tmp/a.csv', 'data:text/csv,a', 'rain.csv', 'http://ann:secret@127.0.0.1/a.csv'])(
  '%s is not fetched',
  async (address) => {
    expect((await quern.addUrl(address)).errors.join()).toMatch(/starts with https|no name or password/);
  },
);
