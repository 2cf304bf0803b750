import { currentSql, inputsOf, standaloneSql } from '../catalog/ancestry';
import { Catalog } from '../catalog/catalog';
import { doubtsAsLosses } from '../catalog/doubts';
import { lineageOfQuery, tablesReadBy, timesFrom } from '../catalog/lineage';
import { listsTables, tablesMentioned } from '../catalog/mentions';
import { makesNamesOfValues } from '../catalog/run-query';
import { lacksData, saidAbout, type DerivedTable, type Result } from '../catalog/table';
import { refreshClock } from '../engine/clock';
import { withExactMedians } from '../engine/exact-medians';
import { singleQuery, unbracketed } from '../engine/guard';
import { bracketed } from '../sql/quote';
import { searchesIn } from '../sql/rewrite/semantic-calls';
import { newId } from '../storage/ids';
import { messageOf } from '../text/errors';
import { quoted } from '../text/wording';
import { tablesLookedUp, withSteps } from './tidy/run-steps';
import { follows } from './tidy/tidy-table';

async function build(
  catalog: Catalog,
  text: string,
  old: Pick<DerivedTable, 'id' | 'name'> & Partial<DerivedTable>,
): Promise<DerivedTable> {
  if (makesNamesOfValues(catalog, text) || listsTables(text))
    throw new Error(
      'Its columns depend on its data, as those of a PIVOT do, so it cannot be kept as a table. Keep the query that it starts from.',
    );
  if (searchesIn(text).length)
    throw new Error('A search by meaning may need a model for each new row, so it cannot be kept as a table.');
  await catalog.safeToStop((table) => table.id === old.id);
  const needs = [...catalog.mentionedIn(text), ...tablesLookedUp(catalog, old.tidy?.steps)];
  return catalog.use(needs, async (session, loaded) => {
    const sql = await withExactMedians(session, await singleQuery(session, text));
    const read = tablesReadBy(
      sql,
      tablesMentioned(loaded.synced, sql).filter((table) => table.id !== old.id),
    );
    if (read.tables.some(lacksData)) throw new Error('It reads a table that has no data here.');
    const dataId = newId();
    const working = loaded.reserve(dataId);
    await refreshClock(session);
    await session
      .arrow(`CREATE TABLE ${working} AS SELECT * FROM ${bracketed(sql)}`)
      .catch((error) => Promise.reject(unbracketed(error)));
    const shape = await session.measure(working);
    const lineage = lineageOfQuery(read, shape.columns);
    lineage.losses.push(...read.tables.flatMap(doubtsAsLosses));
    const { id, name, createdAt = Date.now() } = old;
    const fresh: DerivedTable = {
      kind: 'derived',
      id,
      dataId,
      name,
      createdAt,
      ...saidAbout(old),
      ...shape,
      lineage,
      query: { sql },
      times: timesFrom(shape.columns, lineage, read.tables),
    };
    const { table, base } = await withSteps(catalog, session, loaded, fresh, old.tidy?.steps);
    const now = catalog.get(id);
    if (old.dataId === now?.dataId) catalog.add([{ ...table, name: now?.name ?? name }], base);
    return table;
  });
}

/** Makes a table of a result's query, which runs again whenever one of its sources changes. */
export async function keepQuery(catalog: Catalog, result: Result, name: string): Promise<DerivedTable> {
  catalog.checkName(name);
  return build(catalog, await standaloneSql(catalog, result), { id: newId(), name });
}

/** If the query no longer runs, the table keeps its rows and says so. */
export async function refreshQuery(catalog: Catalog, table: DerivedTable, tried: string): Promise<void> {
  try {
    const gone = inputsOf(catalog, table).find(({ now }) => !now || follows(catalog, now, table.id));
    if (gone) throw new Error(`Its source ${quoted(gone.then.name)} is no longer here.`);
    await build(catalog, await currentSql(catalog, table), table);
  } catch (error) {
    catalog.update(table, { query: { sql: table.query!.sql, problem: messageOf(error).split('\n')[0], tried } });
  }
}
