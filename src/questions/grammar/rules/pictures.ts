import type { Chart } from '../../../catalog/chart';
import { withEach } from '../../guesses';
import { Adjective, Asked, Filter, Measure, Modifier, Num, Picture, Shown, Things, type Typed } from '../categories';
import { refOf } from '../implied';
import { entries, NEXT, rule, type Scope } from '../rule';
import { changed, isAggregated, merged, sketch, type Sketch } from '../sketch';
import { groupsOf } from '../subjects';

const drawn = (chart?: Chart['kind']) => sketch({ chart, pictured: true });
const BANDS = 'bin|bins|bucket|buckets|band|bands|interval|intervals|increments';
const AXIS = 'x axis|y axis|x|y|x =|y =|horizontal axis|vertical axis';
const VERSUS = 'vs|versus|against|compared to|compared with|as a function of';
const RELATES =
  'related|relate|relates|correlated|correlate|correlates|vary|varies|depend|depends|differ|differs|change|changes|changed|compare|compares|behave|evolve|evolved|trended|relationship|relation|correlation|comparison';

const banded = (bands: Sketch['bands']) => sketch({ chart: 'histogram', pictured: true, bands });
const width = ({ value }: Typed) => Number(value) > 0 && banded({ width: Number(value) });
const related = (asked: Sketch) => changed(asked, { related: true });
const pair = (first: Sketch, second: Sketch) =>
  !first.rank && !second.subject && !second.listed && withEach(merged(first, second), related);

/** Campaigns "over budget" are compared with it, not drawn against it. */
const isOfThings = ({ subject, figures }: Sketch, scope: Scope) =>
  subject !== undefined ||
  figures.some(({ of, aggregate }) => !aggregate && /name|category/.test(refOf(of, scope)?.meaning.role ?? ''));

/** "Revenue in 2025 against 2024": a second value or period for a column that has one already. */
function beside(
  asked: Sketch,
  { conditions: [other, ...more] }: Sketch,
  { lexicon, table }: Scope,
): Sketch | undefined {
  const own = asked.conditions.find((one) => other && 'field' in other && 'field' in one && one.field === other.field);
  if (!own || !other || more.length || own.not || other.not || asked.sides) return undefined;
  const rest = asked.conditions.filter((one) => one !== own);
  if (own.kind === 'values' && other.kind === 'values') {
    const payee = lexicon.ledger(table)?.payee?.field === own.field || undefined;
    return changed(asked, {
      conditions: [...rest, { ...own, values: [...own.values, ...other.values] }],
      sides: { field: own.field, payee },
    });
  }
  if (own.kind !== 'periods' || other.kind !== 'periods') return undefined;
  const periods = [...own.periods, ...other.periods];
  const unit = periods[0]?.unit;
  const sides = { field: own.field, unit: /DATE|TIME/.test(lexicon.ref(own.field).column.type) ? unit : undefined };
  return unit && periods.every((one) => one.unit === unit)
    ? changed(asked, { conditions: [...rest, { ...own, periods }], sides })
    : undefined;
}

/** Charts, and columns that are set against each other. */
export const PICTURES = [
  ...entries(
    Picture,
    [
      [
        'scatter|correlation chart|correlation charts|scatterplot|scatterplots|xyplot|xy plot|dot plot|bubble',
        drawn('scatter'),
      ],
      ['histogram|histograms|distribution|distributions|distributed|spread|binned|bucketed', drawn('histogram')],
      ['bar|bars|barchart', drawn('bar')],
      ['column chart|column charts|column graph|vertical bar', drawn('column')],
      ['stacked|stack', drawn('stacked')],
      ['line chart|line charts|linechart|line graph|line plot', drawn('line')],
      ['area chart', drawn('area')],
      ['pie|donut|doughnut', drawn('donut')],
      ['heat map|heatmap', drawn('heatmap')],
      ['pivot table', drawn('pivot')],
      ['small multiples|small multiple', drawn('multiples')],
      [
        'plot|plots|plotted|chart|charts|graph|graphs|visualize|visualise|visualization|draw|draw axes|draw the axes|diagram|breakdown|break down',
        drawn(),
      ],
    ],
    { examples: { 'pie of revenue by region': 'What is the total revenue by region, as a donut chart?' } },
  ),
  rule(Picture, [Picture, NEXT, Picture], merged, {
    examples: { 'revenue by region, bar graph': 'What is the total revenue by region, as a bar chart?' },
  }),
  rule(Picture, ['simple|multiple|separate|different|vertical|horizontal', NEXT, Picture], (picture) => picture, {
    examples: { 'a simple chart of revenue by region': 'What is the total revenue by region?' },
  }),
  rule(
    Picture,
    [Num, NEXT, BANDS],
    (number) => (number.unit || Number(number.value) > 15 ? width(number) : banded({ count: Number(number.value) })),
    {
      examples: { 'histogram of age in 4 bins': 'Show a histogram of age in bands of 10' },
    },
  ),
  rule(Picture, [BANDS, 'width|size|', Num], width, {
    weak: true,
    examples: { 'histogram of age, bin size 5': 'Show a histogram of age in bands of 5' },
  }),
  rule(Picture, [BANDS], () => drawn('histogram'), {
    examples: { 'count by age buckets': 'Show a histogram of age in bands of 5' },
  }),
  rule(Picture, ['into|by', NEXT, Picture], (picture) => picture.bands && picture, {
    examples: { 'distribution of age into 4 buckets': 'Show a histogram of age in bands of 10' },
  }),
  rule(Modifier, [Picture], (picture) => picture, {
    examples: { 'revenue by region as a bar chart': 'What is the total revenue by region, as a bar chart?' },
  }),
  rule(Asked, [Picture, 'to show|between|', Asked], (picture, asked) => merged(picture, asked), {
    examples: { 'histogram of age': 'Show a histogram of age in bands of 5' },
  }),
  rule(Shown, [Shown, AXIS], (shown) => changed(shown, { pictured: true }), {
    examples: { 'age on the x axis and salary on the y axis': 'Show a scatter plot of age against salary' },
  }),
  rule(Shown, [AXIS, Shown], (shown) => changed(shown, { pictured: true }), {
    examples: { 'x axis age, y axis salary': 'Show a scatter plot of age against salary' },
  }),
  rule(Asked, [Asked, VERSUS, Shown], pair, {
    examples: { 'salary vs age': 'Show a scatter plot of salary against age' },
  }),
  rule(
    Asked,
    [Asked, 'to|over|across', Shown],
    (first, second, scope) => !isOfThings(first, scope) && pair(first, second),
    {
      weak: true,
      examples: { 'salary to age': 'Show a scatter plot of salary against age' },
    },
  ),
  rule(Asked, [Asked, RELATES, 'with|to|on|as|between', Shown], pair, {
    examples: { 'how does salary vary with age': 'Show a scatter plot of salary against age' },
  }),
  rule(Asked, [Asked, 'affect|affects|impact|impacts|influence|influences', Shown], pair, {
    examples: { 'how does age affect salary': 'Show a scatter plot of age against salary' },
  }),
  rule(Asked, [Asked, RELATES], related, {
    examples: { 'how are age and salary related': 'Show a scatter plot of age against salary' },
  }),
  rule(
    Asked,
    ['relationship|relationships|relation|correlation|correlate|compare|comparing|comparison', 'between|', Asked],
    related,
    {
      examples: { 'the relationship between age and salary': 'Show a scatter plot of age against salary' },
    },
  ),
  rule(Asked, ['compare|relationship of|relation of', Asked, 'with|to', Shown], pair, {
    examples: { 'compare age with salary': 'Show a scatter plot of age against salary' },
  }),
  rule(Asked, [Asked, `${VERSUS}|compare to|compare with|compares to|compares with`, Filter], beside, {
    examples: {
      'how did revenue in March compare with February':
        'What is the total revenue by month in March 2025 or February 2025?',
    },
  }),
  rule(Asked, ['compare', Asked, 'with|to', Filter], beside, {
    examples: {
      'compare March revenue with February': 'What is the total revenue by month in March 2025 or February 2025?',
    },
  }),
  rule(
    Asked,
    [Asked, VERSUS, Things],
    (asked, { subject, conditions }, scope) =>
      subject?.kind === 'values' &&
      subject.group.unit !== undefined &&
      !conditions.length &&
      merged(asked, { groups: groupsOf(subject, scope) }),
    { weak: true, examples: { 'revenue vs month': 'What is the total revenue by month?' } },
  ),
  rule(
    Asked,
    [Asked, 'by', Measure],
    (asked, measure) => !isAggregated(asked) && !asked.subject && isAggregated(measure) && pair(asked, measure),
    { weak: true, examples: { 'plot team by average age': 'What is the average age by team?' } },
  ),
  rule(Modifier, [Picture, Modifier], (picture, modifier) => modifier.groups.length > 0 && merged(picture, modifier), {
    examples: { 'bar chart for each region, showing total cost': 'What is the total cost by region, as a bar chart?' },
  }),
  rule(Asked, [Adjective], (values) => values.sides && related(values), {
    examples: { 'Baker vs Garage': 'What is the total spending by payee where details contains “BAKER” or “GARAGE”?' },
  }),
];
