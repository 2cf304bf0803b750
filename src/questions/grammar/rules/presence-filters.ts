import type { Outcome } from '../../guesses';
import { isMeasure, yesOf } from '../../lexicon';
import type { Field } from '../../reading';
import { Adjective, Amount, Column, Filter } from '../categories';
import { columnOf } from '../implied';
import { compared } from '../numbers';
import { NEXT, rule, type Scope } from '../rule';
import { sketch, type Sketch } from '../sketch';

const EMPTY = 'missing|empty|blank|null|unknown|not set|not filled in';
const empty = (field: Field, not?: boolean) => sketch({ conditions: [{ kind: 'empty', field, not }] });

function flagged(field: Field, not: boolean, { lexicon }: Scope): Sketch | undefined {
  const yes = yesOf(lexicon.ref(field));
  return yes ? sketch({ conditions: [{ kind: 'values', field, values: [yes], not: not || undefined }] }) : undefined;
}

/** To have something is for it to be filled in or, if it is an amount, not zero. Where both occur, either may be meant. */
function having(field: Field, has: boolean, scope: Scope): Outcome<Sketch> {
  const ref = scope.lexicon.ref(field);
  if (yesOf(ref)) return undefined;
  const hasZeros =
    isMeasure(ref) && Number(ref.profile?.min) === 0 && !(ref.meaning.combine === 'average' && ref.profile?.nulls);
  const zero = sketch({ conditions: [compared(columnOf(ref), has ? '>' : '=', '0')] });
  return [hasZeros && zero, (Boolean(ref.profile?.nulls) || (!hasZeros && !has)) && empty(field, has || undefined)];
}

/** Tests for yes and no, and for what is there or missing. */
export const PRESENCE_FILTERS = [
  rule(Adjective, [Column], ({ field }, scope) => flagged(field, false, scope), {
    weak: true,
    examples: { 'remote employees': 'List the employees where remote is Yes' },
  }),
  rule(Filter, [Column, 'true|yes|= true|= yes|set to true'], ({ field }, scope) => flagged(field, false, scope), {
    examples: { 'employees where remote is true': 'List the employees where remote is Yes' },
  }),
  rule(Filter, [Column, 'false|= false|off|turned off|disabled'], ({ field }, scope) => flagged(field, true, scope), {
    examples: { 'employees where remote is false': 'List the employees where remote is not Yes' },
  }),
  rule(Filter, [Column, EMPTY], ({ field }) => empty(field), {
    examples: { 'orders where coupon is empty': 'List the orders where coupon is empty' },
  }),
  rule(Filter, [Column, 'not', EMPTY], ({ field }) => empty(field, true), {
    examples: { 'orders whose coupon is not blank': 'List the orders where coupon is not empty' },
  }),
  rule(Filter, [Column, 'filled in|filled|set|known'], ({ field }) => empty(field, true), {
    examples: { 'orders with the coupon filled in': 'List the orders where coupon is not empty' },
  }),
  rule(Filter, [EMPTY, 'value|values|', Column], ({ field }) => empty(field), {
    examples: { 'orders with a missing coupon': 'List the orders where coupon is empty' },
  }),
  rule(Filter, ['non null|non empty|non blank|valid', Column], ({ field }) => empty(field, true), {
    examples: { 'orders with a non-empty coupon': 'List the orders where coupon is not empty' },
  }),
  rule(
    Filter,
    ['no|without|lack|lacks|lacking|not have|not use', Column],
    ({ field }, scope) => having(field, false, scope),
    {
      examples: {
        'orders without a coupon': 'List the orders where coupon is empty',
        'employees with no absences': 'Which employees have absences exactly 0?',
      },
    },
  ),
  rule(Filter, ['a|an|any|some', NEXT, Column], ({ field }, scope) => having(field, true, scope), {
    weak: true,
    examples: { 'how many orders used a coupon': 'How many orders are there where coupon is not empty?' },
  }),
  rule(Filter, [Amount], (of) => of.kind === 'flow' && sketch({ conditions: [{ kind: 'flow', flow: of.flow }] }), {
    weak: true,
    examples: { 'how many times did I pay Baker': 'How many withdrawals are there where details contains “BAKER”?' },
  }),
  rule(
    Adjective,
    [Column],
    ({ field, verb }, { lexicon }) => verb && Boolean(lexicon.ref(field).profile?.nulls) && empty(field, true),
    {
      weak: true,
      examples: { 'how many loans have not been returned': 'How many loans are there where returned on is empty?' },
    },
  ),
];
