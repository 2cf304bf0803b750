// Scores search and sorting by meaning through the built app. See docs/benchmarks.md.
import { resolve } from 'node:path';
import { addFiles, call, startApp } from './browser.mjs';
import { dist } from './build.mjs';
import { copyWithEncoder } from './encoder-release.mjs';

/** @import { Page } from '@playwright/test' */

const ALL_ROWS = { maxRows: 100_000 };
/** With no file of examples, this many of each topic's texts are taken as examples. */
const OWN_EXAMPLES = 3;
const paths = process.argv.slice(2).map((path) => resolve(process.env.INIT_CWD ?? '.', path));
if (paths.length !== 1 && paths.length !== 2) {
  console.error(
    'Usage: npm run meaning -- TEXTS.csv [EXAMPLES.csv]\nTheir last two columns are a text and its topics, with ; between them.',
  );
  process.exit(2);
}
const quote = (/** @type {string} */ text, mark = "'") => mark + text.replaceAll(mark, mark + mark) + mark;
const percent = (/** @type {number} */ share) => `${(share * 100).toFixed(1)}%`;

/**
 * @param {Page} page
 * @param {string} path
 */
async function labelled(page, path) {
  await call(page, 'reset');
  await addFiles(page, [path]);
  const [{ name, columns, rows }] = await call(page, 'tables', ALL_ROWS);
  const texts = rows.map((row) => ({
    text: String(row.at(-2) ?? ''),
    topics: String(row.at(-1) ?? '')
      .split(/\s*;\s*/)
      .filter(Boolean),
  }));
  return { table: name, column: String(columns.at(-2)?.name), texts: texts.filter(({ text }) => text) };
}

/** @param {boolean[]} ranked */
function averagePrecision(ranked) {
  const places = ranked.flatMap((isRight, i) => (isRight ? i + 1 : []));
  return places.reduce((sum, place, found) => sum + (found + 1) / place, 0) / places.length;
}

const app = await startApp(await copyWithEncoder(dist));
await app.withPage(async (page) => {
  await call(page, 'useEncoder');
  const given = paths[1] && (await labelled(page, paths[1])).texts;
  const { table, column, texts } = await labelled(page, paths[0]);
  const topicsOf = new Map(texts.map(({ text, topics }) => [text, topics]));
  const topics = [...new Set(texts.flatMap((one) => one.topics))];
  const name = quote(column, '"');
  const select = async (/** @type {string} */ what, order = '1') => {
    const { rows, error } = await call(
      page,
      'run',
      `SELECT ${name}, ${what} FROM ${table} WHERE ${name} <> '' ORDER BY ${order}`,
      ALL_ROWS,
    );
    if (error) throw new Error(error);
    return rows.map(([text, value]) => ({
      text: String(text),
      topics: topicsOf.get(String(text)) ?? [],
      value: String(value),
    }));
  };

  const sums = { precision: 0, matched: 0, right: 0, wanted: 0 };
  for (const topic of topics) {
    const rows = await select(`semantic_rank(${name}, ${quote(topic)})`, `2 DESC, hash(${name})`);
    const ranked = rows.map((row) => row.topics.includes(topic));
    const matched = rows.filter(({ value }) => Number(value) >= 0.5).length;
    sums.precision += averagePrecision(ranked);
    sums.matched += matched;
    sums.right += ranked.slice(0, matched).filter(Boolean).length;
    sums.wanted += ranked.filter(Boolean).length;
  }
  console.log(
    `semantic_rank: mean average precision ${percent(sums.precision / topics.length)} over ${topics.length} topics`,
  );
  console.log(
    `semantic_match: ${percent(sums.right / sums.matched)} of its matches are right; it finds ${percent(sums.right / sums.wanted)}`,
  );

  const examplesOf = (/** @type {string} */ topic) =>
    (given || texts)
      .filter((one) => one.topics[0] === topic)
      .slice(0, given ? undefined : OWN_EXAMPLES)
      .map(({ text }) => text);
  const examples = Object.fromEntries(topics.map((topic) => [topic, examplesOf(topic)]));
  await call(page, 'sortByMeaning', table, column, examples, 'sorted_into');
  const shown = new Set(given ? [] : Object.values(examples).flat());
  const sorted = (await select('sorted_into')).filter((row) => row.topics.length && !shown.has(row.text));
  console.log(
    `Sorted rightly: ${percent(sorted.filter((row) => row.topics.includes(row.value)).length / sorted.length)} of ${sorted.length}`,
  );
});
await app.close();
