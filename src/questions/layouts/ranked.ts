import { columnOf, impliedAggregate, impliedAmount, isAdditive, isPlace, mainAmount, refOf } from '../grammar/implied';
import type { Scope } from '../grammar/rule';
import { changed, isAggregated, sketch, type Rank, type Sketch } from '../grammar/sketch';
import { groupsOf, isForeign, isOwnRows, keyOf, ownRows } from '../grammar/subjects';
import { guessed, withEach, type Outcome } from '../guesses';
import { isMeasure, isTime, isUnique } from '../lexicon';
import { columnFigure, ROW_COUNT, same, withoutRepeats, type Figure, type Reading } from '../reading';
import { rowsOf } from './rows';

/** A ranking once it is known what it goes by, and whether it is of rows or of groups. */
interface Order {
  by: Figure;
  descending: boolean;
  near?: string;
}

/** How many "the top customers" are. */
const SEVERAL = 10;

/** What a ranking goes by when the question does not say. */
function impliedFigure(asked: Sketch, scope: Scope): Outcome<Figure> {
  const stated = asked.figures.filter(
    ({ of, aggregate }) => aggregate ?? (refOf(of, scope)?.meaning.role ?? 'measure') === 'measure',
  );
  if (!asked.subject && stated.length === 1) return stated[0];
  if (asked.rank?.adjective) return withEach(impliedAmount(scope), (of) => guessed({ of }, 'loose wording'));
  // In a table of results, the top ones are those that were placed first.
  const place = scope.lexicon.columnsOf(scope.table).find((ref) => isMeasure(ref) && isPlace(columnOf(ref), scope));
  if (place && asked.rank?.vague && isOwnRows(asked.subject, scope))
    return [columnFigure(place.field), withEach(impliedAmount(scope), (of) => guessed({ of }, 'some amount'))];
  const amounts = withEach(impliedAmount(scope, asked.conditions), (of) => ({ of }));
  if (isOwnRows(asked.subject, scope) || asked.rank?.single) return amounts;
  // The biggest department is the one with the most people.
  return [
    amounts,
    guessed(
      ROW_COUNT,
      mainAmount(scope) ||
        (asked.rank?.vague && scope.lexicon.amounts(scope.table).length) ||
        !(asked.rank?.vague ?? asked.rank?.size ?? asked.rank?.most)
        ? 'some amount'
        : 'implied count',
    ),
  ];
}

/** First place has the lowest number. */
function directed(by: Figure, { descending, vague, literal, near }: Rank, scope: Scope): Outcome<Order> {
  if (near) return !by.aggregate && { by, descending, near };
  if (!isPlace(by.of, scope) || literal) return { by, descending };
  const reversed = { by, descending: !descending };
  return vague
    ? [guessed(reversed, 'first place is lowest'), guessed({ by, descending }, 'loose wording')]
    : [guessed(reversed, 'loose wording'), guessed({ by, descending }, 'loose wording')];
}

/** An amount of groups is their total if it adds up. Otherwise it may be their average, or the value in any one row. */
function levelled(by: Figure, asked: Sketch, scope: Scope): Outcome<Figure> {
  const { subject, rank, groups } = asked;
  const ref = refOf(by.of, scope);
  if (isOwnRows(subject, scope))
    return by.aggregate
      ? by.of.kind !== 'rows' && by.aggregate !== 'distinct' && guessed({ of: by.of }, 'loose wording')
      : by;
  if (rank?.averaged && (subject ?? asked.figures.length)) return subject && { ...by, aggregate: 'avg' };
  if (by.aggregate || rank?.single || by.of.kind === 'rows' || (!subject && !groups.length) || (ref && isTime(ref)))
    return by;
  const ofGroups = impliedAggregate(by, scope, (rank?.most && ref?.meaning.combine !== 'average') || asked.total);
  // "The biggest bonus" may be one payment.
  if (rank?.size && asked.rank?.by && isAdditive(by.of, scope))
    return [withEach(ofGroups, (total) => guessed(total, 'total as a size')), guessed(by, 'loose wording')];
  if (subject?.kind !== 'values' || isAdditive(by.of, scope)) return ofGroups;
  if (scope.lexicon.ref(subject.group.field).meaning.role === 'name' || ref?.meaning.combine === 'latest') return by;
  return rank?.most && !ref?.meaning.combine
    ? [ofGroups, guessed(by, 'loose wording')]
    : [guessed(by, 'value of one row'), ofGroups];
}

function ordersOf(asked: Sketch, scope: Scope): Outcome<Order> {
  const { rank } = asked;
  if (!rank) return undefined;
  return withEach(rank.by ?? impliedFigure(asked, scope), (figure) =>
    withEach(levelled(figure, asked, scope), (by) => directed(by, rank, scope)),
  );
}

const limitOf = ({ limit, plural, rank }: Sketch) => limit ?? (plural && rank?.vague ? SEVERAL : 1);

function asCondition(things: Sketch, order: Order, scope: Scope): Sketch | undefined {
  const group = order.by.aggregate && things.subject ? keyOf(things.subject, scope) : undefined;
  if (things.place || order.near || things.having.length || Boolean(order.by.aggregate) !== Boolean(group))
    return undefined;
  return sketch({
    conditions: [{ kind: 'ranked', ...order, limit: limitOf(things), group, among: things.conditions }],
  });
}

/** Ranked things as a condition: the rows that are, or belong to, the first of them. */
export const rankedConditions = (things: Sketch, scope: Scope) =>
  withEach(ordersOf(things, scope), (order) => asCondition(things, order, scope));

const cut = (asked: Sketch) => (asked.place ? { place: asked.place } : { limit: limitOf(asked) });

function rankedRows(asked: Sketch, order: Order, scope: Scope): Outcome<Reading> {
  const { lexicon, table } = scope;
  const { subject, figures, groups } = asked;
  const by = refOf(order.by.of, scope);
  if (groups.length > 1 || asked.having.length || isForeign(subject, scope) || (by && by.table !== table))
    return undefined;
  const named = subject && (subject.kind === 'values' || subject.name) ? groupsOf(subject, scope) : [];
  const payee = lexicon.ledger(table)?.payee;
  // A ledger's last few rows are wanted whole.
  const names = payee && by && isTime(by) ? [] : [payee ?? lexicon.names(table)].flat();
  const wanted = withoutRepeats([...named.map(({ field }) => columnFigure(field)), ...figures]);
  const shown = wanted.length ? wanted : names.map(({ field }) => columnFigure(field));
  const within = asked.within ?? groups[0];
  // An id that stands on several rows is still one id.
  const areIds = by?.meaning.role === 'identifier' && !isUnique(by) && same(wanted, [order.by]) && !asked.verbatim;
  const all = shown.length
    ? withoutRepeats([
        ...groups.map(({ field }) => columnFigure(field)),
        ...shown,
        ...(order.by.of.kind === 'rows' ? [] : [order.by]),
      ])
    : [];
  return {
    ...rowsOf(asked, scope),
    ...cut(asked),
    order,
    within,
    figures: subject && !asked.verbatim ? all : figures,
    distinct: asked.distinct ?? (areIds || undefined),
  };
}

function rankedGroups(asked: Sketch, order: Order, scope: Scope): Outcome<Reading> {
  const { subject, figures, groups, having } = asked;
  if (!subject) {
    const summaries = figures.map((figure) => (same(figure.of, order.by.of) && !figure.aggregate ? order.by : figure));
    const isSound = groups.length > 0 && !asked.forEach && summaries.every(({ aggregate }) => aggregate);
    return (
      isSound && {
        ...rowsOf(asked, scope),
        ...cut(asked),
        order,
        groups,
        having,
        figures: summaries,
        within: asked.within,
      }
    );
  }
  const own = groupsOf(subject, scope);
  const attributes = figures.filter(
    ({ of, aggregate }) => !aggregate && !own.some(({ field }) => same(of, columnFigure(field).of)),
  );
  const refs = attributes.flatMap(({ of }) => refOf(of, scope) ?? []);
  const areOfSubject =
    subject.kind === 'rows' && refs.every((ref) => scope.lexicon.path(scope.lexicon.table(subject.table), ref.table));
  const areAmounts = attributes.every(({ of }) => (refOf(of, scope)?.meaning.role ?? 'measure') === 'measure');
  if (groups.length > 1) return undefined;
  const reading = (more: Figure[], fields: typeof own): Reading => ({
    ...rowsOf(asked, scope),
    ...cut(asked),
    order,
    having,
    within: groups[0],
    groups: withoutRepeats([...groups, ...fields]),
    figures: withoutRepeats([order.by, ...figures.filter(({ aggregate }) => aggregate), ...more]),
  });
  if (!attributes.length || (areOfSubject && !subject.parent))
    return reading([], [...own, ...refs.map(({ field }) => ({ field }))]);
  const [amount, another] = attributes;
  if (areAmounts)
    return amount && !another && withEach(impliedAggregate(amount, scope), (figure) => reading([figure], own));
  // "The state of the city with the most": whatever that city's rows say.
  const listed = asCondition(asked, order, scope);
  return (
    listed &&
    !refs.some(isMeasure) &&
    guessed({ ...rowsOf(listed, scope), figures: attributes, distinct: true }, 'loose wording')
  );
}

/** The first few rows or groups, or a figure over them. `summary` lays out the latter. */
export function ranked(asked: Sketch, scope: Scope, summary: (rest: Sketch) => Outcome<Reading>): Outcome<Reading> {
  if (asked.sort?.by || (asked.distinct && !asked.verbatim)) return undefined;
  const isWithinByChance = asked.subject !== undefined && asked.groups.length > 0 && !asked.forEach;
  const orders = withEach(ordersOf(asked, scope), (order) => guessed(order, isWithinByChance && 'loose wording'));
  return withEach(orders, (order) => {
    if (order.by.aggregate) return rankedGroups(asked, order, scope);
    const isTotal = asked.total && (asked.limit ?? 1) > 1;
    if (!isAggregated(asked) && !isTotal) return rankedRows(asked, order, scope);
    // "The average of the 3 highest prices" names its amount twice.
    const named = asked.figures.length ? asked.figures : [order.by];
    const figures = isAggregated(asked) ? asked.figures.filter(({ aggregate }) => aggregate) : named;
    const rest = changed(asked, { rank: undefined, limit: undefined, subject: ownRows(scope), figures });
    return withEach(asCondition(asked, order, scope), ({ conditions }) => summary(changed(rest, { conditions })));
  });
}
