import { expect, test } from './support/app.ts';
import { violations } from './support/axe.ts';

const sales = (month, amounts) =>
  `Date,Region,Revenue\n${amounts.map((amount, i) => `2026-${month}-${13 + i},${['West', 'East', 'North'][i % 3]},£${amount}`).join('\n')}\n`;

test('a report on October’s file is refreshed on November’s, and every exported figure is new', async ({
  app,
  page,
  context,
}) => {
  await app.add({ 'sales_oct.csv': sales(10, ['611.10', '222.20', '133.30', '44.40']) });
  await app.button(/^In all/).click();
  await app.button('Add to report').click();
  await app.ask('revenue by region');
  await app.lastTurn.getByRole('group', { name: /^Chart/ }).focus();
  await page.keyboard.press('ArrowRight');
  await expect(app.lastTurn.locator('.chart-tip')).toContainText('£655.50');
  await app.button('Add to report', app.lastTurn).click();
  await app.lastTurn.getByRole('group', { name: /^Chart/ }).focus();
  await page.keyboard.press('Home');
  await page.keyboard.press('Enter');
  await expect(app.editor).toContainText("Region = 'West'");
  await app.result.getByText('£611.10').last().click();
  await expect(app.result.getByRole('group', { name: 'Column summary' })).toContainText(/Sum £655.50.*Count 2/);

  await app.button('Report').click();
  const report = page.getByRole('region', { name: 'Report', exact: true });
  await report.getByLabel('Report title').fill('Monthly <sales>');
  await app.button('Add text').click();
  await page.keyboard.type('West took £655.50.');
  await expect.poll(() => app.call('reportHtml')).toContain('West took £655.50.');
  await expect(report.getByLabel('Text', { exact: true })).toBeFocused();
  await app.button('Move text up').focus();
  await page.keyboard.press('Enter');
  await page.keyboard.press('Enter');
  await expect(report.getByRole('article').first()).toContainText('West took');
  await app.button('Half width for Revenue by region').press('Enter');

  await app.add({ 'sales_nov.csv': sales(11, ['70.70', '980.80', '90.90']) });
  await app.button('Replace the table').click();
  await expect(report).toContainText('2 items are out of date');
  await app.button('Refresh').click();
  await expect(report).toContainText('£1,011 → £1,142.40');
  await expect(report).toContainText('655.50 is not in today’s rows');
  expect(await violations(page)).toEqual([]);
  await app.button('Edit the words', report.getByRole('article').first()).press('Enter');
  await report.getByLabel('Text', { exact: true }).fill('East leads.');
  await page.keyboard.press('Tab');
  await expect(report).not.toContainText('655.50');

  await app.reload();
  await app.button('Report').click();
  const exported = await context.newPage();
  await exported.setContent((await app.download(() => app.menu('Export', /HTML/))).bytes.toString());
  const text = await exported.locator('body').innerText();
  expect(text).toMatch(
    /^Monthly <sales>[^]*East leads.[^]*£1,142.40[^]*East has the highest total revenue: £980.80, 85.9%[^]*£90.90[^]*£70.70[^]*sales_nov.csv \(saved/,
  );
  expect(text).not.toMatch(/655|222|133|1,011|result_|Out of date/);
  await expect(exported.locator('script')).toHaveCount(0);
  await app.menu('Export', /Print/);
  await expect(page.frameLocator('iframe.printing').locator('h1')).toHaveText('Monthly <sales>');
});
