import { expect, test } from './support/app.ts';
import { violations } from './support/axe.ts';
import { SALES } from './support/data.ts';

test('axe finds nothing serious, in either theme', async ({ app, page }) => {
  test.slow();
  const found = await violations(page);
  await app.add({ 'sales.csv': SALES });
  await app.ask('total amount by region');
  await expect(app.editor).toContainText('GROUP BY');
  found.push(...(await violations(page)));
  await app.run("SELECT rep, 1 AS one FROM sales -- all\nWHERE region = 'west'");
  await expect(app.result).toContainText('nearest');
  found.push(...(await violations(page)));
  for (const button of ['Settings', 'Connect a model']) {
    await app.button(button).first().click();
    await expect(app.dialog.getByRole('heading').first()).toBeVisible();
    found.push(...(await violations(page)));
    await page.keyboard.press('Escape');
  }
  await app.button('Help').click();
  await expect(page.getByRole('img', { name: 'The overview of a bank statement' })).toHaveJSProperty(
    'naturalWidth',
    1180,
  );
  found.push(...(await violations(page)));
  await app.button('Learn').click();
  await app.button('Run the example').click();
  await expect(app.result).toContainText('26 rows');
  found.push(...(await violations(page)));
  expect([...new Set(found)]).toEqual([]);
});

test('the main job works by keyboard alone', async ({ app, page }) => {
  async function tabTo(target) {
    await expect(target).toBeAttached();
    for (let presses = 0; presses < 120; presses++) {
      if (await target.evaluate((element) => element.contains(document.activeElement))) return;
      await page.keyboard.press('Tab');
    }
    throw new Error(`Tab never reached ${target}`);
  }
  await tabTo(app.button('Try sample data'));
  await page.keyboard.press('Enter');
  await expect(app.sidebar).toContainText('orders');
  await tabTo(page.getByLabel('Ask a question'));
  await page.keyboard.type('number of customers');
  await page.keyboard.press('Enter');
  await expect(app.editor).toContainText('customers');
  await tabTo(page.locator('.monaco-editor').first());
  await page.keyboard.press('ControlOrMeta+A');
  await page.keyboard.insertText('SELECT 42 AS answer');
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(app.cell(0, 0)).toHaveText('42');
  await page.keyboard.press('Escape');
  await tabTo(app.button('Export'));
  await page.keyboard.press('Enter');
  await expect(page.getByRole('menuitem').first()).toBeFocused();
  expect((await app.download(() => page.keyboard.press('Enter'))).bytes.toString()).toContain('42');
  await tabTo(app.button('Settings'));
});

test('a phone shows the answer without scrolling sideways', async ({ app, page }) => {
  await page.setViewportSize({ width: 375, height: 700 });
  await app.add({ 'sales.csv': SALES });
  await app.ask('total amount');
  await expect(app.lastTurn).toContainText('The total amount is 1,610.');
  await app.ask('total amount by region');
  await expect(app.lastTurn.getByRole('heading')).toBeInViewport();
  await expect(app.cell(0, 0)).toBeInViewport();
  await expect(app.button('Settings')).toBeInViewport({ ratio: 1 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
});
