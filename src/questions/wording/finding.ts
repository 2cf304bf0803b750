import type { Cell } from '../../sql/types';
import { spokenNumber } from '../../text/units';
import { capitalised, counted, listed, midSentence, momentInWords } from '../../text/wording';
import { singular } from '../../text/words';
import { shortfall } from '../calendar';
import { changeFinding } from '../change/breakdown';
import { isMeasure, yesOf } from '../lexicon';
import { columnFigure, same } from '../reading';
import { groupedRows } from './grouped-rows';
import { type Labels } from './labels';
import { plural } from './names';
import { figureValue, percent, shortfallOf } from './values';
import { verdictFinding } from './verdict';

/** Up to this many rows are read to find what to say. */
export const SAID_ROWS = 2000;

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
