import { withEach, type Outcome } from '../../guesses';
import { ROW_COUNT } from '../../reading';
import { EVENT_VERBS } from '../../words/small-words';
import { Comparison, Filter, Num, Sign, Things, type Test } from '../categories';
import { tested } from '../numbers';
import { NEXT, rule, type Scope } from '../rule';
import { isPlain, merged, withoutSubject, type Sketch } from '../sketch';
import { counted, isForeign, isOwnRows } from '../subjects';

function withCount(tests: Test[], things: Sketch, scope: Scope): Outcome<Sketch> {
  const isTime = things.subject?.kind === 'values' && things.subject.group.unit !== undefined && !things.distinct;
  if (isTime || things.calledBy === 'value' || tests.some(([, { value }]) => value === '0')) return undefined;
  return withEach(counted(things, scope, true), ({ figures: [figure], conditions, ofRows }) =>
    withEach(figure && tested(figure, tests, scope), (filter) => merged(filter, { conditions, ofRows })),
  );
}

const linked = (things: Sketch, rows: Sketch, how: Partial<Sketch>, scope: Scope) =>
  isForeign(things.subject, scope) &&
  isOwnRows(rows.subject, scope) &&
  isPlain(things) &&
  isPlain(rows) &&
  rows.calledBy !== 'value' &&
  merged(things, { ...withoutSubject(rows), ...how });

/** How many rows each of some things has, or that it has none. */
export const LINKS = [
  rule(Filter, [Comparison, NEXT, Things], ({ tests }, things, scope) => withCount(tests, things, scope), {
    examples: {
      'customers with more than 2 orders':
        'How many orders are there by customer where the number of orders is over 2?',
    },
  }),
  rule(Filter, [Num, NEXT, 'or more', Things], (number, things, scope) => withCount([['>=', number]], things, scope), {
    examples: {
      'members with 2 or more loans': 'How many loans are there by member where the number of loans is at least 2?',
    },
  }),
  rule(
    Filter,
    ['with|have|has|had', Num, NEXT, Things],
    (number, things, scope) => withCount([['=', number]], things, scope),
    {
      examples: {
        'members who have one loan': 'How many loans are there by member where the number of loans is exactly 1?',
      },
    },
  ),
  rule(
    Things,
    [Things, 'no|without|never|not|zero', `${[...EVENT_VERBS].join('|')}|`, Things],
    (things, rows, scope) => linked(things, rows, { absent: true }, scope),
    {
      examples: {
        'which members have no loans': 'List the members with no loans',
        'how many books have never had a loan': 'How many books are there with no loans?',
      },
    },
  ),
  rule(Things, [Things, 'any|some', Things], (things, rows, scope) => linked(things, rows, { present: true }, scope), {
    examples: { 'members with any loans in 2025': 'List the members with any loans in 2025' },
  }),
  rule(Filter, [Comparison, 'times'], ({ tests }, scope) => tested(ROW_COUNT, tests, scope), {
    examples: {
      'products that appear more than 2 times':
        'How many orders are there by product where the number of orders is over 2?',
    },
  }),
  rule(Filter, [Num, 'times'], (number, scope) => tested(ROW_COUNT, [['=', number]], scope), {
    examples: {
      'customers that appear 3 times': 'How many orders are there by customer where the number of orders is exactly 3?',
    },
  }),
  rule(
    Filter,
    ['just once|appear once|appears once|occur once|occurs once'],
    (scope) => tested(ROW_COUNT, [['=', { value: '1' }]], scope),
    {
      examples: {
        'how many customers appear once': 'How many customers are there where the number of orders is exactly 1?',
      },
    },
  ),
  rule(Filter, [Sign, 'once'], (sign, scope) => tested(ROW_COUNT, [[sign, { value: '1' }]], scope), {
    examples: {
      'customers who appear more than once':
        'How many orders are there by customer where the number of orders is over 1?',
    },
  }),
];
