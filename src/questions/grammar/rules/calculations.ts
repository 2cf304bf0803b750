import { naturalFigure } from '../../defaults';
import { guessed, type Outcome } from '../../guesses';
import { isDate } from '../../lexicon';
import { ROW_COUNT, type Grouping } from '../../reading';
import { Adjective, Asked, Filters, Group, Measure, Modifier, Things, type Category } from '../categories';
import { isAdditive, refOf } from '../implied';
import { NEXT, rule, type Scope } from '../rule';
import { changed, isAggregated, isPlain, merged, sketch, type Sketch } from '../sketch';
import { counted, isOwnRows, keyOf } from '../subjects';

/** What a share is a share of. */
const Whole: Category<Sketch> = { name: 'whole' };
const SHARE =
  'share|shares|percentage|percentages|percent|proportion|fraction|%|percentage share|percent of total|share of total|percentage of total';
const AVERAGE = 'average|avg|mean|typical';

/** A measure's total for each of some groups, to be averaged. */
function averagedPer(measure: Sketch, per: Grouping | undefined, scope: Scope): Sketch | undefined {
  const [figure] = measure.figures;
  const adds =
    figure && (figure.aggregate ? /count|distinct|sum/.test(figure.aggregate) : isAdditive(figure.of, scope));
  if (!per || !adds || measure.averagePer) return undefined;
  return changed(measure, {
    figures: [figure.aggregate ? figure : naturalFigure(figure.of, scope.lexicon)],
    groups: [],
    averagePer: per,
  });
}

/** The part of a share is all that follows the verb, but for its periods. */
function shareOf(whole: Sketch, { conditions, having }: Sketch): Outcome<Sketch> {
  const others = conditions.filter(({ kind }) => kind !== 'periods');
  const part = others.length ? others : conditions;
  return (
    !having.length &&
    merged(whole, { extra: 'share', part, conditions: conditions.filter((one) => !part.includes(one)) })
  );
}

/** "On average" gives each plain amount its aggregate. Beside a unit of time, it may be an average of totals. */
function averaged(asked: Sketch, scope: Scope): Outcome<Sketch> {
  const [figure] = asked.figures;
  const [per, another] = asked.groups;
  const by = asked.rank?.by;
  if (asked.rank && by && !by.aggregate && !isOwnRows(asked.subject, scope))
    return changed(asked, { rank: { ...asked.rank, by: { ...by, aggregate: 'avg' } } });
  if (!figure || asked.rank) return undefined;
  if (asked.figures.every(({ aggregate }) => aggregate === 'avg')) return asked;
  const ofTotals = !another && per?.unit !== undefined ? averagedPer(asked, per, scope) : undefined;
  if (ofTotals) return ofTotals;
  if (
    asked.figures.some(({ aggregate, of }) => aggregate ?? (refOf(of, scope)?.meaning.role ?? 'measure') !== 'measure')
  )
    return undefined;
  return changed(asked, { figures: asked.figures.map(({ of }) => ({ of, aggregate: 'avg' })), total: undefined });
}

/** Shares, running totals, growth, and averages of totals. */
export const CALCULATIONS = [
  rule(Whole, [Measure], (measure) => measure, {
    examples: { 'share of revenue by region': 'What is the total revenue by region, with shares?' },
  }),
  rule(Whole, [Things], (things, scope) => (things.calledBy !== 'value' || things.plural) && counted(things, scope), {
    examples: { 'percentage of orders by region': 'How many orders are there by region, with shares?' },
  }),
  rule(Asked, [SHARE, Whole], (whole) => merged(whole, { extra: 'share' }), {
    examples: { 'share of revenue from North': 'What share of the total revenue comes from North?' },
  }),
  rule(Asked, [SHARE, Whole, NEXT, 'are|is|were|was|have|has|had|comes|come|came|do|did|does', Filters], shareOf, {
    examples: {
      'what percentage of orders in North were returned': 'What share of orders where region is North are Returned?',
    },
  }),
  rule(
    Asked,
    [SHARE, Filters],
    ({ conditions, having }) => !having.length && sketch({ figures: [ROW_COUNT], extra: 'share', part: conditions }),
    {
      weak: true,
      examples: { 'what percent were resolved within 2 days': 'What share of loans have days to return at most 2?' },
    },
  ),
  rule(Asked, [Whole, NEXT, SHARE], (whole) => merged(whole, { extra: 'share' }), {
    examples: { 'revenue share by product': 'What is the total revenue by product, with shares?' },
  }),
  rule(
    Modifier,
    ['with shares|as a percentage|as percentages|as a share|as a percentage of total|as a share of total'],
    () => sketch({ extra: 'share' }),
    {
      examples: { 'revenue by region as a percentage': 'What is the total revenue by region, with shares?' },
    },
  ),
  rule(
    Asked,
    ['running total|running sum|cumulative|cumulated|accumulated|cumulative total|cumulative sum', Whole],
    (whole) => merged(whole, { extra: 'running' }),
    {
      examples: { 'running total of revenue by month': 'What is the total revenue by month, with a running total?' },
    },
  ),
  rule(Modifier, ['running total|cumulative|cumulatively'], () => sketch({ extra: 'running' }), {
    examples: { 'revenue by month with a running total': 'What is the total revenue by month, with a running total?' },
  }),
  rule(
    Asked,
    ['growth|growth rate|percent change|percentage change|increase|change', NEXT, 'of|in', Whole],
    (whole) => merged(whole, { extra: 'growth' }),
    {
      examples: { 'growth in revenue by month': 'What is the total revenue by month, with growth?' },
    },
  ),
  rule(Modifier, ['growth|growth rate|grow|grew|grown'], () => sketch({ extra: 'growth' }), {
    examples: {
      'revenue growth in March': 'What is the total revenue by month in February 2025 or March 2025, with growth?',
    },
  }),
  rule(
    Measure,
    [AVERAGE, Measure],
    (measure, scope) =>
      measure.groups.length === 1 &&
      measure.groups[0]?.unit !== undefined &&
      averagedPer(measure, measure.groups[0], scope),
    { examples: { 'average monthly spending': 'What is the average spending per month?' } },
  ),
  rule(
    Measure,
    [AVERAGE, Whole, 'per|a|each', NEXT, Group],
    (whole, { groups: [per, another] }, scope) => {
      const isTime =
        per?.unit !== undefined &&
        isDate(scope.lexicon.ref(per.field)) &&
        per.unit !== 'weekday' &&
        per.unit !== 'hour';
      return isTime && !another && averagedPer(whole, per, scope);
    },
    { examples: { 'average revenue per month': 'What is the average revenue per month?' } },
  ),
  rule(
    Measure,
    [AVERAGE, Whole, 'per', NEXT, Things],
    (whole, things, scope) => {
      const per =
        things.subject && isPlain(things) && !things.conditions.length ? keyOf(things.subject, scope) : undefined;
      const averages = !per?.unit && averagedPer(whole, per, scope);
      // "Average revenue per region" is mostly one figure for each region. A count has no average within one.
      const isOfParents = things.subject?.kind === 'rows' && things.subject.parent !== undefined;
      return averages && guessed(averages, !isAggregated(whole) && !isOfParents && 'average of totals');
    },
    { examples: { 'average number of orders per region': 'What is the average number of orders per region?' } },
  ),
  rule(
    Modifier,
    ['averaged per', Group],
    ({ groups: [averagePer, another] }) => averagePer && !another && sketch({ averagePer }),
    { examples: { 'total revenue, averaged per week': 'What is the average revenue per week?' } },
  ),
  rule(Asked, [Asked, 'on average'], averaged, {
    examples: { 'how much did I spend on average': 'What is the average spending?' },
  }),
  rule(Asked, ['on average', Asked], averaged, {
    examples: { 'on average, how old are the employees': 'What is the average age?' },
  }),
  rule(
    Modifier,
    ['in total|altogether|overall|in all|combined|all together'],
    () => sketch({ total: true, together: true }),
    {
      examples: { 'how much did I spend in total': 'What is the total spending?' },
    },
  ),
  rule(Asked, [Adjective, NEXT, SHARE, Whole], (part, whole) => shareOf(whole, part), {
    examples: { "North's share of total revenue": 'What share of the total revenue comes from North?' },
  }),
];
