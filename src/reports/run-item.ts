import { checkResult } from '../analysis/checks/checks';
import { currentSql, inputsOf, withFollowed } from '../catalog/ancestry';
import { Catalog } from '../catalog/catalog';
import type { TableVersion } from '../catalog/records/lineage';
import type { Source } from '../catalog/records/sources';
import { readRows } from '../catalog/rows';
import { runQuery } from '../catalog/run-query';
import { isDataTable, type Result } from '../catalog/table';
import { stalenessOf } from '../catalog/tidying';
import { Stopped } from '../engine/errors';
import { wordsFor } from '../questions/answer-reading';
import { ChangeInResult, changeTitle } from '../questions/change/change-in-result';
import { changeNow } from '../questions/change/change-reading';
import { lexiconFor } from '../questions/load-lexicon';
import { sqlOf } from '../questions/sql/write-sql';
import { Labels } from '../questions/wording/labels';
import { Finder } from '../search/finder';
import { messageOf } from '../text/errors';
import { dayInWords, quoted, today } from '../text/wording';
import type { ItemRun, QueryItem, ReportFilter } from './report';
import { withFilters } from './report-filters';
import { COMPARED_ROWS, whatChanged, type RowsSeen } from './what-changed';

const fileInWords = ({ fileName, modified, readAt, address }: Source) =>
  `${fileName} (${modified ? `saved ${dayInWords(modified)}, ` : ''}${address ? 'fetched' : 'added'} ${dayInWords(readAt)})`;

/** The files behind a table, each with its date. */
export function filesBehind(catalog: Catalog, versions: TableVersion[]): string[] {
  const files = versions.flatMap(({ id, dataId, name }) => {
    const table = catalog.get(id);
    if (!isDataTable(table) || table.dataId !== dataId) return `${name} (since ${table ? 'changed' : 'removed'})`;
    const lookedUp = filesBehind(catalog, table.tidy?.lookedUp ?? []);
    if (table.kind === 'declared') return [];
    if (table.kind === 'derived') return [...filesBehind(catalog, table.lineage.roots), ...lookedUp];
    return [...table.sources.map(fileInWords), ...lookedUp];
  });
  return [...new Set(files)];
}

export const rowsSeen = async (catalog: Catalog, result: Result): Promise<RowsSeen> => ({
  result,
  rows: await readRows(catalog, result, 0, Math.min(result.rowCount, COMPARED_ROWS)),
});

/** An item's SQL as it is to be written today, and the way to put its rows in words. */
interface ItemQuery {
  sql: string;
  title?: string;
  wordsFor?(result: Result): Promise<{ finding: string; assumptions: string[] }>;
}

async function changeInTrend(
  catalog: Catalog,
  sql: string,
  { trend, latest }: QueryItem,
  signal?: AbortSignal,
): Promise<ItemQuery> {
  const total = await runQuery(catalog, sql, { author: 'user', inReport: true }, signal);
  const change = new ChangeInResult(total, catalog);
  const periods = await change.periods(signal);
  const [before, after] = latest
    ? periods.slice(-2)
    : [trend?.before, trend?.after].map((given) => periods.find(({ value }) => value === given));
  if (!before || !after) throw new Error('The data no longer has both of its periods.');
  const split = change.breakdowns(before, after).find(({ by }) => by === trend?.by);
  if (!split) throw new Error(`It can no longer be split by ${trend?.by}.`);
  return {
    sql: split.sql,
    title: changeTitle(before, after, split.by),
    wordsFor: (result) => change.wordsFor(result, before, after, split.by),
  };
}

async function queryOf(finder: Finder, item: QueryItem, signal?: AbortSignal): Promise<ItemQuery> {
  const { catalog } = finder;
  const { reading, trend, inputs, title } = item;
  const current = (query: { sql: string }) =>
    currentSql(catalog, { name: quoted(title), query, lineage: { inputs } }, { signal });
  if (trend) return changeInTrend(catalog, await current(trend), item, signal);
  const lexicon = reading && (await lexiconFor(finder, catalog.result(reading.table)));
  if (reading?.analysis && !lexicon?.fits(reading))
    throw new Error('Its table no longer has the shape that this needs.');
  if (!reading || !lexicon?.fits(reading)) return { sql: await current(item) };
  const isOfData = isDataTable(lexicon.table(reading.table));
  const labels = new Labels(item.latest && isOfData ? changeNow(reading, lexicon) : reading, lexicon);
  const most = reading.within ? Infinity : (reading.limit ?? Infinity);
  return {
    // New rows may tie where the old ones did not.
    sql: isOfData ? sqlOf(labels.reading, lexicon, Boolean(reading.limit)) : await current(item),
    title: item.latest ? labels.title : undefined,
    wordsFor: (result) => wordsFor(labels, result, catalog, result.rowCount > most),
  };
}

/** Runs an item on today's data. If that fails, its run says why and has no rows. */
export async function runItem(
  finder: Finder,
  item: QueryItem,
  filters: ReportFilter[],
  signal?: AbortSignal,
): Promise<ItemRun> {
  const { catalog } = finder;
  const run: ItemRun = { filters: JSON.stringify(filters), day: today(), assumed: [], filterNotes: [], files: [] };
  try {
    const { reading, inputs, title } = item;
    const gone = inputsOf(catalog, { lineage: { inputs } }).find(({ now }) => !now);
    if (gone) return { ...run, problem: `It reads ${quoted(gone.then.name)}, which is no longer here.`, isPlain: true };
    const query = await queryOf(finder, item, signal);
    const { sql, notes } = withFilters(catalog, query.sql, filters);
    const result = await runQuery(
      catalog,
      sql,
      { author: reading ? 'builtin' : 'user', title, inReport: true },
      signal,
    );
    await checkResult(catalog, result, signal);
    const said = await query.wordsFor?.(result);
    const last = catalog.result(item.run?.resultId);
    const isStale = withFollowed(
      catalog,
      result.lineage.roots.flatMap(({ id }) => catalog.get(id) ?? []),
    ).some((table) => stalenessOf(table).length);
    const changes =
      last &&
      !isStale &&
      item.run!.filters === run.filters &&
      whatChanged(catalog.all, await rowsSeen(catalog, last), await rowsSeen(catalog, result));
    return {
      ...run,
      ...changes,
      resultId: result.id,
      ...(query.title && { title: query.title }),
      sentence: said?.finding,
      assumed: said?.assumptions ?? [],
      filterNotes: notes,
      files: filesBehind(catalog, result.lineage.roots),
    };
  } catch (error) {
    if (error instanceof Stopped) throw error;
    const message = messageOf(error);
    const column = /column (?:named )?"([^"]+)"(?: not found|$)/im.exec(message)?.[1];
    return {
      ...run,
      problem: column ? `It needs a column ${quoted(column)}, which its table no longer has.` : message.split('\n')[0]!,
      isPlain: Boolean(column),
    };
  }
}
