import type { Outcome } from '../../guesses';
import { columnFigure } from '../../reading';
import {
  Amount,
  Best,
  Column,
  Comparison,
  Filter,
  Measure,
  Num,
  Ranking,
  Span,
  Things,
  type Test,
} from '../categories';
import { refOf } from '../implied';
import { tested } from '../numbers';
import { rule, type Scope } from '../rule';
import { isPlain, merged, sketch, withoutSubject, type Sketch } from '../sketch';

const HOW_LONG = 'how long|how much time|how quickly|how fast';

/** The column of time taken up to a date, or else up to the end, in the usual unit. */
function spanUpTo({ lexicon, table }: Scope, field?: string, wanted?: string): string | undefined {
  const work = lexicon.shape(table, 'work');
  const later = field ? lexicon.ref(field).column.name : work?.end;
  return lexicon
    .madeFor(table)
    .find(
      ({ made, meaning: { unit } }) =>
        made?.from[1] === later && unit?.kind === 'other' && unit.label === `${wanted ?? work?.unit}s`,
    )?.field;
}

const average = (field: string | undefined) => (field ? sketch({ figures: [columnFigure(field, 'avg')] }) : undefined);
const averageOf = (field: string | undefined, things: Sketch) => {
  const measure = isPlain(things) && things.subject?.kind === 'rows' ? average(field) : undefined;
  return measure && merged(measure, withoutSubject(things));
};

const taking = (field: string | undefined, tests: Test[], scope: Scope): Outcome<Sketch> =>
  field !== undefined && tests.some(([, { unit }]) => unit) && tested(columnFigure(field), tests, scope);

const bySpeed = (field: string | undefined, descending: boolean) =>
  field !== undefined && sketch({ rank: { descending, by: columnFigure(field), averaged: true } });

/** The time from a row's start to its end. */
export const TIME_TAKEN = [
  rule(
    Amount,
    ['time|time taken|length of time', Span],
    ({ usual, isVerb }) => !isVerb && { kind: 'column' as const, field: usual },
    {
      examples: { 'median time to close a ticket': 'What is the median days to resolve?' },
    },
  ),
  ...(['day', 'hour', 'minute'] as const).map((unit) =>
    rule(Amount, [`${unit}s`, Span], (span) => !span.isVerb && { kind: 'column' as const, field: span[unit] }, {
      examples: { [`average ${unit}s to fix a ticket`]: `What is the average ${unit}s to resolve?` },
    }),
  ),
  ...(['day', 'hour', 'minute'] as const).map((unit) =>
    rule(
      Amount,
      [Amount, `in ${unit}s`],
      (of, scope) => {
        const later = refOf(of, scope)?.made?.from[1];
        const field = later && spanUpTo(scope, `${scope.table.id}.${later}`, unit);
        return field ? { kind: 'column' as const, field } : undefined;
      },
      { examples: { [`average turnaround in ${unit}s`]: `What is the average ${unit}s to return?` } },
    ),
  ),
  ...(['day', 'hour', 'minute'] as const).map((unit) =>
    rule(
      Amount,
      [`${unit}s from|${unit}s between`, Column, 'to|until|and', Column],
      (start, end, scope) => {
        const field = spanUpTo(scope, end.field, unit);
        const isFromStart =
          field && scope.lexicon.ref(field).made?.from[0] === scope.lexicon.ref(start.field).column.name;
        return isFromStart ? { kind: 'column' as const, field } : undefined;
      },
      { examples: { [`average ${unit}s from opened to resolved`]: `What is the average ${unit}s to resolve?` } },
    ),
  ),
  rule(
    Filter,
    ['took longer than|take longer than|takes longer than', Num],
    (number, scope) => taking(spanUpTo(scope), [['>', number]], scope),
    {
      examples: {
        'tickets that took longer than 3 days': 'List the ticket of the tickets where days to resolve is over 3',
      },
    },
  ),
  rule(Measure, [HOW_LONG, Span], ({ usual }) => average(usual), {
    examples: { 'how long does it take to resolve a ticket': 'What is the average days to resolve?' },
  }),
  rule(Measure, [HOW_LONG, Things, Span], (things, { usual }) => averageOf(usual, things), {
    examples: {
      'how long do urgent tickets take to close': 'What is the average days to resolve where priority is Urgent?',
    },
  }),
  rule(
    Measure,
    [HOW_LONG, Things, 'take|takes|took|stay open'],
    (things, scope) => averageOf(spanUpTo(scope), things),
    {
      examples: { 'how long do tickets take': 'What is the average days to resolve?' },
    },
  ),
  rule(
    Filter,
    [Column, 'within|inside', Num],
    ({ field }, number, scope) => taking(spanUpTo(scope, field), [['<=', number]], scope),
    {
      examples: {
        'tickets resolved within 2 days': 'List the ticket of the tickets where days to resolve is at most 2',
      },
    },
  ),
  rule(
    Filter,
    [Column, 'in|after', Comparison],
    ({ field }, { tests }, scope) => taking(spanUpTo(scope, field), tests, scope),
    {
      examples: {
        'tickets closed in under 12 hours': 'List the ticket of the tickets where days to resolve is under 0.5',
      },
    },
  ),
  rule(Filter, ['took|take|takes|taking', Comparison], ({ tests }, scope) => taking(spanUpTo(scope), tests, scope), {
    examples: {
      'tickets that took more than 3 days': 'List the ticket of the tickets where days to resolve is over 3',
    },
  }),
  rule(
    Filter,
    ['took|take|takes|taking', Comparison, Span],
    ({ tests }, { usual }, scope) => taking(usual, tests, scope),
    {
      examples: {
        'tickets that took over 1 week to close': 'List the ticket of the tickets where days to resolve is over 7',
      },
    },
  ),
  ...[false, true].flatMap((isSlow) => {
    const words = isSlow ? 'slowest|the slowest|most slowly' : 'fastest|quickest|the fastest|the quickest|most quickly';
    const said = isSlow ? 'slowest' : 'fastest';
    const example = (subject: string) =>
      `Which ${subject} has the ${isSlow ? 'highest' : 'lowest'} average days to resolve?`;
    return [
      rule(Best, [words], (scope) => bySpeed(spanUpTo(scope), isSlow), {
        guess: 'term of a shape',
        examples: { [`which agent is ${said}`]: example('agent') },
      }),
      rule(
        Ranking,
        [Span, Things, words],
        ({ usual }, things) => isPlain(things) && !things.conditions.length && bySpeed(usual, isSlow),
        {
          examples: { [`who closes tickets ${said}`]: example('agent') },
        },
      ),
    ];
  }),
  rule(Ranking, ['took|take|takes', 'longest|the longest'], (scope) => bySpeed(spanUpTo(scope), true), {
    examples: { 'which priority takes longest': 'Which priority has the highest average days to resolve?' },
  }),
  rule(
    Ranking,
    [Ranking, Span],
    (ranking, { usual }) => ranking.rank?.averaged && bySpeed(usual, ranking.rank.descending),
    {
      examples: { 'which ticket took longest to close': 'Which ticket has the highest days to resolve?' },
    },
  ),
];
