import { categoriesOf, mainFigure } from '../defaults';
import { isMeasure, isTime } from '../lexicon';
import { columnFigure, ROW_COUNT, type Aggregate, type Figure } from '../reading';
import type { Operation } from '../words/phrases';
import { AGGREGATE_WORDS, GROUP_MARKS, isOperation, MISFIT, refOf, type Draft, type Item, type ItemOf } from './draft';
import { namedFigure } from './figures';

const DESCENDING: Operation[] = ['most', 'top', 'common', 'latest'];
const RANKS: Operation[] = [...DESCENDING, 'least', 'bottom', 'rare', 'earliest'];

const isThing = (draft: Draft, item: Item | undefined) =>
  item?.kind === 'rows' || item?.kind === 'unit' || (item?.kind === 'column' && !draft.quantityOf(item));

function takeLimit(draft: Draft, word: Item): number | undefined {
  const number = [draft.beside(word, 1), draft.beside(word, -1), ...draft.all('number')].find(
    (item) => item?.kind === 'number',
  );
  if (number?.kind !== 'number') return undefined;
  if (!/^[1-9]\d*$/.test(number.value) || number.percent) throw MISFIT;
  draft.take(number);
  return Number(number.value);
}

/** The figure that starts at an item: "revenue", "average price", "number of orders", "orders". */
function figureFrom(
  draft: Draft,
  start: Item | undefined,
  countsRows: boolean,
): { figure: Figure; items: Item[] } | undefined {
  if (!start) return undefined;
  const next = draft.beside(start, 1);
  const [own, following] = [draft.quantityOf(start), draft.quantityOf(next)];
  if (own) return { figure: { of: own }, items: [start] };
  if (following && isOperation(start, ...AGGREGATE_WORDS))
    return {
      figure: namedFigure(following, (start as ItemOf<'operation'>).operation as Aggregate, draft),
      items: [start, next!],
    };
  if (isOperation(start, 'count') && following) return { figure: { of: following }, items: [start, next!] };
  if (isOperation(start, 'count') && draft.isOwnRows(next)) return { figure: ROW_COUNT, items: [start, next!] };
  const counted = isOperation(start, 'count') ? next : start;
  const ref = refOf(isOperation(counted, 'distinct') ? draft.beside(counted!, 1) : counted);
  if (!countsRows) return undefined;
  if (draft.isOwnRows(start)) return { figure: ROW_COUNT, items: [start] };
  if (!ref || ref.table !== draft.table)
    return isOperation(start, 'count') && !next ? { figure: ROW_COUNT, items: [start] } : undefined;
  if (start.kind === 'column' && !start.plural) throw MISFIT;
  const items = draft.items.slice(
    draft.items.indexOf(start),
    draft.items.findLastIndex((item) => refOf(item) === ref) + 1,
  );
  return { figure: ref.meaning.role === 'category' ? columnFigure(ref.field, 'distinct') : ROW_COUNT, items };
}

/** "The first order" and "the latest balance" go by time. */
function rankByTime(draft: Draft, word: ItemOf<'operation'>, limit: number | undefined): void {
  const descending = word.operation === 'latest';
  const named = draft.all('column').find(({ ref }) => isTime(ref));
  const time = named?.ref ?? draft.time();
  const next = draft.beside(word, 1);
  const others = draft
    .all('column')
    .filter((item) => item !== named && !isOperation(draft.beside(item, -1), ...GROUP_MARKS));
  const asksWhen = draft.takeAll('when') || (named && named === next && !draft.find('which', 'who'));
  if (asksWhen && !limit && !others.length) {
    draft.reading.figures.push(columnFigure(time.field, descending ? 'max' : 'min'));
    for (const { flow } of draft.all('flow')) draft.reading.conditions.push({ kind: 'flow', flow });
    draft.take(named, ...draft.all('flow'));
  } else if (descending && !limit && refOf(next)?.meaning.combine === 'latest') {
    draft.reading.figures.push(columnFigure(refOf(next)!.field, 'latest'));
    draft.take(next);
  } else {
    Object.assign(draft.reading, { order: { by: columnFigure(time.field), descending }, limit: limit ?? 1 });
    draft.take(named);
  }
  draft.take(word);
}

/** "Highest price" with nothing to rank is a maximum. */
function isExtreme(draft: Draft, word: ItemOf<'operation'>): boolean {
  if (!isOperation(word, 'most', 'least') || draft.all('number').length || draft.find('which', 'who', 'when', 'where'))
    return false;
  if (
    draft.items.filter((item) => isOperation(item, 'most', 'least', ...AGGREGATE_WORDS)).length > 1 &&
    isOperation(draft.beside(word, 1), 'and', 'most', 'least')
  )
    return true;
  if (isOperation(draft.beside(word, -1), 'and') && isOperation(draft.beside(word, -2), 'most', 'least')) return true;
  const measure = draft.beside(word, 1);
  if (measure?.kind === 'flow' || !(draft.quantityOf(measure) ?? (refOf(measure) && isTime(refOf(measure)!))))
    return false;
  const subject = draft.beside(measure!, 1);
  const isGrouped = (item: Item) =>
    draft.items.slice(0, draft.items.indexOf(item)).some((other) => isOperation(other, ...GROUP_MARKS));
  const before = draft.items.slice(0, draft.items.indexOf(word));
  const asked = before.some(
    (item) =>
      (isThing(draft, item) || item.kind === 'column') &&
      !isGrouped(item) &&
      !isOperation(draft.beside(item, -1), 'most', 'least', ...AGGREGATE_WORDS),
  );
  return !asked && !(subject?.glued && isThing(draft, subject));
}

/** Takes "top 5", "the most" and "the latest", with what they rank by. */
export function takeRanking(draft: Draft): void {
  const words = draft.all('operation').filter((item) => RANKS.includes(item.operation) && !isExtreme(draft, item));
  const word = words.at(-1);
  if (!word) return;
  // "The top 3 with the highest price" says one thing twice.
  if (words.length > 2 || (words.length === 2 && !isOperation(words[0], 'top'))) throw MISFIT;
  const limit = takeLimit(draft, words[0]!);
  if (words.length === 2) draft.take(words[0]);
  if (isOperation(word, 'latest', 'earliest')) return rankByTime(draft, word, limit);

  const next = draft.beside(word, 1);
  const hasSubject = draft.items
    .slice(0, draft.items.indexOf(word))
    .some(
      (item) =>
        isThing(draft, item) ||
        (isOperation(item, 'who', 'where', 'when') && !(next?.kind === 'column' && !next.plural)),
    );
  const by = draft.items
    .slice(draft.items.indexOf(word))
    .filter((item) => isOperation(item, 'by'))
    .map((item) => ({
      item,
      found: figureFrom(
        draft,
        draft.beside(item, 1),
        !isThing(draft, draft.beside(item, 1)) || draft.isOwnRows(draft.beside(item, 1)),
      ),
    }))
    .find(({ found }) => found);
  const stated = draft.items.map((item) => figureFrom(draft, item, false)).find(Boolean);
  const counts = isOperation(word, 'common', 'rare') ? { figure: ROW_COUNT, items: [] } : undefined;
  const found =
    counts ??
    (draft.quantityOf(next) && by
      ? undefined
      : figureFrom(
          draft,
          next,
          hasSubject && isOperation(word, 'most', 'least') && (next?.kind !== 'rows' || next.glued),
        )) ??
    by?.found ??
    stated;
  // In "which grade has the most pupils", the number names groups.
  if (
    found &&
    found === stated &&
    isOperation(word, 'most', 'least') &&
    draft.isOwnRows(next) &&
    isOperation(draft.beside(found.items[0]!, -1), 'which')
  )
    throw MISFIT;
  if (found === by?.found) draft.take(by?.item);
  // The biggest department is the one with the most people.
  const bySize =
    isOperation(word, 'most', 'least') &&
    (!refOf(next) || refOf(next)!.meaning.role === 'category') &&
    mainFigure(draft.table, draft.lexicon) === ROW_COUNT &&
    draft.all('column').some(({ ref }) => ref.meaning.role === 'category');
  const figure =
    found?.figure ??
    (bySize &&
    !draft.lexicon
      .columnsOf(draft.table)
      .some((ref) => isMeasure(ref) && /size|area|population|capacity/.test(ref.words.join()))
      ? ROW_COUNT
      : { of: draft.amount() });
  // "What did I spend most on?" asks for a kind of spending, not for one payment.
  const [payee, ...kinds] = categoriesOf(draft.table, draft.lexicon);
  const kind = kinds.find(({ words }) => words.includes('category')) ?? payee;
  if (
    kind &&
    draft.beside(word, -1)?.kind === 'flow' &&
    !hasSubject &&
    !draft.items.some((item) => isThing(draft, item))
  )
    draft.items.push({ kind: 'column', ref: kind, lead: '', glued: false });
  const plural = next?.kind === 'column' && next.plural && !draft.quantityOf(next);
  draft.take(word, ...(found?.items ?? []));
  draft.reading.order = { by: figure, descending: DESCENDING.includes(word.operation) };
  draft.reading.limit = limit ?? (plural && isOperation(word, 'top', 'bottom', 'common') ? 10 : 1);
}

/** Takes "sorted by price, highest first". */
export function takeSort(draft: Draft): void {
  const word = draft.find('sort') ?? draft.find('ascending', 'descending');
  if (!word) return;
  const [descending, ascending] = [Boolean(draft.find('descending')), Boolean(draft.find('ascending'))];
  if (descending && ascending) throw MISFIT;
  const mark = draft.items.slice(draft.items.indexOf(word) + 2).find((item) => isOperation(item, 'by'));
  const after = draft.items
    .slice(draft.items.indexOf(mark && isOperation(word, 'sort') ? mark : word) + 1)
    .filter((item) => !isOperation(item, 'sort', 'ascending', 'descending', 'by', 'bar'));
  const found =
    figureFrom(draft, after[0], isOperation(after[0], 'count')) ??
    (refOf(after[0]) && { figure: columnFigure(refOf(after[0])!.field), items: [after[0]!] });
  const by = found && draft.beside(found.items[0]!, -1);
  draft.takeAll('sort', 'ascending', 'descending');
  if (draft.reading.order) throw MISFIT;
  // With nothing to sort by, "order" is more likely a noun.
  if (!found && !descending && !ascending) draft.cost += 1.5;
  draft.sort = { by: found?.figure, descending: descending || (!ascending && found?.figure.aggregate !== undefined) };
  // It is also a column of the answer, unless the question asks for others.
  if (
    found &&
    draft.items.some((item) => !found.items.includes(item) && (item.kind === 'column' || item.kind === 'rows'))
  )
    draft.take(...found.items, isOperation(by, 'by') ? by : undefined);
  if (found?.figure.aggregate && !found.items.some((item) => draft.items.includes(item)))
    draft.reading.figures.push(found.figure);
}
