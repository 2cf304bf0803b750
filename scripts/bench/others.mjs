import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { runnerImport } from 'vite';
import { ready } from '../browser.mjs';
import { instrument } from './in-page.mjs';
import { pause, withQuern } from './site.mjs';

/** @import { BrowserContext, Page } from '@playwright/test' */

/**
 * Gzipped bytes of the scripts that index.html needs. The first screen works once they have run.
 * @param {string} dist
 */
export function firstScreenBytes(dist) {
  const scripts = [...readFileSync(join(dist, 'index.html'), 'utf8').matchAll(/"\.\/(assets\/[^"]+\.js)"/g)];
  return scripts.reduce((sum, [, path]) => sum + gzipSync(readFileSync(join(dist, path))).length, 0);
}

const QUESTIONS = [
  [
    'Revenue by country?',
    'SELECT country, sum(amount) AS revenue FROM orders JOIN customers ON customers.id = customer_id GROUP BY 1 ORDER BY 2 DESC',
  ],
  ['Only the top three', 'FROM result_1 ORDER BY revenue DESC LIMIT 3'],
  [
    'And by month?',
    "SELECT date_trunc('month', ordered_at) AS month, sum(amount) AS revenue FROM orders GROUP BY 1 ORDER BY 1",
  ],
  ['Which channel is largest?', 'SELECT channel, count(*) AS orders FROM orders GROUP BY 1 ORDER BY 2 DESC'],
  ['How many orders were refunded?', "SELECT count(*) AS refunded FROM orders WHERE status = 'refunded'"],
  ['Who is in Berlin?', "SELECT name FROM customers WHERE city = 'Berlin'"],
  ['The dearest products?', 'SELECT name, price FROM products ORDER BY price DESC LIMIT 5'],
  ['Average rating?', 'SELECT avg(rating) AS rating FROM reviews'],
  [
    'Units sold by category?',
    'SELECT category, sum(quantity) AS units FROM order_items JOIN products ON id = product_id GROUP BY 1 ORDER BY 2 DESC',
  ],
  ['Customers by segment?', 'SELECT segment, count(*) AS customers FROM customers GROUP BY 1 ORDER BY 2 DESC'],
];

/**
 * @template T
 * @param {Page} page
 * @param {(ask: (asked: string[]) => ReturnType<Window['quern']['ask']>) => Promise<T>} use
 */
async function withClaude(page, use) {
  const { fakeAnthropic, say, sql } = (await runnerImport('./e2e/support/fake-anthropic.ts', { configFile: false }))
    .module;
  const fake = await fakeAnthropic();
  await page.evaluate((model) => window.quern.connect(model), fake.connection);
  /** @param {string[]} asked */
  const ask = ([question, query]) => {
    fake.play(sql(query), say('That is what the result shows, and the table beside this has the rest of it.'));
    return page.evaluate((text) => window.quern.ask(text, { maxRows: 0 }), question);
  };
  return use(ask).finally(fake.close);
}

/**
 * The share of input tokens that questions 2 to 10 on the sample shop read from the fake server's cache.
 * @param {BrowserContext} context
 * @param {string} url
 */
export const cacheShare = (context, url) =>
  withQuern(context, url, async (page) => {
    await page.evaluate(() => window.quern.addSample());
    /** @type {import('../../src/models/model').Usage[]} */
    const usages = [];
    await withClaude(page, async (ask) => {
      for (const question of QUESTIONS) {
        const { usage, error } = await ask(question);
        if (!usage) throw new Error(error ?? 'The fake model reported no usage.');
        usages.push(usage);
      }
    });
    /** @param {'input' | 'cacheRead' | 'cacheWrite'} key */
    const total = (key) => usages.slice(1).reduce((sum, usage) => sum + usage[key], 0);
    return total('cacheRead') / (total('cacheRead') + total('cacheWrite') + total('input'));
  });

/**
 * @param {Page} page
 * @param {{ results: number, turns: number }} size
 */
async function fill(page, { results, turns }) {
  await page.evaluate(() => window.quern.addSample());
  await withClaude(page, async (ask) => {
    await ask(QUESTIONS[0]);
    await page.evaluate(async (count) => {
      for (let i = 0; i < count; i++) await window.quern.run(`SELECT ${i} AS n`, { maxRows: 0 });
    }, results - turns);
    for (let i = 1; i < turns; i++) await ask(QUESTIONS[i % QUESTIONS.length]);
  });
  await page.evaluate(() => window.quern.saved());
}

/**
 * Milliseconds from navigation to the last answer on screen. Each address has a workspace of its own.
 * @param {BrowserContext} context
 * @param {string[]} urls
 * @param {number} rounds
 */
export async function openingTimes(context, [smallUrl, largeUrl], rounds) {
  /** @type {Record<string, [url: string, size: { results: number, turns: number }]>} */
  const sites = { small: [smallUrl, { results: 10, turns: 10 }], large: [largeUrl, { results: 500, turns: 200 }] };
  /**
   * @template T
   * @param {string} url
   * @param {(page: Page) => Promise<T>} use
   */
  const inPage = async (url, use) => {
    const page = await context.newPage();
    await page.addInitScript(instrument);
    await page.goto(url, { waitUntil: 'commit' });
    await page.waitForFunction(() => window.bench);
    return use(page).finally(() => page.close());
  };
  for (const [url, size] of Object.values(sites)) await inPage(url, (page) => ready(page).then(() => fill(page, size)));
  /** @type {Record<string, number[]>} */
  const times = { small: [], large: [] };
  for (let round = 0; round < rounds; round++) {
    for (const [name, [url]] of Object.entries(sites)) {
      await pause(2000);
      times[name].push(
        await inPage(url, (page) => page.evaluate(() => window.bench.painted('article[aria-busy="false"]'))),
      );
    }
  }
  return times;
}
