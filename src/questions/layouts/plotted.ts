import { naturalBand } from '../defaults';
import { refOf } from '../grammar/implied';
import type { Scope } from '../grammar/rule';
import { isAggregated, type Sketch } from '../grammar/sketch';
import { guessed, type Outcome } from '../guesses';
import { hasFewValues, isMeasure, isTime, type Ref } from '../lexicon';
import { columnFigure, ROW_COUNT, type Reading } from '../reading';
import { rowsOf } from './rows';

/** Beyond this many bands, a small number says how many are wanted and not how wide they are. */
const MOST_BANDS = 60;

/** The columns that a question shows or groups by without an aggregate: amounts that vary freely, and the others. */
export function plainColumns(
  { figures, groups, subject, chart, sides }: Sketch,
  scope: Scope,
): { amounts: Ref[]; others: Ref[] } {
  const all = [
    ...(subject?.kind === 'values' ? [subject.group] : []),
    ...groups.filter(({ band }) => !band),
    ...(sides ? [sides] : []),
  ];
  const refs = [
    ...figures.flatMap(({ of, aggregate }) => (aggregate ? [] : (refOf(of, scope) ?? []))),
    ...all.map(({ field }) => scope.lexicon.ref(field)),
  ];
  const isKind = (ref: Ref) =>
    hasFewValues(ref) && (ref.meaning.combine !== 'sum' || all.some(({ field }) => field === ref.field));
  const isAmount = (ref: Ref) => isMeasure(ref) && (chart === 'scatter' || !isKind(ref));
  const unique = [...new Set(refs)];
  return { amounts: unique.filter(isAmount), others: unique.filter((ref) => !isAmount(ref)) };
}

/** Whether two amounts are to be plotted row by row, and not totalled. */
export function isScatter(asked: Sketch, scope: Scope): boolean {
  const { amounts, others } = plainColumns(asked, scope);
  if (asked.chart === 'scatter') return true;
  if (amounts.length !== 2 || isAggregated(asked) || others.some(isTime)) return false;
  if (asked.chart && asked.chart !== 'histogram' && asked.chart !== 'multiples') return false;
  const isByAmount = asked.groups.some(({ field }) => amounts.some((ref) => ref.field === field));
  const areThings =
    scope.lexicon.label(scope.table) !== undefined || amounts.some(({ meaning }) => meaning.combine !== 'sum');
  return isByAmount || (Boolean(asked.related ?? asked.pictured) && areThings);
}

export function scatter(asked: Sketch, scope: Scope): Outcome<Reading> {
  const label = scope.lexicon.label(scope.table);
  const {
    amounts: [y, x, third],
    others,
  } = plainColumns(asked, scope);
  const series = others.filter((ref) => ref !== label);
  if (!x || !y || third || series.length > 1 || isAggregated(asked) || asked.having.length) return undefined;
  const figures = [x, y, ...series, ...(label ? [label] : [])].map(({ field }) => columnFigure(field));
  return { ...rowsOf(asked, scope), chart: 'scatter', figures };
}

/** Whether it asks how the values of one amount are spread. */
export function isHistogram(asked: Sketch, scope: Scope): boolean {
  const { amounts, others } = plainColumns(asked, scope);
  const summaries = asked.figures.filter(({ aggregate }) => aggregate);
  if (amounts.length !== 1 || summaries.some(({ of }) => of.kind !== 'rows')) return false;
  const isGroup = asked.groups.some(({ field }) => field === amounts[0]?.field);
  if (isGroup) return !asked.figures.some(({ of, aggregate }) => !aggregate && of.kind !== 'column');
  return asked.chart === 'histogram'
    ? !others.some((ref) => ref !== scope.lexicon.label(scope.table))
    : Boolean(asked.related ?? asked.pictured) && (summaries.length > 0 || !others.length) && !asked.sides;
}

export function histogram(asked: Sketch, scope: Scope): Outcome<Reading> {
  const {
    amounts: [ref],
    others,
  } = plainColumns(asked, scope);
  if (!ref || asked.having.length) return undefined;
  const { width = 0, count } = asked.bands ?? {};
  const range = Number(ref.profile?.max) - Number(ref.profile?.min);
  const band = range / width <= MOST_BANDS ? width : naturalBand(ref, count ?? (width || undefined));
  const series = others.filter((other) => other !== scope.lexicon.label(scope.table)).map(({ field }) => ({ field }));
  const reading: Reading = {
    ...rowsOf(asked, scope),
    chart: 'column',
    figures: [ROW_COUNT],
    groups: [{ field: ref.field, band }, ...series],
  };
  // "Employees by salary" may be a list in that order.
  return guessed(reading, !asked.pictured && !isAggregated(asked) && 'loose wording');
}
