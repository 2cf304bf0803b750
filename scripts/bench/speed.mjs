import { csvOf, generated } from './data.mjs';
import { drop, engineMemory, pause, run, visit, withQuern } from './site.mjs';

/** @import { BrowserContext, Page } from '@playwright/test' */

export const QUERIES = {
  'group-by':
    'SELECT region, status, count(*) AS n, sum(price * quantity) AS revenue FROM sales GROUP BY region, status ORDER BY revenue DESC',
  join: 'SELECT s.region, count(*) AS n FROM sales AS s JOIN (SELECT customer, avg(price) AS usual FROM sales GROUP BY customer) AS c USING (customer) WHERE s.price > c.usual GROUP BY s.region ORDER BY n DESC',
  window:
    'SELECT id, customer, price, rank() OVER (PARTITION BY customer ORDER BY price DESC) AS place FROM sales QUALIFY place <= 3',
};

/** @param {string} table */
const on = (table) => Object.entries(QUERIES).map(([name, sql]) => [name, sql.replaceAll('sales', table)]);

/**
 * @param {BrowserContext} context
 * @param {string} url
 * @param {number} millions
 */
export async function bareRound(context, url, millions) {
  const page = await context.newPage();
  await page.goto(url);
  await page.setInputFiles('input', await csvOf(millions));
  await page.evaluate(() => window.bare.run('SELECT 1'));
  await pause(3000);
  /** @type {Record<string, number>} */
  const times = { csv: await page.evaluate(() => window.bare.load()) };
  for (const [name, sql] of millions === 1 ? on('sales') : [])
    times[name] = await pause(1000).then(() => page.evaluate((text) => window.bare.run(text), sql));
  await page.close();
  return times;
}

/**
 * The same rows as Parquet, exported once by Quern.
 * @param {Page} page
 */
const parquetOf = (page) =>
  generated('sales1m.parquet', async (path) => {
    await page.locator('nav .item-name', { hasText: 'sales1m' }).first().click();
    await page.getByRole('button', { name: 'Export', exact: true }).click();
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('menuitem', { name: 'Parquet' }).click(),
    ]);

    await download.saveAs(path);
  });

/**
 * @param {BrowserContext} context
 * @param {string} url
 * @param {number} millions
 */
export async function quernRound(context, url, millions) {
  const table = `sales${millions}m`;
  /** @type {string | undefined} */
  let parquet;
  const times = await withQuern(context, url, async (page) => {
    const csv = await drop(page, await csvOf(millions));
    /** @type {Record<string, number>} */
    const found = {
      firstRows: csv.firstRows,
      csv: csv.queryable,
      saved: csv.saved,
      memory: await engineMemory(page),
      longestImport: csv.longest,
      longestQuery: 0,
    };
    await page.evaluate(() => window.quern.retrieve(''));
    if (millions === 1) {
      found.longestScroll = await page.evaluate(() => window.bench.scroll());
      for (const [name, sql] of on(table)) {
        const { shown, longest } = await run(page, sql);
        Object.assign(found, { [name]: shown, longestQuery: Math.max(found.longestQuery, longest) });
      }
      parquet = await parquetOf(page);
    }
    // With another result on show, nothing loads the table before the query does.
    await run(page, 'SELECT 1');
    await visit(page, url);
    found.reopen = (await run(page, `SELECT region, sum(price) FROM ${table} GROUP BY region`)).shown;
    return found;
  });
  const path = parquet;
  if (path) times.parquet = await withQuern(context, url, async (page) => (await drop(page, path)).queryable);
  return times;
}
