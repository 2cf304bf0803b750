import { EngineFailure, Stopped } from '../engine/errors';
import type { Session } from '../engine/session';
import { quoteName } from '../sql/quote';
import { withTables } from '../sql/rename-tables';
import { messageOf } from '../text/errors';
import { quoted } from '../text/wording';
import type { Catalog } from './catalog';
import type { LoadedTables } from './loaded-tables';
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

/** The name that SQL still reaches for once all its tables have moved out of the way, if there is one. */
async function leftBehind(
  session: Session,
  sql: string,
  moves: { from: string; table: Table }[],
  loaded: LoadedTables,
): Promise<string | undefined> {
  const aside = (table: Table) => `_quern_moved_${table.dataId}`;
  const tables = [...new Set(moves.map(({ table }) => table))];
  const statements = [
    ...tables.map((table) => `ALTER TABLE ${quoteName(loaded.nameOf(table))} RENAME TO ${aside(table)};`),
    ...moves.map(({ from }) => `DROP TABLE IF EXISTS ${quoteName(from)};`),
  ];
  try {
    await session.execute(`BEGIN; ${statements.join(' ')}`);
    await session.describe(
      withTables(
        sql,
        moves.map(({ from, table }) => [from, aside(table)]),
      ),
    );
    return undefined;
  } catch (error) {
    if (error instanceof Stopped || error instanceof EngineFailure) throw error;
    // Any other error is the query's own, and running it will say so.
    return moves.find(({ from }) =>
      messageOf(error).toLowerCase().includes(`table with name ${from.toLowerCase()} does not exist`),
    )?.from;
  } finally {
    if (!session.ended) await session.execute('ROLLBACK');
  }
}

/**
 * A result's SQL as it must be written to read its inputs as they are now, or the `successors` of those, by id.
 * The engine is asked whether any old name survived the rewriting.
 */
export async function currentSql(
  catalog: Catalog,
  result: Result | DerivedTable,
  { successors, signal }: { successors?: Map<string, Table>; signal?: AbortSignal } = {},
): Promise<string> {
  const { sql } = isResult(result) ? result.origin : result.query!;
  const moves = inputsOf(catalog, result).flatMap(({ then, now }) =>
    now ? [{ from: then.name, table: successors?.get(now.id) ?? now }] : [],
  );
  if (moves.every(({ from, table }) => from === table.name)) return sql;
  const rewritten = withTables(
    sql,
    moves.map(({ from, table }) => [from, table.name]),
  );
  const stale = await catalog.use(
    moves.map(({ table }) => table),
    (session, loaded) => leftBehind(session, sql, moves, loaded),
    { signal },
  );
  if (stale)
    throw new Error(
      `The SQL of ${result.name} names ${quoted(stale)} in a way that Quern cannot update. Edit it, and run it yourself.`,
    );
  return rewritten;
}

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
