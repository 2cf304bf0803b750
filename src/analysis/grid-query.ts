import type { Catalog } from '../catalog/catalog';
import { sortedAndFiltered, withSortAndFilter } from '../sql/rewrite/add-sort-and-filter';
import type { SortAndFilter } from '../sql/sort-and-filter';
import type { Column } from '../sql/types';
import { compareQueries } from './compare-results';

/** A query with a grid's sort and filter added. They go into its own clauses only if that proves to give the same rows. */
export async function queryForGrid(
  catalog: Catalog,
  sql: string,
  columns: Column[],
  grid: SortAndFilter,
): Promise<string> {
  const [plain, sure] = [withSortAndFilter(sql, columns, grid), sortedAndFiltered(sql, grid)];
  if (plain === sure) return sure;
  const sortedBy = grid.sort.map(({ column }) => column.name);
  const comparison = await catalog
    .use(sql, (session) => compareQueries(session, sure, plain, sortedBy))
    .catch(() => undefined);
  return comparison?.sameOrder ? plain : sure;
}
