import { filledCount, isMerged, type Row } from '../table/rows';
import { textOf } from '../values/value';
import { widened, type Heading } from './header-rows';
import { Pattern } from './pattern';

const MOST_TITLES = 60;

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

/** The one or two rows that most plainly hold names. */
function namesAmong(rows: Row[]): Omit<Heading, 'names'> {
  const widths = rows.map(filledCount);
  // Weighted by cells, so that many short titles cannot outvote a few wide rows.
  const typical = widths.flatMap((width) => Array<number>(Math.min(width, 20)).fill(width)).sort((a, b) => a - b);
  const enough = Math.max(Math.min(2, Math.max(...widths)), Math.ceil((typical[typical.length >> 1] ?? 1) * 0.6));
  const isFull = (i: number) => (widths[i] ?? 0) >= enough;
  const touches = (i: number) => i > 0 && rows[i]!.line - rows[i - 1]!.line === 1;

  let top = Math.max(
    0,
    rows.findIndex((_, i) => isFull(i)),
  );
  const below = (i: number) => rows.slice(i + 1).filter((_, j) => widths[i + 1 + j]! >= Math.min(2, enough));
  const rest = below(top);
  const pattern = new Pattern(rest.length > 3 ? rest.slice(Math.min(rest.length >> 1, MOST_TITLES)) : rest.slice(-2));
  const named = (i: number) => i < rows.length && pattern.isHeading(rows[i]!);
  const allLabels = (i: number) => named(i) && pattern.compare(rows[i]!).fits === 0;

  // Export details ("Account;123") can be as wide as a narrow table. The real header then comes later.
  for (let i = top + 1; i < Math.min(rows.length - 1, top + MOST_TITLES); i++) {
    const repeats = rows[i]!.cells.every((cell, column) => textOf(cell) === textOf(rows[top]!.cells[column]));
    const between = rows.slice(top, i);
    const details = between.every((row) => filledCount(row) <= 2 || filledCount(row) < widths[i]!);
    const headsData =
      named(top) && between.slice(1).filter((row) => pattern.compare(row).fits === pattern.kinds.size).length > 1;
    const apart = !touches(i) || (widths[i]! > widths[top]! && i > top + 1) || (!named(top) && widths[i]! > 2);
    const heads = pattern.kinds.size
      ? allLabels(i) && (pattern.compare(rows[i]!).labels > 0 || !named(top) || !touches(i))
      : !touches(i) && widths[i]! > Math.max(...widths.slice(top, i)) && widths[i]! >= Math.max(...widths);
    const underProse = i > top + 1 && pattern.kinds.size > 0 && between.every((row) => pattern.compare(row).fits === 0);
    // A survey's export has a row of names, a row of questions and a row of codes, all as wide.
    const continues =
      named(top) &&
      rows[i]!.line - rows[top]!.line === i - top &&
      between.every((row) => filledCount(row) === widths[i]);
    if (isFull(i) && heads && !repeats && !continues && (underProse || (details && !headsData && apart))) top = i;
  }
  if (top > MOST_TITLES) top = 0;
  // A title may have more commas than the table has columns.
  const isWidest = rows.slice(top + 1).every(({ cells }) => cells.length < widths[top]!);
  if (isWidest && allLabels(top + 1) && widths[top + 1] === rows[top + 2]?.cells.length) top++;
  // In one column, a line set apart above the names is a title.
  if (enough === 1 && rows.length > 2 && !touches(1) && touches(2) && named(1)) top = 1;

  const spansColumns = (i: number) => i >= 0 && rows[i]!.cells.slice(1).some((cell) => textOf(cell));
  const isDetail = (i: number) =>
    textOf(rows[i]!.cells[0]) !== '' && widths[i] === 2 && textOf(rows[i]!.cells[1]) !== '';
  const isGroupRow = (i: number) =>
    spansColumns(i) &&
    touches(i + 1) &&
    rows[i]!.cells.length >= widths[top]! - 1 &&
    widths[i]! <= rows[top]!.cells.length &&
    !isDetail(i);

  if (pattern.kinds.size > 0 && !named(top)) {
    if (named(top - 1 < 0 ? Infinity : top - 1) || isGroupRow(top - 1)) {
      return { first: isGroupRow(top - 2) && !textOf(rows[top - 2]!.cells[0]) ? top - 2 : top - 1, data: top };
    }
    const { fits, years } = pattern.compare(rows[top]!);
    if (fits + years > 0) return { first: top, data: top };
  }
  if (rows.length > 2 && pattern.kinds.size === 0 && recurs(rows[top]!, rows.slice(top + 1)))
    return { first: top, data: top };

  const next = rows[top + 1];
  const hasGaps = new Set(rows[top]!.cells.map(textOf).filter(Boolean)).size < (widths[top + 1] ?? 0);
  const second =
    next && touches(top + 1) && top + 2 < rows.length && allLabels(top + 1) && (hasGaps || isUnits(next, pattern));
  const underMerged =
    next &&
    isMerged(rows[top]!) &&
    spansColumns(top + 1) &&
    touches(top + 1) &&
    top + 2 < rows.length &&
    pattern.compare(next).fits === 0;

  // Group names stand alone or under a title, not at the end of a block of notes.
  const endsNotes = (i: number) => touches(i) && widths[i - 1]! > 2;
  if (second || underMerged) return { first: endsNotes(top) ? top + 1 : top, data: top + 2 };
  return {
    first: isGroupRow(top - 1) && !endsNotes(top - 1) && pattern.compare(rows[top - 1]!).fits === 0 ? top - 1 : top,
    data: top + 1,
  };
}

/** Whether a row's values come back in their own columns, as data does and names do not. */
function recurs(row: Row, later: Row[]): boolean {
  const others = later.filter((other) =>
    other.cells.some((cell, column) => textOf(cell) !== textOf(row.cells[column])),
  );
  const recurring = row.cells.filter(
    (cell, column) => textOf(cell) && others.some((other) => textOf(other.cells[column]) === textOf(cell)),
  );
  return recurring.length > 0 && recurring.length >= filledCount(row) / 2;
}

/** One label in one column could be a slip in the first row of data; a row of units has more to show. */
function isUnits(row: Row, pattern: Pattern): boolean {
  const { labels, years } = pattern.compare(row);
  const textCells = row.cells.filter((cell, column) => textOf(cell) && !pattern.kinds.has(column));
  const bracketed = row.cells.every((cell) => /^([([].*[)\]])?$/.test(textOf(cell)));
  return (
    bracketed ||
    (textCells.length === 0 && pattern.kinds.size < row.cells.length) ||
    (labels + years > 1 && labels + years === pattern.kinds.size)
  );
}
