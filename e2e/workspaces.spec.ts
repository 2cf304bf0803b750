import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { expect, test, visit } from './support/app.ts';
import { SALES } from './support/data.ts';
import { KEY, say, sql } from './support/fake-anthropic.ts';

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
