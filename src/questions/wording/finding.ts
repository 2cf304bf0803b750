import type { Cell } from '../../sql/types';
import { spokenNumber } from '../../text/units';
import { capitalised, clipped, counted, dayInWords, listed, midSentence, momentInWords } from '../../text/wording';
import { singular } from '../../text/words';
import { shortfall } from '../calendar';
import { changeFinding } from '../change/breakdown';
import { timeGroupOf } from '../change/change-reading';
import { addsUp } from '../defaults';
import { isDate, isMeasure, isTime, yesOf } from '../lexicon';
import { periodAround, periodOf } from '../period';
import { columnFigure, same, type Figure, type Grouping } from '../reading';
import { ORDINALS, type Labels } from './labels';
import { plural } from './names';
import { verdictFinding } from './verdict';

/** Up to this many rows are read to find what to say. */
export const SAID_ROWS = 2000;

function groupValue(cell: Cell, { unit, band }: Grouping): string {
  if (cell === null) return '(empty)';
  if (band) return `${spokenNumber(cell)} to ${spokenNumber(Number(cell) + band)}`;
  if (unit === 'hour') return `${cell}:00`;
  const date = unit && /^(\d{4})-(\d\d)-(\d\d)/.exec(cell);
  if (date && unit === 'day') return dayInWords(date[0]);
  return date ? periodOf(unit, Number(date[1]), Number(date[2]), Number(date[3])).label : clipped(cell, 60);
}

function figureValue(cell: Cell, figure: Figure, labels: Labels): string {
  if (cell === null) return 'empty';
  const ref = figure.of.kind === 'column' ? labels.lexicon.ref(figure.of.field) : undefined;
  if (!ref || isMeasure(ref) || figure.aggregate === 'distinct') return spokenNumber(cell, labels.unitOf(figure));
  return clipped(isDate(ref) ? momentInWords(cell) : cell, 60);
}

const percent = (fraction: number) => spokenNumber(fraction, { kind: 'percent' });

/** Why a row of a trend covers only part of its period, if it does. */
function shortfallOf([cell]: Cell[], { reading, lexicon }: Labels): string | undefined {
  const time = timeGroupOf(reading, lexicon);
  return time?.unit && time === reading.groups[0] && cell && /^\d{4}($|-)/.test(cell)
    ? shortfall(lexicon.ref(time.field), periodAround(time.unit, cell))
    : undefined;
}

/** The periods of a trend or a change that the data covers only in part. */
export function shortfallsIn(labels: Labels, rows: Cell[][]): string[] {
  const { change } = labels.reading;
  const found = change
    ? [change.before, change.after].map((period) => shortfall(labels.lexicon.ref(change.field), period))
    : rows.map((row) => shortfallOf(row, labels));
  return [...new Set(found.filter((text) => text !== undefined))];
}

/** A total of no rows. The usual cause is a period that the data does not reach. */
function nothingFound(labels: Labels): string {
  const asked = labels.reading.conditions.find((one) => one.kind === 'periods');
  const { min, max } = (asked && labels.lexicon.ref(asked.field).profile) ?? {};
  const span =
    min && max ? ` The data runs from ${momentInWords(min.slice(0, 10))} to ${momentInWords(max.slice(0, 10))}.` : '';
  return `There are no figures for the ${labels.figure(labels.reading.figures[0]!)}${labels.scope}.${span}`;
}

/** Whether the first column says which row it is. */
function areNamed({ reading, lexicon }: Labels): boolean {
  const of = reading.figures[0]?.of;
  return of?.kind === 'column' && !isMeasure(lexicon.ref(of.field)) && !yesOf(lexicon.ref(of.field));
}

function singleRow(row: Cell[], labels: Labels): string {
  const { figures, part, averagePer, order } = labels.reading;
  if (!order && row.every((cell) => cell === null || /^-?nan$/i.test(cell))) return nothingFound(labels);
  const things = figures.length === 1 && figures[0] ? labels.countedBy(figures[0]) : undefined;
  if (part) {
    const [share, which] = [percent(Number(row[0])), listed(part.map((one) => labels.condition(one)))];
    return things
      ? `For ${share} of the ${things}${labels.scope}, ${which}.`
      : `${share} of the ${labels.figure(figures[0]!)}${labels.scope} is from where ${which}.`;
  }
  const [grouped, ...others] = labels.conditions;
  if (
    grouped?.kind === 'grouped' &&
    !others.length &&
    figures.length === 1 &&
    same(figures[0], columnFigure(grouped.group.field, 'distinct')) &&
    !grouped.among.length
  )
    return `${counted(Number(row[0]), `${labels.group(grouped.group)} has`, `${plural(labels.group(grouped.group))} have`)} ${listed(grouped.having.map((one) => `a ${labels.having(one)}`))}.`;
  if (things && !order && !averagePer)
    return `There ${row[0] === '1' ? `is 1 ${singular(things)}` : `are ${spokenNumber(row[0] ?? 0)} ${things}`}${labels.scope}.`;
  const at = figures.findIndex((figure) => same(figure, order?.by));
  const [first, second] = figures.map((figure, i) => figureValue(row[i] ?? null, figure, labels));
  if (order && figures.length === 1 && at === 0) return `The ${labels.extreme}${labels.scope} is ${first}.`;
  if (order && first && figures.length === 2 && at === 1 && areNamed(labels))
    return `${capitalised(first)} has the ${labels.extreme}${labels.scope}: ${second}.`;
  const said = figures.map((figure, i) => {
    const name = averagePer
      ? `average ${labels.figure(figure).replace(/^total /, '')} per ${labels.group(averagePer)}`
      : labels.beside(figure);
    return `${name}${i || order ? '' : labels.scope} ${/^total \w+[^su]s$/.test(name) ? 'are' : 'is'} ${figureValue(row[i] ?? null, figure, labels)}`;
  });
  return order ? `For the ${labels.extreme}${labels.scope}, the ${listed(said)}.` : `The ${listed(said, 8)}.`;
}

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

function groupedRows(rows: Cell[][], labels: Labels): string | undefined {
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

/** Whole rows that are ranked by an amount are led by its first value. */
function leadingValue(rows: Cell[][], labels: Labels): string {
  const { order, figures, within } = labels.reading;
  if (!order || figures.length || within || order.by.of.kind !== 'column') return '';
  const { field } = order.by.of;
  const cell = rows[0]![labels.lexicon.columnsOf(labels.table).findIndex((ref) => ref.field === field)];
  return cell ? ` The ${labels.extreme} is ${figureValue(cell, order.by, labels)}.` : '';
}

/** The first of some ranked rows, or all that tie for first. */
function rankedRows(rows: Cell[][], labels: Labels): string | undefined {
  const { figures, order, within, limit } = labels.reading;
  const at = figures.findIndex((figure) => same(figure, order!.by));
  const [first] = figures;
  if (at < 0 || within || !limit || !first) return undefined;
  if (!at || !areNamed(labels)) {
    const values = listed(
      rows.map(([cell = null]) => figureValue(cell, first, labels)),
      10,
    );
    return `From the ${labels.extreme}${labels.scope} on, ${at ? `the ${labels.figure(first)} is` : 'they are'} ${values}.`;
  }
  const value = rows[0]![at] ?? null;
  const names = rows.filter((row) => row[at] === value).map(([name]) => figureValue(name ?? null, figures[0]!, labels));
  return `${capitalised(listed(names, 3))} ${names.length > 1 ? 'tie for' : 'has'} the ${labels.extreme}${labels.scope}: ${figureValue(value, figures[at]!, labels)}.`;
}

const MOST_SAID_COLUMNS = 8;
/** A wider row is named by its first few. */
const NAMING_COLUMNS = 2;

/** The values that say which rows these are. */
function namesOf(rows: Cell[][], labels: Labels): string[] {
  const { reading, lexicon, table } = labels;
  const label = lexicon.label(table);
  const [figure = label && columnFigure(label.field)] = reading.figures;
  const at = reading.figures.length ? 0 : lexicon.columnsOf(table).findIndex((ref) => ref === label);
  const isName =
    figure?.of.kind === 'column' && /name|identifier|category/.test(lexicon.ref(figure.of.field).meaning.role);
  const names = isName ? rows.flatMap((row) => (row[at] ? figureValue(row[at], figure, labels) : [])) : [];
  return new Set(names).size === rows.length ? names : [];
}

/** The one row that a listing found, by its name and with what it holds. */
function wholeRow(row: Cell[], labels: Labels): string | undefined {
  const refs = labels.lexicon.columnsOf(labels.table);
  const [name] = namesOf([row], labels);
  const said = refs.flatMap(({ field }, i) =>
    row[i] && row[i] !== name ? `${labels.column(field)} ${figureValue(row[i], columnFigure(field), labels)}` : [],
  );
  if (refs.length > row.length || !said.length) return undefined;
  const details = listed(
    said.slice(0, said.length > MOST_SAID_COLUMNS ? NAMING_COLUMNS : undefined),
    MOST_SAID_COLUMNS,
  );
  const which = labels.reading.order ? `with the ${labels.extreme}` : '';
  return `The ${[labels.reading.order ? '' : 'only', singular(labels.rows), which].filter(Boolean).join(' ')}${labels.scope} ${name ? `is ${name}, with` : 'has'} ${details}.`;
}

/** How many things a listing found, and the first of their names. */
function listing(rows: Cell[][], rowCount: number, labels: Labels): string {
  const { figures, distinct, limit, within } = labels.reading;
  const [first] = figures;
  const things =
    distinct && first ? `different ${figures.length > 1 ? 'combinations' : plural(labels.figure(first))}` : labels.rows;
  const names = rows.length === rowCount ? namesOf(rows, labels) : [];
  const lead = limit || within ? 'Here are' : 'There are';
  return `${lead} ${counted(rowCount, things, things)}${labels.scope}${names.length ? `: ${listed(names, 5)}` : ''}.`;
}

/** What a result shows, in a sentence whose figures all come from its rows. */
export function findingOf(labels: Labels, rows: Cell[][], rowCount: number): string {
  const { figures, groups, change, order } = labels.reading;
  if (labels.reading.verdict) return verdictFinding(labels.reading.verdict, rows[0] ?? [], labels);
  const isListing = !groups.length && !labels.reading.analysis && rowCount > 1;
  const plain = isListing
    ? listing(rows, rowCount, labels)
    : `${labels.title}${rowCount > 1 ? `, in ${counted(rowCount, 'row')}` : ''}.`;
  if (!rowCount)
    return labels.scope && !labels.reading.having.length && !labels.reading.analysis
      ? `There are no ${labels.rows}${labels.scope}.`
      : `Nothing matches: ${midSentence(labels.title)}.`;
  if (rows.length < rowCount) return plain;
  const analysis = labels.lexicon.analysis(labels.reading);
  if (analysis) return analysis.finding(rows);
  if (change) {
    const what = `${labels.figure(figures[0]!)}${labels.scope}`;
    return changeFinding(rows, {
      what,
      by: labels.group(groups[0]!),
      before: change.before.label,
      after: change.after.label,
      unit: labels.unitOf(figures[0]!),
    });
  }
  if (groups.length) return groupedRows(rows, labels) ?? plain;
  if (rowCount === 1) return figures.length ? singleRow(rows[0]!, labels) : (wholeRow(rows[0]!, labels) ?? plain);
  return (order && rankedRows(rows, labels)) ?? plain + leadingValue(rows, labels);
}
