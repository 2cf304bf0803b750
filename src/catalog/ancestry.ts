import { withTables } from '../sql/rename-tables';
import type { Catalog } from './catalog';
import { isResult, type DerivedTable, type Result, type Table } from './table';

/** A result's inputs as they are now. One that was removed is stood in for by a table that has taken its name. */
export const inputsOf = (catalog: Catalog, { lineage }: Result | DerivedTable) =>
  lineage.inputs.map((then) => ({
    then,
    now: catalog.get(then.id) ?? catalog.dataTables.find((table) => table.name === then.name),
  }));

/** Whether a result's SQL would read just what it read then, under the same names. */
export const inputsUnchanged = (catalog: Catalog, { lineage }: Result) =>
  lineage.inputs.every(({ id, dataId, name }) => catalog.get(id)?.dataId === dataId && catalog.get(id)?.name === name);

/** A result's SQL under the names that its inputs have now. */
export const currentSql = (catalog: Catalog, result: Result, nameOf = (table: Table) => table.name) =>
  withTables(
    result.origin.sql,
    inputsOf(catalog, result).map(({ then, now }) => [then.name, now ? nameOf(now) : then.name]),
  );

/** These results and all those behind them, each after its own inputs. */
export function withAncestors(catalog: Catalog, results: Result[]): Result[] {
  const found = new Set<Result>();
  const visit = (table: Table | undefined) => {
    if (!isResult(table) || found.has(table)) return;
    inputsOf(catalog, table).forEach(({ now }) => visit(now));
    found.add(table);
  };
  results.forEach(visit);
  return [...found];
}

/** A result, the one that was first suggested, and every edit of either, oldest first. */
export function versionsOf(catalog: Catalog, result: Result): Result[] {
  const firstOf = (version: Result): string => {
    const earlier = catalog.result(version.origin.editedFrom);
    return earlier ? firstOf(earlier) : version.id;
  };
  const first = firstOf(result);
  return catalog.results.filter((other) => firstOf(other) === first);
}
