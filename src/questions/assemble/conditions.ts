import { isDate, isMeasure, isNumber, isTime, type Ref } from '../lexicon';
import { ROW_COUNT, same, type Aggregate, type Operator, type Period, type Quantity } from '../reading';
import type { Operation } from '../words/phrases';
import { AGGREGATE_WORDS, GROUP_MARKS, isOperation, MISFIT, refOf, type Draft, type Item, type ItemOf } from './draft';

const COMPARISONS: Operation[] = ['>', '<', '>=', '<=', '='];
const OPPOSITES: Record<Operator, Operator> = { '>': '<=', '<': '>=', '>=': '<', '<=': '>', '=': '<>', '<>': '=' };

/** Takes a "not" that stands just before an item, or before the rows that it describes. */
function takeNot(draft: Draft, item: Item): boolean {
  const [before, earlier] = [draft.beside(item, -1), draft.beside(item, -2)];
  const not = isOperation(before, 'not')
    ? before
    : draft.isOwnRows(before) && isOperation(earlier, 'not')
      ? earlier
      : undefined;
  draft.take(not);
  return not !== undefined;
}

/** Takes the column's own name where it stands beside its value: "status is paid", "the North region". */
function takeName(draft: Draft, first: Item, last: Item, ref: Ref): void {
  const [before, next] = [draft.beside(first, -1), draft.beside(last, 1)];
  const asked = isOperation(before && draft.beside(before, -1), 'which', 'each', 'by', 'count', 'distinct');
  if (refOf(before) === ref && !asked) draft.take(before);
  else if (refOf(next) === ref && (next!.glued || /^(their|its|as)$/.test(next!.lead))) draft.take(next);
}

/** Whether values that are listed together are wanted side by side, and not as one total. */
const areCompared = (draft: Draft, joints: Item[]) =>
  !joints.some((joint) => isOperation(joint, 'or')) &&
  Boolean(draft.find('versus', 'difference', 'chart', 'scatter', 'by', 'each') ?? !draft.find('sum'));

function groupBy(draft: Draft, item: Item, ref: Ref): void {
  draft.items.splice(draft.items.indexOf(item), 0, { kind: 'operation', operation: 'by', lead: '', glued: false });
  draft.replace(item, { kind: 'column', ref });
}

/** In "at Freshco and Aldi", a row has one or the other. */
function takeAlternatives(draft: Draft): void {
  for (const found of draft.all('text').filter(({ ref }) => ref)) {
    const ref = found.ref!;
    const isName = (item?: Item) => (item?.kind === 'text' || item?.kind === 'value') && item.ref === ref;
    const isJoint = (item?: Item) =>
      isOperation(item, 'and', 'or', 'versus') && isName(draft.beside(item!, -1)) && isName(draft.beside(item!, 1));
    let [start, end] = [draft.items.indexOf(found), draft.items.indexOf(found)];
    if (start < 0) continue;
    while (isName(draft.items[start - 1]) || isJoint(draft.items[start - 1])) start--;
    while (isName(draft.items[end + 1]) || isJoint(draft.items[end + 1])) end++;
    const run = draft.items.slice(start, end + 1);
    const joints = run.filter(isJoint);
    if (!joints.length) continue;
    const [text, ...or] = run.flatMap((item) =>
      item.kind === 'value' ? item.values : item.kind === 'text' ? item.text : [],
    );
    const not = takeNot(draft, run[0]!);
    const where = run.some((item) => item.kind === 'text' && item.where === 'word') ? 'word' : 'contains';
    draft.reading.conditions.push({ kind: 'text', field: ref.field, text: text!, or, where, not });
    const compared = !not && areCompared(draft, joints);
    draft.take(...run.slice(1).filter((item) => !isOperation(item, 'versus')));
    if (compared) groupBy(draft, run[0]!, ref);
    else draft.take(run[0]);
  }
}

function takeValues(draft: Draft): void {
  for (let first; (first = draft.all('value')[0]);) {
    const { ref } = first;
    const run = [first];
    const joints: Item[] = [];
    for (let last = first; ;) {
      const joint = isOperation(draft.beside(last, 1), 'and', 'or', 'versus') ? draft.beside(last, 1) : undefined;
      const next = draft.beside(last, joint ? 2 : 1);
      if (next?.kind !== 'value' || next.ref !== ref || !next.payee !== !first.payee) break;
      run.push((last = next));
      joints.push(...(joint ? [joint] : []));
    }
    draft.take(isOperation(draft.beside(first, -1), '=') ? draft.beside(first, -1) : undefined);
    let not = takeNot(draft, first);
    takeName(draft, first, run.at(-1)!, ref);
    not ||= takeNot(draft, first);
    if (draft.reading.conditions.some((other) => other.kind === 'values' && other.field === ref.field)) throw MISFIT;
    draft.reading.conditions.push({
      kind: 'values',
      field: ref.field,
      values: run.flatMap(({ values }) => values),
      not,
      payee: first.payee,
    });

    const counted = isOperation(draft.beside(first, -1), 'count') && first.plural;
    const quantity = draft.lexicon.quantity(draft.table);
    const compared = run.length > 1 && !not && areCompared(draft, joints);
    draft.take(...run.slice(1), ...joints.filter((joint) => !isOperation(joint, 'versus')));
    // "How many chairs" counts units, and "North against South" wants a row for each.
    if (counted && quantity && !draft.isOwnRows(draft.beside(first, 1)))
      draft.replace(first, { kind: 'column', ref: quantity });
    else if (compared) groupBy(draft, first, ref);
    else {
      // In "price of pear harvests", the harvests now follow "of".
      const next = draft.beside(first, 1);
      if (next?.kind === 'rows' && next.glued)
        draft.items[draft.items.indexOf(next)] = { ...next, lead: first.lead, glued: first.glued };
      draft.take(first);
    }
  }
}

function takeTexts(draft: Draft): void {
  for (const item of draft.all('text')) {
    const not = takeNot(draft, item);
    const [before, next] = [draft.beside(item, -1), draft.beside(item, 1)];
    const ref =
      item.ref ??
      (/^(in|their|its)$/.test(next?.lead ?? '') ? refOf(next) : undefined) ??
      refOf(before) ??
      draft.lexicon.ledger(draft.table)?.payee ??
      draft.lexicon.label(draft.table);
    if (ref?.column.type !== 'VARCHAR') throw MISFIT;
    takeName(draft, item, item, ref);
    draft.reading.conditions.push({ kind: 'text', field: ref.field, text: item.text, where: item.where, not });
    draft.take(item);
  }
  for (const item of draft.items.filter((one) => isOperation(one, 'empty'))) {
    const not = takeNot(draft, item);
    const named = [draft.beside(item, 1), draft.beside(item, -1)].find(refOf);
    if (!named) throw MISFIT;
    draft.reading.conditions.push({ kind: 'empty', field: refOf(named)!.field, not });
    draft.take(item, named);
  }
}

/** "Remote staff" are those for whom it is yes, and "orders with a coupon" those that have one. */
function takePresence(draft: Draft): void {
  const counts = draft.find('count', 'share') ?? draft.all('rows')[0];
  // So are "billable hours".
  const describesAmount = (item: ItemOf<'column'>) =>
    item.ref.meaning.role === 'flag' && draft.beside(item, 1)?.glued && draft.quantityOf(draft.beside(item, 1));
  for (const item of draft.all('column').filter((one) => counts ?? describesAmount(one))) {
    const { field, meaning, profile } = item.ref;
    const before = draft.beside(item, -1);
    const isAsked =
      isOperation(before, ...GROUP_MARKS, 'distinct', 'and', 'which') ||
      isOperation(draft.beside(item, 1), ...GROUP_MARKS, 'and');
    const yes = meaning.role === 'flag' ? profile?.common.find(([value]) => /^(y|t)/i.test(value))?.[0] : undefined;
    const isHad =
      !isMeasure(item.ref) && Boolean(profile?.nulls) && (/^(a|an|any)$/.test(item.lead) || isOperation(before, 'not'));
    if (isAsked || (!yes && !isHad) || draft.find('chart', 'bar', 'versus', 'relate')) continue;
    const not = takeNot(draft, item);
    draft.reading.conditions.push(
      yes ? { kind: 'values', field, values: [yes], not } : { kind: 'empty', field, not: !not },
    );
    draft.take(item);
  }
}

function takePeriods(draft: Draft): void {
  const items = draft.all('period');
  const [first] = items;
  if (!first) return;
  const not = takeNot(draft, first);
  const named = [draft.beside(first, -1), draft.beside(first, -2)].find((item) => refOf(item) && isTime(refOf(item)!));
  const periods = items.map(({ period }) => period);
  const ref = refOf(named) ?? draft.time(periods.some(({ years }) => !years));
  if (!isDate(ref) && (!isNumber(ref) || periods.some(({ years }) => !years))) throw MISFIT;
  if (named && !isOperation(draft.beside(named, -1), ...GROUP_MARKS)) draft.take(named);
  draft.reading.conditions.push({ kind: 'periods', field: ref.field, periods, not });
  const either = items.some((item) => isOperation(draft.beside(item, -1), 'or'));
  for (const item of items.slice(1))
    if (isOperation(draft.beside(item, -1), 'and', 'or')) draft.take(draft.beside(item, -1));
  draft.take(...items.slice(1));
  const [{ unit }] = periods as [Period];
  if (items.length === 1 || not || either) return draft.take(first);
  if (!unit || periods.some((period) => period.unit !== unit)) throw MISFIT;
  draft.replace(first, isDate(ref) ? { kind: 'unit', unit, adjective: false } : { kind: 'column', ref });
  draft.items.push({ kind: 'operation', operation: 'by', lead: '', glued: false });
}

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

function takeComparisons(draft: Draft): void {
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

/** Takes everything that says which rows count. */
export function takeConditions(draft: Draft): void {
  takePeriods(draft);
  takeAlternatives(draft);
  takeTexts(draft);
  takeValues(draft);
  takeComparisons(draft);
  takePresence(draft);
}
