import { call } from '../browser.mjs';
import { pause, withQuern } from './site.mjs';

/** @import { BrowserContext } from '@playwright/test' */

/**
 * @param {string} name
 * @param {(string | number)[][]} rows
 */
const csv = (name, rows) => ({
  name,
  mimeType: 'text/csv',
  buffer: Buffer.from(rows.map((row) => row.join()).join('\n')),
});

/** @param {number} columns */
export function wideFile(columns) {
  const more = (/** @type {(i: number) => string | number} */ cell) =>
    Array.from({ length: columns - 1 }, (_, i) => cell(i));
  const rows = [1, 2, 3].map((row) => [row * 10, ...more((i) => (i % 3 ? row * i + 0.5 : `t${row}${i}`))]);
  return [csv('wide.csv', [['amount', ...more((i) => `c${i}`)], ...rows])];
}

/** @param {number} count */
export const tinyFiles = (count) =>
  Array.from({ length: count }, (_, i) =>
    csv(`t${i}.csv`, [
      ['id', `name${i}`, i ? `v${i}` : 'amount'],
      ...['a', 'b', 'c'].map((letter, row) => [row + 1, letter + (1000 + i), row * 3 + 5]),
    ]),
  );

/**
 * The time from a drop to a first answer.
 * @param {BrowserContext} context
 * @param {string} url
 * @param {ReturnType<typeof tinyFiles>} files
 */
export const timeToAnswer = (context, url, files) =>
  withQuern(context, url, async (page) => {
    const start = performance.now();
    await page.setInputFiles('#file-input', files);
    const { sql, text } = await call(page, 'ask', 'total amount');
    if (!sql) throw new Error(text);
    return performance.now() - start;
  });

const ROWS_A_MONTH = 10_000;

/**
 * One month's export, which repeats the last day of the month before.
 * @param {number} month Counted from January 2023.
 */
function monthFile(month) {
  const rowsOf = (/** @type {number} */ of) =>
    Array.from({ length: ROWS_A_MONTH }, (_, i) => {
      const day = new Date(Date.UTC(2023, of, 1 + Math.floor((28 * i) / ROWS_A_MONTH))).toISOString().slice(0, 10);
      const id = of * ROWS_A_MONTH + i + 1;
      return [id, day, `customer-${(id * 7919) % 5000}`, `region ${id % 6}`, ((id * 104_729) % 30_000) / 100];
    });
  const repeated = month ? rowsOf(month - 1).filter(([, day]) => String(day).endsWith('28')) : [];
  return csv(`export ${month + 1}.csv`, [['id', 'day', 'customer', 'region', 'amount'], ...repeated, ...rowsOf(month)]);
}

/**
 * The times from dropping one more month until its rows are added, and until a first answer.
 * @param {BrowserContext} context
 * @param {string} url
 * @param {number} months How many the table has.
 */
export const timesToAddMonth = (context, url, months) =>
  withQuern(context, url, async (page) => {
    await page.setInputFiles(
      '#file-input',
      Array.from({ length: months }, (_, month) => monthFile(month)),
    );
    await call(page, 'imported');
    await page.getByRole('button', { name: /^Make one table/ }).click();
    await page.getByText(`of ${months} files`).waitFor();
    await call(page, 'ask', 'total amount');
    await call(page, 'saved');
    await pause(3000);
    const next = monthFile(months);
    const start = performance.now();
    await page.setInputFiles('#file-input', next);
    await page.getByText(/^Adds 10,000 rows/).waitFor();
    await page.getByRole('button', { name: 'Add its rows' }).click();
    await page.getByText(/^Added to/).waitFor();
    const added = performance.now() - start;
    const { rows } = await call(page, 'ask', 'how many rows');
    if (Number(rows?.[0]?.[0]) !== (months + 1) * ROWS_A_MONTH) throw new Error(`The table has ${rows} rows.`);
    return { added, answered: performance.now() - start };
  });
