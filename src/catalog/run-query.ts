import { refreshClock } from '../engine/clock';
import type { TaskOptions } from '../engine/engine';
import { throwIfStopped, unlessStopped } from '../engine/errors';
import { withExactMedians } from '../engine/exact-medians';
import { singleQuery, unbracketed } from '../engine/guard';
import type { Session } from '../engine/session';
import { readStream, restore } from '../engine/snapshot';
import { is, lex } from '../sql/lexer';
import { findByName } from '../sql/names';
import { bracketed, quoteName } from '../sql/quote';
import { searchesIn } from '../sql/rewrite/semantic-calls';
import { onTheClock } from '../sql/rewrite/zoned-literals';
import { hasUnnamedFields } from '../sql/types';
import { newId } from '../storage/ids';
import { messageOf } from '../text/errors';
import { type Catalog } from './catalog';
import { lineageOfQuery, tablesReadBy, timesFrom } from './lineage';
import { listsTables, tablesMentioned } from './mentions';
import { keepFirstPage } from './rows';
import { isResult, lacksData, type Origin, type Result } from './table';

export type Authorship = Pick<
  Origin,
  'author' | 'question' | 'title' | 'followsUp' | 'inReport' | 'change' | 'conversationId' | 'editedFrom' | 'verified'
>;

/** Numbers are never used twice, so an old answer cannot come to point at a different result. */
async function nextName(catalog: Catalog): Promise<string> {
  let number = (await catalog.store.get<number>('state', 'lastResult')) ?? 0;
  while (catalog.find(`result_${++number}`));
  catalog.store.write(['state', 'lastResult', number]);
  return `result_${number}`;
}

export const makesNamesOfValues = (catalog: Catalog, sql: string) =>
  lex(sql).some((token) => is(token, 'pivot', 'pivot_wider', 'enum')) ||
  (listsTables(sql) ? catalog.all : catalog.mentionedIn(sql)).some((table) => isResult(table) && table.origin.pivoted);

async function freeze(session: Session, name: string, sql: string): Promise<void> {
  const create = (rows: string) => session.arrow(`CREATE TABLE ${quoteName(name)} AS ${rows}`);
  try {
    if (!listsTables(sql)) return void (await create(`SELECT * FROM ${bracketed(sql)}`));
  } catch (error) {
    if (!/unnamed struct/.test(messageOf(error))) throw error;
  }
  const described = await session.describe(sql);
  // No table can hold a struct whose fields have no names, such as (1, 2), so it is kept as text.
  const columns = described.map((column) => (hasUnnamedFields(column.type) ? { ...column, type: 'VARCHAR' } : column));
  const asText = columns
    .filter((column, i) => column !== described[i])
    .map(({ name }) => `${quoteName(name)}::VARCHAR AS ${quoteName(name)}`);
  const rows = `SELECT * ${asText.length ? `REPLACE (${asText.join(', ')}) ` : ''}FROM ${bracketed(sql)}`;
  // A table that is being created would list itself.
  if (!listsTables(sql)) return void (await create(rows));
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
  await unlessStopped(catalog.safeToStop(), signal);
  return catalog.use(
    text,
    async (session, loaded) => {
      // The catalog may change while the query runs, but the engine keeps the tables that it has now.
      const mentioned = listsTables(text) ? loaded.synced : tablesMentioned(loaded.synced, text);
      const started = performance.now();
      const isText = (name: string) => mentioned.some(({ columns }) => findByName(columns, name)?.type === 'VARCHAR');
      const sql = await withExactMedians(session, await singleQuery(session, onTheClock(text, isText)));
      const id = newId();
      const working = loaded.reserve(id);
      await refreshClock(session);
      const read = tablesReadBy(sql, mentioned);
      // Over tables with no data, count(*) would give a 0 that looks like an answer.
      const unrun = read.tables.some(lacksData) && !is(lex(sql)[0], 'describe');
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
        pivoted: makesNamesOfValues(catalog, sql),
      };
      const lineage = lineageOfQuery(read, shape.columns);
      await keepFirstPage(catalog, session, { ...shape, dataId: id, name: working });
      const name = authorship.inReport ? `report_${id.slice(-8).replace(/\W/g, '_')}` : await nextName(catalog);
      const result: Result = {
        kind: 'result',
        id,
        dataId: id,
        name,
        createdAt: Date.now(),
        ...shape,
        origin,
        lineage,
        times: timesFrom(shape.columns, lineage, read.tables),
      };
      throwIfStopped(signal);
      catalog.add([result]);
      return result;
    },
    { signal },
  );
}
