import type { TaskOptions } from '../engine/engine';
import type { Session } from '../engine/session';
import { quoteName } from '../sql/quote';
import { pageSql, whereOf, type SortAndFilter } from '../sql/sort-and-filter';
import type { Cell } from '../sql/types';
import type { Catalog } from './catalog';
import type { Table } from './table';

/** How many rows a grid asks for at a time. */
export const pageRows = ({ columns }: Pick<Table, 'columns'>) => (columns.length > 50 ? 40 : 100);

const KEPT_PAGES = 8;
const newestPages = new WeakMap<Catalog, [dataId: string, rows: Cell[][]][]>();

/** Keeps a new table's first page, so that showing it does not wait behind its save and its checks. */
export async function keepFirstPage(
  catalog: Catalog,
  session: Session,
  table: Pick<Table, 'dataId' | 'name' | 'columns'>,
): Promise<void> {
  keepRows(catalog, table, await session.cells(pageSql(table, 0, pageRows(table)), table.columns));
}

export function keepRows(catalog: Catalog, { dataId }: Pick<Table, 'dataId'>, rows: Cell[][]): void {
  newestPages.set(catalog, [...(newestPages.get(catalog) ?? []).slice(1 - KEPT_PAGES), [dataId, rows]]);
}

/** These rows, if they are among the first ones of a new table. */
export function keptRows(catalog: Catalog, table: Table, offset: number, count: number): Cell[][] | undefined {
  const [, kept] = newestPages.get(catalog)?.find(([dataId]) => dataId === table.dataId) ?? [];
  const isCurrent = catalog.get(table.id)?.dataId === table.dataId;
  if (!kept || !isCurrent || Math.min(offset + count, table.rowCount) > kept.length) return undefined;
  return kept.slice(offset, offset + count).map((row) => [...row]);
}

export async function readRows(
  catalog: Catalog,
  table: Table,
  offset: number,
  count: number,
  grid?: SortAndFilter,
  options?: TaskOptions,
): Promise<Cell[][]> {
  const kept = !grid?.sort.length && !grid?.filters.length && keptRows(catalog, table, offset, count);
  if (kept) return kept;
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
