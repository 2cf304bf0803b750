import { filledCount, isMerged, type Row } from '../table/rows';
import { textOf } from '../values/value';
import { Pattern } from './pattern';

const MOST_NAME_ROWS = 6;
const MOST_DESCRIBING = 30;

/** A statistics office puts the names over an empty corner, then a row each for unit, frequency and so on, then the dates. */
function withDescriptions(rows: Row[], pattern: Pattern): Heading | undefined {
  const first = rows.findIndex((row) => filledCount(row) >= pattern.filled - 1);
  const fitsFirst = ({ cells, line }: Row) => pattern.compare({ line, cells: cells.slice(0, 1) }).labels === 0;
  const data = rows.findIndex((row, i) => i > first && fitsFirst(row));
  const isDescribed = first >= 0 && pattern.kinds.has(0) && data - first > 2 && data - first <= MOST_DESCRIBING;
  return isDescribed && !textOf(rows[first]!.cells[0]) && pattern.isHeading(rows[first]!)
    ? { first, names: first + 1, data }
    : undefined;
}

/** Takes in further rows of names above and below those found, and rows that describe the columns. */
export function widened(rows: Row[], { first, data }: Omit<Heading, 'names'>): Heading {
  const wide = rows.slice(data).filter((row) => filledCount(row) > 1);
  const pattern = new Pattern(wide.slice(Math.min(wide.length >> 1, MOST_DESCRIBING)));
  if (!pattern.kinds.size) return { first, names: data, data };
  const described = withDescriptions(rows, pattern);
  if (described || first === data) return described ?? { first, names: data, data };

  const touches = (i: number) => i > 0 && rows[i]!.line - rows[i - 1]!.line === 1;
  const filledIn = (row: Row) => [...row.cells.keys()].filter((column) => textOf(row.cells[column]));
  const isUnnamed = (column: number) => rows.slice(first, data).every(({ cells }) => !textOf(cells[column]));
  const top = rows[first]!.cells.map(textOf);
  const isWhole = !isMerged(rows[first]!) && new Set(top.filter(Boolean)).size >= pattern.filled;
  const found = data;
  while (data - first < MOST_NAME_ROWS && data + 1 < rows.length) {
    const row = rows[data]!;
    const { fits, labels } = pattern.compare(row);
    // Under whole names, one word in one column may be a slip in the first row of data.
    const isLabels =
      filledCount(row) > 1 &&
      labels >= (isWhole ? Math.max(2, pattern.kinds.size) : 1) &&
      filledIn(row).some((column) => column > 0 && pattern.kinds.has(column));
    const namesStub =
      labels === 0 &&
      filledCount(row) > 1 &&
      filledIn(row).every((column) => isUnnamed(column) || /:$/.test(textOf(rows[data - 1]!.cells[column])));
    const isCode = filledIn(row).every((column) => /^\{.*\}$/.test(textOf(row.cells[column])));
    if (fits > 0 || !(touches(data) || isWhole) || !(isLabels || namesStub || isCode)) break;
    data++;
  }
  if (isWhole && data > found && data - first > 2) return { first, names: first + 1, data };

  const firstTyped = Math.max(1, Math.min(...pattern.kinds.keys()));
  const isUpper = (row: Row) => {
    const columns = filledIn(row);
    const isDetail = columns.length === 2 && columns[0] === 0 && columns[1] === 1;
    return (
      !isDetail &&
      pattern.compare(row).fits === 0 &&
      columns.at(-1)! >= firstTyped &&
      (isMerged(row) || columns[0]! > 0) &&
      new Set(columns.map((i) => textOf(row.cells[i]))).size > Number(columns[0] === 0)
    );
  };
  while (data - first < MOST_NAME_ROWS && touches(first) && isUpper(rows[first - 1]!) && !isWhole) first--;
  return { first, names: data, data };
}

/** Rows that span the top of a table, by their place among the rows that are not blank. */
export interface Heading {
  /** The rows above this one are titles. */
  first: number;
  /** The row after the names. Equal to `first` when there is no header. */
  names: number;
  /** The first row of data. Any rows between the names and this one describe the columns. */
  data: number;
}
