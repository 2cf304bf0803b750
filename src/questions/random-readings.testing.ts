import fc from 'fast-check';
import { periodsIn } from './calendar';
import { keysApart, naturalGrouping, withFlow } from './defaults';
import { hasFewValues, isDate, isMeasure } from './lexicon';
import { blankReading, columnFigure, ROW_COUNT, same, withoutRepeats } from './reading';

// Headings and values that are also words of the grammar, or of each other, are the hard ones.
const HEADINGS = {
  amount: [
    'Revenue',
    'Total',
    'unit_price',
    'pH',
    'Average Score',
    'Number of Rooms',
    'Top Speed (mph)',
    'Rank',
    'Age<gx:number>',
    'Discount %',
    'Sum',
    'min',
  ],
  category: [
    'Region',
    'Type',
    'Group',
    'By',
    'Year Group',
    'What is your eye colour?',
    'Où',
    'say "hi"',
    'Order Status',
    'Not',
    'Count',
  ],
  date: ['Date', 'Start Date', 'createdAt', 'Last Seen'],
};
const VALUES = [
  'North',
  'north',
  'Total',
  'A',
  'and',
  "O'Neil",
  'New York, NY',
  '2025',
  'March',
  'top 5',
  'a ”b”',
  'Région',
  '50%',
  'Not Started',
  'Other',
];

export const randomTable = fc
  .record({
    name: fc.constantFrom('sales', 'export', 'Top Scores', 'staff', 'data_2025'),
    amounts: fc.shuffledSubarray(HEADINGS.amount, { minLength: 2, maxLength: 4 }),
    categories: fc.shuffledSubarray(HEADINGS.category, { minLength: 2, maxLength: 3 }),
    dates: fc.shuffledSubarray(HEADINGS.date, { maxLength: 2 }),
    values: fc.shuffledSubarray(VALUES, { minLength: 6, maxLength: 6 }),
  })
  .map(({ name, amounts, categories, dates, values }) => {
    const cell = (text) => `"${String(text).replaceAll('"', '""')}"`;
    const row = (i) => [
      ...categories.map((_, column) => (i === 7 ? '' : values[(column * 2 + (i % (3 + column))) % 6])),
      ...amounts.map((_, column) => ((i * 37 + column * 11) % 90) + 0.5),
      ...dates.map((_, column) => new Date(Date.UTC(2024, 9, 1 + (i >> 1) * 9 + column)).toISOString().slice(0, 10)),
    ];
    const lines = [[...categories, ...amounts, ...dates], ...Array.from({ length: 40 }, (_, i) => row(i))];
    return { [`${name}.csv`]: lines.map((line) => line.map(cell).join()).join('\n') };
  });

/** Readings of every kind that the grammar makes, about one table. */
export function readingsOn(table, lexicon) {
  const refs = lexicon.reachable(table);
  const oneOf = (items, make) => (items.length ? [fc.constantFrom(...items).chain(make)] : []);
  const amounts = lexicon.columnsOf(table).filter((ref) => isMeasure(ref) && !ref.meaning.direction);
  const categories = refs.filter(({ meaning, profile }) => meaning.role === 'category' && profile.common.length);
  const dates = lexicon.columnsOf(table).filter(isDate);
  const operator = fc.constantFrom('=', '<>', '<', '<=', '>', '>=');
  const value = fc.constantFrom('0', '3', '12.5', '-4', '2024');
  const not = fc.boolean();
  const column = ({ field }) => fc.constant({ kind: 'column', field });
  const condition = fc.oneof(
    ...oneOf(categories, ({ field, profile }) =>
      fc.record({
        kind: fc.constant('values'),
        field: fc.constant(field),
        not,
        values: fc.shuffledSubarray(
          profile.common.map(([one]) => one),
          { minLength: 1, maxLength: Math.min(2, profile.common.length) },
        ),
      }),
    ),
    ...oneOf(categories, ({ field }) =>
      fc.record({
        kind: fc.constant('text'),
        field: fc.constant(field),
        not,
        text: fc.constantFrom('or', 'N'),
        where: fc.constantFrom('contains', 'word', 'starts', 'ends'),
      }),
    ),
    ...oneOf([...categories, ...amounts], ({ field }) =>
      fc.record({ kind: fc.constant('empty'), field: fc.constant(field), not }),
    ),
    ...oneOf(amounts, (ref) => fc.record({ kind: fc.constant('compare'), of: column(ref), operator, value })),
    ...oneOf(amounts, (ref) =>
      fc.record({
        kind: fc.constant('against'),
        of: column(ref),
        operator: fc.constantFrom('<', '>'),
        other: fc.constant(columnFigure(ref.field, 'avg')),
      }),
    ),
    ...oneOf(dates, (ref) =>
      fc.record({
        kind: fc.constant('periods'),
        field: fc.constant(ref.field),
        not,
        periods: fc.tuple(
          fc.constantFrom(...['year', 'quarter', 'month', 'week', 'day'].flatMap((unit) => periodsIn(ref, unit, 2))),
        ),
      }),
    ),
  );
  const fieldOf = (one) => one.field ?? one.of?.field;
  const conditions = fc.uniqueArray(condition, { maxLength: 3, selector: fieldOf });
  const figure = fc.oneof(
    fc.constant(ROW_COUNT),
    ...oneOf(amounts, ({ field }) =>
      fc
        .constantFrom('sum', 'avg', 'median', 'min', 'max', 'stddev', 'range')
        .map((aggregate) => columnFigure(field, aggregate)),
    ),
    ...oneOf(categories, ({ field }) => fc.constant(columnFigure(field, 'distinct'))),
  );
  const groups = fc
    .uniqueArray(
      fc.oneof(
        ...oneOf([...categories, ...amounts.filter(hasFewValues)], (ref) => fc.constant(naturalGrouping(ref, lexicon))),
        ...oneOf(dates, ({ field }) =>
          fc.constantFrom('day', 'week', 'month', 'quarter', 'year', 'weekday').map((unit) => ({ field, unit })),
        ),
      ),
      { minLength: 1, maxLength: 2, selector: ({ field }) => field },
    )
    .map((all) => all.toSorted((a, b) => Number(Boolean(b.unit)) - Number(Boolean(a.unit))));
  const figures = fc.array(figure, { minLength: 1, maxLength: 2 }).map(withoutRepeats);
  const amount = fc.constantFrom(...amounts.map(({ field }) => columnFigure(field)));
  const columns = fc.shuffledSubarray(
    [...categories, ...amounts].filter((ref) => ref.table === table).map(({ field }) => columnFigure(field)),
    { maxLength: 1 + Number(amounts.length > 1) },
  );
  const descending = fc.boolean();
  const limit = fc.constantFrom(1, 3, undefined);
  const ranked = fc.record({
    kind: fc.constant('ranked'),
    by: amount,
    descending,
    limit: fc.constantFrom(1, 3),
    among: conditions,
  });
  return (
    fc
      .oneof(
        fc.record({ figures, conditions }),
        fc.record({ figures, groups, conditions }),
        fc.record({
          figures,
          groups,
          conditions,
          having: fc.tuple(
            fc.record({
              figure: fc.constant(ROW_COUNT),
              operator: fc.constantFrom('>', '>='),
              value: fc.constant('3'),
            }),
          ),
        }),
        fc
          .record({ figures, groups, conditions, limit, descending })
          .map(({ descending, ...rest }) => ({ ...rest, order: { by: rest.figures[0], descending } })),
        fc.record({ figures: fc.constant([ROW_COUNT]), groups, extra: fc.constant('share') }),
        fc.record({ figures: fc.constant([ROW_COUNT]), extra: fc.constant('share'), part: fc.tuple(condition) }),
        fc.record({ figures: columns, conditions }),
        fc.record({ figures: columns, conditions, limit, order: fc.record({ by: amount, descending }) }),
        fc.record({
          figures: fc.tuple(amount.map((one) => ({ ...one, aggregate: 'avg' }))),
          conditions: fc.tuple(ranked),
        }),
        fc.record({ conditions, verdict: fc.record({ kind: fc.constantFrom('any', 'none'), tests: fc.constant([]) }) }),
        fc.record({ verdict: fc.record({ kind: fc.constantFrom('all', 'most'), tests: fc.tuple(condition) }) }),
        fc.record({
          conditions,
          verdict: fc.record({
            kind: fc.constant('compare'),
            left: fc.record({ figure, tests: fc.constant([]) }),
            operator,
            right: fc.constant('3'),
          }),
        }),
      )
      .map((parts) => withFlow({ ...blankReading(table.id), ...parts }))
      .map((reading) => ({ ...reading, perRowOf: keysApart(reading, lexicon) }))
      // To show only a value that the question gives is no question.
      .filter(
        ({ figures, conditions }) =>
          figures.length !== 1 || !conditions.some((one) => same(figures[0], columnFigure(fieldOf(one) ?? ''))),
      )
  );
}
