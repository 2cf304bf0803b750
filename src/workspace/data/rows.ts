import type { Drawing } from '../../analysis/charts/drawing';
import type { Catalog } from '../../catalog/catalog';
import type { Chart } from '../../catalog/chart';
import { countRows, keptRows, readRows } from '../../catalog/rows';
import type { Table } from '../../catalog/table';
import type { TaskOptions } from '../../engine/engine';
import { quoteName } from '../../sql/quote';
import { whereOf, type SortAndFilter } from '../../sql/sort-and-filter';
import { kindOf, type Cell, type Column } from '../../sql/types';

/** Reads a table's rows for the screen. */
export class Rows {
  constructor(private readonly catalog: Catalog) {}

  page(table: Table, offset: number, count: number, grid?: SortAndFilter, options?: TaskOptions): Promise<Cell[][]> {
    return readRows(this.catalog, table, offset, count, grid, options);
  }

  /** A new table's first rows, which need no wait. */
  atHand(table: Table, count: number): Cell[][] | undefined {
    return keptRows(this.catalog, table, 0, count);
  }

  /** One column's figures over the rows that a grid's filter lets through. */
  async summary(table: Table, column: Column, grid: SortAndFilter, signal?: AbortSignal) {
    const name = quoteName(column.name);
    const figures =
      kindOf(column.type) === 'number'
        ? `sum(${name})::VARCHAR, avg(${name})::VARCHAR`
        : 'NULL::VARCHAR, NULL::VARCHAR';
    const [row] = await this.catalog.with(
      table,
      (session, named) =>
        session.rows<[number, Cell, Cell]>(
          `SELECT count(${name}), ${figures} FROM ${quoteName(named.name)} ${whereOf(grid)}`,
        ),
      { signal, background: true },
    );
    return { count: row![0], sum: row![1], average: row![2] };
  }

  count(table: Table, grid: SortAndFilter): Promise<number> {
    return countRows(this.catalog, table, grid);
  }

  async drawing(table: Table, chart: Chart, options?: TaskOptions): Promise<Drawing> {
    return (await import('../../analysis/charts/make-drawing')).drawingOf(this.catalog, table, chart, options);
  }
}
