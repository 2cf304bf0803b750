import type { TaskOptions } from '../engine/engine';
import { throwIfStopped, unlessStopped } from '../engine/errors';
import { singleQuery, unbracketed } from '../engine/guard';
import { clockSql } from '../engine/lockdown';
import type { Session } from '../engine/session';
import { readStream, restore } from '../engine/snapshot';
import { is, lex } from '../sql/lexer';
import { sameName } from '../sql/names';
import { bracketed, quoteName } from '../sql/quote';
import { searchesIn } from '../sql/semantic-calls';
import { newId } from '../storage/ids';
import { listsTables, type Catalog } from './catalog';
import { keepFirstPage } from './rows';
import { hasSecrets, unexamined } from '../privacy/marks';
import type { Origin, Result, Table } from './table';

export type Authorship = Omit<Origin, 'sql' | 'sources' | 'roots' | 'milliseconds'>;

/** Numbers are never used twice, so an old answer cannot come to point at a different result. */
async function nextName(catalog: Catalog): Promise<string> {
  let number = (await catalog.store.get<number>('state', 'lastResult')) ?? 0;
  while (catalog.find(`result_${++number}`));
  catalog.store.write(['state', 'lastResult', number]);
  return `result_${number}`;
}

/** The tables that a query reads. A name that stands where no table can is a column's, and is left out. */
function readBy(catalog: Catalog, sql: string): Table[] {
  const tokens = lex(sql);
  return catalog
    .mentionedIn(sql)
    .filter(
      (table) =>
        hasSecrets(table) ||
        tokens.some(
          (token, i) =>
            sameName(token.value, table.name) &&
            !is(
              tokens[i - 1],
              '=',
              '<>',
              'like',
              'then',
              'else',
              'as',
              'select',
              'by',
              'where',
              'and',
              'or',
              'distinct',
              'on',
              'having',
            ),
        ),
    );
}

export const makesNamesOfValues = (catalog: Catalog, sql: string) =>
  lex(sql).some((token) => is(token, 'pivot', 'pivot_wider', 'enum')) ||
  (listsTables(sql) ? catalog.all : catalog.mentionedIn(sql)).some((table) => table.origin?.pivoted);

async function freeze(session: Session, name: string, sql: string): Promise<void> {
  if (!listsTables(sql))
    return void (await session.arrow(`CREATE TABLE ${quoteName(name)} AS SELECT * FROM ${bracketed(sql)}`));
  // A table that is being created would list itself.
  const columns = await session.describe(sql);
  await restore(session, { name, columns }, [await readStream(session, sql, columns)]);
}

/** Checks a query as running it would, without reading a row. */
export const bindQuery = (catalog: Catalog, text: string, options?: TaskOptions) =>
  catalog
    .use(text, async (session) => session.describe(await singleQuery(session, text)), { ...options, columnsOnly: true })
    .catch((error: unknown) => Promise.reject(unbracketed(error)));

/** Runs one read-only query, whoever wrote it, and freezes its rows as a result. */
export async function runQuery(
  catalog: Catalog,
  text: string,
  authorship: Authorship,
  signal?: AbortSignal,
): Promise<Result> {
  // Nothing is sent to be scored for a query that would not run.
  const searches = searchesIn(text).length > 0;
  if (searches) await bindQuery(catalog, text, { signal });
  const caveats = searches ? await catalog.prepareScores?.(text, signal) : undefined;
  // Stopping this query may mean ending the engine, so nothing may exist only there.
  await unlessStopped(
    catalog.saved((table) => catalog.isFragile(table)),
    signal,
  );
  return catalog.use(
    text,
    async (session, loaded) => {
      const started = performance.now();
      const sql = await singleQuery(session, text);
      const id = newId();
      const working = loaded.reserve(id);
      await session.execute(clockSql());
      const read = readBy(catalog, sql);
      // Over tables with no data, count(*) would give a 0 that looks like an answer.
      const unrun = read.some((table) => table.declared ?? table.origin?.unrun) && !/^\s*describe\b/i.test(sql);
      await freeze(session, working, unrun ? `SELECT * FROM ${bracketed(sql)} LIMIT 0` : sql).catch((error) => {
        throw unbracketed(error);
      });
      const shape = await session.measure(working);
      const origin: Origin = {
        ...authorship,
        sql: sql.trim(),
        unrun,
        caveats,
        milliseconds: Math.round(performance.now() - started),
        sources: read.map(({ id, dataId, name }) => ({ id, dataId, name })),
        roots: [...new Set(read.flatMap((table) => table.origin?.roots ?? table.id))],
        pivoted: makesNamesOfValues(catalog, sql),
      };
      await keepFirstPage(session, { ...shape, dataId: id, name: working });
      const name = await nextName(catalog);
      // A listing can show the column names that a PIVOT made of private values.
      const lists = listsTables(sql) && catalog.all.some((table) => table.origin?.pivoted && table.secrecy);
      const secrecy =
        lists || read.some((table) => hasSecrets(catalog.get(table.id) ?? table))
          ? { ...unexamined(shape)!, unexamined: !lists }
          : undefined;
      const result = { id, dataId: id, name, createdAt: Date.now(), ...shape, origin, secrecy };
      throwIfStopped(signal);
      catalog.add([result]);
      return result;
    },
    { signal },
  );
}
