import { filledCount, isMerged, type Row } from '../table/rows';
import { textOf } from '../values/value';
import { FirstRows, MOST_TITLES } from './first-rows';
import type { Heading } from './header-rows';
import type { Pattern } from './pattern';

type NameRows = Omit<Heading, 'names'>;

const placesBetween = (from: number, to: number) => Array.from({ length: Math.max(0, to - from) }, (_, i) => from + i);

/** Whether a later row looks like a header, by its labels or, where all is text, by its width. */
function headsRows(all: FirstRows, top: number, i: number): boolean {
  if (all.isTyped) return all.isAllLabels(i) && (all.compared(i).labels > 0 || !all.isHeading(top) || !all.touches(i));
  const { widths } = all;
  return !all.touches(i) && all.width(i) > Math.max(...widths.slice(top, i)) && all.width(i) >= Math.max(...widths);
}

function repeatsTop(all: FirstRows, top: number, i: number): boolean {
  const above = all.texts(top);
  return all.texts(i).every((text, column) => text === (above[column] ?? ''));
}

/** A survey's export has a row of names, a row of questions and a row of codes, all as wide. */
const continuesTop = (all: FirstRows, top: number, i: number) =>
  all.isHeading(top) && all.touches(i, top) && placesBetween(top, i).every((j) => all.width(j) === all.width(i));

const isUnderProse = (all: FirstRows, top: number, i: number) =>
  i > top + 1 && all.isTyped && placesBetween(top, i).every((j) => all.compared(j).fits === 0);

/** Export details ("Account;123") can be as wide as a narrow table. */
function isUnderDetails(all: FirstRows, top: number, i: number): boolean {
  const areDetails = placesBetween(top, i).every((j) => all.width(j) <= 2 || all.width(j) < all.width(i));
  const data = placesBetween(top + 1, i).filter((j) => all.compared(j).fits === all.pattern.kinds.size);
  const topHeadsData = all.isHeading(top) && data.length > 1;
  const isApart =
    !all.touches(i) || (all.width(i) > all.width(top) && i > top + 1) || (!all.isHeading(top) && all.width(i) > 2);
  return areDetails && !topHeadsData && isApart;
}

/** The first row that is not a title or a detail. */
function topOf(all: FirstRows): number {
  const { rows } = all;
  let top = all.firstFull;
  for (let i = top + 1; i < Math.min(rows.length - 1, top + MOST_TITLES); i++) {
    const isNewHeader =
      all.isFull(i) && headsRows(all, top, i) && !repeatsTop(all, top, i) && !continuesTop(all, top, i);
    if (isNewHeader && (isUnderProse(all, top, i) || isUnderDetails(all, top, i))) top = i;
  }
  if (top > MOST_TITLES) top = 0;
  // A title may have more commas than the table has columns.
  const isWidest = rows.slice(top + 1).every(({ cells }) => cells.length < all.width(top));
  if (isWidest && all.isAllLabels(top + 1) && all.width(top + 1) === rows[top + 2]?.cells.length) top++;
  // In one column, a line set apart above the names is a title.
  return all.enough === 1 && !all.touches(1) && all.touches(2) && all.isHeading(1) ? 1 : top;
}

/** Whether a row names groups of the columns below it. */
function isGroupRow(all: FirstRows, top: number, i: number): boolean {
  const [first, second] = all.texts(i);
  const isDetail = first && second && all.width(i) === 2;
  const isAsLong = all.texts(i).length >= all.width(top) - 1 && all.width(i) <= all.texts(top).length;
  return all.spansColumns(i) && all.touches(i + 1) && isAsLong && !isDetail;
}

/** Group names stand alone or under a title, not at the end of a block of notes. */
const endsNotes = (all: FirstRows, i: number) => all.touches(i) && all.width(i - 1) > 2;

/** The top row is data, and the names are too few to fill the row above it. */
function aboveTop(all: FirstRows, top: number): NameRows | undefined {
  if (!all.isTyped || all.isHeading(top)) return undefined;
  if (!all.isHeading(top - 1) && !isGroupRow(all, top, top - 1)) return undefined;
  return { first: isGroupRow(all, top, top - 2) && !all.texts(top - 2)[0] ? top - 2 : top - 1, data: top };
}

function noNames(all: FirstRows, top: number): NameRows | undefined {
  const [row, ...later] = all.rows.slice(top);
  const { fits, years } = all.compared(top);
  const isData = all.isTyped
    ? !all.isHeading(top) && fits + years > 0
    : all.rows.length > 2 && row && recurs(row, later);
  return isData ? { first: top, data: top } : undefined;
}

/** A second row fills the gaps of the first, gives its units, or stands under its merged cells. */
function twoRows(all: FirstRows, top: number): NameRows | undefined {
  const [row, next, data] = all.rows.slice(top);
  if (!row || !next || !data || !all.touches(top + 1)) return undefined;
  const hasGaps = new Set(all.texts(top).filter(Boolean)).size < all.width(top + 1);
  const addsToNames = all.isAllLabels(top + 1) && (hasGaps || isUnits(next, all.pattern));
  const isUnderMerged = isMerged(row) && all.spansColumns(top + 1) && all.compared(top + 1).fits === 0;
  return addsToNames || isUnderMerged ? { first: endsNotes(all, top) ? top + 1 : top, data: top + 2 } : undefined;
}

function oneRow(all: FirstRows, top: number): NameRows {
  const hasGroups = isGroupRow(all, top, top - 1) && !endsNotes(all, top - 1) && all.compared(top - 1).fits === 0;
  return { first: hasGroups ? top - 1 : top, data: top + 1 };
}

/** The one or two rows that most plainly hold names. */
export function namesAmong(rows: Row[]): NameRows {
  const all = new FirstRows(rows);
  const top = topOf(all);
  return aboveTop(all, top) ?? noNames(all, top) ?? twoRows(all, top) ?? oneRow(all, top);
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
