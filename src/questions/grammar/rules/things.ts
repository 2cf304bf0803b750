import { withEach, type Outcome } from '../../guesses';
import { hasFewValues, isDate, isMeasure, isUnique, isWholeDays } from '../../lexicon';
import { fieldsOfQuantity } from '../../reading';
import { Adjective, Column, Filter, Filters, Modifier, Num, Rows, Things, Unit, Value } from '../categories';
import { impliedTime, inUnits, isAdditive } from '../implied';
import { asCount, negated } from '../numbers';
import { APART, NEXT, rule, type Scope } from '../rule';
import { changed, isPlain, merged, sketch, withoutSubject, type Sketch } from '../sketch';
import { isForeign, isOwnRows, ownRows, subjectOf } from '../subjects';

/** "Customers who spent over 100" may be about each one's total, or about any one of their rows. */
function narrowed(things: Sketch, filter: Sketch, scope: Scope): Outcome<Sketch> {
  const areRows = isOwnRows(things.subject, scope);
  if ((areRows || things.settled) && filter.having.length) return undefined;
  // In "region is North", the region is no noun of its own.
  const own = things.subject?.kind === 'values' ? things.subject.group.field : things.subject?.name;
  const [first] = filter.conditions;
  if (
    first &&
    'field' in first &&
    first.field === own &&
    (first.kind === 'periods' || (first.kind === 'values' && !first.not && first.values.length === 1))
  )
    return undefined;
  const amounts = filter.conditions.filter((one) => one.kind === 'compare');
  const totals = amounts.filter(
    ({ of }) =>
      isAdditive(of, scope) && fieldsOfQuantity(of).every((field) => scope.lexicon.ref(field).table === scope.table),
  );
  const having = totals.map(({ of, operator, value }) => ({
    figure: { of, aggregate: 'sum' as const },
    operator,
    value,
  }));
  const conditions = filter.conditions.filter((one) => !totals.some((total) => total === one));
  return [
    !areRows &&
      !things.rank &&
      !things.settled &&
      totals.length > 0 &&
      merged(things, changed(filter, { conditions, having })),
    merged(things, filter),
  ];
}

/** "Regions with returned orders": the second noun only says which rows count. */
function through(things: Sketch, rows: Sketch, scope: Scope): Outcome<Sketch> {
  if (!isPlain(rows) || rows.distinct || rows.subject?.kind !== 'rows') return undefined;
  if (things.absent || things.calledBy || (rows.calledBy && !rows.conditions.length)) return undefined;
  // Of two nouns for the table's own rows, one must be the name of a ranked value: "the top 3 prices of products".
  const isTwice =
    isOwnRows(things.subject, scope) && isOwnRows(rows.subject, scope) && !things.figures.length && !rows.calledBy;
  if (isTwice && !(things.subject?.kind === 'rows' && things.subject.name)) return undefined;
  const owner = things.subject?.kind === 'values' ? scope.lexicon.ref(things.subject.group.field).table.id : undefined;
  if (isForeign(rows.subject, scope) && !rows.conditions.length && owner !== rows.subject.table) return undefined;
  return merged(things, { ...withoutSubject(rows), settled: true });
}

/** The table's own rows, as what they say of which rows count. */
const asFilter = (things: Sketch, scope: Scope) =>
  isOwnRows(things.subject, scope) &&
  isPlain(things) &&
  !things.distinct &&
  things.calledBy !== 'value' &&
  withoutSubject(things);

/** Noun phrases. */
export const THINGS = [
  rule(
    Things,
    [Rows],
    ({ table, parent, plural, unknown }, scope) =>
      sketch({
        subject: { kind: 'rows', table: table ?? scope.table.id, parent },
        plural,
        ofRows: (table ?? scope.table.id) === scope.table.id,
        calledBy: unknown ? 'unknown noun' : undefined,
      }),
    { examples: { employees: 'List the employees' } },
  ),
  rule(
    Things,
    [Column],
    ({ field, plural, verb }, scope) => {
      const ref = scope.lexicon.ref(field);
      return (
        !verb &&
        !isDate(ref) &&
        (!isMeasure(ref) || hasFewValues(ref)) &&
        sketch({ subject: subjectOf(ref, scope), plural })
      );
    },
    { examples: { 'which region has the highest cost': 'Which region has the highest total cost?' } },
  ),
  rule(
    Things,
    ['different|distinct|unique|various|separate', Column],
    ({ field }, scope) => sketch({ subject: subjectOf(scope.lexicon.ref(field), scope), distinct: true }),
    { examples: { 'how many different salaries are there': 'What is the number of different salaries?' } },
  ),
  rule(
    Things,
    ['different|distinct|unique|various', Things],
    (things) => !things.calledBy && changed(things, { distinct: true }),
    {
      weak: true,
      examples: { 'how many different months have orders': 'What is the number of different months?' },
    },
  ),
  rule(
    Things,
    [Unit],
    (unit, scope) =>
      withEach(impliedTime(scope, unit !== 'year' && unit !== 'month'), (ref) => {
        const group = inUnits(ref, unit);
        const isEachRow = unit === 'day' && isUnique(ref) && (ref.column.type === 'DATE' || isWholeDays(ref));
        return group && sketch({ subject: isEachRow ? subjectOf(ref, scope) : { kind: 'values', group } });
      }),
    { weak: true, examples: { 'which month had the most orders': 'Which month has the most orders?' } },
  ),
  rule(
    Things,
    [Value],
    ({ test, plural }, scope) => sketch({ subject: ownRows(scope), conditions: [test], plural, calledBy: 'value' }),
    { weak: true, examples: { 'how many women are there': 'How many employees are there where gender is F?' } },
  ),
  rule(
    Things,
    [Adjective, NEXT, Things],
    (adjective, things) => !things.limit && merged(adjective, changed(things, { qualified: true })),
    {
      examples: { 'female employees': 'List the employees where gender is F' },
    },
  ),
  rule(Things, [Things, Filters], narrowed, {
    examples: {
      'which team with gender F has the highest average age':
        'Which team has the highest average age where gender is F?',
    },
  }),
  rule(Things, [Things, APART, Things], through, {
    weak: true,
    examples: {
      'the average of the 2 highest salaries of remote employees':
        'What is the average salary of the 2 employees where remote is Yes with the highest salary?',
    },
  }),
  rule(Things, ['all|all of|every', Things], (things) => !things.every && changed(things, { every: true }), {
    weak: true,
    examples: { 'all the employees': 'List the employees' },
  }),
  rule(
    Things,
    [Num, NEXT, Things],
    (number, things) => asCount(number) !== undefined && merged(things, { limit: asCount(number) }),
    {
      examples: { 'the 2 employees with the highest salary': 'Which 2 employees have the highest salary?' },
    },
  ),
  rule(
    Things,
    [Things, NEXT, Rows],
    (things, { table, unknown }) => things.figures.length > 0 && !table && !unknown && things,
    { examples: { 'the 2 highest salary entries': 'What are the 2 highest salaries?' } },
  ),
  rule(Modifier, ['for|of|in|among|amongst|from|across|over|on|with', Things], asFilter, {
    weak: true,
    examples: {
      'revenue by region for returned orders': 'What is the total revenue by region where status is Returned?',
    },
  }),
  rule(
    Filter,
    ['excluding|exclude|except|other than|apart from|without|ignoring|leaving out|not counting', Things],
    (things, scope) => !things.calledBy && withEach(asFilter(things, scope), negated),
    { examples: { 'revenue excluding returned orders': 'What is the total revenue where status is not Returned?' } },
  ),
  rule(Things, ['individual', NEXT, Things], (things) => things, {
    examples: { 'salary of individual employees': 'List the name and salary of the employees' },
  }),
  rule(
    Things,
    ['non null|non empty|non blank', NEXT, Things],
    (things) =>
      things.subject?.kind === 'values' &&
      things.distinct === undefined &&
      merged(things, { conditions: [{ kind: 'empty', field: things.subject.group.field, not: true }] }),
    {
      examples: {
        'how many different non-empty coupons are there':
          'What is the number of different coupons where coupon is not empty?',
      },
    },
  ),
  rule(
    Things,
    [Unit, 'of', Column],
    (unit, { field }, { lexicon }) => {
      const group = isDate(lexicon.ref(field)) && inUnits(lexicon.ref(field), unit);
      return group && sketch({ subject: { kind: 'values', group } });
    },
    { examples: { 'number of different days of order date': 'What is the number of different days?' } },
  ),
  rule(Filter, ['by', Things], (things) => things.qualified && isPlain(things) && withoutSubject(things), {
    guess: 'noun for some rows',
    examples: { 'number of loans by student members': 'How many loans are there where membership is Student?' },
  }),
  rule(
    Things,
    [Column],
    ({ field, plural, verb }, scope) =>
      !verb &&
      isDate(scope.lexicon.ref(field)) &&
      sketch({ subject: subjectOf(scope.lexicon.ref(field), scope), plural }),
    {
      weak: true,
      examples: {
        'which order date has the highest price': 'What is the order date of the order with the highest price?',
      },
    },
  ),
  rule(Things, [Things, 'with|have|has|had|having', Things], through, {
    examples: { 'regions with returned orders': 'List the different regions where status is Returned' },
  }),
  rule(
    Things,
    [Things, 'where', Filters],
    (things, filter, scope) =>
      (isOwnRows(things.subject, scope) || things.settled) && filter.having.length ? undefined : merged(things, filter),
    {
      examples: {
        'which customer where qty is over 5 has the most orders':
          'Which customer has the most orders where qty is over 5?',
      },
    },
  ),
];
