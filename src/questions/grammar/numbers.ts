import { guessed, withEach, type Outcome } from '../guesses';
import { isNumber } from '../lexicon';
import type { Condition, Figure, Operator, Quantity } from '../reading';
import { converted, isTimeUnit, unitsOf } from '../words/unit-words';
import type { Test, Typed } from './categories';
import { isPlace, refOf } from './implied';
import type { Scope } from './rule';
import { sketch, type Sketch } from './sketch';

export const OPPOSITES: Record<Operator, Operator> = {
  '>': '<=',
  '<': '>=',
  '>=': '<',
  '<=': '>',
  '=': '<>',
  '<>': '=',
};
/** A number this many times a column's largest is likely on another scale, as "5 million" is for a column in millions. */
const OFF_THE_SCALE = 100;

/** A whole number that can say how many rows to show. */
export const asCount = ({ value, percent, unit, ordinal }: Typed) =>
  /^[1-9]\d{0,5}$/.test(value) && !percent && !unit && !ordinal ? Number(value) : undefined;

export const isYearLike = ({ value, unit, unscaled }: Typed) =>
  /^(1[5-9]|2[01])\d\d$/.test(value) && !unit && !unscaled;

/** A typed number as its column stores it. It has none if its unit is another. */
export function storedAs(
  { value, percent, unit, unscaled, ordinal }: Typed,
  { of, aggregate }: Figure,
  scope: Scope,
): Outcome<string> {
  if (ordinal) return !aggregate && isPlace(of, scope) && value;
  const isCount = of.kind === 'rows' || aggregate === 'distinct';
  if (isCount) return !percent && !unit && value;
  const ref = refOf(of, scope);
  const hundredth = String(+(Number(value) / 100).toPrecision(12));
  if (of.kind === 'arithmetic' && percent) return of.operator === '/' && hundredth;
  if (!ref) return !percent && guessed(value, unit !== undefined && 'unit on trust');
  if (!isNumber(ref)) return undefined;
  const largest = Math.max(...[ref.profile?.min, ref.profile?.max].map((end) => Math.abs(Number(end))));
  const stated = ref.meaning.unit;
  if (stated?.kind === 'percent')
    return !stated.whole && (percent || Number(value) > Math.max(1, largest)) ? hundredth : value;
  if (percent)
    return (
      !stated &&
      guessed(
        largest <= 1 ? hundredth : value,
        largest <= 100 && /rate|pct|share|ratio|discount|margin|humid/.test(ref.words.join())
          ? 'unit on trust'
          : 'loose wording',
      )
    );
  const units = unitsOf(ref);
  if (unit)
    return units.length
      ? converted(value, unit, units)
      : guessed(value, {
          kind: isTimeUnit(unit) ? 'loose wording' : 'unit on trust',
          assumes: `${ref.column.name} is in the unit that you gave.`,
        });
  if (unscaled && !aggregate && Number(value) > largest * OFF_THE_SCALE)
    return [guessed(unscaled, 'number out of range'), guessed(value, 'number out of range')];
  return value;
}

/** Tests of a figure: of each row if it has no aggregate, and otherwise of each group. */
export function tested(figure: Figure, [test, ...rest]: Test[], scope: Scope): Outcome<Sketch> {
  if (!test) return sketch({});
  const [operator, number] = test;
  // An id is no amount, so to be over or under one is more likely a misreading.
  const isId =
    !figure.aggregate &&
    refOf(figure.of, scope)?.meaning.role === 'identifier' &&
    /[<>]/.test(operator) &&
    operator !== '<>';
  return withEach(storedAs(number, figure, scope), (value) =>
    withEach(tested(figure, rest, scope), ({ conditions, having }) =>
      figure.aggregate
        ? sketch({ having: [{ figure, operator, value }, ...having] })
        : guessed(
            sketch({ conditions: [compared(figure.of, operator, value), ...conditions] }),
            isId && 'id as an amount',
          ),
    ),
  );
}

export const compared = (of: Quantity, operator: Operator, value: string): Condition => ({
  kind: 'compare',
  of,
  operator,
  value,
});

/** The opposite of a filter, if it is a single test. */
export function negated({
  conditions: [condition, ...others],
  having: [test, ...more],
  absent,
}: Sketch): Sketch | undefined {
  if (others.length || more.length || (condition && test) || absent) return undefined;
  if (test) return sketch({ having: [{ ...test, operator: OPPOSITES[test.operator] }] });
  if (!condition || condition.kind === 'flow') return undefined;
  const opposite: Condition =
    condition.kind === 'compare' || condition.kind === 'against'
      ? { ...condition, operator: OPPOSITES[condition.operator] }
      : { ...condition, not: !condition.not || undefined };
  return sketch({ conditions: [opposite] });
}
