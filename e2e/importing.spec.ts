import { readFileSync } from 'node:fs';
import { expect, test } from './support/app.ts';
import { SALES } from './support/data.ts';

const fixture = (path) => readFileSync(`src/formats/fixtures/${path}`);

test('every format opens in the built app', async ({ app }) => {
  const paths = [
    'workbook/sheets.xlsx',
    'workbook/sheets.xls',
    'workbook/sheets.ods',
    'archive/bundle.zip',
    'archive/two-members.csv.gz',
    'json/wrapped.json',
    'parquet/awkward-types.parquet',
    'sqlite/pets.db',
    'encoding/sjis.csv',
  ];
  const { errors } = await app.add(Object.fromEntries(paths.map((path, i) => [`file${i}`, fixture(path)])));
  await app.reload();
  expect(errors).toEqual([]);
  const expected = paths.flatMap((path) => JSON.parse(fixture(`${path}.expected`)).tables.map((table) => table.rows));
  expect((await app.call('tables')).map((table) => table.rows)).toEqual(expected);
});

test('the report shows what was assumed, previews a change, and Replace keeps it', async ({ app }) => {
  await app.add({ 'bank.csv': 'Statement\n\nday,amount\n01/02/2026,5\n03/04/2026,7\nTotal,12\n' });
  const frozen = await app.call('run', 'FROM bank');
  await app.button('Review').click();
  await expect(app.dialog).toContainText('could be read either way');
  await expect(app.dialog.getByRole('group', { name: 'Lines set aside' })).toContainText(
    /1Above the tableStatement6A total of other rowsTotal \| 12/,
  );
  await app.dialog.getByLabel('Date order').selectOption('day');
  await app.dialog.getByText('Column types').click();
  await app.dialog.getByLabel('amount').selectOption('text');
  await expect(app.dialog.getByRole('group', { name: 'Preview' })).toContainText('Apr 3, 2026');
  await app.button('Apply').click();
  await expect(app.result).toContainText('Feb 1, 2026');
  await expect(app.button('Review')).toHaveCount(0);

  await app.reload();
  await app.add({ 'bank.csv': 'day,amount\n05/06/2026,9\n' });
  await app.button('Replace the table').click();
  await expect(app.result).toContainText('Jun 5, 2026');
  await app.add({ 'bank.csv': 'day,amount\n25/06/2026,1\n' });
  await app.button('Keep separate').click();
  await app.call('imported');
  await app.reload();
  expect(await app.call('tables')).toMatchObject([
    { name: 'bank', columns: [{ type: 'DATE' }, { type: 'VARCHAR' }], rowCount: 1 },
    { name: 'bank_2' },
  ]);
  expect((await app.call('run', 'FROM result_1')).rows).toEqual(frozen.rows);
});

test('pasted cells become a table, or add their rows to one', async ({ app }) => {
  await app.add({ 'sales.csv': SALES });
  await app.page.getByLabel('Ask a question').evaluate((element) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', 'region\trep\tamount\r\nSouth\tEd\t1,000.00\r\nEast\tBo\t300.25\r\n');
    element.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  });
  await app.button('Add its rows').click();
  await expect(app.page.getByText('Added to sales: 1 row; 1 is already there.')).toBeVisible();
  await app.reload();
  expect(await app.call('tables')).toMatchObject([
    { name: 'sales', rowCount: 5, rows: expect.arrayContaining([['South', 'Ed', '1000.00', 'pasted']]) },
  ]);
});

test('a large file is split by several workers into the rows and lines of one pass', async ({ app, page }) => {
  const count = 400_000;
  const rows = Array.from({ length: count }, (_, i) => `${i},"£1,000.${10 + (i % 90)}",${'note '.repeat(10)}${i % 7}`);
  rows[count - 5] = `${count - 5},unknown price,last`;
  const workers = [];
  page.context().on('request', (request) => workers.push(request.url()));
  await app.addFromDisk('large.csv', `n,price,note\n${rows.join('\n')}\n`);
  expect((await app.call('imported')).notices.join()).toContain(`“unknown price” (line ${count - 3})`);
  expect(workers.some((url) => url.includes('split.worker'))).toBe(
    await page.evaluate(() => navigator.hardwareConcurrency > 1),
  );
  const wrong = 'n <> rowid OR price <> 1000 + (10 + n % 90) * 0.01';
  expect((await app.call('run', `SELECT count(*), count(*) FILTER (${wrong}) FROM large`)).rows).toEqual([
    [String(count), '0'],
  ]);
});
