import { naturalFigure } from '../../defaults';
import { guessed, withEach, type Outcome } from '../../guesses';
import { isMeasure, isTime } from '../../lexicon';
import { columnFigure, type Aggregate, type Figure } from '../../reading';
import { Adjective, Amount, Column, Extreme, Measure, Summary, Things } from '../categories';
import { impliedAmount, isAdditive, isPlace, refOf } from '../implied';
import { entries, NEXT, rule, type Scope } from '../rule';
import { changed, isPlain, merged, sketch, withoutSubject, type Sketch } from '../sketch';
import { isOwnRows } from '../subjects';

function aggregated({ of }: Figure, aggregate: Aggregate, scope: Scope): Outcome<Figure> {
  const ref = refOf(of, scope);
  const isEnd = aggregate === 'min' || aggregate === 'max';
  if (ref && !isMeasure(ref) && !isEnd) return undefined;
  // The average of a rate, such as cost per click, is the ratio of its totals.
  const isRate = of.kind === 'arithmetic' && of.operator === '/';
  return aggregate === 'avg' && isRate ? naturalFigure(of, scope.lexicon) : { of, aggregate };
}

/** A measure that has no aggregate yet, with each of these. */
function summarised(measure: Sketch, [aggregate, ...others]: Aggregate[], scope: Scope): Outcome<Sketch> {
  const [figure] = measure.figures;
  if (!figure || figure.aggregate || measure.figures.length > 1) return undefined;
  // "Average monthly spending" is not the average payment in each month.
  if (measure.groups.length && aggregate === 'avg' && isAdditive(figure.of, scope) && measure.groups[0]?.unit)
    return undefined;
  if (!aggregate) return changed(measure, { figures: [] });
  return withEach(aggregated(figure, aggregate, scope), (first) =>
    withEach(summarised(measure, others, scope), (rest) =>
      changed(rest, { figures: [first, ...rest.figures], total: aggregate === 'sum' || rest.total }),
    ),
  );
}

const one = (aggregate: Aggregate) => ({ aggregates: [aggregate] });

/** The highest rank may be the first or the last. */
function withSummary(
  { aggregates, literal }: NonNullable<typeof Summary.meaning>,
  measure: Sketch,
  scope: Scope,
): Outcome<Sketch> {
  const isOpen =
    !literal && /^(min|max)$/.test(aggregates.join()) && measure.figures.some(({ of }) => isPlace(of, scope));
  return withEach(summarised(measure, aggregates, scope), (figures) => guessed(figures, isOpen && 'loose wording'));
}

/** Totals, averages and the like. */
export const FIGURES = [
  ...entries(
    Summary,
    [
      ['total|totals|sum|summed|sum up|add up|combined|total sum|sum total|grand total|total combined', one('sum')],
      ['average|averages|avg|mean|averaged|typical', one('avg')],
      ['median', one('median')],
      ['standard deviation|std dev|stddev|std', one('stddev')],
      ['range|ranges', { aggregates: ['min', 'max'] }],
      ['range max - min', one('range')],
    ],
    {
      examples: {
        'median salary': 'What is the median salary?',
        'salary range': 'What is the lowest salary and highest salary?',
        'standard deviation of age': 'What is the standard deviation of age?',
      },
    },
  ),
  rule(
    Summary,
    [Extreme],
    ({ vague, most, descending, literal }) => !vague && !most && { ...one(descending ? 'max' : 'min'), literal },
    {
      examples: { 'lowest price': 'What is the lowest price?' },
    },
  ),
  rule(
    Summary,
    [Summary, 'and|', Summary],
    (a, b) =>
      !b.aggregates.some((one) => a.aggregates.includes(one) || one === 'sum') && {
        aggregates: [...a.aggregates, ...b.aggregates],
      },
    {
      weak: true,
      examples: { 'the minimum, maximum and average age': 'What is the lowest age, highest age and average age?' },
    },
  ),
  rule(
    Summary,
    ['difference between|gap between', Extreme, 'and', Extreme],
    (a, b) => a.descending !== b.descending && one('range'),
    {
      examples: {
        'the difference between the highest and lowest salary':
          'What is the difference between the highest and lowest salary?',
      },
    },
  ),
  rule(Measure, [Amount], (of) => sketch({ figures: [{ of }] }), {
    examples: { 'the total cost': 'What is the total cost?' },
  }),
  rule(Measure, [Summary, Measure], withSummary, {
    examples: { 'sum of the cost': 'What is the total cost?' },
  }),
  rule(Measure, [Measure, NEXT, Summary], (measure, summary, scope) => withSummary(summary, measure, scope), {
    weak: true,
    examples: { 'revenue total': 'What is the total revenue?' },
  }),
  rule(Measure, [Adjective, NEXT, Measure], (adjective, measure) => merged(adjective, measure), {
    examples: { 'North revenue': 'What is the total revenue where region is North?' },
  }),
  rule(
    Measure,
    ['earliest|first|minimum|min|lowest|oldest', Column],
    ({ field }, { lexicon }) => isTime(lexicon.ref(field)) && sketch({ figures: [columnFigure(field, 'min')] }),
    { examples: { 'the earliest order date': 'What is the earliest order date?' } },
  ),
  rule(
    Measure,
    ['latest|last|most recent|maximum|max|highest|newest', Column],
    ({ field }, { lexicon }) => isTime(lexicon.ref(field)) && sketch({ figures: [columnFigure(field, 'max')] }),
    { examples: { 'the latest order date': 'What is the latest order date?' } },
  ),
  rule(
    Measure,
    ['latest|last|most recent|current|closing|final|ending', Amount],
    (of, scope) => {
      const isLevel = refOf(of, scope)?.meaning.combine === 'latest';
      const latest = sketch({ figures: [{ of, aggregate: 'latest' }] });
      return (
        of.kind === 'column' &&
        scope.lexicon.times(scope.table).length > 0 &&
        guessed(latest, !isLevel && 'loose wording')
      );
    },
    { examples: { 'my current balance': 'What is the latest balance?' } },
  ),
  rule(
    Measure,
    [Measure, 'end of|by the end of'],
    (measure, scope) => refOf(measure.figures[0]?.of, scope)?.meaning.combine === 'latest' && measure,
    { examples: { 'balance at the end of January': 'What is the latest balance in January 2025?' } },
  ),
  rule(
    Measure,
    [Summary, Things, 'value|size|amount|'],
    ({ aggregates }, things, scope) => {
      const parent = things.subject?.kind === 'rows' ? things.subject.parent : undefined;
      const [aggregate] = aggregates;
      if (!isPlain(things) || things.calledBy === 'unknown noun' || (aggregate !== 'avg' && aggregate !== 'median'))
        return undefined;
      if (parent ? aggregate !== 'avg' : !isOwnRows(things.subject, scope)) return undefined;
      // An order of several lines is totalled first.
      return withEach(impliedAmount(scope, things.conditions), (of) =>
        changed(withoutSubject(things), {
          figures: [{ of, aggregate: parent ? 'sum' : aggregate }],
          averagePer: parent ? { field: parent } : undefined,
        }),
      );
    },
    {
      weak: true,
      examples: { 'average order size in region North': 'What is the average revenue where region is North?' },
    },
  ),
];
