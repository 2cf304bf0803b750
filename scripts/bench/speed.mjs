import { CSV_KINDS, csvOf, generated, jsonLinesFile, smallCsv, sqliteFile, workbookFile } from './data.mjs';
import { instrument } from './in-page.mjs';
import { drop, engineMemory, pause, run, visit, withQuern } from './site.mjs';

/** @import { BrowserContext, Page } from '@playwright/test' */

export const QUERIES = {
  'group-by':
    'SELECT region, status, count(*) AS n, sum(price * quantity) AS revenue FROM sales GROUP BY region, status ORDER BY revenue DESC',
  join: 'SELECT s.region, count(*) AS n FROM sales AS s JOIN (SELECT customer, avg(price) AS usual FROM sales GROUP BY customer) AS c USING (customer) WHERE s.price > c.usual GROUP BY s.region ORDER BY n DESC',
  window:
    'SELECT id, customer, price, rank() OVER (PARTITION BY customer ORDER BY price DESC) AS place FROM sales QUALIFY place <= 3',
};

const QUESTION = 'average price by region';

/** The same rows in each format, with the most that its first answer may take, as a multiple of bare read_csv. */
export const FILES = [
  ...CSV_KINDS.map((kind) => ({ label: `${kind} CSV`, path: () => csvOf(1, kind), most: 1.5 })),
  { label: 'SQLite', path: sqliteFile, most: 3 },
  { label: 'JSON Lines', path: jsonLinesFile, most: 3 },
  { label: 'a workbook of 200,000 rows', path: () => workbookFile(200_000), most: 2 },
];

/**
 * @param {BrowserContext} context
 * @param {string} url
 * @param {string} path
 */
export const firstAnswer = (context, url, path) => withQuern(context, url, (page) => drop(page, path, QUESTION));

/**
 * From opening each page, with a small file dropped at once, to its first answer.
 * @param {BrowserContext} context
 * @param {string} bareUrl
 * @param {string} url
 */
export async function coldStarts(context, bareUrl, url) {
  const [path, first] = [await smallCsv(), await context.newPage()];
  await first.goto(bareUrl);
  await first.setInputFiles('input', path);
  const bare = await first.evaluate(() =>
    window.bare
      .load()
      .then(() => window.bare.run('SELECT region, avg(price) FROM sales GROUP BY 1'))
      .then(() => performance.now()),
  );
  await first.close();
  await pause(2000);
  const page = await context.newPage();
  await page.addInitScript(instrument);
  await page.goto(url);
  const { sinceOpening } = await drop(page, path, QUESTION);
  await page.evaluate(() => window.quern.reset());
  await page.close();
  return { bare, quern: sinceOpening };
}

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
    await page.getByRole('tab', { name: 'Table' }).click();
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
      longestImport: csv.longest,
      longestQuery: 0,
    };
    await page.evaluate(() => window.quern.retrieve(''));
    if (millions === 1) {
      await page.getByRole('tab', { name: 'Table' }).click();
      await page.locator('.ag-row').first().waitFor();
      found.longestScroll = await page.evaluate(() => window.bench.scroll());
      for (const [name, sql] of on(table)) {
        const { shown, longest } = await run(page, sql);
        Object.assign(found, { [name]: shown, longestQuery: Math.max(found.longestQuery, longest) });
      }
      parquet = await parquetOf(page);
    }
    await run(page, `SELECT max(COLUMNS(*)) FROM ${table}`);
    found.memory = await engineMemory(page);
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
