import { guessed, withEach, type Outcome } from '../../guesses';
import { hasFewValues, isMeasure } from '../../lexicon';
import { columnFigure, ROW_COUNT, same, type Figure, type Quantity } from '../../reading';
import {
  Amount,
  Asked,
  Best,
  Column,
  Comparative,
  Measure,
  Num,
  Ranking,
  Things,
  Values,
  type Typed,
} from '../categories';
import { isPlace, refOf } from '../implied';
import { asCount, storedAs } from '../numbers';
import { NEXT, rule, type Scope } from '../rule';
import { changed, merged, sketch, type Sketch } from '../sketch';
import { groupsOf, ownRows, subjectOf } from '../subjects';
import { rankedBy } from './rankings';

const BY = 'by|in terms of|based on|according to|ranked by|sorted by|ordered by|with respect to';

/** A ranking alone, with the values that it ranks as the thing wanted: "the 3 highest prices". */
function valuesOf(ranking: Sketch | undefined, scope: Scope): Outcome<Sketch> {
  const by = ranking?.rank?.by;
  if (
    !ranking ||
    !by ||
    by.aggregate ||
    by.of.kind === 'flow' ||
    by.of.kind === 'rows' ||
    !(ranking.limit ?? ranking.place)
  )
    return undefined;
  const ref = refOf(by.of, scope);
  const values = changed(ranking, { subject: ownRows(scope), figures: [by] });
  // The top ages in a class may be the commonest ones.
  const mayBeCommon = ref && ranking.rank?.vague && hasFewValues(ref) && !isPlace(by.of, scope);
  const common =
    mayBeCommon &&
    changed(ranking, {
      subject: subjectOf(ref, scope),
      rank: { descending: ranking.rank?.descending ?? true, by: ROW_COUNT },
    });
  return [values, common];
}

const nearest = (of: Quantity, number: Typed, scope: Scope) =>
  withEach(storedAs(number, { of }, scope), (near) => sketch({ rank: { descending: false, by: { of }, near } }));

/** A ranking by its own adjective's amount, as in "the 3 youngest ages", or else by this one. */
const byOwn = (best: Sketch, measure: Sketch) =>
  same(best.rank?.by, measure.figures[0]) ? best : rankedBy(best, measure);

/** "Which is older, Ana or Bo?" */
function contest(operator: string, by: Figure | undefined, { test }: { test: Sketch['conditions'][0] }, scope: Scope) {
  if (!by || test.kind !== 'values' || test.values.length < 2) return undefined;
  const subject = subjectOf(scope.lexicon.ref(test.field), scope);
  return sketch({ subject, conditions: [test], rank: { descending: operator === '>', by } });
}

/** Things, with the ranking that picks some of them out. */
export const RANKED_THINGS = [
  rule(
    Things,
    [Best, Things],
    (best, things, scope) => {
      // "The most orders" counts them.
      if (best.rank?.most && !best.rank.by) return undefined;
      // "The earliest date" is a figure.
      const [own] = things.subject ? groupsOf(things.subject, scope) : [];
      if (own && !best.limit && same(best.rank?.by, columnFigure(own.field)) && !things.ofRows) return undefined;
      return !things.rank && !things.limit && merged(best, things);
    },
    { examples: { 'the youngest remote employee': 'Which employee has the lowest age where remote is Yes?' } },
  ),
  rule(Things, [Things, Ranking], (things, ranking) => !things.absent && !things.settled && merged(things, ranking), {
    examples: { 'the top 2 regions with the lowest cost': 'Which 2 regions have the lowest total cost?' },
  }),
  rule(
    Things,
    [Ranking, NEXT, Things],
    (ranking, things) => ranking.rank?.by && !things.rank && !things.calledBy && merged(ranking, things),
    {
      weak: true,
      examples: { 'the highest revenue region': 'Which region has the highest total revenue?' },
    },
  ),
  rule(Asked, [Asked, BY, Measure], (asked, measure) => asked.forEach && rankedBy(asked, measure), {
    examples: {
      'best product in each region by revenue': 'Which product has the highest total revenue in each region?',
    },
  }),
  rule(Things, [Things, BY, Measure], rankedBy, {
    examples: { 'top 2 products by revenue': 'Which 2 products have the highest total revenue?' },
  }),
  rule(
    Things,
    [Things, 'in|for|on', NEXT, Measure],
    (things, measure) => things.rank?.vague && rankedBy(things, measure),
    {
      examples: { 'the bottom 2 employees in skill': 'Which 2 employees have the lowest skill?' },
    },
  ),
  rule(Things, [Best, Measure], (best, measure, scope) => valuesOf(byOwn(best, measure), scope), {
    examples: {
      'the 3 highest salaries': 'What are the 3 highest salaries?',
      'the second highest price': 'What is the second highest price?',
    },
  }),
  rule(
    Things,
    [Best, Column],
    (best, { field }, scope) => {
      const isOfCounts = best.rank?.by?.aggregate === 'count' && isMeasure(scope.lexicon.ref(field));
      return isOfCounts && changed(best, { subject: { kind: 'values', group: { field } } });
    },
    { examples: { 'the most common salary': 'What is the most common salary?' } },
  ),
  rule(
    Things,
    [Best],
    (best, scope) =>
      (best.rank?.by ? !best.rank.by.aggregate && !best.rank.averaged : best.rank?.vague && best.limit !== undefined) &&
      changed(best, { subject: ownRows(scope) }),
    {
      weak: true,
      examples: { 'the salary of the youngest': 'What is the salary of the employee with the lowest age?' },
    },
  ),
  rule(
    Measure,
    [Best, Amount],
    (best, of, scope) => {
      const ref = refOf(of, scope);
      const isEnd =
        ref &&
        best.rank &&
        !best.limit &&
        !best.place &&
        (best.rank.by ? same(best.rank.by.of, of) : best.rank.vague || best.rank.most);
      const figures = isEnd ? [columnFigure(ref.field, best.rank?.descending ? 'max' : 'min')] : [];
      return isEnd && guessed(sketch({ figures }), best.rank?.vague && 'loose wording');
    },
    { weak: true, examples: { 'the youngest age': 'What is the lowest age?' } },
  ),
  rule(
    Asked,
    [Comparative, Values],
    ({ operator, of }, values, scope) => contest(operator, of && { of }, values, scope),
    {
      examples: { 'which is older, Ana or Bo': 'Which employee has the highest age where name is Ana or Bo?' },
    },
  ),
  rule(
    Asked,
    [Comparative, Measure, Values],
    ({ operator, of }, { figures: [by], conditions }, values, scope) =>
      !of && !conditions.length && contest(operator, by, values, scope),
    {
      examples: {
        'which has higher revenue, North or South':
          'Which region has the highest total revenue where region is North or South?',
      },
    },
  ),
  rule(
    Asked,
    [Things, Asked],
    (things, asked) =>
      !things.rank &&
      asked.rank &&
      asked.conditions.some((one) => one.kind === 'values' && one.values.length > 1) &&
      (same(things.subject, asked.subject) || things.ofRows) &&
      asked,
    {
      weak: true,
      examples: {
        'which region has more revenue, North or South':
          'Which region has the highest total revenue where region is North or South?',
      },
    },
  ),
  rule(Ranking, [Amount, 'closest to|nearest to|nearest', Num], nearest, {
    examples: { 'which employee has the age closest to 40': 'Which employee has the age closest to 40?' },
  }),
  rule(
    Things,
    [Num, Amount, 'closest to|nearest to|nearest', Num],
    (count, of, number, scope) =>
      withEach(nearest(of, number, scope), (ranking) => valuesOf(changed(ranking, { limit: asCount(count) }), scope)),
    { examples: { 'the 2 salaries closest to 45000': 'What are the 2 salary closest to 45000?' } },
  ),
];
