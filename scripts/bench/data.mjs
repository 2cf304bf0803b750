import { createWriteStream, existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import initSqlJs from 'sql.js';
import { workbookOf } from './workbook.mjs';

/** @typedef {[id: number, day: string, customer: string, region: string, product: string, quantity: number, price: number, discount: number, status: string, note: string]} Sale */

const FOLDER = join(tmpdir(), 'quern-bench-2');
const NAMES = 'id day customer region product quantity price discount status note'.split(' ');
const REGIONS = ['North', 'South', 'East', 'West', 'Central', 'Overseas'];
const STATUSES = ['paid', 'paid', 'paid', 'pending', 'refunded'];
const NOTES = [
  'leave at the front desk',
  'gift wrapped',
  'call before delivery',
  'fragile, keep upright',
  'repeat of last order',
];

/**
 * The same seeded rows for every format, in batches.
 * @param {number} count
 * @returns {Generator<Sale[]>}
 */
function* sales(count) {
  let seed = 1;
  /** @param {number} limit */
  const below = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
  const days = Array.from({ length: 1500 }, (_, i) => new Date(Date.UTC(2022, 0, 1 + i)).toISOString().slice(0, 10));
  for (let start = 1; start <= count; start += 10_000)
    yield Array.from({ length: Math.min(10_000, count) }, (_, i) => [
      start + i,
      days[below(1500)],
      `customer-${below(50_000)}`,
      REGIONS[below(6)],
      `SKU-${1000 + below(2000)}`,
      1 + below(20),
      below(300_000) / 100,
      (10 + below(30)) / 100,
      STATUSES[below(5)],
      NOTES[below(5)],
    ]);
}

/**
 * @param {number} amount
 * @param {string} marks The thousands mark and the decimal mark.
 */
const grouped = (amount, marks) =>
  amount
    .toFixed(2)
    .replace('.', marks[1])
    .replace(/^(\d)(?=\d{3})/, `$1${marks[0]}`);

/**
 * How each kind of export writes its day, its price and its discount.
 * @type {Record<string, { separator: string, day(parts: string[]): string, price(amount: number): string, share(part: number): string }>}
 */
const SPELLINGS = {
  clean: {
    separator: ',',
    day: (parts) => parts.join('-'),
    price: (amount) => amount.toFixed(2),
    share: (part) => part.toFixed(2),
  },
  British: {
    separator: ',',
    day: (parts) => parts.toReversed().join('/'),
    price: (amount) => `£${grouped(amount, ',.')}`,
    share: (part) => part.toFixed(2),
  },
  US: {
    separator: ',',
    day: ([year, month, day]) => `${Number(month)}/${Number(day)}/${year}`,
    price: (amount) => `$${grouped(amount, ',.')}`,
    share: (part) => `${Math.round(part * 100)}%`,
  },
  German: {
    separator: ';',
    day: (parts) => parts.toReversed().join('.'),
    price: (amount) => grouped(amount, '.,'),
    share: (part) => part.toFixed(2).replace('.', ','),
  },
};
export const CSV_KINDS = Object.keys(SPELLINGS);

/**
 * The German export also has a title, Windows line ends and the Windows-1252 encoding.
 * @param {number} count
 * @param {string} kind
 */
function* csvLines(count, kind) {
  const { separator, day, price, share } = SPELLINGS[kind];
  const isGerman = kind === 'German';
  /** @param {unknown[]} cells */
  const line = (cells) =>
    cells.map((cell) => (String(cell).includes(separator) ? `"${cell}"` : cell)).join(separator) +
    (isGerman ? '\r\n' : '\n');
  /** @param {string} text */
  const encoded = (text) => (isGerman ? Buffer.from(text.replaceAll('South', 'Süd'), 'latin1') : text);
  yield encoded((isGerman ? 'Umsätze\r\n\r\n' : '') + line(NAMES));
  for (const batch of sales(count))
    yield encoded(
      batch
        .map((sale) =>
          line(
            sale
              .with(1, day(sale[1].split('-')))
              .with(6, price(sale[6]))
              .with(7, share(sale[7])),
          ),
        )
        .join(''),
    );
}

/**
 * The path of a generated file, made on first use and kept in the temporary folder.
 * @param {string} name
 * @param {(path: string) => Promise<void>} write
 */
export async function generated(name, write) {
  const path = join(FOLDER, name);
  if (!existsSync(path)) {
    mkdirSync(FOLDER, { recursive: true });
    await write(`${path}.part`);
    renameSync(`${path}.part`, path);
  }
  return path;
}

/**
 * A seeded CSV of ten columns, about 90 bytes a row.
 * @param {number} millions
 */
export const csvOf = (millions, kind = 'clean') =>
  generated(`${kind === 'clean' ? 'sales' : kind}${millions}m.csv`, (path) =>
    pipeline(csvLines(millions * 1e6, kind), createWriteStream(path)),
  );

export const smallCsv = () =>
  generated('small.csv', (path) => pipeline(csvLines(500, 'clean'), createWriteStream(path)));

function* jsonLines() {
  for (const batch of sales(1e6))
    yield batch
      .map((sale) => `${JSON.stringify(Object.fromEntries(NAMES.map((name, i) => [name, sale[i]])))}\n`)
      .join('');
}

export const jsonLinesFile = () => generated('sales.jsonl', (path) => pipeline(jsonLines(), createWriteStream(path)));

export const sqliteFile = () =>
  generated('sales.sqlite', async (path) => {
    const db = new (await initSqlJs()).Database();
    const types = 'INTEGER TEXT TEXT TEXT TEXT INTEGER REAL REAL TEXT TEXT'.split(' ');
    db.run(`CREATE TABLE sales (${NAMES.map((name, i) => `${name} ${types[i]}`).join(', ')}); BEGIN`);
    const insert = db.prepare(`INSERT INTO sales VALUES (${NAMES.map(() => '?').join(', ')})`);
    for (const batch of sales(1e6)) for (const sale of batch) insert.run(sale);
    db.run('COMMIT');
    writeFileSync(path, db.export());
  });

/** @param {number} rows */
export const workbookFile = (rows) =>
  generated(`sales${rows}.xlsx`, (path) => pipeline(workbookOf(NAMES, sales(rows)), createWriteStream(path)));
