import { checkResult } from '../analysis/checks/checks';
import { currentSql, inputsOf } from '../catalog/ancestry';
import { Catalog } from '../catalog/catalog';
import type { TableVersion } from '../catalog/lineage';
import { readRows } from '../catalog/rows';
import { runQuery } from '../catalog/run-query';
import { isDataTable, type Result } from '../catalog/table';
import { Stopped } from '../engine/errors';
import { wordsFor } from '../questions/answer-reading';
import { lexiconFor } from '../questions/load-lexicon';
import { sqlOf } from '../questions/sql/write-sql';
import { Labels } from '../questions/wording/labels';
import { Finder } from '../search/finder';
import { messageOf } from '../text/errors';
import { quoted } from '../text/wording';
import { dayInWords, today, type ItemRun, type QueryItem, type ReportFilter } from './report';
import { withFilters } from './report-filters';
import { COMPARED_ROWS, whatChanged, type RowsSeen } from './what-changed';

/** The files behind a table, each with its date. */
export function filesBehind(catalog: Catalog, versions: TableVersion[]): string[] {
  const files = versions.flatMap(({ id, dataId, name }) => {
    const table = catalog.get(id);
    if (!isDataTable(table) || table.dataId !== dataId) return `${name} (since ${table ? 'changed' : 'removed'})`;
    const lookedUp = filesBehind(catalog, table.tidy?.lookedUp ?? []);
    if (table.kind === 'declared') return [];
    if (table.kind === 'derived') return [...filesBehind(catalog, table.lineage.roots), ...lookedUp];
    const { fileName, modified } = table.source;
    return [
      `${fileName} (${modified ? `saved ${dayInWords(modified)}, ` : ''}added ${dayInWords(table.createdAt)})`,
      ...lookedUp,
    ];
  });
  return [...new Set(files)];
}

export const rowsSeen = async (catalog: Catalog, result: Result): Promise<RowsSeen> => ({
  result,
  rows: await readRows(catalog, result, 0, Math.min(result.rowCount, COMPARED_ROWS)),
});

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
    if (gone) throw new Error(`It reads ${quoted(gone.then.name)}, which is no longer here.`);
    const lexicon = reading && (await lexiconFor(finder, catalog.result(reading.table)));
    const labels = lexicon?.fits(reading!) ? new Labels(reading!, lexicon) : undefined;
    // New rows may tie where the old ones did not.
    const own =
      labels && isDataTable(labels.table)
        ? sqlOf(labels.reading, labels.lexicon, Boolean(reading!.limit))
        : await currentSql(catalog, { name: quoted(title), query: item, lineage: { inputs } }, { signal });
    const { sql, notes } = withFilters(catalog, own, filters);
    const result = await runQuery(
      catalog,
      sql,
      { author: reading ? 'builtin' : 'user', title, inReport: true },
      signal,
    );
    await checkResult(catalog, result, signal);
    const said =
      labels &&
      (await wordsFor(
        labels,
        result,
        catalog,
        result.rowCount > (reading!.within ? Infinity : (reading!.limit ?? Infinity)),
      ));
    const last = catalog.result(item.run?.resultId);
    const changes =
      last &&
      item.run!.filters === run.filters &&
      whatChanged(catalog.all, await rowsSeen(catalog, last), await rowsSeen(catalog, result));
    return {
      ...run,
      ...changes,
      resultId: result.id,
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
    };
  }
}
