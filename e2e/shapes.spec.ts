import { expect, test } from './support/app.ts';
import { violations } from './support/axe.ts';

const BASKETS = `Receipt,Day,Shopper,Item,Units,Each,Paid
R1,2025-01-03,Ana,Tea,2,3.50,11.00
R1,2025-01-03,Ana,Jam,1,4.00,11.00
R2,2025-01-09,Bo,Tea,1,3.50,3.50
R3,2025-02-01,Ana,Tea,3,3.50,22.75
R3,2025-02-01,Ana,Jam,2,4.00,22.75
R3,2025-02-01,Ana,Rye,1,4.25,22.75
R4,2025-02-12,Cy,Rye,2,4.25,12.50
R4,2025-02-12,Cy,Jam,1,4.00,12.50`;

test('the overview says what a row is, makes a report, and can be corrected for good', async ({ app, page }) => {
  await app.add({ 'baskets.csv': BASKETS });
  const overview = page.getByRole('region', { name: 'Overview' });
  await expect(overview).toContainText('8 lines of 4 receipts');
  await app.button('Make a report').click();
  const report = page.getByRole('region', { name: 'Report', exact: true });
  await expect(report).toContainText('49.75');
  await expect(report).toContainText('Tea has the highest revenue: 21');

  await app.button('Ask', page.getByRole('banner')).click();
  await app.button('Not right?').click();
  await page.getByLabel('Several rows make one order').selectOption('No');
  expect(await violations(page)).toEqual([]);
  await app.button('Save').click();
  await expect(overview).toContainText('8 baskets');
  await app.call('saved');
  await page.reload();
  await expect(overview).toContainText('8 baskets');
});

test('"by category" on a statement with none opens the step that makes them', async ({ app, page }) => {
  await app.add({
    'bank.csv': 'Date,Description,Amount\n2025-01-05,CARD PAYMENT TO BAKER 1,-£20.00\n2025-01-28,FIRM SALARY,£900.00\n',
  });
  await app.ask('spending by category');
  await app.button('Make categories').click();
  await expect(page.getByRole('dialog').getByLabel('Column', { exact: true })).toHaveValue('Description');
});
