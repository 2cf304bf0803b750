import { GridBuilder } from '../grid/grid';
import type { Region } from '../layout/range';
import { checkColumns } from '../limits';
import type { Hint, Row } from '../table/rows';
import { textOf, tidy } from '../values/value';

/** A sheet's cells, and what else its file says about them. Lines count from 1, and columns from 0. */
export interface SheetContent {
  rows: GridBuilder;
  /** How many columns have something in them. */
  width: number;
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
  rows: new GridBuilder(),
  width: 0,
  merges: [],
  tables: [],
  hiddenLines: [],
  hiddenColumns: [],
  isFiltered: false,
  uncalculated: [],
});

/** Adds a row unless it is blank, and says whether it did. */
export function addRow(content: SheetContent, row: Row): boolean {
  const width = row.cells.findLastIndex(textOf) + 1;
  if (width > content.width) checkColumns((content.width = width));
  if (width) content.rows.add(row);
  return width > 0;
}

/** Puts a text cell in its row. Leading spaces indent it, and dots that lead the eye to the next column are no part of it. */
export function putText(row: Row, column: number, given: string): void {
  const text = tidy(given);
  row.cells[column] =
    text.endsWith('.') || text.endsWith('…') ? text.replace(/(?<=[\p{L}\d)])(?:[ .]{5,}|[ .]*…[ .…]+)$/u, '') : text;
  const indent = text ? given.length - given.trimStart().length : 0;
  if (indent) hint(row, column).indent = indent + (row.hints![column]!.indent ?? 0);
}

export const hint = (row: Pick<Row, 'hints'>, column: number): Hint => ((row.hints ??= [])[column] ??= {});
