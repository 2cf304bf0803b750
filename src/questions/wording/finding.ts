import type { Cell } from '../../sql/types';
import { spokenNumber } from '../../text/units';
import { capitalised, clipped, counted, listed } from '../../text/wording';
import { isMeasure, isTime } from '../lexicon';
import { same, type Figure, type Grouping } from '../reading';
import { periodOf } from '../words/periods';
import type { Labels } from './labels';

/** Up to this many rows are read to find what to say. */
export const SAID_ROWS = 2000;

function groupValue(cell: Cell, { unit, band }: Grouping): string {
  if (cell === null) return '(empty)';
  if (band) return `${spokenNumber(cell)} to ${spokenNumber(Number(cell) + band)}`;
  if (unit === 'hour') return `${cell}:00`;
  const date = unit && /^(\d{4})-(\d\d)-(\d\d)/.exec(cell);
  return date ? periodOf(unit, Number(date[1]), Number(date[2]), Number(date[3])).label : clipped(cell, 60);
}

function figureValue(cell: Cell, figure: Figure, labels: Labels): string {
  if (cell === null) return 'empty';
  const ref = figure.of.kind === 'column' ? labels.lexicon.ref(figure.of.field) : undefined;
  const isAmount = !ref || isMeasure(ref) || figure.aggregate === 'distinct';
  return isAmount ? spokenNumber(cell, labels.unitOf(figure)) : clipped(cell.replace(/ 00:00:00$/, ''), 60);
}

const percent = (fraction: number) => spokenNumber(fraction, { kind: 'percent' });

function singleRow(row: Cell[], labels: Labels): string {
  const { figures, part, averagePer, order } = labels.reading;
  if (part)
    return `Of the ${labels.figure(figures[0]!)}${labels.scope}, ${percent(Number(row[0]))} is where ${listed(part.map((one) => labels.condition(one)))}.`;
  const said = figures.map((figure, i) => {
    const name = averagePer
      ? `average ${labels.figure(figure).replace(/^total /, '')} per ${averagePer.unit}`
      : labels.figure(figure);
    return `${name}${i || order ? '' : labels.scope} is ${figureValue(row[i] ?? null, figure, labels)}`;
  });
  return order ? `${capitalised(labels.ranking!)}${labels.scope}: ${listed(said)}.` : `The ${listed(said, 8)}.`;
}

function groupedRows(rows: Cell[][], labels: Labels): string | undefined {
  const { groups, figures, order, limit, having, within, extra } = labels.reading;
  const at = Math.max(
    0,
    figures.findIndex((figure) => same(figure, order?.by)),
  );
  const figure = figures[at];
  const column = groups.length + at;
  const known = rows.filter((row) => row[column] !== null && Number.isFinite(Number(row[column])));
  if (!figure || !known.length || within) return undefined;
  const size = (row: Cell[]) => Number(row[column]);
  const name = (row: Cell[]) => groups.map((group, i) => groupValue(row[i] ?? null, group)).join(', ');
  const value = (row: Cell[]) => figureValue(row[column]!, figure, labels);
  const what = `${labels.figure(figure)}${labels.scope}`;
  const lowest = limit !== undefined && !order!.descending;
  const sorted = known.toSorted((a, b) => (lowest ? size(a) - size(b) : size(b) - size(a)));
  const [best, first, last] = [sorted[0]!, known[0]!, known.at(-1)!];
  if (known.length === 1 && !limit) return `For ${name(best)}, the ${what} is ${value(best)}.`;
  if (extra === 'running' && groups.length === 1)
    return `By ${name(last)}, the running ${what} is ${figureValue(last.at(-1) ?? null, figure, labels)}.`;
  const { field, unit } = groups[0]!;
  if (
    groups.length === 1 &&
    !order &&
    isTime(labels.lexicon.ref(field)) &&
    unit !== 'weekday' &&
    unit !== 'hour' &&
    last[0] !== null
  ) {
    const peak = best === first || best === last ? '' : ` It was highest in ${name(best)}, at ${value(best)}.`;
    return `The ${what} went from ${value(first)} in ${name(first)} to ${value(last)} in ${name(last)}.${peak}`;
  }
  const tied = sorted.filter((row) => size(row) === size(best));
  const adds =
    figure.aggregate === 'count' ||
    (figure.aggregate === 'sum' && !(figure.of.kind === 'arithmetic' && figure.of.operator === '/'));
  const total = known.reduce((sum, row) => sum + size(row), 0);
  // A share is only of rows that are all here and all on one side of zero.
  const isWhole =
    adds &&
    !limit &&
    !having.length &&
    total > 0 &&
    known.every((row) => size(row) >= 0) &&
    !labels.conditions.some((one) => one.kind === 'values' && groups.some((group) => group.field === one.field));
  const share = isWhole && tied.length === 1 ? `, ${percent(size(best) / total)} of the total` : '';
  return `${capitalised(listed(tied.map(name), 3))} ${tied.length > 1 ? 'tie for' : 'has'} the ${lowest ? 'lowest' : 'highest'} ${what}: ${value(best)}${share}.`;
}

/** What a result shows, in a sentence whose figures all come from its rows. */
export function findingOf(labels: Labels, rows: Cell[][], rowCount: number): string {
  const { figures, groups } = labels.reading;
  const plain = `${labels.title}: ${counted(rowCount, 'row')}.`;
  if (!rowCount) return `Nothing matches: ${labels.title}.`;
  if (rows.length < rowCount) return plain;
  if (groups.length) return groupedRows(rows, labels) ?? plain;
  return rowCount === 1 && figures.length ? singleRow(rows[0]!, labels) : plain;
}
