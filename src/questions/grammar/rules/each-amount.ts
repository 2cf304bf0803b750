import { withEach, type Outcome } from '../../guesses';
import type { Verdict } from '../../reading';
import { Claim, Comparison, Filters, Measure, Quantifier, type Test } from '../categories';
import { tested } from '../numbers';
import { entries, rule, type Scope } from '../rule';
import { merged, sketch, type Sketch } from '../sketch';

/** Whether any, all or most rows have an amount that passes some tests. The measure's own conditions say which rows. */
function ofEach(
  kind: Exclude<Verdict['kind'], 'compare'>,
  measure: Sketch | undefined,
  tests: Test[],
  scope: Scope,
): Outcome<Sketch> {
  const [figure, another] = measure?.figures ?? [];
  if (!measure || !figure || another || figure.aggregate) return undefined;
  if (measure.groups.length || measure.having.length || measure.sides) return undefined;
  return withEach(tested(figure, tests, scope), ({ conditions }) =>
    kind === 'any' || kind === 'none'
      ? sketch({ conditions: [...measure.conditions, ...conditions], verdict: { kind, tests: [] } })
      : sketch({ conditions: measure.conditions, verdict: { kind, tests: conditions } }),
  );
}

/** An amount after "any" or "all" is each row's own, never their total. */
export const EACH_AMOUNT = [
  ...entries(
    Quantifier,
    [
      ['there|any|any of|some|at least one', 'any'],
      ['no|none of', 'none'],
      ['all|all of|every|each', 'all'],
      ['most|most of|majority of', 'most'],
    ],
    {
      examples: {
        'is there a qty over 5': 'Are there any orders where qty is over 5?',
        'is no qty over 5': 'Are there no orders where qty is over 5?',
        'are the majority of salaries over 100': 'Do most employees have salary over 100?',
      },
    },
  ),
  rule(
    Claim,
    [Quantifier, Measure, Comparison],
    (kind, measure, { tests }, scope) => ofEach(kind, measure, tests, scope),
    {
      examples: { 'are all salaries over 100': 'Do all employees have salary over 100?' },
    },
  ),
  rule(
    Claim,
    [Quantifier, Measure, Filters, Comparison],
    (kind, measure, filter, { tests }, scope) => ofEach(kind, merged(measure, filter), tests, scope),
    { examples: { 'is any qty in North over 5': 'Are there any orders where region is North and qty is over 5?' } },
  ),
  rule(
    Claim,
    [Quantifier, Measure, Comparison, Filters],
    (kind, measure, { tests }, filter, scope) => ofEach(kind, merged(measure, filter), tests, scope),
    { examples: { 'was any qty over 5 in North': 'Are there any orders where region is North and qty is over 5?' } },
  ),
];
