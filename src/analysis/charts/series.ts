import type { Chart } from '../../catalog/chart';
import { isResult, type Table } from '../../catalog/table';
import { Session } from '../../engine/session';
import { parse } from '../../sql/parse';
import { quoteName, quoteText } from '../../sql/quote';
import { kindOf } from '../../sql/types';
import { inWords, listed, midSentence } from '../../text/wording';
import { axisKeys, type AxisKeys } from './axis-keys';
import type { ChartColumn } from './column-parts';
import type { Series } from './drawing';

export const ROWS: ChartColumn = {
  name: 'Rows',
  type: 'BIGINT',
  part: 'measure',
  days: 0,
  addsUp: true,
  isSortKey: false,
};

/** How many categories and series a kind has room for. */
function roomIn({ kind, y, series }: Chart): [places: number, series: number] {
  if (kind === 'pivot') return [200, 24];
  if (kind === 'heatmap') return [30, 24];
  if (kind === 'donut') return [6, 1];
  if (kind === 'multiples') return [12, 12];
  if (kind === 'line' || kind === 'area') return [60, 6];
  const isGrouped = (kind === 'bar' || kind === 'column') && (series !== undefined || y.length > 1);
  return [isGrouped || kind === 'column' ? 12 : 25, isGrouped ? 5 : 7];
}

const valueOf = (column: ChartColumn) =>
  column === ROWS ? '1' : `if(isfinite(${quoteName(column.name)}::DOUBLE), ${quoteName(column.name)}, NULL)`;

/** The columns that a chart draws. */
interface Drawn {
  x: ChartColumn;
  split?: ChartColumn;
  measures: ChartColumn[];
}

/** The places along a chart's axis, and its series. */
interface Axes {
  axis: AxisKeys;
  splits?: AxisKeys;
}

type Totals = [place: string, series: string, count: number, ...figures: (number | null)[]][];

export async function axesOf(
  session: Session,
  table: Table,
  chart: Chart,
  { x, split, measures }: Drawn,
): Promise<Axes> {
  const ranking = measures.find(({ isSortKey }) => isSortKey) ?? measures[0] ?? ROWS;
  const size = `${valueOf(ranking)}::DOUBLE`;
  const [[lowest] = [0]] = await session.rows<[number]>(`SELECT min(${size}) FROM ${quoteName(table.name)}`);
  const hasOrder = isResult(table) && parse(table.origin.sql).order !== undefined;
  const [mostPlaces, mostSeries] = roomIn(chart);
  const common = { session, table, size, addsUp: measures.every(({ addsUp }) => addsUp) };
  const isRunning = /line|area|column|multiples|number/.test(chart.kind);
  const isOrdered = x.part === 'period' ? !ranking.isSortKey || isRunning : isRunning && kindOf(x.type) === 'number';
  const keepsOrder = hasOrder
    ? !(ranking.isSortKey && (lowest < 0 || split))
    : !isResult(table) && table.rowCount <= mostPlaces;
  const across = { ...common, column: x, most: mostPlaces, keepsOrder };
  let axis = await axisKeys({ ...across, isOrdered });
  // Bars have a line each, so a long run of periods is cut like any other list.
  if (!isRunning && axis.places.length > Math.max(mostPlaces, 60))
    axis = await axisKeys({ ...across, isOrdered: false, keepsOrder: true });
  if (!split) return { axis };
  const down = { ...common, column: split, most: mostSeries, keepsOrder: false };
  const splits = await axisKeys({ ...down, isOrdered: split.part === 'period' });
  const isTooMany = splits.places.length > Math.max(mostSeries, 8);
  return { axis, splits: isTooMany ? await axisKeys({ ...down, isOrdered: false }) : splits };
}

export function totalsOf(
  session: Session,
  table: Table,
  { axis, splits }: Axes,
  measures: ChartColumn[],
): Promise<Totals> {
  const figures = measures.map((column) => `${column.addsUp ? 'sum' : 'avg'}(${valueOf(column)})::DOUBLE`);
  const among = ({ keys }: AxisKeys, column: string) =>
    `list_contains([${keys.flatMap((key) => (key === undefined ? [] : quoteText(key))).join(', ')}]::VARCHAR[], ${column})`;
  return session.rows(
    `FROM (SELECT ${axis.sql} AS _x, ${splits?.sql ?? "''"} AS _series, count(*), ${figures.join(', ')} FROM ${quoteName(table.name)} GROUP BY 1, 2)
     WHERE ${among(axis, '_x')} ${splits ? `AND ${among(splits, '_series')}` : ''}`,
  );
}

/** For each measure, its series. */
export function seriesIn(totals: Totals, { axis, splits }: Axes, measures: ChartColumn[]): Series[][] {
  const cells = new Map(totals.map(([place, key, , ...figures]) => [`${place}\0${key}`, figures]));
  return measures.map((measure, m) =>
    (splits?.keys ?? ['']).flatMap((key, s): Series | [] => {
      if (key === undefined) return [];
      const { label: name = inWords(measure.name), match, isOther, tick } = splits?.places[s] ?? {};
      const values = axis.keys.map((place) => cells.get(`${place}\0${key}`)?.[m] ?? null);
      const column = measure === ROWS ? undefined : measure.name;
      return { name, short: tick?.join(' ').trim(), column, match, isOther, values, partial: [] };
    }),
  );
}

/** Says where several rows have become one mark. */
export function notesOnMerging(totals: Totals, { axis, splits }: Axes, { x, split, measures }: Drawn): string[] {
  const summed = measures.filter(({ addsUp }) => addsUp).length;
  const ofSome = summed ? 'added up or averaged' : 'averaged';
  const how = summed === measures.length ? 'added up' : ofSome;
  const isOther = (keys: AxisKeys | undefined, key: string) => keys?.places[keys.keys.indexOf(key)]?.isOther;
  const isMerged =
    !axis.gatheredBy &&
    measures[0] !== ROWS &&
    totals.some(([place, key, count]) => count > 1 && !isOther(axis, place) && !isOther(splits, key));
  const same = listed([x, split ?? []].flat().map(({ name }) => midSentence(inWords(name))));
  return [
    ...[axis, splits ?? []]
      .flat()
      .flatMap(({ notes, gatheredBy }) => (gatheredBy ? [...notes, `Rows are ${how} by ${gatheredBy}.`] : notes)),
    ...(isMerged ? [`Rows with the same ${same} are ${how}.`] : []),
  ];
}
