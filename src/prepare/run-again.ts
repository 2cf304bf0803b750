import { currentSql, inputsOf, withAncestors } from '../catalog/ancestry';
import type { Catalog } from '../catalog/catalog';
import { runQuery } from '../catalog/run-query';
import type { Result } from '../catalog/table';
import { quoted } from '../text/wording';

/** Runs a result's query on today's data as a new result, and first those that it was built on. */
export async function runAgain(
  catalog: Catalog,
  result: Result,
  conversationId: string,
  signal?: AbortSignal,
): Promise<Result> {
  const chain = withAncestors(catalog, [result]);
  const gone = chain.flatMap((one) => inputsOf(catalog, one)).find(({ now }) => !now);
  if (gone) throw new Error(`It was made from ${quoted(gone.then.name)}, which is no longer here.`);
  const fresh = new Map<string, Result>();
  for (const old of chain) {
    const sql = await currentSql(catalog, old, { successors: fresh, signal });
    const { author, question, title, verified } = old.origin;
    const again = await runQuery(
      catalog,
      sql,
      { author, question, title, conversationId, verified: sql === old.origin.sql ? verified : undefined },
      signal,
    );
    if (old.chart) catalog.update(again, { chart: old.chart });
    fresh.set(old.id, again);
  }
  return fresh.get(result.id)!;
}
