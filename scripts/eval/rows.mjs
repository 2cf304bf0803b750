/**
 * One spelling for a value, whichever engine gave it.
 * @param {unknown} value
 */
function plain(value) {
  if (value === null || value === '') return null;
  const text = String(value)
    .replace(/[ T]00:00:00(\.0+)?$/, '')
    .replace(/^true$/, '1')
    .replace(/^false$/, '0');
  return /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text) ? Number(Number(text).toPrecision(9)) : text;
}

/** @param {unknown[]} values */
const bag = (values) =>
  values
    .map((value) => JSON.stringify(value))
    .sort()
    .join('\n');

/**
 * Execution accuracy: the answer holds the gold rows, as many times each, in some of its columns. Extra columns and
 * row order do not count against it.
 * @param {unknown[][]} goldRows
 * @param {unknown[][]} answerRows
 */
export function sameRows(goldRows, answerRows) {
  if (goldRows.length !== answerRows.length) return false;
  if (goldRows.length === 0) return true;
  const [gold, answer] = [goldRows, answerRows].map((rows) => rows.map((row) => row.map(plain)));
  /**
   * @param {unknown[][]} rows
   * @param {number[]} columns
   */
  const pick = (rows, columns) => bag(rows.map((row) => columns.map((i) => row[i])));
  /**
   * @param {number[]} chosen
   * @returns {boolean}
   */
  const extend = (chosen) =>
    chosen.length === gold[0].length ||
    [...answer[0].keys()].some(
      (i) => pick(answer, [...chosen, i]) === pick(gold, [...chosen.keys(), chosen.length]) && extend([...chosen, i]),
    );
  return extend([]);
}
