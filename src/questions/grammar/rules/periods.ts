import { withEach, type Outcome } from '../../guesses';
import { isDate, isNumber, isTime, type Ref } from '../../lexicon';
import { same, type Period } from '../../reading';
import { Adjective, Column, Filter, Periods, Unit, When } from '../categories';
import { impliedTime, inUnits } from '../implied';
import { negated } from '../numbers';
import { entries, PAUSE, rule } from '../rule';
import { sketch, type Sketch } from '../sketch';

type Listed = { periods: Period[]; sides?: boolean };

const joined = ({ periods }: Listed, period: Period, sides?: boolean) =>
  !periods.some((one) => same(one, period)) && { periods: [...periods, period], sides };

/** Whether a column of numbers could be of years, though it is not called so. */
const holdsYears = ({ profile }: Ref) => Number(profile?.max) >= 1500 && Number(profile?.max) <= 2200;

function during(ref: Ref, { periods, sides }: Listed): Outcome<Sketch> {
  const areYears = periods.every(({ years }) => years);
  if (!isDate(ref) && !(isNumber(ref) && areYears && (isTime(ref) || holdsYears(ref)))) return undefined;
  const unit = periods[0]?.unit;
  const group = sides && unit && periods.every((one) => one.unit === unit) ? inUnits(ref, unit) : undefined;
  return (
    (!sides || group !== undefined) &&
    sketch({ conditions: [{ kind: 'periods', field: ref.field, periods }], sides: group })
  );
}

/** Periods as filters, and the units that time is cut into. */
export const PERIODS = [
  ...entries(
    Unit,
    [
      ['day|days', 'day'],
      ['week|weeks', 'week'],
      ['month|months', 'month'],
      ['quarter|quarters', 'quarter'],
      ['year|years', 'year'],
      ['weekday|day of week|day of the week|days of the week', 'weekday'],
      ['hour|hour of day|hour of the day|time of day', 'hour'],
    ],
    { examples: { 'revenue by day of the week': 'What is the total revenue by day of the week?' } },
  ),
  rule(Periods, [When], (period) => ({ periods: [period] }), {
    examples: { 'revenue since February': 'What is the total revenue since February 2025?' },
  }),
  rule(Periods, [Periods, 'or', When], (listed, period) => joined(listed, period), {
    examples: { 'revenue in January or March': 'What is the total revenue in January 2025 or March 2025?' },
  }),
  rule(
    Periods,
    [Periods, 'and|vs|versus|against|compared to|compared with', When],
    (listed, period) => joined(listed, period, true),
    {
      examples: {
        'revenue in January against March': 'What is the total revenue by month in January 2025 or March 2025?',
      },
    },
  ),
  rule(Periods, [Periods, PAUSE, When], (listed, period) => joined(listed, period, true), {
    examples: {
      'revenue in January, February and March':
        'What is the total revenue by month in January 2025 or February 2025 or March 2025?',
    },
  }),
  rule(
    Adjective,
    [Periods],
    (listed, scope) =>
      withEach(
        impliedTime(
          scope,
          listed.periods.some(({ years }) => !years),
        ),
        (ref) => during(ref, listed),
      ),
    { examples: { '2025 revenue': 'What is the total revenue in 2025?' } },
  ),
  rule(Filter, [Column, Periods], ({ field }, listed, { lexicon }) => during(lexicon.ref(field), listed), {
    examples: { 'employees who started before 2020': 'List the employees where start year is before 2020' },
  }),
  rule(
    Filter,
    [Column, 'not', Periods],
    ({ field }, listed, { lexicon }) => withEach(during(lexicon.ref(field), listed), negated),
    {
      examples: { 'revenue where order date is not in March': 'What is the total revenue not in March 2025?' },
    },
  ),
  rule(
    Filter,
    ['month of|months of|years', Periods],
    (listed, scope) => withEach(impliedTime(scope, false), (ref) => during(ref, listed)),
    {
      examples: { 'revenue in the month of March': 'What is the total revenue in March 2025?' },
    },
  ),
];
