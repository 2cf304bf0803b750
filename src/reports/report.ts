import { changedSources, withFollowed } from '../catalog/ancestry';
import type { Chart } from '../catalog/chart';
import type { TableVersion } from '../catalog/records/lineage';
import { isResult, type Result, type Table } from '../catalog/table';
import { followsClock } from '../catalog/tidying';
import type { Reading } from '../questions/reading';
import { readsClock } from '../sql/reads-clock';
import { dayInWords, inWords, listed, today } from '../text/wording';

/** Words that a person or a model wrote. They cannot be written afresh, so they are checked. */
export interface Words {
  text: string;
  /** The data that they were last known to fit. */
  fitted: string;
  /** Their figures that are in none of today's rows. */
  oldFigures?: string[];
  /** A model's figures that followed from no row even then. */
  unverified?: string[];
}

interface ItemBase {
  id: string;
  /** It takes half the page's width. */
  half?: boolean;
}

export interface TextItem extends ItemBase {
  kind: 'text';
  words: Words;
}

export interface QueryItem extends ItemBase {
  kind: 'query';
  title: string;
  show: 'chart' | 'table' | 'both';
  chart?: Chart;
  /** It reads data tables alone, under the names that they had. */
  sql: string;
  inputs: TableVersion[];
  /** A built-in answer's reading, from which its SQL and sentence are written afresh. */
  reading?: Reading;
  /** It breaks down the change between the latest periods, whichever those are by then. */
  latest?: boolean;
  /** For a change in a total that is no reading's: that total's SQL, and what its change is split by. */
  trend?: { sql: string; by: string; before: string; after: string };
  words?: Words;
  /** What the reading of its question took for granted. */
  assumed: string[];
  run?: ItemRun;
}

/** What came of running an item's query. */
export interface ItemRun {
  resultId?: string;
  problem?: string;
  /** Whether the problem is in Quern's own words, and so quotes no cell. */
  isPlain?: boolean;
  /** The filters and the day that it ran with. */
  filters: string;
  day: string;
  sentence?: string;
  /** The title of a change, which names its periods. */
  title?: string;
  assumed: string[];
  /** The filters that did not reach it, or did so by another column. */
  filterNotes: string[];
  files: string[];
  /** What the last refresh changed, and its headline figures before that. */
  change?: string;
  earlier?: Record<string, number>;
}

export type ReportItem = TextItem | QueryItem;

export type ReportFilter = { tableId: string; column: string } & (
  { kind: 'period'; from?: string; to?: string } | { kind: 'category'; values: string[] }
);

export interface Report {
  id: string;
  title: string;
  items: ReportItem[];
  filters: ReportFilter[];
}

export const queryItems = (report: Report) => report.items.filter((item) => item.kind === 'query');

/** A filter with nothing chosen lets everything through. */
export const activeFilters = ({ filters }: Report) =>
  filters.filter((filter) => (filter.kind === 'period' ? (filter.from ?? filter.to) : filter.values.length));

export function filterInWords(filter: ReportFilter): string {
  if (filter.kind === 'category') return `${inWords(filter.column)}: ${listed(filter.values, 6) || 'all'}`;
  const [from, to] = [filter.from, filter.to].map((day) => day && dayInWords(day));
  return `${inWords(filter.column)}: ${from && to ? `${from} to ${to}` : from ? `from ${from}` : to ? `up to ${to}` : 'all'}`;
}

/** An item's rows, and why they are not today's if they are not. */
export function stateOf(
  tables: Table[],
  report: Report,
  { run, sql }: QueryItem,
): { result?: Result; outOfDate?: string } {
  const result = tables.filter(isResult).find(({ id }) => id === run?.resultId);
  if (!run || !result) return { outOfDate: run?.problem ? undefined : 'it has not been run yet.' };
  const changed = changedSources(tables, result);
  const gone = result.lineage.roots.find(({ id }) => !tables.some((table) => table.id === id));
  if (changed.length) return { result, outOfDate: `${listed(changed)} changed since.` };
  if (gone) return { result, outOfDate: `${gone.name} has been removed.` };
  if (run.filters !== JSON.stringify(activeFilters(report))) return { result, outOfDate: 'the filters changed since.' };
  const roots = tables.filter(({ id }) => result.lineage.roots.some((root) => root.id === id));
  const countsFromToday = readsClock(sql) || withFollowed({ all: tables }, roots).some(followsClock);
  return {
    result,
    outOfDate:
      countsFromToday && run.day !== today() ? `it counts from today, and ran on ${dayInWords(run.day)}.` : undefined,
  };
}

export function oldFiguresWarning({ oldFigures, unverified }: Words): string | undefined {
  if (oldFigures?.length)
    return `These words were written on other data: ${listed(oldFigures)} ${oldFigures.length > 1 ? 'are' : 'is'} not in today’s rows.`;
  return unverified?.length ? `Unverified: ${listed(unverified)} in these words.` : undefined;
}
