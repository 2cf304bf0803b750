import { utils, write } from '@e965/xlsx';
import { expect, test } from './support/app.ts';

function budget() {
  const rows = [
    ['Salaries', 4420, 4610, 3880],
    ['Events', 685, 653, 645],
    ['Travel', 129, 149, 147],
  ];
  const withTotal = (row) => [...row, row[1] + row[2] + row[3]];
  const sheet = utils.aoa_to_sheet([
    ['Marketing budget 2026'],
    [],
    ['Category', 'Jan', 'Feb', 'Mar', 'Total'],
    ...rows.map(withTotal),
    withTotal(['Total', ...[1, 2, 3].map((i) => rows.reduce((sum, row) => sum + row[i], 0))]),
  ]);
  for (const cell of Object.values(sheet)) if (cell.t === 'n') cell.z = '"£"#,##0';
  return write(utils.book_new(sheet, 'Budget'), { type: 'buffer', bookType: 'xlsx' });
}

const ACTUALS = `Date,Category,Supplier,Amount
2026-01-21,Salaries,Initech,2100.50
2026-01-06,Salaries,Globex,2400.25
2026-02-14,Events,Hooli,700.00
2026-03-17,Gifts,Acme,35.00
`;

const sales = (rows) => `Order Date,Country,Revenue\n${rows.map((row, i) => `2026-10-${13 + i},${row}`).join('\n')}\n`;

test('a budget is compared with actuals by category and month, with no SQL', async ({ app, page }) => {
  await app.add({ 'budget.xlsx': budget() });
  await app.button('Details').click();
  const sheet = app.dialog.getByRole('group', { name: 'The sheet' });
  await expect(sheet.getByRole('rowheader')).toHaveText([
    /1 Set aside/,
    /3 Header/,
    /4 Data/,
    /5 Data/,
    /6 Data/,
    /7 Set aside/,
  ]);
  await sheet.getByRole('cell', { name: 'Category' }).click();
  await sheet.getByRole('cell', { name: '653' }).click();
  await expect(app.dialog).toContainText('Preview: 2 rows, 3 columns');
  await app.button('Cancel').click();

  await app.button('Turn them into rows').click();
  await expect(app.result).toContainText('9 rows');
  await app.add({ 'actuals.csv': ACTUALS });
  await app.menu('Actions for budget', /^Tidy/);
  await app.button('Look up columns').click();
  await expect(app.dialog.getByRole('group', { name: /1 row of actuals matched no row/ })).toContainText('gifts');
  await app.button('Apply').click();
  await expect(app.dialog).toContainText('2. Add up “Amount” from actuals');
  await app.button('Add a calculated column').click();
  await page.getByLabel('New column’s name').fill('Difference');
  await page.getByLabel('Take', { exact: true }).selectOption('Budget');
  await page.getByLabel('The other column').selectOption('Actuals');
  await app.button('Apply').click();
  await expect(app.dialog).toContainText('3. Add “Difference”');
  await app.button('Done').click();

  await app.reload();
  await app.ask('budget, actuals and difference by category and month');
  await expect(app.result.locator('.ag-row', { hasText: 'Salaries' }).filter({ hasText: 'Jan 1, 2026' })).toContainText(
    '-£80.75',
  );
  await expect(app.lastTurn).toContainText('1 row of actuals matched no row');
});

test('October’s merged countries are merged in November’s file too', async ({ app, page }) => {
  await app.add({
    'sales_oct.csv': sales(['UK,$10', 'United Kingdom,$20', 'U.K.,$45', 'germany,$7', 'Germany,$9', 'UK,$100']),
  });
  await app.ask('total revenue for the United Kingdom');
  await expect(app.lastTurn).toContainText('also has');
  await app.button('Merge spellings', app.lastTurn).click();
  await expect(app.dialog).toContainText('4 values changed');
  await app.button('Apply').click();
  await expect(app.lastTurn).toContainText('$175');
  await expect(app.lastTurn).not.toContainText('also has');

  await app.reload();
  await app.add({ 'export-11.csv': sales(['uk,$300', 'France,$8', 'U.K.,$21', 'United Kingdom,$4']) });
  await app.button('Replace the table').click();
  await expect(page.getByText(/1 tidy step\./)).toBeVisible();
  await app.ask('total revenue for the United Kingdom');
  await expect(app.lastTurn).toContainText('$325');
});
