// Takes the pictures of the help page from the built app, and draws the icons.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { call, ready, startApp } from './browser.mjs';

const pathOf = (/** @type {string} */ file) => fileURLToPath(new URL(`../${file}`, import.meta.url));

const app = await startApp();
await app.withPage(async (page) => {
  // The samples end today, so a fixed day gives the same pictures every time.
  await page.clock.setFixedTime('2026-06-30T12:00:00Z');
  await page.reload();
  await ready(page);
  const press = (/** @type {string} */ name) => page.getByRole('button', { name, exact: true }).first().click();
  /**
   * @param {string} name
   * @param {string} awaited
   */
  async function take(name, awaited, height = 680) {
    await page.setViewportSize({ width: 1180, height });
    await page.locator(awaited).first().waitFor();
    await page.mouse.move(0, 0);
    await page.waitForTimeout(1500);
    await page.screenshot({ path: pathOf(`src/ui/help/pictures/${name}.png`), caret: 'hide' });
  }
  await take('start', '.drop-zone', 620);
  await press('a bank statement');
  await take('overview', '.overview-card');
  await press('Make a report');
  await take('report', '.marks svg');
  await press('Ask');
  await call(page, 'ask', 'spending by month');
  await take('answer', '.step');
  await call(page, 'ask', 'spending by trader');
  await take('offer', '.offer', 480);
  await call(page, 'reset');
  for (const [name, month] of [
    ['june', '06'],
    ['july', '07'],
  ]) {
    const lines = [12, 16, 19, 23].map((day) => `2026-${month}-${day},CORNER BAKERY,-£${day / 4}`);
    const buffer = Buffer.from(['Date,Description,Amount', ...lines].join('\n'));
    await page.setInputFiles('#file-input', { name: `bank-${name}.csv`, mimeType: 'text/csv', buffer });
    await call(page, 'imported');
  }
  await take('next-month', '.outcomes', 560);

  const icon = readFileSync(pathOf('public/icon.svg'), 'utf8');
  await page.goto('about:blank');
  for (const [name, size, style] of /** @type {const} */ ([
    ['192', 192, ''],
    ['512', 512, ''],
    ['maskable', 512, 'background: #0b7268; padding: 10%'],
  ])) {
    await page.setViewportSize({ width: size, height: size });
    await page.setContent(`<body style="margin: 0; display: grid; ${style}">${icon}</body>`);
    await page.screenshot({ path: pathOf(`public/icon-${name}.png`), omitBackground: true });
  }
});
await app.close();
