import { singular, wordsOf } from '../../text/words';
import { naturalFigure } from '../defaults';
import { guessed, type Outcome } from '../guesses';
import { isDate, isMeasure, isPay, type Ref } from '../lexicon';
import { ROW_COUNT, type Condition, type Figure, type Grouping, type Quantity, type TimeUnit } from '../reading';
import { revenueOf } from '../words/business-terms';
import type { Scope } from './rule';

/** Things that are money in, whatever the question calls them. */
const INCOME = /salary|wage|payroll|pension|dividend|refund|income|interest/i;
const MOST_OFFERED = 3;

export const refOf = (of: Quantity | undefined, { lexicon }: Scope) =>
  of?.kind === 'column' ? lexicon.ref(of.field) : undefined;
export const columnOf = ({ field }: { field: string }): Quantity => ({ kind: 'column', field });

/** The time column for a question that names none. With several, the choice is a guess. */
export function impliedTime({ lexicon, table, cues }: Scope, needsDate: boolean): Outcome<Ref> {
  const [first, ...others] = lexicon.times(table).filter((ref) => !needsDate || isDate(ref));
  // Of one list at two times, "in March" more likely names a list than a date in it.
  if (
    first &&
    lexicon.tables.some(
      (one) => lexicon.shape(one, 'later') && (one === table || lexicon.shape(one, 'later')?.other.id === table.id),
    )
  )
    return guessed(first, 'loose wording');
  if (!first || !others.length) return first;
  return [
    guessed(first, {
      kind: cues?.ofState ? 'date of a state' : 'usual date',
      assumes: `the date is ${first.column.name}.`,
    }),
    ...others.slice(0, 2).map((ref) => guessed(ref, 'loose wording')),
  ];
}

/** A time column cut into units, if it can be. A column of years or months is so already. */
export function inUnits(ref: Ref, unit: TimeUnit): Grouping | undefined {
  if (isDate(ref)) return unit === 'hour' && ref.column.type === 'DATE' ? undefined : { field: ref.field, unit };
  const isYears = unit === 'year' && /^\d{2}(\d\d)?$/.test(ref.profile?.min ?? '');
  const isMonths = unit === 'month' && /^\d{4}-\d\d$/.test(ref.profile?.min ?? '');
  return isYears || isMonths || ref.words.includes(unit) ? { field: ref.field } : undefined;
}

/** Whether conditions pick out something that is usually money in. */
export const namesIncome = (conditions: Condition[]) =>
  conditions.some(
    (one) => !one.not && INCOME.test(one.kind === 'text' ? one.text : one.kind === 'values' ? one.values.join() : ''),
  );

/** What a table is plainly about, if one amount stands out: a ledger's spending, its revenue, or its only sum of money. */
export function mainAmount(scope: Scope, conditions: Condition[] = []): { of: Quantity; assumes?: string } | undefined {
  const { lexicon, table } = scope;
  if (lexicon.ledger(table)) {
    const side = conditions.find((one) => one.kind === 'flow')?.flow;
    const flow = side ?? (namesIncome(conditions) ? 'in' : 'out');
    return { of: { kind: 'flow', flow }, assumes: side ? undefined : `this is about money ${flow}.` };
  }
  const amounts = lexicon.amounts(table);
  const [only, second] = amounts;
  const revenue = revenueOf(scope);
  const name = refOf(revenue?.of, scope)?.column.name;
  if (revenue) return { of: revenue.of, assumes: name ? second && `it goes by ${name}.` : revenue.assumes };
  const isMoney =
    only?.meaning.unit?.kind === 'currency' || /amount|budget|cost|spend|expense|total/.test(only?.words.join() ?? '');
  return only && !second && isMoney && !isPay(only) ? { of: columnOf(only) } : undefined;
}

/** The amount for a question that names none. */
export function impliedAmount(scope: Scope, conditions: Condition[] = []): Outcome<Quantity> {
  const { lexicon, table } = scope;
  const main = mainAmount(scope, conditions);
  const others = [...new Set([...lexicon.amounts(table), ...lexicon.columnsOf(table).filter(isMeasure)])];
  return [
    main && guessed(main.of, { kind: 'main amount', assumes: main.assumes }),
    ...(lexicon.ledger(table) ? [] : others.slice(0, MOST_OFFERED)).map((ref) => guessed(columnOf(ref), 'some amount')),
  ];
}

/** One figure for many rows, where the question gives no aggregate. With `total`, its words lean to a sum. */
export function impliedAggregate(figure: Figure, scope: Scope, total = false): Outcome<Figure> {
  const { of } = figure;
  if (figure.aggregate) return figure;
  if (of.kind === 'rows') return ROW_COUNT;
  const ref = refOf(of, scope);
  const natural = naturalFigure(of, scope.lexicon);
  const sum: Figure = { of, aggregate: 'sum' };
  if (ref && !isMeasure(ref)) return undefined;
  // A heading in the plural, such as Bottles, is as likely to count things as to describe them.
  const isPlural = ref && wordsOf(ref.column.name).some((word) => word !== singular(word));
  if (ref && !ref.meaning.combine && !total && isPlural)
    return [guessed(sum, 'loose wording'), guessed(natural, 'loose wording')];
  if (ref && !ref.meaning.combine)
    return total
      ? [guessed(sum, 'open total'), guessed(natural, 'loose wording')]
      : [guessed(natural, 'open average'), guessed(sum, 'loose wording')];
  if (natural.aggregate === 'avg' && total && ref && isPay(ref)) return guessed(sum, 'implied total');
  if (natural.aggregate === 'avg') return guessed(natural, total ? 'loose wording' : 'implied average');
  return guessed(natural, 'implied total');
}

/** Whether a quantity's values make a total. */
export const isAdditive = (of: Quantity, { lexicon }: Scope) => naturalFigure(of, lexicon).aggregate === 'sum';

/** Whether a quantity is a place in a ranking, where the first has the lowest number. */
export const isPlace = (of: Quantity, scope: Scope) =>
  /\b(rank|ranking|position|pos|place)$/.test(refOf(of, scope)?.words.join(' ') ?? '');
