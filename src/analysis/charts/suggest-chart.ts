import type { Chart } from '../../catalog/chart';
import type { Table } from '../../catalog/table';
import { kindOf } from '../../sql/types';
import { chartColumns, type ChartColumn } from './column-parts';

export const MOST_VALUES = 24;
/** More rows than this cannot each have a label. */
const MOST_LABELLED = 60;

/** A result's columns, by the parts that they could play. */
interface Cast {
  rowCount: number;
  width: number;
  /** The finest first. */
  periods: ChartColumn[];
  labels: ChartColumn[];
  /** Whether the labels are names, and not ids. */
  areNamed: boolean;
  measures: [ChartColumn, ...ChartColumn[]];
  sortedBy?: ChartColumn;
  /** Whether it lists rows as they are, so that its other columns are no groups. */
  isListing: boolean;
  /** The measures to draw. */
  y: string[];
}

type Rule = (cast: Cast) => Chart | undefined;

const namesOf = (columns: ChartColumn[]) => columns.map(({ name }) => name);

const headline: Rule = ({ rowCount, measures }) =>
  rowCount === 1 ? { kind: 'number', y: namesOf(measures.slice(0, 6)) } : undefined;

const manyLikeMeasures: Rule = ({ rowCount, periods, labels: [label], measures, sortedBy }) => {
  const areAlike = measures.every(({ unit }) => JSON.stringify(unit) === JSON.stringify(measures[0].unit));
  if (measures.length <= 4 || !areAlike || !label || periods.length || sortedBy || rowCount > MOST_LABELLED)
    return undefined;
  const parts = measures.filter(({ name }) => !/^totals?$/i.test(name));
  return { kind: 'heatmap', x: label.name, y: namesOf(parts.slice(0, MOST_VALUES)) };
};

const overTime: Rule = ({ rowCount, periods: [period, longer], labels: [label], sortedBy, isListing, y }) => {
  const isRanking = sortedBy && label && rowCount <= MOST_LABELLED;
  if (!period || isRanking) return undefined;
  const series = isListing ? undefined : ((period.days > 0 ? longer : undefined) ?? label)?.name;
  const isCyclic = period.days > 0 && period.days < 7;
  return { kind: !series && (isCyclic || rowCount <= 4) ? 'column' : 'line', x: period.name, y, series };
};

const manyPairs: Rule = ({ rowCount, labels, measures, sortedBy, y }) =>
  labels.length === 1 && measures.length === 2 && rowCount > MOST_LABELLED && !sortedBy
    ? { kind: 'scatter', x: y[0], y: y.slice(-1) }
    : undefined;

const byTwoLabels: Rule = ({ rowCount, labels: [label, second], measures, isListing, y }) => {
  if (!label || !second || isListing) return undefined;
  const forMany = measures[0].addsUp ? 'stacked' : 'heatmap';
  return { kind: rowCount <= 12 || y.length > 1 ? 'bar' : forMany, x: label.name, y, series: second.name };
};

const byLabel: Rule = ({ rowCount, width, labels: [label], areNamed, sortedBy, y }) => {
  if (!label) return undefined;
  const isScale = kindOf(label.type) === 'number' && !sortedBy;
  // Many rows' own numbers are no scale to draw along.
  if (!areNamed && (width > 3 || (isScale && rowCount > MOST_LABELLED))) return undefined;
  return { kind: isScale ? 'column' : 'bar', x: label.name, y };
};

const spread: Rule = ({ measures: [first, next] }) =>
  next ? { kind: 'scatter', x: first.name, y: [next.name] } : { kind: 'histogram', x: first.name, y: [] };

/** The first that applies is used. */
const RULES = [headline, manyLikeMeasures, overTime, manyPairs, byTwoLabels, byLabel, spread];

function castOf(columns: ChartColumn[], rowCount: number): Cast | undefined {
  const playing = (part: ChartColumn['part']) => columns.filter((column) => column.part === part);
  const [first, ...others] = playing('measure');
  if (!first) return undefined;
  const measures: Cast['measures'] = [first, ...others];
  const periods = playing('period').sort((a, b) => a.days - b.days);
  // An id beside a name only tells namesakes apart.
  const named = playing('label').filter(({ type, name }) => kindOf(type) !== 'number' && !/(^|[^a-z])id$/i.test(name));
  const labels = named.length ? named : playing('label');
  const isListing = columns.length - measures.length > 3 || (periods[0]?.days === 0 && labels.length > 1);
  const sortedBy = measures.find(({ isSortKey }) => isSortKey);
  const main = sortedBy ?? measures.findLast(({ addsUp }) => addsUp) ?? first;
  const y = namesOf(isListing || measures.length > 4 ? [main] : measures);
  return {
    rowCount,
    width: columns.length,
    periods,
    labels,
    areNamed: named.length > 0,
    measures,
    sortedBy,
    isListing,
    y,
  };
}

/** A sensible picture for these rows, if there is one. It shows every figure that the query worked out, where there is room. */
export function suggestChart(tables: Table[], table: Table): Chart | undefined {
  const { rowCount } = table;
  // The figures behind a yes or no are not the answer.
  if (!rowCount || (rowCount === 1 && table.columns[0]?.type === 'BOOLEAN')) return undefined;
  const cast = castOf(chartColumns(tables, table), rowCount);
  return cast && RULES.map((rule) => rule(cast)).find(Boolean);
}
