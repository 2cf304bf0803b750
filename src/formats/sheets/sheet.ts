import type { Region } from '../layout/range';
import type { Hint, Row } from '../table/rows';
import { tidy } from '../values/value';

/** A sheet's cells, and what else its file says about them. Lines count from 1, and columns from 0. */
export interface SheetContent {
  rows: Row[];
  merges: Region[];
  /** Its Excel tables. */
  tables: Region[];
  hiddenLines: number[];
  hiddenColumns: number[];
  isFiltered: boolean;
  /** Lines with a formula that has no saved result. */
  uncalculated: number[];
}

export interface Sheet {
  name: string;
  isHidden: boolean;
  read(): Promise<SheetContent>;
}

export const emptyContent = (): SheetContent => ({
  rows: [],
  merges: [],
  tables: [],
  hiddenLines: [],
  hiddenColumns: [],
  isFiltered: false,
  uncalculated: [],
});

/** Puts a text cell in its row. Leading spaces indent it, and dots that lead the eye to the next column are no part of it. */
export function putText(row: Row, column: number, given: string): void {
  const text = tidy(given);
  row.cells[column] = text.replace(/(?<=[\p{L}\d)])(?:[ .]{5,}|[ .]*…[ .…]+)$/u, '');
  const indent = text ? given.length - given.trimStart().length : 0;
  if (indent) hint(row, column).indent = indent + (row.hints![column]!.indent ?? 0);
}

export const hint = (row: Row, column: number): Hint => ((row.hints ??= [])[column] ??= {});
