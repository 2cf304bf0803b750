import { launchOptions } from '../scripts/chromium.mjs';
import { driver, expect, test, visit } from './support/app.ts';
import { SALES } from './support/data.ts';

// The test's own server, under a name that is not a secure context.
test.use({
  launchOptions: {
    ...launchOptions(),
    args: [...launchOptions().args, '--host-resolver-rules=MAP intranet.test 127.0.0.1', '--no-proxy-server'],
  },
});

test('on a plain-http host the main job works, and one tab still has the workspace', async ({
  page,
  context,
  site,
}) => {
  const url = site.replace('127.0.0.1', 'intranet.test');
  const app = await visit(page, url);
  expect(await page.evaluate(() => isSecureContext)).toBe(false);
  expect((await app.add({ 'sales.csv': SALES })).errors).toEqual([]);
  await app.ask('total amount');
  await app.menu('Export', 'Copy as cells');
  await expect(page.getByText('Copied 1 row.')).toBeVisible();

  const second = driver(await context.newPage());
  await second.page.goto(url);
  await second.reloading(() => second.button('Use here').click());
  await expect(second.lastTurn).toContainText('1,610');
  await expect(page.getByText('open in another tab')).toBeVisible();
});
