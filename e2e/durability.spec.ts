import { driver, expect, test, visit } from './support/app.ts';
import { SALES } from './support/data.ts';
import { KEY, say, sql } from './support/fake-anthropic.ts';

const TOTAL = 'SELECT sum(amount) AS total FROM sales';
const numbers = (count) =>
  `id,word\n${Array.from({ length: count }, (_, i) => `${i},w${(i * 7919) % 100003}\n`).join('')}`;
const names = async (app) => (await app.call('tables')).map((table) => table.name);

/** Kills the page's process, so that no handler runs, and opens the site again. */
async function killed(app, site, when = () => {}) {
  const { page } = app;
  const session = await page.context().newCDPSession(page);
  await when();
  await Promise.all([page.waitForEvent('crash'), void session.send('Page.crash').catch(() => {})]);
  await page.close();
  return visit(await page.context().newPage(), site);
}

async function withSales(app) {
  await app.add({ 'sales.csv': SALES });
  await app.call('run', TOTAL);
  await expect(app.page.getByText('Saved', { exact: true })).toBeVisible();
  await app.call('saved');
}

async function expectWhole(app) {
  expect(await names(app)).toEqual(['sales']);
  expect((await app.call('run', `SELECT (FROM result_1) = (${TOTAL})`)).rows).toEqual([['true']]);
}

test('killed during an import, and then in the middle of a save', async ({ app, site }) => {
  await withSales(app);
  const second = await killed(app, site, async () => {
    await app.addFromDisk('big.csv', `A title\n\n${numbers(2_000_000)}`);
    await expect(app.page.locator('.glimpse td').first()).toBeVisible();
  });
  await expect(second.page.getByText('The page closed before big.csv was saved')).toBeVisible();
  await expectWhole(second);

  await second.call('saved');
  await second.page.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (...args) {
      const request = put.apply(this, args);
      if (this.name !== 'chunks') return request;
      console.log('saving');
      // Holds the transaction open until the kill.
      for (;;);
    };
  });
  const third = await killed(second, site, () => {
    second.add({ 'more.csv': numbers(1000) }).catch(() => {});
    return second.page.waitForEvent('console', (message) => message.text() === 'saving');
  });
  await expect(third.page.getByText('The page closed before more.csv was saved')).toBeVisible();
  await expectWhole(third);
});

test('killed during a streamed answer', async ({ app, claude, site }) => {
  await withSales(app);
  claude.play(sql('FROM sales'), { text: 'The answer is', hang: true }, say('Four rows.'));
  await app.send('How many?');
  await expect(app.lastTurn).toContainText('The answer is');
  const next = await killed(app, site);
  await expect(next.lastTurn.getByRole('heading')).toHaveText('How many?');
  await next.call('connect', claude.connection);
  await next.button('Retry').click();
  await expect(next.lastTurn).toContainText('Four rows.');
  await expectWhole(next);
});

test('the engine rebuilds itself after a crash, and after running out of memory', async ({ page, site }) => {
  const app = await visit(page, site);
  await withSales(app);
  const worker = page.workers().findLast((found) => found.url().includes('duckdb.worker'));
  await worker.evaluate(() => void setTimeout(() => reportError(new WebAssembly.RuntimeError('unreachable'))));
  // A grid that was loading has the same words, folded away.
  await expect(
    page
      .getByText(/The engine crashed.* has restarted/)
      .filter({ visible: true })
      .first(),
  ).toBeVisible();
  await expectWhole(app);
  expect((await app.call('run', "SELECT repeat('x', 20000) || range FROM range(400000)")).error).toContain(
    'more memory than a browser tab has',
  );
  await expectWhole(app);
});

test('with storage full, work goes on unsaved and can be exported', async ({ page, site, browser }) => {
  const session = await page.context().newCDPSession(page);
  await session.send('Storage.overrideQuotaForOrigin', { origin: new URL(site).origin, quotaSize: 1 });
  const app = await visit(page, site);
  await app.add({ 'sales.csv': SALES, 'more.csv': numbers(100_000) });
  expect((await app.call('run', TOTAL)).rows).toEqual([['1610.00']]);
  await expect(page.getByText("This browser's storage is full")).toBeVisible();
  await expect(page.getByText('Not saved', { exact: true })).toBeVisible();
  const file = await app.download(() => app.button('Export workspace').click());

  const other = await visit(await browser.newPage({ serviceWorkers: 'block' }), site);
  await other.openWorkspace(file.bytes);
  expect((await other.call('run', 'SELECT count(*), (FROM result_1) FROM more')).rows).toEqual([['100000', '1610.00']]);
  await other.page.close();
});

test('with no storage at all, the main job still works', async ({ page, site }) => {
  await page.addInitScript(() => {
    const refuse = () => {
      throw new DOMException('Denied', 'SecurityError');
    };
    for (const name of ['indexedDB', 'localStorage', 'sessionStorage'])
      Object.defineProperty(window, name, { get: refuse });
  });
  const app = await visit(page, site);
  await app.add({ 'sales.csv': SALES });
  await app.ask('total amount');
  await expect(app.lastTurn).toContainText('1,610');
  await expect(page.getByText('This browser does not allow Quern to save')).toBeVisible();
});

test('a second tab waits, and "Use here" takes over with everything', async ({ app, context, site }) => {
  await withSales(app);
  const second = driver(await context.newPage());
  await second.page.goto(site);
  await expect(second.page.getByText('open in another tab')).toBeVisible();
  await app.call('run', 'SELECT 2 AS later');
  await second.button('Use here').click();
  await second.shows('result_2');
  await expect(app.page.getByText('open in another tab')).toBeVisible();
  await second.call('run', 'SELECT later + 1 AS last FROM result_2');
  await app.button('Use here').click();
  await expect(app.cell(0, 0)).toHaveText('3');
  await expectWhole(app);
});

test('"Erase everything" leaves nothing, the key included', async ({ app, claude, page }) => {
  await withSales(app);
  await app.button(/claude/i).click();
  await app.button(/A Claude key/, app.dialog).click();
  await app.dialog.getByLabel(/Remember/).check();
  await app.button('Save', app.dialog).click();
  const kept = () => page.evaluate(() => JSON.stringify([{ ...localStorage }, { ...sessionStorage }]));
  await expect.poll(kept).toContain(KEY);
  await app.menu('My workspace', 'New workspace');
  await app.reloading(() => app.name('Second'));
  await app.menu('Second', 'Storage');
  await app.button('Erase everything').click();
  await app.reloading(() => app.button('Erase').click());
  expect(await kept()).not.toMatch(new RegExp(`${KEY}|${claude.url}`));
  expect(await page.evaluate(async () => (await indexedDB.databases()).length)).toBe(1);
  expect(await names(app)).toEqual([]);
  await expect(app.button('Connect a model').first()).toBeVisible();
});

test('one file too large to save blocks nothing else, and no tab loses it unawares', async ({
  page,
  context,
  site,
  browser,
}) => {
  const session = await context.newCDPSession(page);
  await session.send('Storage.overrideQuotaForOrigin', { origin: new URL(site).origin, quotaSize: 600_000 });
  const app = await visit(page, site);
  await withSales(app);
  await app.add({ 'more.csv': numbers(100_000) });
  await expect(page.getByText("This browser's storage is full")).toBeVisible();
  await app.call('setPrivate', 'sales', 'rep');

  const second = driver(await context.newPage());
  await second.page.goto(site);
  await second.button('Use here').click();
  await expect(second.page.getByText('work that it could not save')).toBeVisible();
  await second.reloading(() => second.button('Use here without it').click());
  await expect(second.page.getByText(/before more.csv was saved/)).toBeVisible();
  await expect(second.sidebar.getByRole('img', { name: 'Private' })).toBeVisible();

  const file = await app.download(() => app.button('Export workspace').click());
  const other = await visit(await browser.newPage({ serviceWorkers: 'block' }), site);
  await other.openWorkspace(file.bytes);
  expect((await other.call('run', 'SELECT count(*), (FROM result_1) FROM more')).rows).toEqual([['100000', '1610.00']]);
  await other.page.close();
});

test('leaving asks first while an import is unsaved, and a removal can be undone', async ({ app, page }) => {
  const asks = () => !dispatchEvent(new Event('beforeunload', { cancelable: true }));
  const atOnce = await page.evaluate(async (text) => {
    await window.quern.addFiles([new File([text], 'sales.csv')]);
    return !dispatchEvent(new Event('beforeunload', { cancelable: true }));
  }, SALES);
  await app.call('saved');
  expect([atOnce, await page.evaluate(asks)]).toEqual([true, false]);

  await app.menu('Actions for sales', 'Remove');
  await app.button('Remove', app.dialog).click();
  await expect(page.getByText('Removed sales.')).toBeVisible();
  await app.call('saved');
  await app.button('Undo').click();
  await app.reload();
  expect((await app.call('run', TOTAL)).rows).toEqual([['1610.00']]);
});
