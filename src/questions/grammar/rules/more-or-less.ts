import { withEach, type Outcome } from '../../guesses';
import { isUnique } from '../../lexicon';
import { periodBefore } from '../../period';
import { columnFigure, fieldsOfCondition, same, type Condition, type Figure, type Operator } from '../../reading';
import {
  Asked,
  Claim,
  Column,
  Comparative,
  Comparison,
  Filter,
  Filters,
  Measure,
  Num,
  Sign,
  Things,
  type Category,
  type Test,
} from '../categories';
import { impliedAggregate, impliedAmount, isAdditive } from '../implied';
import { isYearLike, storedAs } from '../numbers';
import { entries, NEXT, rule, type Scope } from '../rule';
import { changed, merged, sketch, type Sketch } from '../sketch';
import { counted, isOwnRows } from '../subjects';

/** One figure with its conditions, to be compared. */
const Side: Category<{ figure: Figure; conditions: Condition[]; ofRows?: boolean }> = { name: 'side' };
const Movement: Category<Operator> = { name: 'movement' };
type Compared = NonNullable<typeof Side.meaning>;

function sideOf(asked: Sketch | undefined, scope: Scope): Outcome<Compared> {
  const [figure, another] = asked?.figures ?? [];
  if (!asked || !figure || another || asked.groups.length || asked.having.length || asked.rank || asked.sides)
    return undefined;
  if (
    asked.extra ||
    asked.averagePer ||
    asked.pictured ||
    asked.related ||
    (asked.subject && !isOwnRows(asked.subject, scope))
  )
    return undefined;
  // "All the fees" are many, and not one total.
  if (asked.listed && !figure.aggregate) return undefined;
  const { conditions, ofRows } = asked;
  // Whatever the aggregate, that of one row is its own value.
  const isOneRow = conditions.some(
    (one) => one.kind === 'values' && !one.not && one.values.length === 1 && isUnique(scope.lexicon.ref(one.field)),
  );
  const own: Figure = { ...figure, aggregate: figure.aggregate ?? (isAdditive(figure.of, scope) ? 'sum' : 'avg') };
  return withEach(isOneRow ? own : impliedAggregate(figure, scope), (one) => ({ figure: one, conditions, ofRows }));
}

const fieldOf = (condition: Condition) => fieldsOfCondition(condition).join();

/** A condition that only one side states holds for both, once something else tells the sides apart. */
function versus(left: Compared, operator: Operator, right: Compared): Sketch | undefined {
  const isOpposed = (one: Condition, others: Condition[]) =>
    others.some((other) => fieldOf(other) === fieldOf(one) && !same(one, other));
  const differ = !same(left.figure, right.figure) || left.conditions.some((one) => isOpposed(one, right.conditions));
  const own = (side: Compared, other: Compared) =>
    side.conditions.filter((one) => !differ || isOpposed(one, other.conditions));
  const [first, second] = [own(left, right), own(right, left)];
  const shared = [
    ...left.conditions.filter((one) => !first.includes(one)),
    ...right.conditions.filter((one) => !second.includes(one)),
  ];
  if (!differ && same(first, second)) return undefined;
  const verdict = {
    kind: 'compare' as const,
    left: { figure: left.figure, tests: first },
    operator,
    right: { figure: right.figure, tests: second },
  };
  return merged(sketch({ verdict, ofRows: left.ofRows ?? right.ofRows }), { conditions: shared });
}

function withNumber({ figure, conditions, ofRows }: Compared, [test, another]: Test[], scope: Scope): Outcome<Sketch> {
  if (!test || another) return undefined;
  const [operator, number] = test;
  return withEach(storedAs(number, figure, scope), (right) =>
    sketch({ conditions, ofRows, verdict: { kind: 'compare', left: { figure, tests: [] }, operator, right } }),
  );
}

/** One measure for two sets of rows. */
const twice = (measure: Sketch, first: Sketch, operator: Operator, second: Sketch, scope: Scope) =>
  withEach(sideOf(merged(measure, first), scope), (left) =>
    withEach(sideOf(merged(measure, second), scope), (right) => versus(left, operator, right)),
  );

/** Yes-or-no questions that compare figures. */
export const MORE_OR_LESS = [
  rule(Side, [Asked], sideOf, { examples: { 'is the average age above 30': 'Is the average age over 30?' } }),
  rule(Claim, [Side, Comparison], (side, { tests }, scope) => withNumber(side, tests, scope), {
    examples: { 'is the total revenue in March over 100': 'Is the total revenue in March 2025 over 100?' },
  }),
  rule(Claim, [Side, Num], (side, number, scope) => !isYearLike(number) && withNumber(side, [['=', number]], scope), {
    weak: true,
    examples: { 'is the maximum skill 5': 'Is the highest skill equal to 5?' },
  }),
  rule(Claim, [Side, Sign, Side], versus, {
    examples: { 'am I spending more than I earn': 'Is the total spending over the total money in?' },
  }),
  rule(
    Claim,
    [Side, Sign, 'those|', Filters],
    (left, operator, { conditions }) =>
      left.conditions.length > 0 && versus(left, operator, { figure: left.figure, conditions }),
    {
      examples: {
        'is revenue in North higher than in South':
          'Is the total revenue where region is North over the total revenue where region is South?',
      },
    },
  ),
  rule(
    Claim,
    [Side, Comparative, Filters, 'than', Filters],
    (side, { operator, of }, first, second) =>
      !of &&
      versus({ ...side, conditions: [...side.conditions, ...first.conditions] }, operator, {
        ...side,
        conditions: second.conditions,
      }),
    {
      examples: {
        'was revenue higher in March than in February':
          'Is the total revenue in March 2025 over the total revenue in February 2025?',
      },
    },
  ),
  rule(
    Claim,
    [Comparison, NEXT, Things],
    ({ tests }, things, scope) =>
      withEach(counted(things, scope), (count) =>
        withEach(sideOf(count, scope), (side) => withNumber(side, tests, scope)),
      ),
    { examples: { 'are there more than 3 different regions': 'Is the number of different regions over 3?' } },
  ),
  rule(
    Claim,
    [Comparative, NEXT, Things, 'than', Things],
    ({ operator, of }, first, second, scope) =>
      !of &&
      withEach(counted(first, scope), (a) =>
        withEach(counted(second, scope), (b) => twice(sketch({}), a, operator, b, scope)),
      ),
    {
      examples: {
        'are there more shipped orders than returned orders':
          'Is the number of orders where status is Shipped over the number of orders where status is Returned?',
      },
    },
  ),
  rule(
    Claim,
    [Comparative, NEXT, Things, 'than', Filters],
    ({ operator, of }, things, filter, scope) =>
      !of &&
      withEach(counted(things, scope), (count) =>
        twice(changed(count, { conditions: [] }), count, operator, filter, scope),
      ),
    {
      examples: {
        'were there more orders in March than in February':
          'Is the number of orders in March 2025 over the number of orders in February 2025?',
      },
    },
  ),
  rule(
    Claim,
    [Filter, Comparative, Measure, 'than', Filters],
    (first, { operator, of }, measure, second, scope) => !of && twice(measure, first, operator, second, scope),
    {
      examples: {
        'does North have more revenue than South':
          'Is the total revenue where region is North over the total revenue where region is South?',
      },
    },
  ),
  rule(
    Claim,
    [Filter, Comparative, NEXT, Things, 'than', Filters],
    (first, { operator, of }, things, second, scope) =>
      !of && withEach(counted(things, scope), (count) => twice(count, first, operator, second, scope)),
    {
      examples: {
        'does North have more orders than South':
          'Is the number of orders where region is North over the number of orders where region is South?',
      },
    },
  ),
  rule(
    Claim,
    [Filter, Comparative, 'than', Filters],
    (first, { operator, of }, second, scope) =>
      withEach(of ?? impliedAmount(scope), (amount) =>
        twice(sketch({ figures: [{ of: amount }] }), first, operator, second, scope),
      ),
    {
      examples: {
        'is Ana older than Bo': 'Is the average age where name is Ana over the average age where name is Bo?',
      },
    },
  ),
  ...entries(
    Movement,
    [
      ['go up|gone up|increase|increased|rise|risen|grow|grown', '>'],
      ['go down|gone down|decrease|decreased|fall|fallen|drop|dropped', '<'],
    ],
    {
      examples: {
        'did revenue fall in March': 'Is the total revenue in March 2025 under the total revenue in February 2025?',
      },
    },
  ),
  rule(
    Claim,
    [Side, Movement, Filter],
    (side, operator, { conditions: [when, another] }) => {
      const [period, second] = when?.kind === 'periods' && !when.not && !another ? when.periods : [];
      const ends = period?.ends ?? (period?.unit && [periodBefore(period), period]);
      if (!ends || second || when?.kind !== 'periods') return undefined;
      const [before, after] = ends.map((end) => ({
        ...side,
        conditions: [...side.conditions, { ...when, periods: [end] }],
      }));
      return before && after && versus(after, operator, before);
    },
    {
      examples: {
        'did my spending go up in February':
          'Is the total spending in February 2025 over the total spending in January 2025?',
      },
    },
  ),
  rule(
    Claim,
    ['all|all the|every|each', Column, 'unique|distinct|different'],
    ({ field }) =>
      versus({ figure: columnFigure(field, 'distinct'), conditions: [] }, '=', {
        figure: columnFigure(field, 'count'),
        conditions: [],
      }),
    { examples: { 'are all names unique': 'Are all names unique?' } },
  ),
  rule(
    Claim,
    [Comparative, Filters, 'than', Filters],
    ({ operator, of }, first, second, scope) =>
      !of &&
      withEach(impliedAmount(scope), (amount) =>
        twice(sketch({ figures: [{ of: amount }] }), first, operator, second, scope),
      ),
    {
      examples: {
        'did we take more in March than in January':
          'Is the total revenue in March 2025 over the total revenue in January 2025?',
      },
    },
  ),
];
