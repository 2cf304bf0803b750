import { filledCount, firstText, isMerged, type Row } from '../table/rows';
import { labelKind } from '../totals/labels';
import { readingOf } from '../values/census';
import { textOf, type Value } from '../values/value';
import type { Pattern } from './pattern';

/** A row with one label and nothing else: a heading, or a row of data whose values are missing. */
export interface LoneRow {
  place: number;
  row: Row;
  afterGap: boolean;
  afterTotal: boolean;
}

interface Setting {
  pattern: Pattern;
  depths: Uint32Array;
  /** The labels of rows that look like totals. */
  totals: string[];
  /** The first rows of data, and the share of all rows that follow a blank line. */
  head: Row[];
  gapShare: number;
}

/** Which lone rows head the rows under them. Without a sign of that, they stay as data. */
export function findHeadings(lone: LoneRow[], { pattern, depths, totals, head, gapShare }: Setting): LoneRow[] {
  const candidates = lone.filter(({ place }) => place < depths.length - 1);
  if (![...pattern.kinds.values()].includes('number') || !candidates.length) return [];
  const isMarked = ({ place, row, afterGap, afterTotal }: LoneRow) => {
    const text = firstText(row).toLowerCase();
    const isSetOff = (afterTotal || (afterGap && gapShare < 0.4)) && candidates.length > 1;
    const isStyled =
      isMerged(row) ||
      text.endsWith(':') ||
      (row.hints?.some((hint) => hint?.bold) && !head.every(({ hints }) => hints?.[0]?.bold));
    const isOuter =
      depths[place + 1]! > depths[place]! &&
      (depths[place + 1]! - depths[place]! < 100 || head.filter(({ cells }) => !cells[0]).length > head.length / 2);
    const isNamed = text.length > 2 && totals.some((label) => label.toLowerCase().includes(text));
    return (
      isSetOff ||
      isStyled ||
      isOuter ||
      isNamed ||
      (pattern.compare(row).labels > 0 && candidates.length > 1 && candidates[0]!.place === 0)
    );
  };
  // Nothing can set off the first heading, which stands right under the names.
  const marked = candidates.filter(
    (one) => isMarked(one) || (one.place === 0 && candidates.slice(1, 2).some(isMarked)),
  );
  const wide = head.filter((row) => filledCount(row) > 1);
  const labels = head.map(firstText);
  const isRegular =
    (candidates[0]!.place === 0 || (candidates[0]!.place === 1 && labelKind(labels[0]!) !== undefined)) &&
    candidates.length > 1 &&
    candidates.length * 2.5 <= depths.length &&
    (pattern.filled > 4 ||
      (pattern.filled > 2 && wide.length > 5 && wide.every((row) => filledCount(row) === pattern.filled))) &&
    labels.some((label, i) => i > 0 && label.localeCompare(labels[i - 1]!) < 0);
  if (isRegular || (marked[0]?.place === 0 && marked.length >= candidates.length / 2 && pattern.filled > 2))
    return candidates;
  return marked.length >= candidates.length / 2 ? marked : [];
}

/** Follows a table's headings from the top down, and gives the ones that each row is under. */
export class Sections {
  /** One column, or two where some headings stand over others. */
  readonly width: number;
  private readonly byPlace: Map<number, { text: string; isOuter: boolean; endsAt: number }>;
  private current: string[];
  private endsAt = -1;

  constructor(
    headings: LoneRow[],
    private readonly depths: Uint32Array,
    first = '',
  ) {
    const places = new Set(headings.map(({ place }) => place));
    const outerDepth = Math.max(
      -1,
      ...headings
        .filter(({ place }) => places.has(place + 1) && depths[place + 1]! > depths[place]!)
        .map(({ place }) => depths[place]!),
    );
    this.byPlace = new Map(
      headings.map(({ place, row }) => [
        place,
        {
          text: firstText(row).replace(/\s*:$/, ''),
          isOuter: places.has(place + 1) || depths[place]! <= outerDepth,
          endsAt: depths[place + 1]! > depths[place]! ? depths[place]! : -1,
        },
      ]),
    );
    this.width = headings.length ? 1 + Number([...this.byPlace.values()].some(({ isOuter }) => isOuter)) : 0;
    this.current = [first, ''];
  }

  /** Nothing for a heading itself. */
  of(place: number): string[] | undefined {
    const heading = this.byPlace.get(place);
    if (heading) {
      this.current = heading.isOuter || this.width === 1 ? [heading.text, ''] : [this.current[0]!, heading.text];
      this.endsAt = heading.endsAt;
      return undefined;
    }
    // A row that stands as far out as its heading is no longer under it.
    if (this.depths[place]! <= this.endsAt)
      [this.current, this.endsAt] = [[this.current[1] ? this.current[0]! : '', ''], -1];
    return this.current.slice(0, this.width);
  }
}

/**
 * Whether the blanks of these columns are shown to mean the label above: totals are named after the labels or stand between their
 * groups, or each group runs through the same values of the next column. A cheque's number before card payments shows neither.
 */
export function areGroups(rows: Row[], columns: number[], totals: string[], totalLines: number[]): boolean {
  const [outer = 0, inner = 0] = [columns[0], columns.at(-1)];
  const labels = rows.map(({ cells }) => textOf(cells[outer])).filter(Boolean);
  if (labels.filter((label) => isNamedIn(totals, label)).length >= labels.length / 2) return true;
  const followsTotal = (row: Row, i: number) =>
    totalLines.some((line) => line < row.line && line > (rows[i - 1]?.line ?? Infinity));
  if (rows.filter((row, i) => textOf(row.cells[outer]) && followsTotal(row, i)).length >= labels.length - 1)
    return true;
  const groups: string[][] = [];
  for (const { cells } of rows) {
    if (textOf(cells[inner])) groups.push([]);
    groups.at(-1)?.push(textOf(cells[inner + 1]));
  }
  const all = groups.flat();
  const recurring = all.filter((value) => all.indexOf(value) !== all.lastIndexOf(value)).length;
  const areDistinct = groups.every((group) => new Set(group).size === group.length);
  return columns.length > 1 || (areDistinct && recurring >= all.length * 0.75);
}

const isNamedIn = (totals: string[], label: string) => totals.some((total) => ` ${total} `.includes(` ${label} `));

/** The first columns whose labels look as if they were written once for the rows beneath them. */
export function writtenOnce(rows: Row[], pattern: Pattern, totals: string[]): number[] {
  const columns: number[] = [];
  const start = Math.max(0, rows[0]?.cells.findIndex((cell) => textOf(cell)) ?? 0);
  if (rows.some(({ cells }) => cells.slice(0, start).some((cell) => textOf(cell)))) return [];
  for (let column = start; rows.length > 3 && column < start + 4; column++) {
    const labels = rows.map(({ cells }) => textOf(cells[column]));
    const given = labels.filter(Boolean);
    const isLabel =
      pattern.kinds.get(column) !== 'number' ||
      given.every((label) => /^\d{4,}$/.test(label) || isNamedIn(totals, label));
    const startsGroups = rows.every(
      ({ cells }, i) => labels[i] || (i > 0 && !columns.some((outer) => textOf(cells[outer]))),
    );
    const repeats = columns.length
      ? labels.some((label, i) => label && label === labels[i - 1] && !textOf(rows[i]!.cells[column - 1]))
      : new Set(given).size < given.length;
    if (!isLabel || !startsGroups || repeats || given.length < 2 || given.length > labels.length * 0.67) break;
    columns.push(column);
  }
  // Something else must tell the rows of a group apart.
  const isAlwaysThere = (column: number) => rows.every(({ cells }) => textOf(cells[column]));
  const next = start + columns.length;
  if (isNamedIn(totals, textOf(rows[0]?.cells[start]))) return columns;
  return [next, next + 1].some(
    (column) =>
      isAlwaysThere(column) &&
      (pattern.kinds.get(column) !== 'number' ||
        rows.every(({ cells }) => /^(19|20)\d\d$/.test(textOf(cells[column])))),
  )
    ? columns
    : [];
}

/** Labels that step in by a column for each level, under no names, are one column. Gives how many there are. */
export function steppedLabels(rows: Row[], names: string[]): number {
  const isWords = (cell: Value | undefined) => !textOf(cell) || readingOf(cell).kind === 'text';
  let count = 0;
  while (
    count < names.length - 1 &&
    (count === 0 || !names[count] || names[count] === names[0]) &&
    rows.every(({ cells }) => isWords(cells[count]))
  )
    count++;
  const used = (row: Row) => row.cells.slice(0, count).filter((cell) => textOf(cell)).length;
  const filled = names.slice(0, count).filter((_, column) => rows.some(({ cells }) => textOf(cells[column]))).length;
  return filled > 1 && rows.every((row) => used(row) <= 1) ? count : 0;
}

/** The column whose few values take turns down the table, as each area's years do. */
export function turnTaking(rows: Row[]): number | undefined {
  const column = [0, 1, 2].find((at) => {
    const values = rows.map(({ cells }) => textOf(cells[at]));
    const period = values.indexOf(values[0]!, 1);
    return (
      period > 1 &&
      period <= 24 &&
      values.length >= period * 3 &&
      values.every((value, i) => value && value === values[i % period])
    );
  });
  return column;
}
