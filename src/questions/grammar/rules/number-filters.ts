import { guessed, withEach, type Outcome } from '../../guesses';
import { hasFewValues, isMeasure, isNumber, isTime } from '../../lexicon';
import { same, type Figure, type Operator, type Quantity } from '../../reading';
import { isAmongUnits, unitsOf } from '../../words/unit-words';
import {
  Adjective,
  Amount,
  Column,
  Comparative,
  Comparison,
  Filter,
  Measure,
  Num,
  Sign,
  Summary,
  type Test,
  type Typed,
} from '../categories';
import { columnOf, impliedAmount, mainAmount, refOf } from '../implied';
import { isYearLike, tested } from '../numbers';
import { NEXT, rule, type Scope } from '../rule';
import { merged, sketch, type Sketch } from '../sketch';

const equals = (of: Quantity, number: Typed, scope: Scope) => tested({ of }, [['=', number]], scope);

function against(of: Quantity, operator: Operator, other: Figure): Sketch | undefined {
  // Money in and money out are never on one row.
  const isSound = other.aggregate ? other.of.kind !== 'rows' : of.kind !== 'flow' && !same(of, other.of);
  return isSound ? sketch({ conditions: [{ kind: 'against', of, operator, other }] }) : undefined;
}

/** "Over 100 mph" is about the column in that unit, "staff over 50" about age, and "orders over 50" about their amount. */
function unnamed(tests: Test[], scope: Scope): Outcome<Sketch> {
  const [, { unit, value, percent, money } = { value: '' }] = tests.at(-1) ?? [];
  const measures = scope.lexicon.columnsOf(scope.table).filter(isMeasure);
  const inUnit = measures.filter((ref) =>
    unit ? isAmongUnits(unit, unitsOf(ref)) : percent && ref.meaning.unit?.kind === 'percent',
  );
  if (unit || percent) return inUnit.map((ref) => tested({ of: columnOf(ref) }, tests, scope));
  if (tests.some(([, { ordinal }]) => ordinal))
    return measures.map((ref) => tested({ of: columnOf(ref) }, tests, scope));
  if (tests.some(([operator]) => operator === '=')) return undefined;
  const isNear = (of: Quantity) => {
    const { min, max } = refOf(of, scope)?.profile ?? { min: value, max: value };
    return Number(value) >= Number(min) / 3 && Number(value) <= Number(max) * 3;
  };
  const prices = money
    ? measures
        .filter(({ meaning }) => meaning.unit?.kind === 'currency')
        .map((ref) => guessed(columnOf(ref), 'main amount'))
    : [];
  if (prices.length && !mainAmount(scope)) return withEach(prices, (of) => isNear(of) && tested({ of }, tests, scope));
  const age = measures.filter((ref) => ref.words.join() === 'age').map((ref) => guessed(columnOf(ref), 'main amount'));
  return withEach([age, impliedAmount(scope)], (of) => isNear(of) && tested({ of }, tests, scope));
}

/** Tests of numbers. Each is tied to the amount beside it. */
export const NUMBER_FILTERS = [
  rule(
    Filter,
    [Measure, Comparison],
    (measure, { tests }, scope) => {
      const [figure, another] = measure.figures;
      if (!figure || another || measure.groups.length || (measure.conditions.length && !figure.aggregate))
        return undefined;
      return withEach(tested(figure, tests, scope), (filter) =>
        withEach(merged(filter, { conditions: measure.conditions, ofRows: measure.ofRows }), (whole) =>
          // In "how many men over 60", it is not their number that is over 60.
          guessed(whole, figure.aggregate === 'count' && measure.conditions.length > 0 && 'loose wording'),
        ),
      );
    },
    {
      examples: {
        'employees with a skill score above 3 and an age below 50':
          'Which employees have skill over 3 and age under 50?',
        'regions with total revenue over 300':
          'What is the total revenue by region where the total revenue is over 300?',
      },
    },
  ),
  rule(Filter, [Comparison, 'in|of|total|', NEXT, Amount], ({ tests }, of, scope) => tested({ of }, tests, scope), {
    examples: { 'employees with more than 2 absences': 'Which employees have absences over 2?' },
  }),
  rule(Filter, [Sign, Amount, 'of|', NEXT, Num], (sign, of, number, scope) => tested({ of }, [[sign, number]], scope), {
    examples: { 'employees under the age of 30': 'Which employees have age under 30?' },
  }),
  rule(Filter, [Amount, NEXT, 'is|was|are|were|of|at|being|as', NEXT, Num], equals, {
    examples: { 'employees with a skill of 5': 'Which employees have skill exactly 5?' },
  }),
  rule(
    Filter,
    [Amount, NEXT, 'number|no|#|', NEXT, Num],
    (of, number, scope) => !isYearLike(number) && equals(of, number, scope),
    {
      examples: { 'the region of order no 3': 'List the region of the orders where order no is 3' },
    },
  ),
  rule(Filter, [Amount, 'is not|not', NEXT, Num], (of, number, scope) => tested({ of }, [['<>', number]], scope), {
    examples: { 'employees whose skill is not 5': 'Which employees have skill other than 5?' },
  }),
  rule(
    Filter,
    ['with|have|has|had|having|got|get', Num, NEXT, Amount],
    (number, of, scope) => !isYearLike(number) && equals(of, number, scope),
    { examples: { 'employees who have zero absences': 'Which employees have absences exactly 0?' } },
  ),
  rule(
    Filter,
    [Amount, 'either|', Num, NEXT, 'or', Num],
    (of, first, second, scope) => {
      const ref = refOf(of, scope);
      const isBare = [first, second].every(({ percent, unit }) => !percent && !unit);
      return (
        ref &&
        isBare &&
        sketch({ conditions: [{ kind: 'values', field: ref.field, values: [first.value, second.value] }] })
      );
    },
    { examples: { 'employees with skill 4 or 5': 'List the employees where skill is 4 or 5' } },
  ),
  rule(
    Filter,
    [Column, Comparison],
    ({ field }, { tests }, scope) => {
      const ref = scope.lexicon.ref(field);
      return isTime(ref) && isNumber(ref) && tested({ of: columnOf(ref) }, tests, scope);
    },
    { weak: true, examples: { 'employees with start year over 2020': 'Which employees have start year over 2020?' } },
  ),
  rule(
    Filter,
    [Comparative, 'than', Num, 'old|'],
    ({ operator, of }, number, scope) => of && tested({ of }, [[operator, number]], scope),
    {
      examples: { 'employees taller than 180 cm': 'Which employees have height over 180?' },
    },
  ),
  rule(Filter, [Comparison, 'old|'], ({ tests }, scope) => unnamed(tests, scope), {
    examples: {
      'employees over 180 cm': 'Which employees have height over 180?',
      'payments over 50': 'List the transactions where spending is over 50',
    },
  }),
  rule(
    Filter,
    [Num, NEXT, 'old'],
    (number, scope) =>
      unnamed(
        [
          ['>=', number],
          ['<=', number],
        ],
        scope,
      ),
    {
      examples: { 'employees who are 30 years old': 'Which employees have age at least 30 and age at most 30?' },
    },
  ),
  rule(
    Filter,
    [Amount, Sign, 'overall|', Measure],
    (of, sign, { figures: [other], conditions, groups }) =>
      other && !conditions.length && !groups.length && against(of, sign, other),
    { examples: { 'orders where cost is above revenue': 'List the orders where cost is over the revenue' } },
  ),
  rule(
    Filter,
    [Comparative, Amount, 'than', Amount],
    ({ operator, of: own }, of, other) => !own && against(of, operator, { of: other }),
    {
      examples: { 'orders with a higher cost than revenue': 'List the orders where cost is over the revenue' },
    },
  ),
  rule(
    Filter,
    [Amount, Sign, Summary],
    (of, sign, { aggregates: [aggregate] }) => against(of, sign, { of, aggregate }),
    {
      examples: {
        'employees with a salary above the average': 'List the employees where salary is over the average salary',
      },
    },
  ),
  rule(
    Filter,
    [Sign, Summary, Amount],
    (sign, { aggregates: [aggregate] }, of) => /[<>]$/.test(sign) && against(of, sign, { of, aggregate }),
    {
      weak: true,
      examples: { 'employees with above average skill': 'List the employees where skill is over the average skill' },
    },
  ),
  rule(
    Filter,
    [Comparative, 'than', Summary],
    ({ operator, of }, { aggregates: [aggregate] }) => of && against(of, operator, { of, aggregate }),
    {
      examples: { 'employees older than average': 'List the employees where age is over the average age' },
    },
  ),
  rule(
    Filter,
    [Amount, Comparative, 'than', Num],
    (amount, { operator, of }, number, scope) =>
      same(amount, of) && tested({ of: amount }, [[operator, number]], scope),
    { examples: { 'employees whose age is older than 50': 'Which employees have age over 50?' } },
  ),
  rule(
    Filter,
    [Num, NEXT, Amount, 'or more|or above|or higher|or over'],
    (number, of, scope) => tested({ of }, [['>=', number]], scope),
    { examples: { 'employees with 3 absences or more': 'Which employees have absences at least 3?' } },
  ),
  rule(
    Filter,
    [Num, NEXT, Amount, 'or less|or fewer|or below|or lower'],
    (number, of, scope) => tested({ of }, [['<=', number]], scope),
    { examples: { 'employees with 3 absences or fewer': 'Which employees have absences at most 3?' } },
  ),
  ...(
    [
      ['longer|taller|heavier|warmer|hotter|deeper|wider|more expensive|stronger', '>'],
      ['shorter|lighter|colder|cooler|shallower|cheaper|weaker', '<'],
    ] as const
  ).map(([words, operator]) =>
    rule(Filter, [Amount, words, 'than', Num], (of, number, scope) => tested({ of }, [[operator, number]], scope), {
      examples: { 'employees with a height taller than 180': 'Which employees have height over 180?' },
    }),
  ),
  rule(
    Adjective,
    [Num, NEXT, Amount],
    (number, of, scope) => {
      const ref = refOf(of, scope);
      return ref && hasFewValues(ref) && equals(of, number, scope);
    },
    { weak: true, examples: { '5 skill employees': 'Which employees have skill exactly 5?' } },
  ),
  rule(
    Filter,
    ['get|got|score|scored|scoring|have|has', Num, 'in|for|on', Amount],
    (number, of, scope) => equals(of, number, scope),
    { examples: { 'who got 5 for skill': 'Which employees have skill exactly 5?' } },
  ),
  rule(
    Filter,
    [Comparison, 'in both|for both|on both', Amount, 'and', Amount],
    ({ tests }, first, second, scope) =>
      withEach(tested({ of: first }, tests, scope), (one) =>
        withEach(tested({ of: second }, tests, scope), (other) => merged(one, other)),
      ),
    {
      examples: {
        'employees over 2 in both skill and absences': 'Which employees have skill over 2 and absences over 2?',
      },
    },
  ),
  rule(
    Filter,
    ['came|come|finished|finish|placed', Num, 'place|'],
    (number, scope) => number.ordinal && unnamed([['=', number]], scope),
    { examples: { 'which book came 2nd': 'Which books have rank exactly 2?' } },
  ),
];
