import { withTables } from '../sql/rename-tables';
import type { Catalog } from './catalog';
import { isResult, type Result, type Table } from './table';

/** A result's sources as they are now. One that was removed is stood in for by a table that has taken its name. */
export const sourcesOf = (catalog: Catalog, { origin }: Result) =>
  origin.sources.map((then) => ({
    then,
    now: catalog.get(then.id) ?? catalog.dataTables.find((table) => table.name === then.name),
  }));

/** A result's SQL under the names that its sources have now. */
export const currentSql = (catalog: Catalog, result: Result, nameOf = (table: Table) => table.name) =>
  withTables(
    result.origin.sql,
    sourcesOf(catalog, result).map(({ then, now }) => [then.name, now ? nameOf(now) : then.name]),
  );

/** These results and all those behind them, each after its own sources. */
export function withAncestors(catalog: Catalog, results: Result[]): Result[] {
  const found = new Set<Result>();
  const visit = (table: Table | undefined) => {
    if (!table || !isResult(table) || found.has(table)) return;
    sourcesOf(catalog, table).forEach(({ now }) => visit(now));
    found.add(table);
  };
  results.forEach(visit);
  return [...found];
}

/** A result, the one that was first suggested, and every edit of either, oldest first. */
export function versionsOf(catalog: Catalog, result: Table): Result[] {
  const rootOf = (table: Table): string => {
    const earlier = catalog.get(table.origin?.editedFrom);
    return earlier ? rootOf(earlier) : table.id;
  };
  const root = rootOf(result);
  return catalog.all.filter(isResult).filter((other) => rootOf(other) === root);
}
