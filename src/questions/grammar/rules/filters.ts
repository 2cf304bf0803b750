import { Adjective, Filter, Filters, Modifier } from '../categories';
import { negated } from '../numbers';
import { NEXT, PAUSE, rule } from '../rule';
import { merged, sketch, type Sketch } from '../sketch';

function either(first: Sketch, second: Sketch): Sketch | undefined {
  const [[a, ...moreA], [b, ...moreB]] = [first.conditions, second.conditions];
  if (!a || !b || moreA.length || moreB.length || first.having.length || second.having.length) return undefined;
  // Two values of one column are a list of values already.
  if (a.kind === 'values' && b.kind === 'values' && a.field === b.field)
    return a.not || b.not ? undefined : sketch({ conditions: [{ ...a, values: [...a.values, ...b.values] }] });
  if (a.not || b.not || (a.kind === b.kind && /text|periods/.test(a.kind))) return undefined;
  return sketch({ conditions: [{ kind: 'either', conditions: [...(a.kind === 'either' ? a.conditions : [a]), b] }] });
}

/** Filters put together. "Not" and "or" bind single conditions. */
export const FILTERS = [
  rule(Filter, [Adjective], (adjective) => adjective, {
    examples: { 'orders from North': 'List the orders where region is North' },
  }),
  rule(Adjective, ['non|not', NEXT, Adjective], negated, {
    examples: { 'non-remote employees': 'List the employees where remote is not Yes' },
  }),
  rule(
    Filter,
    [
      'not|no|never|excluding|exclude|except|other than|apart from|without|outside|ignoring|leaving out|neither',
      Filter,
    ],
    negated,
    {
      examples: {
        'revenue excluding North and South': 'What is the total revenue where region is not North or South?',
      },
    },
  ),
  rule(Filter, [Filter, 'or', Filter], either, {
    weak: true,
    examples: {
      'employees who are remote or older than 50': 'List the employees where remote is Yes or age is over 50',
    },
  }),
  rule(Filters, [Filter], (filter) => filter, {
    examples: { 'are all employees remote': 'Do all employees have remote set to Yes?' },
  }),
  rule(Filters, [Filters, 'and|but', Filter], merged, {
    examples: {
      'are all employees remote and older than 20': 'Do all employees have remote set to Yes and age over 20?',
    },
  }),
  rule(Filters, [Filters, PAUSE, Filter], merged, {
    examples: {
      'employees with age over 30, skill over 2, and height under 190':
        'Which employees have age over 30 and skill over 2 and height under 190?',
    },
  }),
  rule(Modifier, [Filters], (filters) => filters, {
    examples: { 'average price with qty over 2': 'What is the average price where qty is over 2?' },
  }),
  rule(Modifier, ['where', Filters], (filters) => filters, {
    examples: { 'cost by region where qty is over 2': 'What is the total cost by region where qty is over 2?' },
  }),
];
