import { call } from '../browser.mjs';
import { withQuern } from './site.mjs';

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
