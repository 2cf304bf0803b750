import { naturalFigure } from '../defaults';
import type { Ref } from '../lexicon';
import { columnFigure, ROW_COUNT, same, type Figure } from '../reading';
import { isOperation, MISFIT, type Draft } from './draft';

/** Where an order has several lines, "orders" are not rows. Finds the word, and makes it a group where orders are ranked. */
export function takeParent(draft: Draft): Ref | undefined {
  const item = draft.all('rows').find(({ parent }) => parent);
  if (!item) return undefined;
  const before = draft.beside(item, -1);
  const isAverage = draft.find('avg') !== undefined;
  const earlier = draft.items.slice(0, draft.items.indexOf(item));
  const hasOther = earlier.some(
    (other) => other.kind === 'unit' || (other.kind === 'column' && !draft.quantityOf(other)),
  );
  const isRanked =
    !hasOther && !draft.find('count', 'who', 'when', 'where') && draft.find('most', 'least', 'top', 'bottom');
  if (isAverage && isOperation(before, 'per')) draft.take(before);
  else if (!isAverage && (isRanked || isOperation(before, 'by', 'each', 'per')))
    draft.replace(item, { kind: 'column', ref: item.parent! });
  return item.parent;
}

/** Counts orders rather than their lines, and averages over orders' totals. */
export function countParents({ reading, lexicon }: Draft, { field }: Ref): void {
  const counted = (figure: Figure) => (same(figure, ROW_COUNT) ? columnFigure(field, 'distinct') : figure);
  const adds = ({ of }: Figure) => naturalFigure(of, lexicon).aggregate === 'sum';
  // A test of one line's amount is no test of its order's.
  if (reading.conditions.some((one) => (one.kind === 'compare' || one.kind === 'against') && adds(one))) throw MISFIT;
  if (reading.figures.some((figure) => adds(figure) && figure.aggregate && figure.aggregate !== 'sum')) {
    if (reading.averagePer || reading.figures.some(({ aggregate }) => aggregate !== 'avg')) throw MISFIT;
    reading.figures = reading.figures.map(({ of }) => ({ of, aggregate: 'sum' }));
    reading.averagePer = { field };
  }
  // An order may be in several groups, whose counts then do not add up.
  if (reading.extra && reading.extra !== 'growth' && !reading.part && same(reading.figures[0], ROW_COUNT)) throw MISFIT;
  reading.figures = reading.figures.map(counted);
  reading.having = reading.having.map((one) => ({ ...one, figure: counted(one.figure) }));
  if (reading.order) reading.order.by = counted(reading.order.by);
}
