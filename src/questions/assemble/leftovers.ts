import type { Chart } from '../../catalog/chart';
import { naturalUnit } from '../defaults';
import { hasFewValues, isDate, isTime, type Ref } from '../lexicon';
import { same, TIME_UNITS, type Grouping, type Quantity } from '../reading';
import { GROUP_MARKS, isOperation, MISFIT, refOf, type Draft, type Item } from './draft';

/** A column of the question that no step has accounted for. */
export interface Loose {
  item: Item;
  ref?: Ref;
  quantity?: Quantity;
  /** Whether "by", "each" or "per" puts it among the groups. */
  marked: boolean;
  /** Whether the mark is "each" or "per". */
  each: boolean;
}

/** The words that say what kind of answer is wanted. */
export interface Hints {
  chart?: Chart['kind'];
  pictured: boolean;
  compares: boolean;
  relates: boolean;
  grouped: boolean;
  distinct: boolean;
  /** Whether the table's own rows are spoken of. */
  rows: boolean;
}

export function takeLoose(draft: Draft): Loose[] {
  const loose: Loose[] = [];
  let mark: Item | undefined;
  for (const item of draft.items) {
    if (isOperation(item, ...GROUP_MARKS)) mark = item;
    else if (item.kind === 'column' || item.kind === 'flow') {
      const [ref, quantity] = [refOf(item), draft.quantityOf(item)];
      // A mark runs on through "and" only to other categories.
      const direct =
        isOperation(draft.beside(item, -1), ...GROUP_MARKS, 'distinct') || draft.beside(item, -1)?.kind === 'rows';
      // In "break down revenue by region", the first mark says only that groups will follow.
      const announces =
        quantity &&
        isOperation(mark, 'by') &&
        isOperation(draft.beside(item, 1), 'by') &&
        draft.items.indexOf(mark!) === 0;
      // "Gender split" and "region wise" put the mark last.
      const trails = !quantity && isOperation(draft.beside(item, 1), 'by') && !draft.beside(item, 2);
      const marked =
        trails ||
        (mark !== undefined &&
          !announces &&
          (direct || !quantity || (ref !== undefined && hasFewValues(ref) && ref.meaning.combine !== 'sum')));
      const earlier = loose.find((other) => other.ref === ref && same(other.quantity, quantity));
      if (earlier) earlier.marked ||= marked;
      else loose.push({ item, ref, quantity, marked, each: marked && !trails && !isOperation(mark, 'by') });
    } else if (!isOperation(item, 'and', 'distinct') && item.kind !== 'rows') mark = undefined;
  }
  draft.take(...draft.all('column'), ...draft.all('flow'));
  return loose;
}

export function takeHints(draft: Draft): Hints {
  const chart = (['scatter', 'stacked', 'line', 'histogram', 'bar'] as const).find((kind) => draft.find(kind));
  const rows = draft.all('rows').length > 0;
  draft.take(...draft.all('rows'));
  return {
    chart,
    rows,
    pictured: draft.takeAll('scatter', 'stacked', 'line', 'histogram', 'bar', 'chart'),
    compares: draft.takeAll('versus'),
    relates: draft.takeAll('relate'),
    grouped: draft.takeAll(...GROUP_MARKS),
    distinct: draft.takeAll('distinct'),
  };
}

/** Takes "monthly", "by year" and "over time". */
export function takeTimeGroups(draft: Draft, loose: Loose[]): Grouping[] {
  const units = draft.all('unit');
  const named = loose.find(({ ref }) => ref && isTime(ref));
  const changes = draft.takeAll('change');
  const withAmount =
    changes &&
    loose.some(({ marked, quantity, item }, i) => quantity && (marked || (i > 0 && /^(with|as)$/.test(item.lead))));
  if (withAmount) draft.items.push({ kind: 'operation', operation: 'relate', lead: '', glued: false });
  const trend = draft.takeAll('overTime') || (changes && !withAmount);
  const needed = draft.reading.extra === 'running' || draft.reading.extra === 'growth';
  if (!units.length && !trend && !needed) return [];
  const filtered = draft.reading.conditions.find((condition) => condition.kind === 'periods');
  const ref =
    named?.ref ??
    (filtered ? draft.lexicon.ref(filtered.field) : draft.time(units.some(({ unit }) => unit !== 'year')));
  if (named) loose.splice(loose.indexOf(named), 1);
  const wanted = [...new Set(units.map(({ unit }) => unit))];
  draft.take(...units);
  if (!isDate(ref)) {
    if (wanted.some((unit) => unit !== 'year' && !ref.words.includes(unit))) throw MISFIT;
    return [{ field: ref.field }];
  }
  if (wanted.includes('hour') && ref.column.type === 'DATE') throw MISFIT;
  // A month already says its year.
  const finest =
    wanted.includes('weekday') || wanted.includes('hour')
      ? wanted
      : TIME_UNITS.filter((unit) => wanted.includes(unit)).slice(0, 1);
  return (finest.length ? finest : [naturalUnit(ref)]).map((unit) => ({ field: ref.field, unit }));
}
