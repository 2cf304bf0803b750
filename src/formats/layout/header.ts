import { filledCount, type Row } from '../table/rows';
import { textOf } from '../values/value';
import { widened, type Heading } from './header-rows';
import { namesAmong } from './name-rows';
import { Pattern } from './pattern';

/** Finds the column names among a table's first rows, none of which is blank. */
export function findHeading(rows: Row[], headerLine?: number): Heading {
  if (headerLine === 0) return { first: 0, names: 0, data: 0 };
  if (headerLine === undefined) return overCodes(rows) ?? overFirstHeading(rows, widened(rows, namesAmong(rows)));
  const first = Math.max(
    0,
    rows.findLastIndex((row) => row.line <= headerLine),
  );
  return { first, names: first + 1, data: first + 1 };
}

/** Names, perhaps a row of questions, and a row of codes in JSON, however few rows follow. */
function overCodes(rows: Row[]): Heading | undefined {
  const isCodes = (row?: Row) =>
    row && row.cells.length > 1 && row.cells.every((cell) => /^\{".*\}$/.test(textOf(cell)));
  const at = [1, 2].find((i) => isCodes(rows[i]) && !isCodes(rows[i - 1]) && !isCodes(rows[i + 1]));
  return at ? { first: 0, names: 1, data: at + 1 } : undefined;
}

/** A narrow statement names its figures but not its labels, and its first heading stands between those names and its first figures. */
function overFirstHeading(rows: Row[], found: Heading): Heading {
  if (found.first !== found.data) return found;
  const at = rows.findLastIndex((row, i) => i < found.first && !(filledCount(row) === 1 && textOf(row.cells[0])));
  const names = rows[at];
  const isNames = names && !textOf(names.cells[0]) && new Pattern(rows.slice(found.data)).compare(names).labels > 0;
  return isNames && found.first - at <= 4 ? { first: at, names: at + 1, data: at + 1 } : found;
}
