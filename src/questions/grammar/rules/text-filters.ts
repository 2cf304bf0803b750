import type { ConditionOf, Field } from '../../reading';
import { ABOUT } from '../../words/small-words';
import { Column, Filter, Subject, Texts, Value, type Category } from '../categories';
import { entries, rule, type Scope } from '../rule';
import { sketch } from '../sketch';

type Place = ConditionOf<'text'>['where'];
const Matching: Category<{ where: Place; not?: boolean }> = { name: 'matching' };
const Regarding: Category<{ not?: boolean }> = { name: 'regarding' };
const THE_TEXT = 'word|letter|text|substring|string|';

function holding(
  field: Field | undefined,
  how: { where: Place; not?: boolean },
  [text, ...or]: string[],
  { lexicon }: Scope,
) {
  if (!field || !text || lexicon.ref(field).column.type !== 'VARCHAR') return undefined;
  return sketch({ conditions: [{ kind: 'text', field, text, or: or.length ? or : undefined, ...how }] });
}

const freeTexts = ({ lexicon, table }: Scope) =>
  lexicon.columnsOf(table).filter(({ meaning }) => meaning.role === 'text');

/** Tests for part of a text, or for its subject. That is taken as typed, whether or not any value has it. */
export const TEXT_FILTERS = [
  ...entries(
    Matching,
    [
      [
        'contains|containing|contain|includes|mentions|mention|mentioning|matching|has the substring|have the substring',
        { where: 'contains' },
      ],
      ['has the word|with the word|have the word|having the word', { where: 'word' }],
      ['starts with|starting with|start with|begins with|beginning with|begin with', { where: 'starts' }],
      ['ends with|ending with|end with|ending in|ends in', { where: 'ends' }],
    ],
    { examples: { 'employees whose name starts with B': 'List the employees where name starts with “B”' } },
  ),
  rule(Matching, ['not|never', Matching], (how) => !how.not && { ...how, not: true }, {
    examples: { 'employees whose name does not end with "a"': 'List the employees where name does not end with “a”' },
  }),
  rule(
    Filter,
    [Column, Matching, THE_TEXT, Texts],
    ({ field }, how, { texts }, scope) => holding(field, how, texts, scope),
    {
      examples: {
        'spending where details contain the text gar': 'What is the total spending where details contains “gar”?',
      },
    },
  ),
  rule(
    Filter,
    [Matching, THE_TEXT, Texts, 'in', Column],
    (how, { texts }, { field }, scope) => holding(field, how, texts, scope),
    { examples: { 'employees with the word Ana in their name': 'List the employees where name has the word “Ana”' } },
  ),
  rule(
    Filter,
    ['mention|mentions|mentioned|mentioning', Texts],
    ({ texts }, scope) => {
      const [only, another] = freeTexts(scope);
      return !another && holding(only?.field, { where: 'contains' }, texts, scope);
    },
    {
      examples: {
        'how many people mentioned parking': 'How many responses are there where comment contains “parking”?',
      },
    },
  ),
  ...entries(
    Regarding,
    [
      [ABOUT, {}],
      [
        'talk about|talks about|talked about|talking about|wrote about|write about|say about|said about|ask about|asks about|asked about|asking about',
        {},
      ],
    ],
    {
      examples: {
        'how many people wrote about the heating': 'How many responses are there where comment is about “heating”?',
      },
    },
  ),
  // The words say that the text is for or against, and only its subject is tested.
  rule(Regarding, ['complain about|complains about|complained about|complaining about|complaints about'], () => ({}), {
    guess: 'loose wording',
    examples: {
      'how many people complained about noise': 'How many responses are there where comment is about “noise”?',
    },
  }),
  rule(Regarding, ['not', Regarding], (how) => !how.not && { not: true }, {
    examples: {
      'responses where the comment is not about parking': 'List the responses where comment is not about “parking”',
    },
  }),
  rule(
    Filter,
    [Regarding, Subject],
    (how, { texts }, scope) =>
      freeTexts(scope).map(({ field }) => holding(field, { where: 'about', ...how }, texts, scope)),
    {
      examples: {
        'responses about cold desks in York':
          'List the responses where comment is about “cold desks” and office is York',
      },
    },
  ),
  rule(
    Filter,
    [Column, Regarding, Subject],
    ({ field }, how, { texts }, scope) =>
      scope.lexicon.ref(field).meaning.role === 'text' && holding(field, { where: 'about', ...how }, texts, scope),
    {
      examples: {
        'responses where the comment is about parking or noise':
          'List the responses where comment is about “parking” or “noise”',
      },
    },
  ),
  rule(
    Filter,
    [Regarding, Value],
    ({ not }, { test }, { lexicon }) =>
      lexicon.ref(test.field).meaning.role === 'category' && sketch({ conditions: [{ ...test, not }] }),
    {
      examples: { 'how many orders are about lamps': 'How many orders are there where product is Lamp?' },
    },
  ),
  rule(
    Filter,
    [Matching, THE_TEXT, Texts],
    (how, { texts }, scope) => {
      const { lexicon, table } = scope;
      return holding((lexicon.ledger(table)?.payee ?? lexicon.label(table))?.field, how, texts, scope);
    },
    {
      guess: 'loose wording',
      examples: { 'employees beginning with "Fl"': 'List the employees where name starts with “Fl”' },
    },
  ),
];
