import { EngineFailure, Stopped } from '../engine/errors';
import type { Session } from '../engine/session';
import { bracketed, plainName, quoteName } from '../sql/quote';
import { withTables } from '../sql/rewrite/rename-tables';
import { messageOf } from '../text/errors';
import { quoted } from '../text/wording';
import type { Catalog } from './catalog';
import type { LoadedTables } from './loaded-tables';
import type { Lineage } from './records/lineage';
import { isResult, type Result, type Table } from './table';
import { followedBy } from './tidying';

/** A result's inputs as they are now. One that was removed is stood in for by a table that has taken its name. */
export const inputsOf = (catalog: Catalog, { lineage }: { lineage: Pick<Lineage, 'inputs'> }) =>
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
  result: Result | { name: string; query?: { sql: string }; lineage: Pick<Lineage, 'inputs'> },
  { successors, signal }: { successors?: Map<string, Table>; signal?: AbortSignal } = {},
): Promise<string> {
  const { sql } = 'origin' in result ? result.origin : result.query!;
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

/** The data tables that have other rows now than when a result was made. */
export const changedSources = (tables: Table[], { lineage }: Result) =>
  lineage.roots.flatMap(({ id, dataId, name }) => {
    const now =
      tables.find((table) => table.id === id) ?? tables.find((table) => table.name === name && !isResult(table));
    return now && dataId && now.dataId !== dataId ? now.name : [];
  });

/** A result's SQL on today's tables. The results behind it are frozen, so their queries come along. */
export async function standaloneSql(catalog: Catalog, result: Result): Promise<string> {
  const chain = withAncestors(catalog, [result]);
  const gone = chain.flatMap((one) => inputsOf(catalog, one)).find(({ now }) => !now);
  if (gone) throw new Error(`It was made from ${quoted(gone.then.name)}, which is no longer here.`);
  const queries: string[] = [];
  for (const one of chain) queries.push(await currentSql(catalog, one));
  const earlier = chain.slice(0, -1).map(({ name }, i) => `${plainName(name)} AS ${bracketed(queries[i]!)}`);
  return earlier.length ? `WITH ${earlier.join(',\n')}\nSELECT * FROM ${bracketed(queries.at(-1)!)}` : queries[0]!;
}

/** These tables, and all that they are kept up to date with. */
export function withFollowed(catalog: Pick<Catalog, 'all'>, tables: Table[]): Table[] {
  const all = new Set(tables);
  for (const table of all)
    for (const { id } of followedBy(table)) {
      const followed = catalog.all.find((other) => other.id === id);
      if (followed) all.add(followed);
    }
  return [...all];
}
