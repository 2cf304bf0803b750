// Measures how often each kind of guess is right, and how long reading takes. See docs/benchmarks.md.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { addFiles, call, startApp } from './browser.mjs';
import { fitsKey } from './eval/answer-key.mjs';
import { openDatabase, questionSets } from './eval/corpus.mjs';
import { sameRows } from './eval/rows.mjs';

/** @import { Page } from '@playwright/test' */
/** @import { Question, QuestionSet } from './eval/corpus.mjs' */
/** @typedef {Question & { file?: string | string[], append?: boolean, rows?: unknown[][], alternatives?: { rows?: unknown[][] }[] }} Item */

const RECORD = new URL('../src/questions/guess-record.ts', import.meta.url);
const MOST_ROWS = 50_000;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { write: { type: 'boolean' }, verbose: { type: 'boolean' } },
});
const sets = positionals.flatMap((folder) => questionSets(resolve(process.env.INIT_CWD ?? '.', folder)));
if (!sets.length) {
  console.error('Usage: npm run guesses -- FOLDER... [--write] [--verbose]');
  process.exit(2);
}

/**
 * Loads a question's data, and returns a judge of answers about it.
 * @param {Page} page
 * @param {QuestionSet} set
 * @param {Item} first
 * @returns {Promise<(item: Item, rows: unknown[][]) => Promise<boolean | undefined>>}
 */
async function open(page, set, { file, database, append }) {
  if (!file) {
    const goldRows = await openDatabase(page, set, database);
    return async ({ gold }, rows) => {
      const keys = await Promise.all(gold.map(goldRows));
      // A gold query that finds nothing mostly spells a value differently from its database.
      const isVoid = keys.length > 0 && keys.every((one) => !one?.flat().some((cell) => cell !== null));
      return isVoid ? undefined : keys.some((one) => one && sameRows(one, rows));
    };
  }
  await addFiles(
    page,
    [file].flat().map((name) => resolve(set.path, name)),
  );
  if (append) await page.getByRole('button', { name: 'Make one table' }).click();
  await call(page, 'imported');
  return async (item, rows) => fitsKey([item, ...(item.alternatives ?? [])], rows);
}

/** @type {Map<string, [right: number, tried: number]>} */
const record = new Map();
/** @type {Record<string, number[]>} */
const times = { 'one table': [], 'linked tables': [] };

/**
 * Tries a question's likeliest reading. A guess that may not answer by itself is tried only where it is the one such,
 * and the others only where there is none.
 * @param {Page} page
 * @param {Item} item
 * @param {Awaited<ReturnType<typeof open>>} judge
 */
async function attempt(page, item, judge) {
  const { sql, limit, guesses, ambiguous, milliseconds } = await call(page, 'read', item.question);
  times[/\.csv$|\.parquet$/.test(String(item.file)) ? 'one table' : 'linked tables'].push(milliseconds);
  const doubtful = new Set(guesses.filter(({ trusted }) => !trusted).map(({ kind }) => kind));
  const kinds = doubtful.size ? doubtful : new Set(guesses.map(({ kind }) => kind));
  if (!sql || ambiguous || !kinds.size || doubtful.size > 1) return;
  const { rows = [] } = await call(page, 'inspect', sql, { maxRows: MOST_ROWS });
  // Where rows tie for the last place, a key keeps one of them by chance.
  const isRight = limit && rows.length > limit ? undefined : await judge(item, rows);
  if (isRight === undefined) return;
  if (!isRight && flags.verbose) console.error(`wrong | ${[...kinds]} | ${item.question}`);
  for (const kind of kinds) {
    const [right, tried] = record.get(kind) ?? [0, 0];
    record.set(kind, [right + Number(isRight), tried + 1]);
  }
}

const app = await startApp();
for (const set of sets) {
  const items = /** @type {Item[]} */ (set.questions);
  /** @param {Item} item */
  const source = (item) => String(item.file ?? item.database);
  for (const name of new Set(items.map(source))) {
    const asked = items.filter((item) => source(item) === name);
    await app.withPage(async (page) => {
      const judge = await open(page, set, asked[0]);
      for (const item of asked) await attempt(page, item, judge);
    });
  }
}
await app.close();

const kinds = [...record].sort(
  ([a, [rightA, triedA]], [b, [rightB, triedB]]) => rightB / triedB - rightA / triedA || a.localeCompare(b),
);
for (const [kind, [right, tried]] of kinds)
  console.log(`${kind}: ${right} of ${tried} (${((100 * right) / tried).toFixed(1)}%)`);
for (const [what, all] of Object.entries(times)) {
  const [median, most, slowest] = [0.5, 0.95, 1].map((share) =>
    all.toSorted((a, b) => a - b)[Math.floor((all.length - 1) * share)]?.toFixed(0),
  );
  if (all.length)
    console.log(`Reading, ${what}: median ${median} ms, 95th percentile ${most} ms, slowest ${slowest} ms`);
}
if (flags.write)
  writeFileSync(
    RECORD,
    `// Written by \`npm run guesses -- FOLDER... --write\`. docs/benchmarks.md has the method.

export const GUESS_RECORD: Partial<Record<string, [right: number, tried: number]>> = {
${kinds.map(([kind, counts]) => `  ${/\W/.test(kind) ? `'${kind}'` : kind}: [${counts.join(', ')}],`).join('\n')}
};
`,
  );
