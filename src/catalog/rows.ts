import type { TaskOptions } from '../engine/engine';
import { quoteName } from '../sql/quote';
import type { Cell } from '../sql/types';
import { pageSql, whereOf, type View } from '../sql/view';
import type { Catalog } from './catalog';
import type { Table } from './table';

export const readRows = (
  catalog: Catalog,
  table: Table,
  offset: number,
  count: number,
  view?: View,
  options?: TaskOptions,
) =>
  catalog.with(table, (session, named) => session.cells(pageSql(named, offset, count, view), table.columns), options);

export const countRows = async (catalog: Catalog, table: Table, view: View) =>
  view.filters.length
    ? catalog.with(table, (session, { name }) => session.count(`FROM ${quoteName(name)} ${whereOf(view)}`))
    : table.rowCount;

/** Every row, in pages small enough not to hold up the page. */
export async function* allRows(catalog: Catalog, table: Table, signal?: AbortSignal): AsyncGenerator<Cell[][]> {
  const size = Math.ceil(50_000 / table.columns.length);
  for (let offset = 0; offset < table.rowCount; offset += size)
    yield readRows(catalog, table, offset, size, undefined, { signal });
}
