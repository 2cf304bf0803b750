import type { Drawing } from '../../analysis/charts/points';
import type { Catalog } from '../../catalog/catalog';
import type { Chart } from '../../catalog/chart';
import { countRows, readRows } from '../../catalog/rows';
import type { Table } from '../../catalog/table';
import type { TaskOptions } from '../../engine/engine';
import type { SortAndFilter } from '../../sql/sort-and-filter';
import type { Cell } from '../../sql/types';

/** Reads a table's rows for the screen. */
export class Rows {
  constructor(private readonly catalog: Catalog) {}

  page(table: Table, offset: number, count: number, grid?: SortAndFilter, options?: TaskOptions): Promise<Cell[][]> {
    return readRows(this.catalog, table, offset, count, grid, options);
  }

  count(table: Table, grid: SortAndFilter): Promise<number> {
    return countRows(this.catalog, table, grid);
  }

  async drawing(table: Table, chart: Chart, options?: TaskOptions): Promise<Drawing> {
    return (await import('../../analysis/charts/points')).drawingOf(this.catalog, table, chart, options);
  }
}
