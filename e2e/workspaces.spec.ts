import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { expect, test, visit } from './support/app.ts';
import { SALES } from './support/data.ts';
import { fakeAnthropic, KEY, say, sql } from './support/fake-anthropic.ts';

/** Frozen: every release must open this file, and these records as an IndexedDB database of version 1. */
const VERSION_1 = readFileSync('e2e/fixtures/version-1.quern');

test('workspaces are separate, and one moves whole to another browser', async ({ app, claude, site, browser }) => {
  await app.add({ 'sales.csv': SALES });
  claude.play(sql('SELECT sum(amount) AS total FROM sales'), say('It is 1,610.'));
  await app.ask('Total?');
  const file = await app.download(() => app.menu('My workspace', 'Export workspace'));
  expect(
    Object.values(unzipSync(file.bytes))
      .map((entry) => strFromU8(entry, true))
      .join(),
  ).not.toContain(KEY);
  await app.menu('My workspace', 'Storage');
  await expect(app.dialog).toContainText('sales.csv (the original)');
  await app.page.keyboard.press('Escape');

  await app.menu('My workspace', 'New workspace');
  await app.reloading(() => app.name('Other'));
  expect(await app.call('tables')).toEqual([]);
  await app.menu('Other', 'Delete workspace');
  await app.reloading(() => app.button('Delete').click());
  await expect(app.lastTurn).toContainText('It is 1,610.');

  const other = await visit(await browser.newPage({ serviceWorkers: 'block' }), site);
  await other.openWorkspace(file.bytes);
  expect(await other.call('tables')).toEqual(await app.call('tables'));
  await expect(other.lastTurn).toContainText('It is 1,610.');
  await expect(other.cell(0, 0)).toHaveText('1610.00');
  await other.page.close();
});

test('a damaged or newer file is refused, and nothing changes', async ({ app, page }) => {
  await app.add({ 'sales.csv': SALES });
  const entries = unzipSync(VERSION_1);
  const index = JSON.parse(strFromU8(entries['workspace.json']));
  const changed = (fields) =>
    zipSync({ ...entries, 'workspace.json': strToU8(JSON.stringify({ ...index, ...fields })) });
  const flipped = zipSync(entries, { level: 0 });
  flipped[flipped.length >> 1] ^= 1;
  for (const [bytes, message] of [
    [VERSION_1.subarray(0, 2000), 'is damaged'],
    [changed({ version: 999 }), 'newer Quern'],
    [flipped, 'is damaged'],
    [changed({ records: { ...index.records, chunks: [] } }), 'is damaged'],
  ]) {
    await page.setInputFiles('#file-input', {
      name: 'a.quern',
      mimeType: 'application/zip',
      buffer: Buffer.from(bytes),
    });
    await expect(page.getByText(message)).toBeVisible();
    await app.button('Dismiss', page.getByRole('alert')).click();
    await expect(page.getByText(message)).toHaveCount(0);
  }
  await app.reload();
  expect(await page.evaluate(async () => (await indexedDB.databases()).length)).toBe(1);
  expect(await app.call('tables')).toMatchObject([{ name: 'sales', rowCount: 4 }]);
});

async function expectVersion1(app, endpoints = []) {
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

test('a file of version 1 opens', async ({ app, endpoints }) => {
  await app.openWorkspace(VERSION_1);
  await expectVersion1(app, endpoints);
});

test('a database of version 1 opens', async ({ page, site }) => {
  const entries = Object.entries(unzipSync(VERSION_1)).map(([name, bytes]) => [name, [...bytes]]);
  await page.goto(`${site}icon.svg`);
  await page.evaluate(
    async ([name, parts]) => {
      const blobs = Object.fromEntries(parts.map(([path, bytes]) => [path, new Blob([Uint8Array.from(bytes)])]));
      const { records } = JSON.parse(await blobs['workspace.json'].text(), (_, value) =>
        value?.['\0floats'] ? Float32Array.from(value['\0floats']) : (blobs[value?.['\0blob']] ?? value),
      );
      const opening = indexedDB.open(name, 1);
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
  await expectVersion1(await visit(page, site));
});
