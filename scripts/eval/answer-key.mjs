import { sameRows } from './rows.mjs';

/**
 * @typedef {object} Key The right answer to a question about files.
 * @property {unknown[][]} [rows]
 */

/**
 * One spelling for a cell: numbers to two places, yes and no as 1 and 0, and a month or a year as its first day.
 * @param {unknown} cell
 */
function rounded(cell) {
  const text = String(cell ?? '')
    .trim()
    .toLowerCase()
    .replace(/ 00:00:00$/, '');
  if (/^(true|yes|false|no)$/.test(text)) return Number(/^[ty]/.test(text));
  const period = text.replace(/^(\d{4}-\d\d)-01$/, '$1').replace(/^(\d{4})-01$/, '$1');
  return period && Number.isFinite(Number(period)) ? Math.round(Number(period) * 100) / 100 : period;
}

/**
 * Whether an answer's rows are a key's, or nothing if the key gives no rows to compare. A number that lies on the
 * boundary of rounding may be a hundredth out.
 * @param {Key[]} keys
 * @param {unknown[][]} answer
 */
export function fitsKey(keys, answer) {
  const given = answer.map((row) => row.map(rounded));
  const expected = keys.flatMap(({ rows }) => (rows ? [rows.map((row) => row.map(rounded))] : []));
  if (!expected.length) return undefined;
  return expected.some((rows) => {
    const wanted = rows.flat().filter((cell) => typeof cell === 'number');
    /** @param {unknown} cell */
    const snapped = (cell) =>
      typeof cell === 'number' && !wanted.includes(cell)
        ? (wanted.find((one) => Math.abs(one - cell) < 0.011) ?? cell)
        : cell;
    const isYesOrNo = typeof keys[0].rows?.[0]?.[0] === 'boolean' && rows.length === 1 && rows[0].length === 1;
    return sameRows(
      rows,
      given.map((row) => (isYesOrNo ? row.slice(0, 1) : row).map(snapped)),
    );
  });
}
