import { guessed, withEach } from '../../guesses';
import { isMeasure } from '../../lexicon';
import { columnFigure, ROW_COUNT, same } from '../../reading';
import { revenueOf } from '../../words/business-terms';
import { isResult } from '../../../catalog/table';
import { nameWords } from '../../../text/words';
import { rankedConditions } from '../../layouts/ranked';
import { Asked, Filters, Measure, Sold, Summary, Things } from '../categories';
import { impliedAmount, isAdditive, mainAmount, refOf } from '../implied';
import { NEXT, PAUSE, rule } from '../rule';
import { changed, isAggregated, isPlain, merged, sketch, withoutSubject } from '../sketch';
import { counted, isOwnRows } from '../subjects';

const NUMBER_OF =
  'how many|how many of|how many total|number of|numbers of|total number of|total count of|count|counts|count of|counts of|count the number of|count number of|no of|num of|# of|frequency of';

/** How many, and how much. */
export const COUNTS = [
  rule(Measure, [NUMBER_OF, Things], counted, {
    examples: {
      'how many orders were returned': 'How many orders are there where status is Returned?',
      'number of different products': 'What is the number of different products?',
      'how many different days have orders': 'What is the number of different days?',
    },
  }),
  rule(
    Measure,
    [Things, NEXT, 'count|counts'],
    (things, scope) => isOwnRows(things.subject, scope) && counted(things, scope),
    {
      examples: { 'order count by region': 'How many orders are there by region?' },
    },
  ),
  rule(
    Measure,
    [
      'count|counts|total count|frequency|how often|how many times|number of times|how many are|how many were|how many have|how many had|how many did|how many do|headcount|occurrences|number of occurrences|representation',
    ],
    () => sketch({ figures: [ROW_COUNT] }),
    { weak: true, examples: { 'count by region': 'How many orders are there by region?' } },
  ),
  rule(
    Measure,
    [Summary, Things],
    ({ aggregates }, things, scope) => {
      if (
        aggregates.join() !== 'sum' ||
        things.calledBy === 'unknown noun' ||
        !isPlain(things) ||
        (things.subject?.kind === 'values' && !things.plural)
      )
        return undefined;
      // "Total orders" may be their number or their value.
      const isMoney = mainAmount(scope) !== undefined && isOwnRows(things.subject, scope);
      const value = withEach(isMoney && impliedAmount(scope, things.conditions), (of) =>
        changed(withoutSubject(things), { figures: [{ of, aggregate: 'sum' }] }),
      );
      return [
        withEach(counted(things, scope), (count) =>
          guessed(count, isMoney && (isResult(scope.table) ? 'loose wording' : 'implied count')),
        ),
        value,
      ];
    },
    { weak: true, examples: { 'total employees': 'How many employees are there?' } },
  ),
  rule(
    Measure,
    ['how many', Measure],
    (measure, scope) => {
      const [figure] = measure.figures;
      // In a table of sales, to ask how many is to count them.
      const isOfSales = nameWords(scope.table.name).includes('sale');
      const isCount =
        figure?.of.kind === 'column' &&
        isMeasure(scope.lexicon.ref(figure.of.field)) &&
        scope.lexicon.ref(figure.of.field).meaning.unit?.kind !== 'currency' &&
        !(isOfSales && same(figure.of, revenueOf(scope)?.of));
      return isCount && changed(measure, { total: true });
    },
    { weak: true, examples: { 'how many absences are there': 'What is the total absences?' } },
  ),
  rule(
    Measure,
    ['how much|how much money', Measure],
    (measure, scope) =>
      measure.figures.every(({ of }) => of.kind !== 'rows') &&
      changed(measure, {
        total:
          isAggregated(measure) ||
          measure.figures.every(
            ({ of }) => isAdditive(of, scope) || /^(sum|)$/.test(refOf(of, scope)?.meaning.combine ?? ''),
          ),
      }),
    { examples: { 'how much did I spend': 'What is the total spending?' } },
  ),
  rule(Asked, ['how much|how much money|total|sum|total amount|total value', 'of|'], () => sketch({ total: true }), {
    weak: true,
    examples: { 'how much did Ana buy': 'What is the total revenue where customer is Ana?' },
  }),
  rule(
    Asked,
    ['how many of', Things, NEXT, 'are|is|were|was|have|has|had|do|did', Filters],
    (things, filter, scope) =>
      isOwnRows(things.subject, scope) &&
      withEach(rankedConditions(things, scope), ({ conditions }) =>
        merged(sketch({ figures: [ROW_COUNT], conditions, ofRows: true }), filter),
      ),
    {
      examples: {
        'how many of the 3 oldest employees are remote':
          'How many of the 3 employees with the highest age have remote set to Yes?',
      },
    },
  ),
  rule(
    Measure,
    ['how many|number of', Things, Sold],
    (things, { field }) => {
      const isOfGoods = things.calledBy === 'value' || (things.subject?.kind === 'values' && !things.distinct);
      return isPlain(things) && isOfGoods && changed(withoutSubject(things), { figures: [columnFigure(field, 'sum')] });
    },
    { examples: { 'how many mugs did we sell': 'What is the total qty where product is Mug?' } },
  ),
  rule(
    Asked,
    [Asked, 'add up to|adds up to|come to|comes to|came to|total|totals'],
    (asked) =>
      !isAggregated(asked) &&
      !(asked.sides && (asked.related || asked.groups.length)) &&
      changed(asked, { total: true, together: true }),
    {
      weak: true,
      examples: {
        'what do our 2 largest orders add up to': 'What is the total revenue of the 2 orders with the highest revenue?',
      },
    },
  ),
  rule(Measure, [Things, PAUSE, 'how many'], counted, {
    examples: { 'orders in March, how many?': 'How many orders are there in March 2025?' },
  }),
  rule(
    Asked,
    ['how much did|how much have|how much was', Things],
    (things, scope) =>
      !things.plural &&
      things.ofRows &&
      isOwnRows(things.subject, scope) &&
      isPlain(things) &&
      changed(withoutSubject(things), { total: true }),
    { weak: true, examples: { 'how much did we order in March': 'What is the total revenue in March 2025?' } },
  ),
];
