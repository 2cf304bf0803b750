import { throwIfStopped, unlessStopped } from '../engine/errors';
import { singleQuery, unbracketed } from '../engine/guard';
import { clockSql } from '../engine/lockdown';
import type { Session } from '../engine/session';
import { readStream, restore } from '../engine/snapshot';
import { bracketed, quoteName } from '../sql/quote';
import { newId } from '../storage/ids';
import { listsTables, type Catalog } from './catalog';
import type { Origin, Result } from './table';

export type Authorship = Omit<Origin, 'sql' | 'sources' | 'milliseconds'>;

/** Numbers are never used twice, so an old answer cannot come to point at a different result. */
async function nextName(catalog: Catalog): Promise<string> {
  let number = (await catalog.store.get<number>('state', 'lastResult')) ?? 0;
  while (catalog.find(`result_${++number}`));
  catalog.store.write(['state', 'lastResult', number]);
  return `result_${number}`;
}

async function freeze(session: Session, name: string, sql: string): Promise<void> {
  if (!listsTables(sql))
    return void (await session.arrow(`CREATE TABLE ${quoteName(name)} AS SELECT * FROM ${bracketed(sql)}`));
  // A table that is being created would list itself.
  const columns = await session.describe(sql);
  await restore(session, { name, columns }, [await readStream(session, sql, columns)]);
}

/** Runs one read-only query, whoever wrote it, and freezes its rows as a result. */
export async function runQuery(
  catalog: Catalog,
  text: string,
  authorship: Authorship,
  signal?: AbortSignal,
): Promise<Result> {
  // Stopping this query may mean ending the engine, so nothing may exist only there.
  await unlessStopped(
    catalog.saved((table) => catalog.isFragile(table)),
    signal,
  );
  return catalog.use(
    text,
    async (session, mirror) => {
      const started = performance.now();
      const sql = await singleQuery(session, text);
      const id = newId();
      const working = mirror.reserve(id);
      await session.execute(clockSql());
      await freeze(session, working, sql).catch((error) => {
        throw unbracketed(error);
      });
      const shape = await session.measure(working);
      const sources = catalog.mentionedIn(sql).map(({ id, name }) => ({ id, name }));
      const origin = { ...authorship, sql: sql.trim(), sources, milliseconds: Math.round(performance.now() - started) };
      const result = { id, dataId: id, name: await nextName(catalog), createdAt: Date.now(), ...shape, origin };
      throwIfStopped(signal);
      catalog.add([result]);
      return result;
    },
    { signal },
  );
}
