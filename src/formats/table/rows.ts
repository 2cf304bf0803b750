import { clipped, listed } from '../../text/wording';
import { LIMITS } from '../limits';
import type { ImportReport } from '../read-types';
import { textOf, type Value } from '../values/value';

/** What a cell's look or formula says about it. */
export interface Hint {
  indent?: number;
  bold?: boolean;
  /** `sum` and `statistic` are over other rows of its own column, and so is `arithmetic`, as in =B5-B9. */
  formula?: 'sum' | 'statistic' | 'arithmetic' | 'other';
  /** The label of a merged cell that reaches here from the left. */
  covered?: Value;
}

export interface Row {
  /** Where the row starts in its file or sheet, from 1. */
  line: number;
  cells: Value[];
  hints?: (Hint | undefined)[];
  /** Its outline level in a sheet. */
  level?: number;
}

export const filledCount = (row: Row) => row.cells.reduce((count: number, cell) => count + (textOf(cell) ? 1 : 0), 0);

/** Whether a sheet merges cells across a row, so that it is known which columns each label covers. */
export const isMerged = (row: Row) => row.hints?.some((hint) => hint?.covered !== undefined) ?? false;

/** A row with each merged label in every cell that it covers. */
export const spread = (row: Row): Row =>
  isMerged(row) && filledCount(row) > 0
    ? { ...row, cells: row.cells.map((cell, i) => row.hints![i]?.covered ?? cell) }
    : row;

export const firstText = (row: Row) => textOf(row.cells.find((cell) => textOf(cell))).trim();

export const isBlank = (row: Row) => row.cells.every((cell) => !textOf(cell));

const rowText = (row: Row) =>
  row.cells
    .slice(0, row.cells.findLastIndex((cell) => textOf(cell)) + 1)
    .map(textOf)
    .join(' | ');

export function setAside(report: ImportReport, row: Row, reason: string): void {
  if (report.setAside.length < LIMITS.listed)
    report.setAside.push({ line: row.line, reason, text: clipped(rowText(row), 2000) });
}

/** "line 5", or "lines 5, 9 and 12", each findable by the words "line 9". */
export const onLines = (lines: number[]) => listed(lines.map((line) => `line ${line}`));

/** The most frequent number; the larger one in a tie. */
export function commonest(numbers: number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}
