import { withEach, type Outcome } from '../../guesses';
import { rankedConditions } from '../../layouts/ranked';
import { isUnique } from '../../lexicon';
import type { Condition, Verdict } from '../../reading';
import { Claim, Filter, Filters, Question, Ranking, Things } from '../categories';
import { NEXT, rule, type Scope } from '../rule';
import { changed, isPlain, merged, sketch, type Sketch } from '../sketch';
import { asConditions, isOwnRows, ownRows, subjectOf } from '../subjects';

type Kind = Exclude<Verdict['kind'], 'compare'>;

const ASKS_WHETHER = 'is|are|was|were|am|do|does|did|has|have|had|is it true that|is it the case that|true or false';

/** Whether there are any such things. */
function exist(kind: Kind, things: Sketch, scope: Scope): Sketch | undefined {
  const conditions = things.absent ? things.conditions : asConditions(things, scope);
  if (!conditions || things.rank || things.limit || things.every || things.sides) return undefined;
  if (things.calledBy === 'unknown noun' && !conditions.length) return undefined;
  const { absent, present } = things;
  return sketch({
    conditions,
    subject: (absent ?? present) ? things.subject : undefined,
    absent,
    present,
    ofRows: things.ofRows,
    verdict: { kind, tests: [] },
  });
}

/** Whether any, all or most of some rows pass a filter. */
function pass(kind: Kind, things: Sketch, filter: Sketch, scope: Scope): Outcome<Sketch> {
  if (!isOwnRows(things.subject, scope) || !isPlain(things) || filter.having.length || filter.sides) return undefined;
  return sketch({ conditions: things.conditions, ofRows: things.ofRows, verdict: { kind, tests: filter.conditions } });
}

/** Whether what comes first in a ranking passes some tests. */
function ofRanked(kind: Kind, things: Sketch | undefined, tests: Condition[], scope: Scope): Outcome<Sketch> {
  if (!things?.rank || !tests.length) return undefined;
  // A test of an amount is no test of a group's total.
  const isOfRows = isOwnRows(things.subject, scope);
  if (!isOfRows && tests.some(({ kind: one }) => one !== 'values' && one !== 'periods')) return undefined;
  return withEach(rankedConditions(things, scope), ({ conditions }) =>
    sketch({ conditions, ofRows: things.ofRows, verdict: { kind, tests } }),
  );
}

/** Having the most of something, as a test of one row. */
function asTest({ rank, conditions, limit, place }: Sketch): Condition[] {
  if (!rank?.by || rank.by.aggregate || conditions.length || limit || place) return [];
  return [
    {
      kind: 'against',
      of: rank.by.of,
      operator: '=',
      other: { ...rank.by, aggregate: rank.descending ? 'max' : 'min' },
    },
  ];
}

const picksOneRow = ({ conditions }: Sketch, { lexicon }: Scope) =>
  conditions.some(
    (one) => one.kind === 'values' && !one.not && one.values.length === 1 && isUnique(lexicon.ref(one.field)),
  );

/** Yes-or-no questions about rows. */
export const YES_OR_NO = [
  rule(Question, [ASKS_WHETHER, Claim], (claim) => claim, {
    opening: true,
    examples: { 'is it true that all employees are remote': 'Do all employees have remote set to Yes?' },
  }),
  rule(Claim, ['there|any|some|a|an|at least one', Things], (things, scope) => exist('any', things, scope), {
    examples: {
      'are there any employees over 60': 'Are there any employees where age is over 60?',
      'does any order have a qty above 5': 'Are there any orders where qty is over 5?',
    },
  }),
  rule(
    Claim,
    ['anyone|anybody|someone|there anyone|there someone|anything|ever', Filters],
    (filter, scope) => exist('any', filter, scope),
    {
      examples: { 'does anyone have a salary above 80000': 'Are there any employees where salary is over 80000?' },
    },
  ),
  rule(
    Claim,
    [Filter, 'have any|has any|had any|have a|have an', Things],
    (filter, things, scope) =>
      !filter.having.length && withEach(merged(things, filter), (both) => exist('any', both, scope)),
    {
      examples: {
        'does Ana have any returned orders': 'Are there any orders where status is Returned and customer is Ana?',
      },
    },
  ),
  rule(Claim, ['no|none of', Things], (things, scope) => exist('none', things, scope), {
    examples: { 'are there no orders in West': 'Are there no orders where region is West?' },
  }),
  rule(
    Question,
    ['there are no|there were no|there is no|there was no', Things],
    (things, scope) => exist('none', things, scope),
    {
      examples: { 'There were no orders in April': 'Are there no orders in April 2026?' },
    },
  ),
  rule(
    Claim,
    [Things],
    (things, scope) => things.calledBy === 'value' && picksOneRow(things, scope) && exist('any', things, scope),
    {
      examples: { 'is Ana remote': 'Are there any employees where name is Ana and remote is Yes?' },
    },
  ),
  rule(
    Claim,
    [Filter, 'listed|present|included|found|exist|appear|one of the|'],
    (filter, scope) =>
      filter.conditions.length === 1 && filter.conditions[0]?.kind === 'values' && exist('any', filter, scope),
    { weak: true, examples: { 'is North listed as a region': 'Are there any orders where region is North?' } },
  ),
  rule(
    Claim,
    ['all|all of|every|each', Things, Filters],
    (things, filter, scope) => pass('all', things, filter, scope),
    {
      examples: { 'are all remote employees older than 30': 'Do all employees where remote is Yes have age over 30?' },
    },
  ),
  rule(
    Question,
    ['all|every', Things, 'are|is|were|was|have|has', Filters],
    (things, filter, scope) => pass('all', things, filter, scope),
    {
      examples: { 'All employees are older than 18.': 'Do all employees have age over 18?' },
    },
  ),
  rule(
    Claim,
    ['most|most of|majority of|more than half of|over half of', Things, Filters],
    (things, filter, scope) => pass('most', things, filter, scope),
    {
      examples: { 'do the majority of employees have a height over 170 cm': 'Do most employees have height over 170?' },
    },
  ),
  rule(
    Claim,
    [Things, Filters],
    (things, filter, scope) =>
      !filter.having.length &&
      ((things.limit ?? 1) === 1 || things.every) &&
      ofRanked('all', things, filter.conditions, scope),
    {
      examples: {
        'is the oldest employee remote': 'Does the employee with the highest age have remote set to Yes?',
        'is the most common product Mug': 'Does the product with the most orders have product Mug?',
      },
    },
  ),
  rule(
    Claim,
    [Things, 'same as|the same as|', Things],
    (things, other, scope) => ofRanked('any', things, isOwnRows(other.subject, scope) ? asTest(other) : [], scope),
    {
      examples: {
        'is the oldest employee also the one with the highest salary':
          'Does the employee with the highest age also have the highest salary?',
      },
    },
  ),
  rule(Claim, [Things, Ranking], (things, ranking, scope) => ofRanked('any', things, asTest(ranking), scope), {
    examples: {
      'does the tallest employee also have the lowest skill':
        'Does the employee with the highest height also have the lowest skill?',
    },
  }),
  rule(
    Claim,
    [Filter, Things],
    (filter, things, scope) => !filter.having.length && ofRanked('any', things, filter.conditions, scope),
    {
      examples: {
        'is North the region with the highest revenue': 'Is North the region with the highest total revenue?',
      },
    },
  ),
  rule(
    Claim,
    [Filter, Ranking],
    ({ conditions }, ranking, scope) => {
      const [test, another] = conditions;
      const subject = test?.kind === 'values' && !another ? subjectOf(scope.lexicon.ref(test.field), scope) : undefined;
      return subject && ofRanked('any', changed(ranking, { subject }), conditions, scope);
    },
    { examples: { 'does North have the most orders': 'Is North the region with the most orders?' } },
  ),
  rule(
    Claim,
    ['there|any|a|an', Things, NEXT, 'in|among', Things],
    (things, top, scope) =>
      isPlain(things) && top.limit !== undefined && ofRanked('any', top, things.conditions, scope),
    {
      examples: {
        'is there a remote employee among the top 2 salaries':
          'Is there any employee where remote is Yes among the 2 employees with the highest salary?',
      },
    },
  ),
  rule(
    Claim,
    ['everyone|everybody|everything', Filters],
    (filter, scope) => pass('all', sketch({ subject: ownRows(scope) }), filter, scope),
    { examples: { 'is everyone at least 25 years old': 'Do all employees have age at least 25?' } },
  ),
  rule(Question, ['any', Things], (things, scope) => exist('any', things, scope), {
    opening: true,
    examples: { 'any orders with qty over 5?': 'Are there any orders where qty is over 5?' },
  }),
];
