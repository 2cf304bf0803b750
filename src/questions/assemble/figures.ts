import { naturalFigure } from '../defaults';
import { hasFewValues, isMeasure, isNumber, isTime, isUnique } from '../lexicon';
import { columnFigure, ROW_COUNT, type Aggregate, type Figure, type Quantity } from '../reading';
import type { Operation } from '../words/phrases';
import { GROUP_MARKS, isOperation, MISFIT, refOf, type Draft, type Item, type ItemOf } from './draft';

const ARITHMETIC = { minus: '-', plus: '+', times: '*', over: '/' } as const;
const NAMED: Partial<Record<Operation, Aggregate>> = {
  sum: 'sum',
  avg: 'avg',
  median: 'median',
  most: 'max',
  least: 'min',
};

/** Folds "revenue minus cost" and "the ratio of clicks to views" into one item. */
export function takeArithmetic(draft: Draft): void {
  for (const word of draft.all('operation')) {
    const { operation } = word;
    const isPrefix = operation === 'difference' || operation === 'ratio';
    const operator = isPrefix
      ? ({ difference: '-', ratio: '/' } as const)[operation]
      : operation === 'per'
        ? '/'
        : ARITHMETIC[operation as 'minus'];
    const joint = isPrefix && isOperation(draft.beside(word, 2), 'and') ? draft.beside(word, 2) : undefined;
    const [left, right] = isPrefix
      ? [draft.beside(word, 1), draft.beside(word, joint ? 3 : 2)]
      : [draft.beside(word, -1), draft.beside(word, 1)];
    const [a, b] = [refOf(left), refOf(right)];
    if (!operator || !a || !b || !isMeasure(a) || !isMeasure(b) || draft.quantities.has(left!)) continue;
    if (operation === 'per' && b.meaning.combine !== 'sum') continue;
    draft.quantities.set(left!, { kind: 'arithmetic', operator, left: a.field, right: b.field, name: word.name });
    draft.take(word, joint, right);
  }
}

/** The average of a rate, such as cost per click, is the ratio of its totals. */
export function namedFigure(of: Quantity, aggregate: Aggregate, { lexicon }: Draft): Figure {
  const isRate = of.kind === 'arithmetic' && of.operator === '/';
  return aggregate === 'avg' && isRate ? naturalFigure(of, lexicon) : { of, aggregate };
}

function takeCount(draft: Draft, word: Item): void {
  const { figures } = draft.reading;
  const distinct = isOperation(draft.beside(word, 1), 'distinct') ? draft.beside(word, 1) : undefined;
  const next = draft.beside(word, distinct ? 2 : 1);
  const ref = refOf(next);
  draft.take(word);
  if (next?.kind === 'flow') {
    draft.reading.conditions.push({ kind: 'flow', flow: next.flow });
    figures.push(ROW_COUNT);
    return draft.take(next);
  }
  // "The number of votes" is the column itself.
  if (ref && isMeasure(ref) && !distinct) {
    draft.totals ||= ref.meaning.combine === 'sum';
    draft.counted.push(ref);
    return;
  }
  const isThing = ref && (distinct || !isTime(ref)) && (next!.glued || next!.lead === 'the' || next!.lead === 'of');
  const ofRows =
    !ref ||
    !isThing ||
    (ref.table === draft.table && !distinct && (ref === draft.lexicon.label(draft.table) || isUnique(ref)));
  if (next?.kind === 'rows' && !draft.isOwnRows(next)) throw MISFIT;
  if (!ofRows && ref.table !== draft.table && !distinct) throw MISFIT;
  const own = draft.beside(next ?? word, 1);
  // "How many order lines" and "car models" are the rows.
  figures.push(
    ofRows || (!distinct && draft.isOwnRows(own) && own!.glued) ? ROW_COUNT : columnFigure(ref.field, 'distinct'),
  );
  if (ofRows && distinct && draft.isOwnRows(next) && refOf(own) && own!.glued) {
    figures.splice(-1, 1, columnFigure(refOf(own)!.field, 'distinct'));
    draft.take(own);
  }
  draft.take(distinct, isThing || draft.isOwnRows(next) ? next : undefined);
}

/** Whether the total of a table's rows is their number. "Total sales" is money, and "total orders" may be. */
function totalsRows(draft: Draft): boolean {
  const amounts = draft.lexicon.amounts(draft.table);
  if (
    amounts.length &&
    /sale|expense|payment|revenue|cost|spend|donation|budget|income|profit|fee/i.test(draft.table.name)
  )
    return false;
  return (
    !amounts.some(({ meaning, words }) => meaning.unit?.kind === 'currency' || words.includes('amount')) || draft.fork()
  );
}

/** Takes each aggregate with the amounts that it applies to: "the lowest and highest price", "average age and weight". */
export function takeFigures(draft: Draft): void {
  for (const word of draft.all('operation').filter(({ operation }) => operation === 'count')) {
    const before = draft.beside(word, -1);
    // "Total count" is a count, and "average number of votes" an average.
    if (isOperation(before, 'sum') && !draft.quantityOf(draft.beside(word, 1))) draft.take(before);
    takeCount(draft, word);
  }
  const isNamed = (item: Item | undefined) => item?.kind === 'operation' && item.operation in NAMED;
  for (let first; (first = draft.items.find(isNamed));) {
    const words: Item[] = [];
    const amounts: Item[] = [];
    const skipped: Item[] = [];
    let at = draft.items.indexOf(first);
    for (; isNamed(draft.items[at]) || isOperation(draft.items[at], 'and'); at++)
      (isNamed(draft.items[at]) ? words : skipped).push(draft.items[at]!);
    const extremes = words.every((word) => isOperation(word, 'most', 'least'));
    const quantityOf = (item: Item | undefined): Quantity | undefined =>
      draft.quantityOf(item) ??
      (extremes && refOf(item) && (isTime(refOf(item)!) || isNumber(refOf(item)!))
        ? { kind: 'column', field: refOf(item)!.field }
        : undefined);
    if (draft.isOwnRows(draft.items[at]) && quantityOf(draft.items[at + 1])) at++;
    const continues = (i: number) =>
      isOperation(draft.items[i], 'and') &&
      quantityOf(draft.items[i + 1]) &&
      !(
        refOf(draft.items[i + 1]) &&
        hasFewValues(refOf(draft.items[i + 1])!) &&
        (draft.find('relate') ?? !draft.find(...GROUP_MARKS))
      );
    for (
      ;
      (quantityOf(draft.items[at]) &&
        (!amounts.length || !draft.items[at]!.lead || isOperation(draft.items[at - 1], 'and'))) ||
      (amounts.length && continues(at));
      at++
    )
      if (quantityOf(draft.items[at])) amounts.push(draft.items[at]!);
    // The amount may come first, or stand apart: "gross, averaged", "on average, what did each earn".
    const loose = draft.items.filter(
      (item) => draft.quantityOf(item) && !isOperation(draft.beside(item, -1), ...GROUP_MARKS),
    );
    if (!amounts.length)
      amounts.push(...(draft.quantityOf(draft.beside(first, -1)) ? [draft.beside(first, -1)!] : loose.slice(0, 1)));
    const quantities = amounts.map((item) => quantityOf(item)!);
    const following = draft.items[at];
    draft.take(...words, ...skipped, ...amounts);
    if (!quantities.length && draft.reading.figures.length && words.every((word) => isOperation(word, 'sum'))) continue;
    if (!quantities.length && draft.isOwnRows(following) && isOperation(first, 'sum') && totalsRows(draft))
      draft.reading.figures.push(ROW_COUNT);
    else if (!quantities.length && following?.kind === 'column' && following.glued) throw MISFIT;
    else if (!quantities.length) quantities.push(draft.amount());
    if (!skipped.length && words.length === 2 && isOperation(words[1], 'sum')) words.pop();
    for (const of of quantities)
      for (const word of words)
        draft.reading.figures.push(namedFigure(of, NAMED[(word as ItemOf<'operation'>).operation]!, draft));
  }
}
