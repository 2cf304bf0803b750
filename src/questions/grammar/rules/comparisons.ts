import { Comparative, Comparison, Num, Sign, type Test } from '../categories';
import { isYearLike, OPPOSITES } from '../numbers';
import { entries, NEXT, rule } from '../rule';

const only = (test: Test) => ({ tests: [test] });

/** "Over 5", "between 1 and 3": tests that still need something to test. */
export const COMPARISONS = [
  ...entries(
    Comparative,
    [
      ['more|greater|higher|larger|bigger', { operator: '>' }],
      ['less|fewer|lower|smaller', { operator: '<' }],
    ],
    { examples: { 'employees with age greater than 50': 'Which employees have age over 50?' } },
  ),
  ...entries(
    Sign,
    [
      ['over|above|exceeding|exceeds|exceed|exceeded|>|in excess of|beyond', '>'],
      ['under|below|<', '<'],
      ['at least|no less than|no fewer than|>=|greater than or equal to|minimum of', '>='],
      ['at most|no more than|up to|<=|less than or equal to|maximum of', '<='],
      ['=|equal to|equals|equal|exactly|only|the same as|same as', '='],
      ['!=|<>|other than|different from', '<>'],
    ],
    { examples: { 'orders with qty at least 3': 'Which orders have qty at least 3?' } },
  ),
  rule(Sign, [Comparative, NEXT, 'than'], ({ operator, of }) => !of && operator, {
    examples: { 'orders with less than 3 qty': 'Which orders have qty under 3?' },
  }),
  rule(Sign, ['not', Sign], (sign) => OPPOSITES[sign], {
    examples: { 'employees whose age is not over 40': 'Which employees have age at most 40?' },
  }),
  rule(Comparison, [Sign, Num], (sign, number) => only([sign, number]), {
    examples: { 'orders with price > 20': 'Which orders have price over 20?' },
  }),
  rule(
    Comparison,
    [Num, NEXT, 'or more|or higher|or above|or over|and above|and over|and up|or greater|or older|+'],
    (n) => only(['>=', n]),
    {
      examples: { 'employees with an age of 50 or more': 'Which employees have age at least 50?' },
    },
  ),
  rule(
    Comparison,
    [Num, NEXT, 'or less|or fewer|or lower|or below|or under|and below|and under|or younger'],
    (n) => only(['<=', n]),
    {
      examples: { 'employees with an age of 30 or less': 'Which employees have age at most 30?' },
    },
  ),
  rule(
    Comparison,
    ['between|from', Num, 'and|to|-|', NEXT, Num],
    (low, high) =>
      Number(low.value) <= Number(high.value) && {
        tests: [
          ['>=', { ...low, unit: high.unit, percent: high.percent }],
          ['<=', high],
        ] satisfies Test[],
      },
    {
      examples: { 'employees with age between 30 and 40': 'Which employees have age at least 30 and age at most 40?' },
    },
  ),
  rule(
    Comparison,
    [Num, NEXT, 'to|through|-', Num],
    (low, high) =>
      Number(low.value) < Number(high.value) &&
      !isYearLike(low) && {
        tests: [
          ['>=', low],
          ['<=', high],
        ] satisfies Test[],
      },
    {
      examples: {
        'books ranked 1st to 2nd':
          'List the title and rank of the books where rank is at least 1 and rank is at most 2',
      },
    },
  ),
  rule(
    Comparison,
    [Comparison, 'and|but', Comparison],
    (a, b) => a.tests.length + b.tests.length === 2 && { tests: [...a.tests, ...b.tests] },
    {
      examples: { 'employees with age above 30 but below 50': 'Which employees have age over 30 and age under 50?' },
    },
  ),
  rule(Comparison, ['non zero|nonzero|not zero'], () => only(['<>', { value: '0' }]), {
    examples: { 'employees with non-zero absences': 'Which employees have absences other than 0?' },
  }),
  rule(Comparison, ['negative'], () => only(['<', { value: '0' }]), {
    examples: { 'transactions with a negative amount': 'Which transactions have amount under 0?' },
  }),
  rule(Comparison, ['positive'], () => only(['>', { value: '0' }]), {
    examples: { 'transactions with a positive amount': 'Which transactions have amount over 0?' },
  }),
  ...entries(
    Num,
    [
      ['an hour', { value: '1', unit: 'hour' }],
      ['half an hour', { value: '30', unit: 'minute' }],
    ],
    { examples: { 'employees with a commute over an hour': 'Which employees have commute over 60?' } },
  ),
];
