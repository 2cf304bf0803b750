import { withTables } from '../sql/rename-tables';
import { quoted } from '../text/wording';
import type { Catalog } from './catalog';
import { runQuery } from './run-query';
import { isResult, type Result, type Table } from './table';

/** A result's sources as they are now. One that was removed is stood in for by a table that has taken its name. */
export const sourcesOf = (catalog: Catalog, { origin }: Result) =>
  origin.sources.map((then) => ({
    then,
    now: catalog.get(then.id) ?? catalog.imported.find((table) => table.name === then.name),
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

/** Runs a result's query on today's data as a new result, and first those that it was built on. */
export async function runAgain(
  catalog: Catalog,
  result: Result,
  conversationId: string,
  signal?: AbortSignal,
): Promise<Result> {
  const chain = withAncestors(catalog, [result]);
  const gone = chain.flatMap((one) => sourcesOf(catalog, one)).find(({ now }) => !now);
  if (gone) throw new Error(`It was made from ${quoted(gone.then.name)}, which is no longer here.`);
  const fresh = new Map<string, Result>();
  for (const old of chain) {
    const sql = currentSql(catalog, old, (table) => fresh.get(table.id)?.name ?? table.name);
    const { author, question, verified } = old.origin;
    const again = await runQuery(
      catalog,
      sql,
      { author, question, conversationId, verified: sql === old.origin.sql ? verified : undefined },
      signal,
    );
    if (old.chart) catalog.update(again.id, { chart: old.chart });
    fresh.set(old.id, again);
  }
  return fresh.get(result.id)!;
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
