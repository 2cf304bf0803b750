import { filledCount, firstText, type Row } from '../table/rows';
import { textOf } from '../values/value';
import type { Pattern } from './pattern';

export const NOTE =
  /^([*†‡©#]|[-_=]{3}|```|\(?\d\)|\[\d\]|(sources?|notes?|quelle|stand|fuente|remarques?|generated|exported|printed|copyright|end of)\b|\(?\d+ (rows?|records?)\b)/i;

/** How many of a table's last rows are notes under it. A last row that merely has empty cells is data. */
export function countFootnotes(rows: Row[], pattern: Pattern, width: number): number {
  if (width === 1) return rows.length > 1 && rows.at(-1)!.cells[0] === '```' ? 1 : 0;

  const afterGap = (i: number) =>
    i > 0 && rows[i]!.line - rows[i - 1]!.line > 1 && !rows[i - 1]!.cells.some((cell) => textOf(cell).includes('\n'));
  const isData = (i: number) => {
    const { fits, years, labels } = pattern.compare(rows[i]!);
    const filled = filledCount(rows[i]!);
    if (NOTE.test(firstText(rows[i]!)) && afterGap(i) && filled <= 2) return false;
    // "Elm, pending" has a name and a word for its amount, where a note would have a sentence.
    const isTerse = rows[i]!.cells.every((cell) => textOf(cell).split(' ').length <= 3 && !/[:.]$/.test(textOf(cell)));
    const isNamed = !pattern.kinds.has(0) && textOf(rows[i]!.cells[0]) !== '' && rows[i]!.cells.length >= width;
    if (
      filled >= 2 &&
      isTerse &&
      isNamed &&
      !afterGap(i) &&
      !NOTE.test(firstText(rows[i]!)) &&
      (i === 0 || filledCount(rows[i - 1]!) > 1)
    )
      return true;
    if (filled >= Math.max(2, pattern.filled) && (fits + years > 0 || labels <= 1)) return true;
    return fits + years > labels || (labels === 0 && filled >= Math.max(2, pattern.filled * 0.6));
  };
  let start = rows.length;
  while (start > 1 && !isData(start - 1)) start--;
  const longest = Math.max(30, ...rows.slice(0, start).map((row) => textOf(row.cells[0]).length * 1.5));
  const showsItself = (row: Row, i: number) =>
    afterGap(i) || pattern.compare(row).labels > 0 || NOTE.test(firstText(row)) || firstText(row).length > longest;
  let first = rows.findIndex((row, i) => i >= start && showsItself(row, i));
  // Words that spill into number columns are prose, and so are the fragments that lead up to them.
  const isProse = first >= 0 && pattern.compare(rows[first]!).labels > 0 && !NOTE.test(firstText(rows[first]!));
  while (isProse && first > start && !afterGap(first)) first--;
  return first < 0 ? 0 : rows.length - first;
}
