import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { runnerImport } from 'vite';
import { ready } from '../browser.mjs';
import { instrument } from './in-page.mjs';
import { pause, withQuern } from './site.mjs';

/** Gzipped bytes of the scripts that index.html needs. The first screen works once they have run. */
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

async function withClaude(page, use) {
  const { fakeAnthropic, say, sql } = (await runnerImport('./e2e/support/fake-anthropic.ts', { configFile: false }))
    .module;
  const fake = await fakeAnthropic();
  await page.evaluate((model) => window.quern.connect(model), fake.connection);
  const ask = ([question, query]) => {
    fake.play(sql(query), say('That is what the result shows, and the table beside this has the rest of it.'));
    return page.evaluate((text) => window.quern.ask(text, { maxRows: 0 }), question);
  };
  return use(ask).finally(fake.close);
}

/** The share of input tokens that questions 2 to 10 on the sample shop read from the fake server's cache. */
export const cacheShare = (context, url) =>
  withQuern(context, url, async (page) => {
    await page.evaluate(() => window.quern.addSample());
    const usages = [];
    await withClaude(page, async (ask) => {
      for (const question of QUESTIONS) usages.push((await ask(question)).usage);
    });
    const total = (key) => usages.slice(1).reduce((sum, usage) => sum + usage[key], 0);
    return total('cacheRead') / (total('cacheRead') + total('cacheWrite') + total('input'));
  });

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

/** Milliseconds from navigation to the last answer on screen. Each address has a workspace of its own. */
export async function openingTimes(context, [smallUrl, largeUrl], rounds) {
  const sites = { small: [smallUrl, { results: 10, turns: 10 }], large: [largeUrl, { results: 500, turns: 200 }] };
  const inPage = async (url, use) => {
    const page = await context.newPage();
    await page.addInitScript(instrument);
    await page.goto(url, { waitUntil: 'commit' });
    await page.waitForFunction(() => window.bench);
    return use(page).finally(() => page.close());
  };
  for (const [url, size] of Object.values(sites)) await inPage(url, (page) => ready(page).then(() => fill(page, size)));
  const times = { small: [], large: [] };
  for (let round = 0; round < rounds; round++) {
    for (const [name, [url]] of Object.entries(sites)) {
      await pause(2000);
      times[name].push(await inPage(url, (page) => page.evaluate(() => window.bench.painted('article .result-link'))));
    }
  }
  return times;
}
