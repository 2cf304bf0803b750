import { guessed, withEach, type Outcome } from '../../guesses';
import { isDate, isMeasure, isTime } from '../../lexicon';
import { columnFigure, ROW_COUNT } from '../../reading';
import { ORDINALS } from '../../wording/labels';
import { Amount, Best, Column, Extreme, Measure, Num, Ranking, Sold, Things } from '../categories';
import { impliedTime } from '../implied';
import { asCount } from '../numbers';
import { entries, NEXT, rule, type Scope } from '../rule';
import { changed, merged, sketch, type Sketch } from '../sketch';
import { counted } from '../subjects';

/** A ranking that does not yet say by what, with a measure to go by. */
export function rankedBy(best: Sketch, measure: Sketch): Sketch | undefined {
  const [by, another] = measure.figures;
  if (!best.rank || best.rank.by || !by || another || measure.groups.length || measure.averagePer || measure.subject)
    return undefined;
  return merged(changed(best, { rank: { ...best.rank, by } }), changed(measure, { figures: [], total: undefined }));
}

function byTime(descending: boolean, scope: Scope): Outcome<Sketch> {
  return withEach(impliedTime(scope, false), ({ field }) => sketch({ rank: { descending, by: columnFigure(field) } }));
}

/** "First" and "last" go by time, unless the question speaks of the file. */
const inTurn = (descending: boolean, scope: Scope) =>
  withEach(byTime(descending, scope), (best) => guessed(best, scope.cues?.ofFile && 'loose wording'));

/** In a table with no time, the first rows are those at the top of the file. */
function byPlace(descending: boolean, { lexicon, table, cues }: Scope): Outcome<Sketch> {
  const isTimed = lexicon.times(table).length > 0 && !cues?.ofFile;
  return guessed(
    sketch({ rank: { descending, by: { of: { kind: 'rows' } } } }),
    isTimed ? 'loose wording' : { kind: 'order of the file', assumes: 'the rows are in the order of the file.' },
  );
}

const single = (best: Sketch) => best.rank && changed(best, { rank: { ...best.rank, single: true } });
const byCount = (descending: boolean) => sketch({ rank: { descending, by: ROW_COUNT } });
const limited = (best: Sketch, limit?: number) =>
  limit !== undefined && !best.limit && !best.place && changed(best, { limit });

/** Words that put things in order and keep the first. */
export const RANKINGS = [
  ...entries(
    Extreme,
    [
      ['highest|greatest|peak', { descending: true }],
      ['lowest', { descending: false }],
      ['maximum|max|maximal', { descending: true, literal: true }],
      ['minimum|min|minimal', { descending: false, literal: true }],
      ['largest|biggest', { descending: true, size: true }],
      ['smallest', { descending: false, size: true }],
      [
        'longest|tallest|heaviest|warmest|hottest|deepest|widest|most expensive|strongest',
        { descending: true, adjective: true },
      ],
      ['shortest|lightest|coldest|shallowest|cheapest|least expensive|weakest', { descending: false, adjective: true }],
      ['most', { descending: true, most: true }],
      ['least|fewest', { descending: false, most: true }],
      ['top|best|leading|main|best performing|top performing', { descending: true, vague: true }],
      ['bottom|worst|worst performing', { descending: false, vague: true }],
    ],
    { examples: { 'the biggest order': 'Which order has the highest revenue?' } },
  ),
  rule(Best, [Extreme], (rank) => sketch({ rank }), {
    examples: { 'our best customer': 'Which customer has the highest total revenue?' },
  }),
  ...entries(
    Best,
    [
      [
        'most common|most frequent|most popular|commonest|most often|most frequently|most commonly|most used|most represented|most prevalent|busiest|majority of',
        byCount(true),
      ],
      [
        'least common|least frequent|least popular|rarest|least often|least frequently|least commonly|least used|quietest',
        byCount(false),
      ],
    ],
    { examples: { 'the most common product': 'Which product has the most orders?' } },
  ),
  rule(Best, ['latest|most recent|most recently|newest'], (scope) => byTime(true, scope), {
    examples: { 'the latest 2 orders': 'Which 2 orders have the latest order date?' },
  }),
  rule(Best, ['earliest'], (scope) => byTime(false, scope), {
    examples: { 'the earliest order': 'Which order has the earliest order date?' },
  }),
  rule(Best, ['last'], (scope) => inTurn(true, scope), {
    examples: { 'the last 2 orders': 'Which 2 orders have the latest order date?' },
  }),
  rule(Best, ['first'], (scope) => inTurn(false, scope), {
    examples: { 'the first order': 'Which order has the earliest order date?' },
  }),
  rule(
    Best,
    ['oldest'],
    (scope) =>
      !scope.lexicon.reachable(scope.table).some(({ words }) => /\b(age|birth|dob)\b/.test(words.join(' '))) &&
      // The oldest car goes by its year, and not by when it was listed.
      withEach(byTime(false, scope), (best) =>
        guessed(best, new Set(scope.lexicon.times(scope.table).map(isDate)).size > 1 && 'loose wording'),
      ),
    { guess: 'synonym', examples: { 'the oldest order': 'Which order has the earliest order date?' } },
  ),
  rule(Best, [Best, NEXT, Num], (best, number) => limited(best, asCount(number)), {
    examples: { 'top 2 regions': 'Which 2 regions have the highest total revenue?' },
  }),
  rule(Best, [Num, NEXT, Best], (number, best) => limited(best, asCount(number)), {
    examples: { 'the 3 highest prices': 'What are the 3 highest prices?' },
  }),
  rule(Best, [Best, NEXT, Best], (first, second) => first.rank?.vague && merged(first, second), {
    examples: { 'the top 2 tallest employees': 'Which 2 employees have the highest height?' },
  }),
  ...ORDINALS.slice(1).map((word, i) =>
    rule(
      Best,
      [`${word}|${i + 2}${['nd', 'rd'][i] ?? 'th'}`, NEXT, Best],
      (best) => !best.limit && !best.place && changed(best, { place: i + 2 }),
      {
        examples: { 'the second oldest employee': 'Which employee has the second highest age?' },
      },
    ),
  ),
  rule(Ranking, [Best], (best) => best, {
    weak: true,
    examples: { 'which employee is the oldest': 'Which employee has the highest age?' },
  }),
  rule(Ranking, [Best, Measure], rankedBy, {
    examples: { 'which team has the highest average salary': 'Which team has the highest average salary?' },
  }),
  rule(Ranking, [Measure, Best], (measure, best) => rankedBy(best, measure), {
    examples: { 'in which month did I spend the most': 'Which month has the highest total spending?' },
  }),
  rule(
    Ranking,
    [Best, Things],
    (best, things, scope) =>
      best.rank?.most &&
      (things.calledBy !== 'value' || things.plural) &&
      withEach(counted(things, scope, true), (count) => rankedBy(best, count)),
    {
      examples: {
        'which region has the most returned orders': 'Which region has the most orders where status is Returned?',
      },
    },
  ),
  rule(
    Ranking,
    ['majority of', Things],
    (things, scope) =>
      withEach(counted(things, scope), (count) => rankedBy(sketch({ rank: { descending: true } }), count)),
    {
      examples: {
        'in which team are the majority of remote employees': 'Which team has the most employees where remote is Yes?',
      },
    },
  ),
  rule(
    Ranking,
    ['earliest|first|oldest|lowest|smallest', Column],
    ({ field }, { lexicon }) =>
      isTime(lexicon.ref(field)) && sketch({ rank: { descending: false, by: columnFigure(field) } }),
    { examples: { 'the employee with the earliest start year': 'Which employee has the earliest start year?' } },
  ),
  rule(
    Ranking,
    ['latest|last|most recent|newest|highest|largest', Column],
    ({ field }, { lexicon }) =>
      isTime(lexicon.ref(field)) && sketch({ rank: { descending: true, by: columnFigure(field) } }),
    { examples: { 'the employee with the latest start year': 'Which employee has the latest start year?' } },
  ),
  rule(
    Ranking,
    [Column, Best],
    ({ field }, best, { lexicon }) => {
      const by = best.rank?.by?.of;
      const isByTime = by?.kind === 'column' && isTime(lexicon.ref(by.field)) && isTime(lexicon.ref(field));
      return best.rank && isByTime && changed(best, { rank: { ...best.rank, by: columnFigure(field) } });
    },
    { examples: { 'which employee started first': 'Which employee has the earliest start year?' } },
  ),
  rule(
    Ranking,
    [Best, NEXT, Amount],
    (best, of, { lexicon }) => {
      // "The fastest speed" says one thing twice.
      const isSame = of.kind === 'column' && best.rank?.by?.of.kind === 'column' && best.rank.by.of.field === of.field;
      return isSame && isMeasure(lexicon.ref(of.field)) && best;
    },
    { examples: { 'the employee with the tallest height': 'Which employee has the highest height?' } },
  ),
  rule(Ranking, [Sold, Best], ({ field }, best) => rankedBy(best, sketch({ figures: [columnFigure(field)] })), {
    examples: { 'which product sold the most': 'Which product has the highest total qty?' },
  }),
  rule(Best, [Best, NEXT, Sold], (best, { field }) => rankedBy(best, sketch({ figures: [columnFigure(field)] })), {
    examples: { 'the best selling product': 'Which product has the highest total qty?' },
  }),
  rule(Best, ['first'], (scope) => byPlace(false, scope), {
    examples: { 'the first 2 books': 'List the title of the first 2 books' },
  }),
  rule(Best, ['last'], (scope) => byPlace(true, scope), {
    examples: { 'the last book': 'List the title of the last book' },
  }),
  rule(
    Ranking,
    [Things, NEXT, 'the most|most|most often'],
    (things, scope) =>
      things.ofRows &&
      !things.plural &&
      withEach(counted(things, scope), (count) => rankedBy(sketch({ rank: { descending: true } }), count)),
    { guess: 'loose wording', examples: { 'which book was loaned the most': 'Which book has the most loans?' } },
  ),
  rule(Best, ['single', NEXT, Best], single, {
    examples: {
      'which region had the single highest revenue': 'What is the region of the order with the highest revenue?',
    },
  }),
  rule(Best, [Best, NEXT, 'single|individual'], single, {
    examples: {
      'which product had the largest single revenue': 'What is the product of the order with the highest revenue?',
    },
  }),
];
