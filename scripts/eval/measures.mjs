import { call } from '../browser.mjs';
import { ddlOf, filtersOn, goldTables, goldValues } from './corpus.mjs';
import { sameRows } from './rows.mjs';

/** @import { Page } from '@playwright/test' */
/** @import { GoldRows, Question, QuestionSet } from './corpus.mjs' */
/** @typedef {(line: string) => void} Log */
/** @typedef {{ see(page: Page, question: Question, goldRows: GoldRows): Promise<void>, report(): string[] }} Measure */

/**
 * @param {number} part
 * @param {number} whole
 */
const share = (part, whole) => `${part} of ${whole} (${whole ? ((100 * part) / whole).toFixed(1) : '–'}%)`;
/**
 * @param {number[]} numbers
 * @param {number} q
 */
const quantile = (numbers, q) => numbers.toSorted((a, b) => a - b)[Math.floor((numbers.length - 1) * q)] ?? 0;

/**
 * With every schema of the set pooled, whether each question's gold tables are all among the top 15.
 * @param {Page} page
 * @param {QuestionSet} set
 * @param {Log} log
 */
export async function tableRecall(page, { schemas = [], questions }, log) {
  const scripts = schemas.map((schema) => [ddlOf(schema), `${schema.db_id}.sql`]);
  await page.evaluate(
    (files) => window.quern.addFiles(files.map(([text, name]) => new File([text], name))).then(window.quern.saved),
    scripts,
  );
  const times = [];
  let found = 0;
  for (const { database, question, gold } of questions) {
    const { tables, milliseconds } = await call(page, 'retrieve', question);
    const wanted = goldTables(gold[0], schemas.find((schema) => schema.db_id === database)?.table_names_original ?? []);
    const missed = wanted.filter(
      (name) => !tables.some(({ file, part }) => file === `${database}.sql` && part === name),
    );
    if (missed.length) log(`table missed | ${database} | ${question} | ${missed}`);
    else found++;
    times.push(milliseconds);
  }
  const pooled = schemas.reduce((sum, schema) => sum + schema.table_names_original.length, 0);
  return [
    `Table recall in the top 15 of ${pooled}: ${share(found, questions.length)}; median ${quantile(times, 0.5).toFixed(1)} ms, slowest ${quantile(times, 1).toFixed(0)} ms`,
  ];
}

/**
 * Each measure sees every question with its database loaded, and then reports.
 * @param {Log} log
 * @returns {Measure}
 */
export function valueRecall(log) {
  let [found, total, useful, offered] = [0, 0, 0, 0];
  const cells = new Map();
  return {
    async see(page, { database, question, gold }) {
      if (!cells.has(database))
        cells.set(
          database,
          new Set((await call(page, 'tables', { maxRows: 100_000 })).flatMap((table) => table.rows.flat())),
        );
      // A gold query may filter on a value that its database lacks; nothing could find that.
      const stored = [...new Set(goldValues(gold[0] ?? ''))].filter((value) => cells.get(database).has(value));
      const { values } = await call(page, 'retrieve', question);
      for (const value of gold.length ? new Set(values.map((match) => match.value)) : []) {
        offered++;
        if (gold.some((sql) => filtersOn(sql, value))) useful++;
        else log(`value not needed | ${database} | ${question} | ${value}`);
      }
      for (const value of stored) {
        total++;
        if (values.some((match) => match.value === value)) found++;
        else log(`value missed | ${database} | ${question} | ${value}`);
      }
    },
    report: () => [
      `Value recall: ${share(found, total)} of the stored text values that gold queries filter on`,
      `Value precision: ${share(useful, offered)} of the values found are ones that a gold query filters on`,
    ],
  };
}

/**
 * @param {Log} log
 * @returns {Measure}
 */
export function goldQueries(log) {
  const hits = new Map();
  let [accepted, total, warned, split, equal] = [0, 0, 0, 0, 0];
  const seen = new Set();
  return {
    async see(page, { database, gold: [sql] }) {
      if (!sql || seen.has(database + sql)) return;
      seen.add(database + sql);
      total++;
      const { error, warnings, steps } = await call(page, 'inspect', sql, { steps: true });
      if (error || !steps) return;
      accepted++;
      if (steps.split) split++;
      if (steps.endsInResult) equal++;
      log(
        `${steps.split && steps.endsInResult ? 'steps' : 'steps failed'} | ${database} | ${sql.replace(/\s+/g, ' ')} | ${steps.list.map((step) => step.sentence).join('. ')}`,
      );
      if (warnings.length) warned++;
      for (const check of new Set(warnings.map((warning) => warning.check)))
        hits.set(check, (hits.get(check) ?? 0) + 1);
      for (const { check, text } of warnings) log(`${check} | ${database} | ${sql.replace(/\s+/g, ' ')} | ${text}`);
    },
    report: () => [
      `Distinct gold queries that DuckDB accepts: ${share(accepted, total)}`,
      `  split into steps: ${share(split, accepted)}; last step equal to the result: ${share(equal, accepted)}`,
      `  with a warning: ${share(warned, accepted)}`,
      ...[...hits].sort().map(([check, count]) => `    ${check}: ${count}`),
    ],
  };
}

/**
 * Asks each question in a new conversation, through the app's own pipeline.
 * @param {string} label
 * @param {Parameters<Window['quern']['connect']>[0]} model
 * @param {Log} log
 * @returns {Measure}
 */
export function answers(label, model, log) {
  const tally = {
    answerable: 0,
    answered: 0,
    right: 0,
    unanswerable: 0,
    overreach: 0,
    repairs: 0,
    failed: 0,
    dollars: 0,
  };
  /** @type {number[]} */
  const times = [];
  return {
    async see(page, { database, question, hint, gold }, goldRows) {
      await call(page, 'connect', model);
      await call(page, 'newConversation');
      const started = performance.now();
      const answer = await call(page, 'ask', model && hint ? `${question}\n${hint}` : question, { maxRows: 50_000 });
      times.push(performance.now() - started);
      tally.repairs += answer.repairs;
      tally.failed += answer.error ? 1 : 0;
      tally.dollars += answer.usage ? (answer.usage.dollars ?? NaN) : 0;
      tally[gold.length ? 'answerable' : 'unanswerable']++;
      if (answer.sql === null) return log(`declined | ${database} | ${question} | ${answer.error ?? answer.text}`);
      const right = (await Promise.all(gold.map(goldRows))).some((rows) => rows && sameRows(rows, answer.rows));
      tally[gold.length ? 'answered' : 'overreach']++;
      if (right) tally.right++;
      else
        log(
          `wrong | ${database} | ${question} | ${answer.sql.replace(/\s+/g, ' ')} | gold: ${gold[0]?.replace(/\s+/g, ' ')}`,
        );
    },
    report: () => [
      `${label} answered ${share(tally.answered, tally.answerable)}; right in ${share(tally.right, tally.answered)}`,
      `  unanswerable questions that it answered: ${share(tally.overreach, tally.unanswerable)}`,
      ...(model
        ? [
            `  execution accuracy: ${share(tally.right, tally.answerable)}; ${tally.repairs} repairs; ${tally.failed} errors`,
            `  latency: median ${(quantile(times, 0.5) / 1000).toFixed(1)} s, 95th percentile ${(quantile(times, 0.95) / 1000).toFixed(1)} s`,
            `  cost: ${Number.isNaN(tally.dollars) ? 'price unknown' : `$${tally.dollars.toFixed(4)}`}`,
          ]
        : []),
    ],
  };
}
