import { naturalGrouping } from '../../defaults';
import { guessed, withEach, type Outcome } from '../../guesses';
import { isDate, isMeasure, isTime } from '../../lexicon';
import { withoutRepeats, type Condition, type Grouping, type TimeUnit } from '../../reading';
import { Asked, Column, Group, Measure, Modifier, Num, Things, Unit, type Category } from '../categories';
import { impliedTime, inUnits } from '../implied';
import { entries, NEXT, PAUSE, rule, type Scope } from '../rule';
import { isPlain, merged, sketch } from '../sketch';
import { groupsOf, isOwnRows } from '../subjects';

type Groups = { groups: Grouping[]; conditions: Condition[] };

const Every: Category<TimeUnit> = { name: 'every' };
const BY = `by|across|based on|according to|depending on|regarding|in terms of
|group by|grouped by|broken down by|broken out by|break down by|breakdown by|split by|separated by|segregated by|partitioned by
|categorized by|categorised by|aggregated by|distinguished by|stacked by|facet by|faceted by|faceting on|trellised by
|color by|colour by|colored by|coloured by|coloring by|color code|color coded by|coded by|colors by|sub grouped by|small multiples by
|grouped together by|displayed by|filtered by|segregated based on|with breakdown by|binned by`.replaceAll('\n', '');

const one = (group: Grouping | undefined) => group && { groups: [group], conditions: [] };
const both = (a: Groups, b: Groups) =>
  a.groups.length > 0 &&
  b.groups.length > 0 && {
    groups: withoutRepeats([...a.groups, ...b.groups]),
    conditions: [...a.conditions, ...b.conditions],
  };

const overTime = (scope: Scope) =>
  withEach(impliedTime(scope, false), (ref) => sketch({ groups: [naturalGrouping(ref, scope.lexicon)] }));

/** "Weekly" as a group. Beside a column of hours per week, it may only describe that. */
function inEvery(unit: TimeUnit, scope: Scope): Outcome<{ groups: Grouping[] }> {
  const isRate = scope.lexicon
    .columnsOf(scope.table)
    .some((ref) => isMeasure(ref) && ref.words.slice(1).includes(unit));
  return withEach(impliedTime(scope, unit !== 'year'), (ref) =>
    withEach(one(inUnits(ref, unit)), (groups) => guessed(groups, isRate && 'loose wording')),
  );
}

/** What an answer has one row for. */
export const GROUPS = [
  rule(Group, [Column], ({ field }, { lexicon }) => one(naturalGrouping(lexicon.ref(field), lexicon)), {
    examples: { 'revenue by region': 'What is the total revenue by region?' },
  }),
  rule(
    Group,
    [Things],
    (things, scope) => {
      const { subject, conditions, calledBy } = things;
      if (
        !subject ||
        (conditions.length > 0 && !things.qualified) ||
        !isPlain(things) ||
        calledBy ||
        things.every ||
        things.settled
      )
        return undefined;
      // A date alone is cut into units that suit it, not into days.
      if (subject.kind === 'values' && subject.group.unit) return undefined;
      const isEachRow = isOwnRows(subject, scope) && subject.kind === 'rows' && !subject.name;
      return guessed(
        { groups: isEachRow ? [] : groupsOf(subject, scope), conditions },
        things.qualified && !isEachRow && 'loose wording',
      );
    },
    { examples: { 'number of loans for each member': 'How many loans are there by member?' } },
  ),
  rule(
    Group,
    [Unit],
    (unit, scope) =>
      withEach(impliedTime(scope, unit !== 'year' && unit !== 'month'), (ref) => one(inUnits(ref, unit))),
    {
      weak: true,
      examples: { 'revenue by month': 'What is the total revenue by month?' },
    },
  ),
  rule(
    Group,
    [Unit, 'of', Column],
    (unit, { field }, { lexicon }) => isDate(lexicon.ref(field)) && one(inUnits(lexicon.ref(field), unit)),
    {
      examples: { 'revenue by week of order date': 'What is the total revenue by week?' },
    },
  ),
  rule(
    Group,
    [Column, NEXT, Unit],
    ({ field }, unit, { lexicon }) => isDate(lexicon.ref(field)) && one(inUnits(lexicon.ref(field), unit)),
    {
      examples: { 'revenue by order date quarter': 'What is the total revenue by quarter?' },
    },
  ),
  rule(
    Group,
    [Column, 'bands of|bins of|buckets of|intervals of', Num],
    ({ field }, { value }, { lexicon }) =>
      isMeasure(lexicon.ref(field)) && Number(value) > 0 && one({ field, band: Number(value) }),
    { examples: { 'average salary by age in bands of 10': 'What is the average salary by age in bands of 10?' } },
  ),
  rule(Group, [Group, 'and|&|then|and then|and by|then by', Group], both, {
    examples: { 'revenue by region and product': 'What is the total revenue by region and product?' },
  }),
  rule(Group, [Group, PAUSE, Group], both, {
    examples: { 'revenue by region, product': 'What is the total revenue by region and product?' },
  }),
  rule(Modifier, [BY, Group], (groups) => sketch(groups), {
    examples: { 'revenue broken down by region': 'What is the total revenue by region?' },
  }),
  rule(
    Modifier,
    ['each|every|by each|by every|across each|over each', Group],
    (groups) => sketch({ ...groups, forEach: true }),
    {
      examples: { 'the oldest employee in each team': 'Which employee has the highest age in each team?' },
    },
  ),
  rule(
    Modifier,
    [Group, NEXT, 'wise|breakdown|split|separately|labels|as legend|as a legend'],
    (groups) => sketch(groups),
    {
      examples: { 'revenue region wise': 'What is the total revenue by region?' },
    },
  ),
  rule(
    Modifier,
    ['over|through|with', Group],
    (found, { lexicon }) =>
      found.groups.length === 1 && found.groups.every(({ field }) => isTime(lexicon.ref(field))) && sketch(found),
    { examples: { 'revenue over the months': 'What is the total revenue by month?' } },
  ),
  rule(Modifier, ['over time|across time|through time|by time|timeline|time series|trend|trends|history'], overTime, {
    examples: { 'revenue over time': 'What is the total revenue by month?' },
  }),
  ...entries(
    Every,
    [
      ['daily', 'day'],
      ['weekly', 'week'],
      ['monthly|month by month', 'month'],
      ['quarterly', 'quarter'],
      ['yearly|annual|annually|year by year', 'year'],
      ['hourly', 'hour'],
    ],
    { examples: { 'weekly revenue': 'What is the total revenue by week?' } },
  ),
  rule(Modifier, [Every], (unit, scope) => withEach(inEvery(unit, scope), (groups) => sketch(groups)), {
    weak: true,
    examples: { 'revenue, monthly': 'What is the total revenue by month?' },
  }),
  rule(
    Measure,
    [Every, NEXT, Measure],
    (unit, measure, scope) => withEach(inEvery(unit, scope), (groups) => merged(measure, groups)),
    { examples: { 'total monthly revenue': 'What is the total revenue by month?' } },
  ),
  rule(
    Modifier,
    ['for different|from different|with different|of different|in different|for the different|for various', Group],
    (groups) => sketch(groups),
    { weak: true, examples: { 'average age of employees in different teams': 'What is the average age by team?' } },
  ),
  rule(Modifier, [Modifier, 'separately'], (modifier) => modifier.groups.length > 0 && modifier, {
    examples: { 'revenue for each region separately': 'What is the total revenue by region?' },
  }),
  rule(Asked, ['group|split|segment', NEXT, Asked], (asked) => asked.groups.length > 0 && asked, {
    examples: { 'group employees by team': 'How many employees are there by team?' },
  }),
  rule(
    Asked,
    ['trend|trends|timeline|time series|history', Asked],
    (asked, scope) =>
      withEach(overTime(scope), (trend) =>
        asked.groups.some(({ field }) => isTime(scope.lexicon.ref(field))) ? asked : merged(asked, trend),
      ),
    { examples: { 'the trend in revenue': 'What is the total revenue by month?' } },
  ),
  rule(Modifier, ['per', Group], (groups) => sketch({ ...groups, forEach: true }), {
    weak: true,
    examples: { 'revenue per region': 'What is the total revenue by region?' },
  }),
];
