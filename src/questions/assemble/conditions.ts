import { isDate, isMeasure, isNumber, isTime, type Ref } from '../lexicon';
import type { Period } from '../reading';
import { takeComparisons } from './comparisons';
import { GROUP_MARKS, isOperation, MISFIT, refOf, takeNot, type Draft, type Item, type ItemOf } from './draft';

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

/** Takes everything that says which rows count. */
export function takeConditions(draft: Draft): void {
  takePeriods(draft);
  takeAlternatives(draft);
  takeTexts(draft);
  takeValues(draft);
  takeComparisons(draft);
  takePresence(draft);
}
