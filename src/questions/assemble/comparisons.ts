import { isMeasure, isNumber, type Ref } from '../lexicon';
import { ROW_COUNT, same, type Aggregate, type Operator, type Quantity } from '../reading';
import type { Operation } from '../words/phrases';
import {
  AGGREGATE_WORDS,
  GROUP_MARKS,
  isOperation,
  MISFIT,
  refOf,
  takeNot,
  type Draft,
  type Item,
  type ItemOf,
} from './draft';

const COMPARISONS: Operation[] = ['>', '<', '>=', '<=', '='];
const OPPOSITES: Record<Operator, Operator> = { '>': '<=', '<': '>=', '>=': '<', '<=': '>', '=': '<>', '<>': '=' };

function exactValue({ value, percent }: ItemOf<'number'>, of: Quantity, draft: Draft): string {
  const unit = of.kind === 'column' ? draft.lexicon.ref(of.field).meaning.unit : undefined;
  if (percent && unit?.kind !== 'percent') throw MISFIT;
  return unit?.kind === 'percent' && !unit.whole && (percent || Number(value) > 1)
    ? String(+(Number(value) / 100).toPrecision(12))
    : value;
}

/** "Staff over 50" are old, not paid over 50. A number that every row is far from is not about the main amount. */
function unnamedAmount(draft: Draft, { value }: ItemOf<'number'>): Quantity {
  const measures = draft.lexicon.columnsOf(draft.table).filter(isMeasure);
  const isNear = ({ profile }: Ref) =>
    Number(value) >= Number(profile?.min) / 3 && Number(value) <= Number(profile?.max) * 3;
  const age = measures.find((ref) => ref.words.join() === 'age' && isNear(ref));
  const [main] = draft.lexicon.amounts(draft.table);
  if (age && (!main || !isNear(main) || draft.fork())) return { kind: 'column', field: age.field };
  if (main && !draft.lexicon.ledger(draft.table) && !isNear(main) && measures.some(isNear)) throw MISFIT;
  return draft.amount();
}

/** Adds tests of whatever the numbers from `first` to `last` are about: a column, a total, or a count of rows. */
function compare(draft: Draft, first: Item, last: Item, tests: [Operator, ItemOf<'number'>][]): void {
  const not = takeNot(draft, first);
  const [before, next] = [draft.beside(first, -1), draft.beside(last, 1)];
  const numeric = (item: Item | undefined): Quantity | undefined =>
    draft.quantityOf(item) ??
    (item?.kind === 'column' && isNumber(item.ref) && !(item.loosely && item.ref.meaning.role === 'identifier')
      ? { kind: 'column', field: refOf(item)!.field }
      : undefined);
  const follows = next?.glued || next?.lead === 'of';
  const counts =
    (draft.isOwnRows(next) && follows) ||
    (draft.isOwnRows(before) && isOperation(draft.beside(before!, -1), 'count') && draft.items.indexOf(before!) > 1);
  const named = counts ? undefined : [follows ? next : undefined, before].find(numeric);
  if (named && refOf(named) && refOf(named) === refOf(before) && named !== before) draft.take(before);
  const word = named && named === before ? draft.beside(named, -1) : undefined;
  const aggregate =
    isOperation(word, ...AGGREGATE_WORDS) && draft.items.indexOf(word!) > 0
      ? ((word as ItemOf<'operation'>).operation as Aggregate)
      : undefined;
  const of: Quantity = counts ? { kind: 'rows' } : (numeric(named) ?? unnamedAmount(draft, tests[0]![1]));

  // "Customers who spent over 100" is about each customer's total, if customers repeat.
  const subject = draft.items
    .slice(0, draft.items.indexOf(first))
    .find((item) => (item.kind === 'column' && !isMeasure(item.ref)) || item.kind === 'rows');
  const repeats =
    subject?.kind === 'column'
      ? subject.ref.meaning.role === 'category' &&
        !draft.items.some((item) => draft.isOwnRows(item) && item !== subject)
      : subject?.kind === 'rows' && !draft.isOwnRows(subject);
  const ownSum =
    of.kind === 'flow' ||
    (of.kind === 'column' &&
      draft.lexicon.ref(of.field).table === draft.table &&
      draft.lexicon.ref(of.field).meaning.combine === 'sum');
  const mayTotal = !aggregate && repeats && ownSum && !draft.find(...GROUP_MARKS);
  const totalled = mayTotal && !draft.fork();
  if (mayTotal && !totalled) draft.cost += 0.4;
  for (const [given, number] of tests) {
    const [operator, value] = [not ? OPPOSITES[given] : given, exactValue(number, of, draft)];
    if (not && tests.length > 1) throw MISFIT;
    if (counts || aggregate || totalled)
      draft.reading.having.push({
        figure: counts ? ROW_COUNT : { of, aggregate: aggregate ?? 'sum' },
        operator,
        value,
      });
    else draft.reading.conditions.push({ kind: 'compare', of, operator, value });
  }
  const from = draft.items.indexOf(first);
  draft.take(...draft.items.slice(from, draft.items.indexOf(last) + 1));
  if (counts) draft.take(...(draft.isOwnRows(next) && follows ? [next] : [draft.beside(before!, -1), before]));
  // The thing measured may also be what is asked for, as in "payments over 500" and "total sales over 100".
  const isAsked =
    named && !aggregate && (named.kind === 'flow' || (named === before && isOperation(word, ...AGGREGATE_WORDS)));
  if (named && !isAsked)
    draft.take(named, aggregate || (isOperation(word, 'count') && draft.items.indexOf(word!) > 0) ? word : undefined);
}

/** Takes the tests of numbers: "over 50", "between 10 and 20", "above average". */
export function takeComparisons(draft: Draft): void {
  // In "20 days of holiday", the days are what is counted, not periods.
  for (const number of draft.all('number')) {
    const [before, unit, next] = [-2, 1, 2].map((distance) => draft.beside(number, distance));
    if (unit?.kind !== 'unit' || !unit.glued || !isOperation(draft.beside(number, -1), ...COMPARISONS)) continue;
    if (!draft.quantityOf(next) && !draft.quantityOf(before)) throw MISFIT;
    draft.take(unit);
  }
  for (const item of draft.all('operation')) {
    const [next, second, third] = [1, 2, 3].map((distance) => draft.beside(item, distance));
    if (item.operation === 'between' && next?.kind === 'number') {
      const high = isOperation(second, 'and') ? third : second;
      if (high?.kind === 'number')
        compare(draft, item, high, [
          ['>=', next],
          ['<=', high],
        ]);
    }
    if (!COMPARISONS.includes(item.operation)) continue;
    const operator = item.operation as Operator;
    const of = draft.quantityOf(draft.beside(item, -1));
    if (next?.kind === 'number') compare(draft, item, next, [[operator, next]]);
    else if (
      of &&
      isOperation(next, 'avg', 'median') &&
      (!draft.quantityOf(second) || same(draft.quantityOf(second), of))
    ) {
      draft.reading.conditions.push({
        kind: 'against',
        of,
        operator,
        other: { of, aggregate: isOperation(next, 'avg') ? 'avg' : 'median' },
      });
      draft.take(draft.beside(item, -1), item, next, draft.quantityOf(second) && second);
    } else if (of && draft.quantityOf(next) && operator !== '=') {
      draft.reading.conditions.push({ kind: 'against', of, operator, other: { of: draft.quantityOf(next)! } });
      draft.take(draft.beside(item, -1), item, next);
    }
  }
  for (const number of draft.all('number')) {
    const [before, next, second] = [-1, 1, 2].map((distance) => draft.beside(number, distance));
    const suffix = [next, second].find((item) => isOperation(item, 'orMore', 'orLess'));
    const ranks = [before, next].some((item) =>
      isOperation(item, 'top', 'bottom', 'most', 'least', 'latest', 'earliest', 'common', 'rare'),
    );
    const named = [before, next?.glued ? next : undefined].some((item) => refOf(item) && isNumber(refOf(item)!));
    draft.take(suffix);
    if (suffix) compare(draft, number, number, [[isOperation(suffix, 'orMore') ? '>=' : '<=', number]]);
    else if (named && !ranks && !draft.find('histogram') && !/^(in|for|during|with)$/.test(number.lead))
      compare(draft, number, number, [['=', number]]);
  }
}
