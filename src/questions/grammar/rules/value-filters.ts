import { payeeIn } from '../../../analysis/shapes/payees';
import { folded } from '../../../text/words';
import { guessed, withEach, type Outcome } from '../../guesses';
import { isNumber } from '../../lexicon';
import type { ConditionOf, Field } from '../../reading';
import { Adjective, Code, Column, Filter, Rows, Text, Texts, Value, Values } from '../categories';
import { NEXT, PAUSE, rule, type Scope } from '../rule';
import { sketch, type Sketch } from '../sketch';

type ValuesTest = ConditionOf<'values' | 'text'>;
type Listed = { test: ValuesTest; sides?: boolean };

const textsOf = (test: ValuesTest) => (test.kind === 'values' ? test.values : [test.text, ...(test.or ?? [])]);

/** One test that either of two passes, if they are of one column. */
function either({ test: a }: Listed, { test: b }: Listed): ValuesTest | undefined {
  const [text, ...or] = [...textsOf(a), ...textsOf(b)];
  if (a.field !== b.field || text === undefined) return undefined;
  if (a.kind === 'values' && b.kind === 'values')
    return a.payee === b.payee ? { ...a, values: [text, ...or] } : undefined;
  const isWord = [a, b].some((test) => test.kind === 'text' && test.where === 'word');
  return { kind: 'text', field: a.field, text, or, where: isWord ? 'word' : 'contains' };
}

function joined(first: Listed, second: Listed, sides?: boolean): Listed | undefined {
  const test = either(first, second);
  return test && { test, sides };
}

export function valuesFilter({ test, sides }: Listed, { lexicon, table }: Scope): Sketch {
  const payee = lexicon.ledger(table)?.payee?.field === test.field || undefined;
  return sketch({ conditions: [test], sides: sides ? { field: test.field, payee } : undefined });
}

const ofColumn = (field: Field, listed: Listed, scope: Scope) =>
  field === listed.test.field && valuesFilter(listed, scope);
const negative = (filter: Sketch | false) =>
  filter && sketch({ conditions: filter.conditions.map((one) => ({ ...one, not: true })) });

/** Text in quotation marks is taken to the letter, even if no row has it. */
function asTyped(
  field: Field,
  { texts, quoted }: { texts: string[]; quoted?: boolean },
  { lexicon }: Scope,
): Outcome<Sketch> {
  const ref = lexicon.ref(field);
  const fits =
    ref.column.type === 'VARCHAR' ||
    texts.every((text) => (isNumber(ref) ? /^-?\d+(\.\d+)?$/ : /^(true|false)$/).test(text));
  const index = lexicon.sources.values.get(ref.table);
  const alike = (text: string) =>
    [...(index?.exactly(text) ?? []), ...(index?.containing(folded(text)) ?? [])].filter(
      ([at]) => ref.table.columns[at] === ref.column,
    );
  // A value that is spelled otherwise, or longer, is more likely meant than none.
  const isNear = texts.some((text) => alike(text).length > 0 && !alike(text).some(([, value]) => value === text));
  return (
    quoted &&
    fits &&
    guessed(sketch({ conditions: [{ kind: 'values', field, values: texts }] }), isNear && 'value that is not there')
  );
}

/** Payees in quotation marks, as they are spelled without their references. */
function payees({ texts, quoted }: { texts: string[]; quoted?: boolean }, { lexicon, table }: Scope): Sketch | false {
  const ref = lexicon.ledger(table)?.payee;
  if (!ref || !quoted || texts.some((text) => payeeIn(text) !== text)) return false;
  return sketch({ conditions: [{ kind: 'values', field: ref.field, values: texts, payee: true }] });
}

const IS = 'is|are|was|were|=|set to|equals|equal to|named|called|titled|of|as|by|either|';

/** Tests for stored values. */
export const VALUE_FILTERS = [
  rule(Values, [Value], ({ test }) => ({ test }), {
    examples: { 'revenue in North': 'What is the total revenue where region is North?' },
  }),
  rule(Values, [Values, 'or|nor', Value], (a, b) => joined(a, b), {
    examples: { 'North or South orders': 'List the orders where region is North or South' },
  }),
  rule(Values, [Values, 'and|&|vs|versus|against|compared to|compared with', Value], (a, b) => joined(a, b, true), {
    examples: { 'revenue in North vs South': 'What is the total revenue by region where region is North or South?' },
  }),
  rule(Values, [Values, PAUSE, Value], (a, b) => joined(a, b, true), {
    examples: {
      'revenue in North, South and West': 'What is the total revenue by region where region is North or South or West?',
    },
  }),
  rule(Adjective, [Values], valuesFilter, {
    examples: { 'returned orders': 'List the orders where status is Returned' },
  }),
  rule(Filter, ['by|either|named|called', Values], valuesFilter, {
    examples: { 'orders placed by Ana': 'List the orders where customer is Ana' },
  }),
  rule(Filter, [Column, IS, Values], ({ field }, listed, scope) => ofColumn(field, listed, scope), {
    examples: { 'orders where region is North': 'List the orders where region is North' },
  }),
  rule(
    Filter,
    [Column, 'not|!=|<>|other than', Values],
    ({ field }, listed, scope) => negative(ofColumn(field, listed, scope)),
    {
      examples: { 'orders whose region is not North': 'List the orders where region is not North' },
    },
  ),
  rule(Adjective, [Values, Column], (listed, { field }, scope) => ofColumn(field, listed, scope), {
    examples: { 'revenue in the North region': 'What is the total revenue where region is North?' },
  }),
  rule(Filter, [Column, IS, Code], ({ field }, listed, scope) => ofColumn(field, listed, scope), {
    examples: { 'employees where remote = no': 'List the employees where remote is No' },
  }),
  rule(
    Filter,
    [Column, 'not|other than', Code],
    ({ field }, listed, scope) => negative(ofColumn(field, listed, scope)),
    {
      examples: { 'employees whose level is not A': 'List the employees where level is not A' },
    },
  ),
  rule(
    Adjective,
    [Code, NEXT, Column],
    (listed, { field }, scope) => scope.lexicon.ref(field).meaning.role !== 'flag' && ofColumn(field, listed, scope),
    {
      examples: { 'how many A level employees are there': 'How many employees are there where level is A?' },
    },
  ),
  rule(
    Filter,
    [Rows, 'named|called|titled|', NEXT, Values],
    ({ table }, listed, scope) =>
      table !== scope.table.id &&
      scope.lexicon.ref(listed.test.field).table.id === table &&
      valuesFilter(listed, scope),
    { examples: { 'loans of the book Emma': 'List the loans where book is Emma' } },
  ),
  rule(Texts, [Text], ({ text, quoted }) => ({ texts: [text], quoted }), {
    examples: { 'orders where product contains mu': 'List the orders where product contains “mu”' },
  }),
  rule(
    Texts,
    [Texts, 'or', Text],
    ({ texts, quoted }, next) => ({ texts: [...texts, next.text], quoted: quoted && next.quoted }),
    {
      examples: { 'orders where product contains "mu" or "ap"': 'List the orders where product contains “mu” or “ap”' },
    },
  ),
  rule(Filter, [Column, IS, Texts], ({ field }, texts, scope) => asTyped(field, texts, scope), {
    examples: { 'how many orders have region "Atlantis"': 'How many orders are there where region is “Atlantis”?' },
  }),
  rule(
    Filter,
    [Column, 'not|other than', Texts],
    ({ field }, texts, scope) => withEach(asTyped(field, texts, scope), negative),
    {
      examples: {
        'how many orders where region is not "Atlantis"': 'How many orders are there where region is not “Atlantis”?',
      },
    },
  ),
  rule(Filter, ['payee is', Texts], payees, {
    examples: { 'spending where payee is "BAKER"': 'What is the total spending where payee is “BAKER”?' },
  }),
  rule(Filter, ['payee is not', Texts], (texts, scope) => negative(payees(texts, scope)), {
    examples: { 'spending where payee is not "BAKER"': 'What is the total spending where payee is not “BAKER”?' },
  }),
];
