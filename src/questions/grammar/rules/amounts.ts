import { isMeasure, isNumber, isTime } from '../../lexicon';
import type { Quantity } from '../../reading';
import { Amount, Column } from '../categories';
import { withEach } from '../../guesses';
import { columnOf, impliedAmount, isAdditive, refOf } from '../implied';
import { rule, type Scope } from '../rule';

function worked(
  operator: '-' | '+' | '*' | '/',
  first: Quantity,
  second: Quantity,
  scope: Scope,
): Quantity | undefined {
  const [left, right] = [refOf(first, scope), refOf(second, scope)];
  if (!left || !right || left === right || !isMeasure(left) || !isMeasure(right)) return undefined;
  return { kind: 'arithmetic', operator, left: left.field, right: right.field };
}

/** Numbers that each row has, stored or worked out. */
export const AMOUNTS = [
  rule(
    Amount,
    [Column],
    (column, { lexicon }) => {
      const ref = lexicon.ref(column.field);
      return isNumber(ref) && !isTime(ref) && columnOf(ref);
    },
    { examples: { 'total qty': 'What is the total qty?' } },
  ),
  rule(Amount, [Amount, 'minus|less|-|net of|after', Amount], (a, b, scope) => worked('-', a, b, scope), {
    examples: { 'revenue minus cost by region': 'What is the total revenue minus cost by region?' },
  }),
  rule(Amount, [Amount, 'plus|+', Amount], (a, b, scope) => worked('+', a, b, scope), {
    examples: { 'total revenue plus cost': 'What is the total revenue plus cost?' },
  }),
  rule(Amount, [Amount, 'times|*|x|multiplied by', Amount], (a, b, scope) => worked('*', a, b, scope), {
    examples: { 'total qty times price': 'What is the total qty times price?' },
  }),
  rule(Amount, [Amount, 'divided by|/', Amount], (a, b, scope) => worked('/', a, b, scope), {
    examples: { 'revenue divided by cost by region': 'What is the revenue per cost by region?' },
  }),
  rule(Amount, [Amount, 'per', Amount], (a, b, scope) => isAdditive(b, scope) && worked('/', a, b, scope), {
    examples: { 'cost per qty by region': 'What is the cost per qty by region?' },
  }),
  rule(Amount, ['difference between|gap between', Amount, 'and', Amount], (a, b, scope) => worked('-', a, b, scope), {
    examples: { 'the difference between revenue and cost': 'What is the total revenue minus cost?' },
  }),
  rule(Amount, ['ratio of', Amount, 'to|and', Amount], (a, b, scope) => worked('/', a, b, scope), {
    examples: { 'the ratio of cost to revenue': 'What is the cost per revenue?' },
  }),
  rule(Amount, ['money'], (scope) => withEach(impliedAmount(scope), (of) => of.kind !== 'flow' && of), {
    weak: true,
    examples: { 'which product brought in the most money': 'Which product has the highest total revenue?' },
  }),
];
