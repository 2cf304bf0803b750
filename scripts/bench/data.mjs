import { createWriteStream, existsSync, mkdirSync, renameSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';

const FOLDER = join(tmpdir(), 'quern-bench-1');
const REGIONS = ['North', 'South', 'East', 'West', 'Central', 'Overseas'];
const STATUSES = ['paid', 'paid', 'paid', 'pending', 'refunded'];
const NOTES = [
  'leave at the front desk',
  'gift wrapped',
  'call before delivery',
  '"fragile, keep upright"',
  'repeat of last order',
];

/** @param {number} count */
function* lines(count) {
  let seed = 1;
  /** @param {number} limit */
  const below = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
  const days = Array.from({ length: 1500 }, (_, i) => new Date(Date.UTC(2022, 0, 1 + i)).toISOString().slice(0, 10));
  yield 'id,day,customer,region,product,quantity,price,discount,status,note\n';
  for (let start = 1; start <= count; start += 10_000) {
    let text = '';
    for (let id = start; id < start + 10_000; id++) {
      text += `${id},${days[below(1500)]},customer-${below(50_000)},${REGIONS[below(6)]},SKU-${1000 + below(2000)},${1 + below(20)},`;
      text += `${(below(100_000) / 100).toFixed(2)},0.${10 + below(30)},${STATUSES[below(5)]},${NOTES[below(5)]}\n`;
    }
    yield text;
  }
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
export const csvOf = (millions) =>
  generated(`sales${millions}m.csv`, (path) => pipeline(lines(millions * 1e6), createWriteStream(path)));
