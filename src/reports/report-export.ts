import { chartOf } from '../analysis/charts/choose-chart';
import { chartColumns } from '../analysis/charts/column-parts';
import { figuresIn } from '../analysis/checks/figures';
import { Catalog } from '../catalog/catalog';
import { readRows } from '../catalog/rows';
import type { Table } from '../catalog/table';
import { forOthers } from '../catalog/warning';
import type { SheetToWrite } from '../formats/export/xlsx';
import { numberText } from '../text/locale';
import { counted, dayInWords, inWords, today } from '../text/wording';
import { assumedHtml, chartHtml, pageHtml, rowsHtml, warningsHtml, wordsHtml } from './page-html';
import { tag, textTag } from './pictures/markup';
import {
  activeFilters,
  filterInWords,
  oldFiguresWarning,
  queryItems,
  stateOf,
  type QueryItem,
  type Report,
  type ReportItem,
  type TextItem,
} from './report';

const EXPORTED_ROWS = 100_000;

/** All that an item says beside its rows. Only its author is told of cells that it does not show, as an error may quote one. */
export function remarksOn(tables: Table[], report: Report, item: QueryItem, reader: 'author' | 'others' = 'others') {
  const isAuthor = reader === 'author';
  const { result, outOfDate } = stateOf(tables, report, item);
  const { run, words } = item;
  return {
    result,
    text: words?.text ?? (result && run?.sentence) ?? '',
    warnings: [
      run?.problem && `This could not be worked out.${isAuthor || run.isPlain ? ` ${run.problem}` : ''}`,
      outOfDate && `Out of date: ${outOfDate}`,
      words && (run?.problem ? 'These words were written on other data.' : oldFiguresWarning(words)),
      ...(result
        ? [...run!.filterNotes, ...(result.warnings ?? []).map((one) => (isAuthor ? one.text : forOthers(one)))]
        : []),
    ].filter((text): text is string => Boolean(text)),
    assumed: result ? [...new Set([...item.assumed, ...run!.assumed])] : [],
  };
}

const filesOf = (report: Report) => [...new Set(queryItems(report).flatMap(({ run }) => run?.files ?? []))];

const leadOf = (report: Report) => activeFilters(report).map(filterInWords);

/** A text's figures are checked on refresh, so until then it may be as old as any item. */
const textWarning = (tables: Table[], report: Report, { words }: TextItem) =>
  oldFiguresWarning(words) ??
  (figuresIn(words.text).length && queryItems(report).some((item) => stateOf(tables, report, item).outOfDate)
    ? 'The data has changed, and these words may be out of date.'
    : undefined);

async function itemHtml(catalog: Catalog, report: Report, item: ReportItem, withSql: boolean): Promise<string> {
  const section = (isLong: boolean, ...inner: string[]) =>
    tag('section', { class: `${item.half ? 'half' : ''} ${isLong ? 'long' : ''}`.trim() || undefined }, ...inner);
  if (item.kind === 'text')
    return section(true, wordsHtml(item.words.text), warningsHtml([textWarning(catalog.all, report, item)]));
  const { result, text, warnings, assumed } = remarksOn(catalog.all, report, item);
  const chart = result && item.show !== 'table' ? chartOf(catalog.all, result, item.chart) : undefined;
  const hasRows = result !== undefined && (!chart || item.show === 'both');
  return section(
    (hasRows || chart?.kind === 'pivot') && result!.rowCount > 20,
    textTag('h2', item.title),
    wordsHtml(text),
    warningsHtml(warnings),
    chart ? await chartHtml(catalog, result!, chart, { half: item.half, earlier: item.run?.earlier }) : '',
    hasRows ? await rowsHtml(catalog, result) : '',
    assumedHtml(assumed),
    withSql && result ? textTag('pre', result.origin.sql) : '',
  );
}

export async function reportHtml(catalog: Catalog, report: Report, withSql = false): Promise<string> {
  const sections = [];
  for (const item of report.items) sections.push(await itemHtml(catalog, report, item, withSql));
  return pageHtml(report.title, leadOf(report), sections, filesOf(report));
}

/** A sheet about the report, and one for each item, with its words and warnings above its exact rows. */
export async function reportSheets(catalog: Catalog, report: Report, withSql = false): Promise<SheetToWrite[]> {
  const texts = report.items.flatMap((item) =>
    item.kind === 'text' ? [item.words.text, textWarning(catalog.all, report, item) ?? []].flat() : [],
  );
  const about = [
    report.title,
    dayInWords(today()),
    ...leadOf(report),
    ...texts,
    ...filesOf(report).map((file) => `From ${file}`),
  ];
  const sheets: SheetToWrite[] = [{ title: 'About', above: about, columns: [], rows: [] }];
  for (const item of queryItems(report)) {
    const { result, text, warnings, assumed } = remarksOn(catalog.all, report, item);
    const cut =
      result &&
      result.rowCount > EXPORTED_ROWS &&
      `The first ${numberText(EXPORTED_ROWS)} of ${counted(result.rowCount, 'row')}.`;
    sheets.push({
      title: item.title,
      above: [
        item.title,
        text,
        ...warnings.map((one) => `Warning: ${one}`),
        ...assumed.map((one) => `Assumed: ${one}`),
        cut,
        withSql && result?.origin.sql,
      ].filter((line): line is string => Boolean(line)),
      columns: result
        ? chartColumns(catalog.all, result).map(({ name, type, unit }) => ({ name: inWords(name), type, unit }))
        : [],
      rows: result ? await readRows(catalog, result, 0, Math.min(result.rowCount, EXPORTED_ROWS)) : [],
    });
  }
  return sheets;
}
