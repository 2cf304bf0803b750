import { unzipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { expect, test, visit } from './support/app.ts';
import { fakeAnthropic, say, sql } from './support/fake-anthropic.ts';

/** Frozen: every release must open these files, and their records as IndexedDB databases of their versions. */
const FILES = [1, 2, 3].map((version) => readFileSync(`e2e/fixtures/version-${version}.quern`));

async function visitAsDatabase(page, site, file) {
  const entries = Object.entries(unzipSync(file)).map(([name, bytes]) => [name, Buffer.from(bytes).toString('base64')]);
  await page.goto(`${site}icon.svg`);
  await page.evaluate(
    async ([name, parts]) => {
      const blobs = Object.fromEntries(
        parts.map(([path, text]) => [path, new Blob([Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0))])]),
      );
      const { version, records } = JSON.parse(await blobs['workspace.json'].text(), (_, value) =>
        value?.['\0floats'] ? Float32Array.from(value['\0floats']) : (blobs[value?.['\0blob']] ?? value),
      );
      const opening = indexedDB.open(name, version);
      opening.onupgradeneeded = () => {
        for (const [collection, all] of Object.entries(records)) {
          const store = opening.result.createObjectStore(collection);
          for (const [key, value] of all) store.put(value, key);
        }
      };
      await new Promise((resume) => (opening.onsuccess = resume));
      opening.result.close();
    },
    [`quern ${new URL(site).pathname} main`, entries],
  );
  return visit(page, site);
}

async function expectVersion1(app, endpoints) {
  await app.goBackTo('.*West sold the most');
  await expect(app.lastTurn).toContainText('West sold the most');
  await expect(app.button('Version one')).toBeVisible();
  for (const name of ['Region total', 'Amounts exclude tax.']) await expect(app.sidebar).toContainText(name);
  expect((await app.call('run', 'FROM sales ORDER BY amount DESC LIMIT 1')).rows).toEqual([['West', 'Ana', '1200.50']]);
  expect((await app.call('run', 'FROM result_2')).rows).toEqual([
    ['9007199254740993', '2024-02-29', '2024-02-29 12:30:00.123456', '[1, 2]', "{'a': x}", 'true', null, '日本語'],
  ]);

  const claude = await fakeAnthropic();
  endpoints.push(claude.url);
  await app.call('connect', claude.connection);
  claude.play(sql('SELECT min(total) FROM result_1'), say('North, with 10.'));
  await app.ask('And the least?');
  await expect(app.cell(0, 0)).toHaveText('10.00');
  expect([claude.requests[0].raw, claude.rejected]).toEqual([expect.stringContaining('West sold the most'), []]);
  claude.close();
}

async function expectVersion2(app) {
  const { page } = app;
  await expect(app.button('Version two')).toBeVisible();
  await app.goBackTo('.*United Kingdom has');
  await expect(app.lastTurn).toContainText('United Kingdom has the highest total revenue: £175.75');
  await expect(app.button('by country', app.lastTurn)).toBeVisible();
  for (const name of ['by_country', 'Country total', 'October took 182.75.'])
    await expect(app.sidebar).toContainText(name);
  expect((await app.call('run', 'SELECT sum(cost) FROM meter')).rows).toEqual([['542500.00']]);
  await app.button('Report').click();
  await expect(page.getByRole('region', { name: 'Report', exact: true })).toContainText(/£175.75.*A quiet month/);
  await app.button('Learn').click();
  await expect(app.button('Exercise 2: Choose columns, solved')).toBeVisible();
}

async function expectVersion3(app, endpoints) {
  const { page } = app;
  await expect(app.button('Version three')).toBeVisible();
  await app.goBackTo('What sold best');
  await expect(app.lastTurn).toContainText('Tea sold the most, 21.');
  const answer = async (question) => (await app.call('ask', question)).rows;
  expect(await answer('How many orders?')).toEqual([['6']]);
  expect(await answer('total qty by patch')).toEqual([
    ['South', '15'],
    ['North', '12'],
  ]);

  await app.add({ 'november.csv': 'Date,Description,Amount\n28/10/2026,CORNER CAFE,-3.20\n02/11/2026,RENT,-950.00\n' });
  await expect(page.getByText('Adds 1 row, November 2, 2026; 1 is already there')).toBeVisible();
  await app.button('Add its rows').click();
  await app.call('imported');
  expect((await app.call('run', "SELECT sum(Amount) FROM statement WHERE Kind = 'Home'")).rows).toEqual([['-3650.00']]);
  await app.button('Report').click();
  await app.button('Refresh').click();
  await expect(page.getByRole('region', { name: 'Report', exact: true })).toContainText('2,892.90 → 3,842.90');

  const claude = await fakeAnthropic();
  endpoints.push(claude.url);
  await app.call('connect', claude.connection);
  claude.play(sql('SELECT Customer, Item FROM orders'), say('Those are the customers.'));
  expect((await app.call('ask', 'Who bought what?')).rows).toContainEqual(['Ana', 'Tea']);
  expect([claude.requests[1].raw, claude.rejected]).toEqual([expect.not.stringMatching(/\bAna\b/), []]);
  claude.close();
}

for (const [i, expectWhole] of [expectVersion1, expectVersion2, expectVersion3].entries()) {
  test(`a file of version ${i + 1} opens`, async ({ app, endpoints }) => {
    await app.openWorkspace(FILES[i]);
    await expectWhole(app, endpoints);
  });

  test(`a database of version ${i + 1} opens`, async ({ page, site }) => {
    await expectWhole(await visitAsDatabase(page, site, FILES[i]), []);
  });
}
