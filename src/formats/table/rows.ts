import { clipped, listed } from '../../text/wording';
import { LIMITS } from '../limits';
import type { ImportReport } from '../read-types';
import { textOf, type Value } from '../values/value';

export interface Row {
  /** Where the row starts in its file or sheet, from 1. */
  line: number;
  cells: Value[];
  /** Whether a sheet merges cells across this row, so that it is known which columns each label covers. */
  merged?: boolean;
}

/** A table's rows in batches. Each call starts again from the top, so nothing has to fit in memory. */
export type RowBatches = () => AsyncIterable<Row[]> | Iterable<Row[]>;

export const filledCount = (row: Row) => row.cells.reduce((count: number, cell) => count + (textOf(cell) ? 1 : 0), 0);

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
