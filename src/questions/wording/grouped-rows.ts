import type { Cell } from '../../sql/types';
import { capitalised, listed } from '../../text/wording';
import { addsUp } from '../defaults';
import { isTime } from '../lexicon';
import { same, type Figure, type Grouping } from '../reading';
import { ORDINALS, type Labels } from './labels';
import { figureValue, groupValue, percent, shortfallOf } from './values';

/** Whether its groups are ticked options, of which one person may have several. */
const isOfTicks = ({ reading, lexicon, table }: Labels) =>
  lexicon
    .shape(table, 'survey')
    ?.ticks.some(({ column }) => reading.groups.some(({ field }) => field === `${table.id}.${column}`));

/** The groups that have a value of the figure that matters, and how to speak of each. */
interface Grouped {
  labels: Labels;
  figure: Figure;
  /** In the result's order; and from the best to the worst. */
  known: Cell[][];
  sorted: Cell[][];
  best: Cell[];
  isLowestBest: boolean;
  size(row: Cell[]): number;
  name(row: Cell[]): string;
  value(row: Cell[]): string;
}

/** From where to where a figure went over time. */
function course({ labels, figure, known, best, size, name, value }: Grouped, unit: Grouping['unit']): string {
  const { figures } = labels.reading;
  const whole = known.filter((row) => !shortfallOf(row, labels));
  const periods = whole.length > 1 ? whole : known;
  const [start = best, end = best] = [periods[0], periods.at(-1)];
  const during = (row: Cell[]) => `${unit === 'day' ? 'on' : 'in'} ${name(row)}`;
  const peak =
    size(best) > Math.max(size(start), size(end)) ? ` It was highest ${during(best)}, at ${value(best)}.` : '';
  const isOfNamedPeriods = known.length === 2 && labels.conditions.every(({ kind }) => kind === 'periods');
  const went = (one: Figure, i: number) => {
    const [from, to] = [start, end].map((row) => figureValue(row[i + 1] ?? null, one, labels));
    const subject = `The ${labels.beside(one)}${i || isOfNamedPeriods ? '' : labels.scope}`;
    return from === to
      ? `${subject} came to ${from} both ${during(start)} and ${during(end)}.`
      : `${subject} went from ${from} ${during(start)} to ${to} ${during(end)}.`;
  };
  return figures.length === 2 ? figures.map(went).join(' ') : went(figure, 0) + peak;
}

/** A share is only of rows that are all here and all on one side of zero. */
function bestShare({ labels, figure, known, best, size }: Grouped): number | undefined {
  const { groups, having, place, limit } = labels.reading;
  const total = known.reduce((sum, row) => sum + size(row), 0);
  const picksGroups = labels.conditions.some(
    (one) => (one.kind === 'values' || one.kind === 'text') && groups.some((group) => group.field === one.field),
  );
  const areAllHere = !(place ?? limit) && !having.length && !picksGroups;
  const areParts = addsUp(figure) && !isOfTicks(labels) && total > 0 && known.every((row) => size(row) >= 0);
  return areAllHere && areParts ? size(best) / total : undefined;
}

function leader(grouped: Grouped): string {
  const { labels, figure, sorted, best, isLowestBest, size, name, value } = grouped;
  const { place } = labels.reading;
  const tied = sorted.filter((row) => size(row) === size(best));
  const things = labels.countedBy(figure);
  const extreme = things
    ? `${isLowestBest ? 'fewest' : 'most'} ${things}`
    : `${isLowestBest ? 'lowest' : 'highest'} ${labels.beside(figure)}`;
  const has = `${tied.length > 1 ? 'tie for' : 'has'} the ${place ? `${ORDINALS[place - 1]} ` : ''}${extreme}${labels.scope}`;
  const said = `${capitalised(listed(tied.map(name), 3))} ${has}: ${value(best)}`;
  if (tied.length > 1) return `${said}.`;
  const share = bestShare(grouped);
  if (share !== undefined) return `${said}, ${percent(share)} of the total.`;
  const [, rival, third] = sorted;
  return rival && !third ? `${said}, against ${value(rival)} for ${name(rival)}.` : `${said}.`;
}

export function groupedRows(rows: Cell[][], labels: Labels): string | undefined {
  const { groups, figures, order, place, within, extra } = labels.reading;
  const limit = place ?? labels.reading.limit;
  const at = Math.max(
    0,
    figures.findIndex((figure) => same(figure, order?.by)),
  );
  const [[first, second], figure, column] = [groups, figures[at], groups.length + at];
  const known = rows.filter((row) => row[column] !== null && Number.isFinite(Number(row[column])));
  const size = (row: Cell[]) => Number(row[column]);
  const isLowestBest = limit !== undefined && !order?.descending;
  const sorted = known.toSorted((a, b) => (isLowestBest ? size(a) - size(b) : size(b) - size(a)));
  const [best, last] = [sorted[0], known.at(-1)];
  if (!first || !figure || !best || !last || within) return undefined;
  const isOfTime = isTime(labels.lexicon.ref(first.field));
  const link = isOfTime ? ' in ' : ' with ';
  const name = (row: Cell[]) =>
    groups
      .map((group, i) => groupValue(row[i] ?? null, group))
      .reverse()
      .join(first.unit === 'day' ? ' on ' : link);
  const value = (row: Cell[]) => figureValue(row[column] ?? null, figure, labels);
  const what = `${labels.beside(figure)}${labels.scope}`;
  if (known.length === 1 && !limit) return `For ${name(best)}, the ${what} is ${value(best)}.`;
  if (extra === 'running' && !second)
    return `By ${name(last)}, the running ${what} is ${figureValue(last.at(-1) ?? null, figure, labels)}.`;
  const grouped = { labels, figure, known, sorted, best, isLowestBest, size, name, value };
  const isTrend =
    isOfTime && !second && !order && first.unit !== 'weekday' && first.unit !== 'hour' && last[0] !== null;
  return isTrend ? course(grouped, first.unit) : leader(grouped);
}
