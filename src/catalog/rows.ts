import type { TaskOptions } from '../engine/engine';
import type { Session } from '../engine/session';
import { quoteName } from '../sql/quote';
import type { Cell } from '../sql/types';
import { pageSql, whereOf, type SortAndFilter } from '../sql/sort-and-filter';
import type { Catalog } from './catalog';
import type { Table } from './table';

/** How many rows a grid asks for at a time. */
export const pageRows = ({ columns }: Pick<Table, 'columns'>) => (columns.length > 50 ? 40 : 100);

const newestPages = new WeakMap<Catalog, { dataId: string; rows: Cell[][] }>();

/** Keeps a new table's first page, so that showing it does not wait behind its save and its checks. */
export async function keepFirstPage(
  catalog: Catalog,
  session: Session,
  table: Pick<Table, 'dataId' | 'name' | 'columns'>,
): Promise<void> {
  const rows = await session.cells(pageSql(table, 0, pageRows(table)), table.columns);
  newestPages.set(catalog, { dataId: table.dataId, rows });
}

export async function readRows(
  catalog: Catalog,
  table: Table,
  offset: number,
  count: number,
  grid?: SortAndFilter,
  options?: TaskOptions,
): Promise<Cell[][]> {
  const newest = newestPages.get(catalog);
  const whole = !grid?.sort.length && !grid?.filters.length;
  const kept = whole && newest?.dataId === table.dataId && catalog.get(table.id) && newest.rows;
  if (kept && Math.min(offset + count, table.rowCount) <= kept.length)
    return structuredClone(kept.slice(offset, offset + count));
  return catalog.with(
    table,
    (session, named) => session.cells(pageSql(named, offset, count, grid), table.columns),
    options,
  );
}

export const countRows = async (catalog: Catalog, table: Table, grid: SortAndFilter) =>
  grid.filters.length
    ? catalog.with(table, (session, { name }) => session.count(`FROM ${quoteName(name)} ${whereOf(grid)}`))
    : table.rowCount;

/** Every row, in pages small enough not to hold up the page. */
export async function* allRows(catalog: Catalog, table: Table, signal?: AbortSignal): AsyncGenerator<Cell[][]> {
  const size = Math.ceil(50_000 / table.columns.length);
  for (let offset = 0; offset < table.rowCount; offset += size)
    yield readRows(catalog, table, offset, size, undefined, { signal });
}
