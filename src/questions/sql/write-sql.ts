import { freeName, sameName } from '../../sql/names';
import { plainName, quoteText } from '../../sql/quote';
import { wordsOf } from '../../text/words';
import { isNumber, isTime, isUnique, isWholeDays, type Lexicon } from '../lexicon';
import {
  columnFigure,
  fieldsOfQuantity,
  ROW_COUNT,
  same,
  type Condition,
  type Grouping,
  type Reading,
} from '../reading';
import { Terms, type Output } from './terms';
import { verdictOutputs } from './verdict';

const clause = (keyword: string, parts: string[], joint = ', ') =>
  parts.length ? [`${keyword} ${parts.join(joint)}`] : [];
const indented = (lines: string[]) => lines.join('\n').replace(/^/gm, '  ');

function selectList(outputs: Output[], distinct = false): string {
  const items = outputs.map(({ sql, name }) => (name ? `${sql} AS ${plainName(name)}` : sql));
  const keyword = distinct ? 'SELECT DISTINCT' : 'SELECT';
  return items.join(', ').length > 64 && items.length > 1
    ? `${keyword}\n  ${items.join(',\n  ')}`
    : `${keyword} ${items.join(', ') || '*'}`;
}

/** An alias that is also a column of the tables would be read as that column. */
function namer(terms: Terms): (name: string | undefined) => string | undefined {
  const taken = [terms.table, ...terms.hops.map(({ to }) => to)].flatMap(({ columns }) =>
    columns.map(({ name }) => name),
  );
  return (name) => {
    if (!name) return undefined;
    const clashes = /^(day|week|month|quarter|year)$/.test(name) && taken.some((other) => sameName(other, name));
    taken.push(freeName(clashes ? `calendar_${name}` : name, taken));
    return taken.at(-1);
  };
}

const spelled = ({ sql, name }: Output) => (name ? plainName(name) : sql);

function extraOutputs(reading: Reading, terms: Terms): Output[] {
  const figure = terms.figure(reading.figures[0] ?? ROW_COUNT);
  const time = reading.groups.find(({ field }) => isTime(terms.lexicon.ref(field)));
  const others = reading.groups.filter((group) => group !== time).map((group) => terms.group(group));
  const window = `(${[...clause('PARTITION BY', others), ...clause('ORDER BY', time ? [terms.group(time)] : [])].join(' ')})`;
  if (reading.part)
    return [
      {
        sql: `${terms.figure(reading.figures[0]!, ...reading.part.map((one) => terms.condition(one)))} / ${figure}`,
        name: 'share',
      },
    ];
  if (reading.extra === 'share')
    return [
      {
        sql: `${figure} / sum(${figure}) OVER (${time && others.length ? `PARTITION BY ${terms.group(time)}` : ''})`,
        name: 'share',
      },
    ];
  if (reading.extra === 'running') return [{ sql: `sum(${figure}) OVER ${window}`, name: 'running_total' }];
  if (reading.extra !== 'growth') return [];
  const before = `lag(${figure}) OVER ${window}`;
  return [
    { sql: `${figure} - ${before}`, name: 'change' },
    { sql: `(${figure} - ${before}) / nullif(abs(${before}), 0)`, name: 'growth' },
  ];
}

/** Each part's total in two periods, and the difference. The differences add up to the whole change. */
export function changeSql(
  part: Output,
  periods: { label: string; total: string }[],
  rows: string[],
  named: (name: string) => string | undefined,
): string {
  const [first, second] = periods.map(({ label, total }) => ({
    sql: `coalesce(${total}, 0)`,
    name: named(`in_${wordsOf(label).join('_')}`),
  }));
  const change = named('change')!;
  return [
    selectList([part, first!, second!, { sql: `${spelled(second!)} - ${spelled(first!)}`, name: change }]),
    ...rows,
    `GROUP BY ${spelled(part)}`,
    `ORDER BY abs(${change}) DESC, ${spelled(part)}`,
  ].join('\n');
}

/** A reading as SQL that a learner can read. With `ties`, rows that tie for the last place are all kept. */
export function sqlOf(reading: Reading, lexicon: Lexicon, ties = false): string {
  const terms = new Terms(reading, lexicon);
  return lexicon.analysis(reading)?.sql ?? terms.steps.before(queryOf(reading, terms, ties));
}

/** FROM and WHERE. */
function rowsOf(reading: Reading, terms: Terms): string[] {
  const { lexicon } = terms;
  const { groups, order, change } = reading;
  const periods: Condition[] = change
    ? [{ kind: 'periods', field: change.field, periods: [change.before, change.after] }]
    : [];
  // A missing value is not the winner, nor the loser.
  const known =
    order && (reading.place ?? reading.limit)
      ? [...groups.map(({ field }) => field), ...(order.by.aggregate ? [] : fieldsOfQuantity(order.by.of))]
          .filter((field) => lexicon.ref(field).profile?.nulls ?? lexicon.ref(field).made)
          .map((field): Condition => ({ kind: 'empty', field, not: true }))
      : [];
  const tests = [...reading.conditions, ...periods, ...known].map((one) => terms.condition(one));
  return [...terms.from(), ...clause('WHERE', tests, '\n  AND ')];
}

/** What a query selects: its groups and its figures. */
interface Outputs {
  keys: Output[];
  values: Output[];
}

function outputsOf({ groups, averagePer, figures }: Reading, terms: Terms, named: ReturnType<typeof namer>): Outputs {
  const keys = [...groups, ...(averagePer ? [averagePer] : [])].map((group) => ({
    sql: terms.group(group),
    name: named(terms.groupName(group)),
  }));
  const values = figures.map((figure) => {
    const [sql, name] = [terms.figure(figure), named(terms.figureName(figure))];
    const ref = figure.of.kind === 'column' && !name ? terms.lexicon.ref(figure.of.field) : undefined;
    return ref && isWholeDays(ref) ? { sql: `${sql}::DATE`, name: ref.column.name } : { sql, name };
  });
  return { keys, values };
}

function groupingOf({ groups, perRowOf = [] }: Reading, terms: Terms, keys: Output[]): string[] {
  const { lexicon } = terms;
  const unique = groups.map(({ field }) => lexicon.ref(field)).filter(isUnique);
  const apart = perRowOf.filter((field) => !unique.some(({ table }) => table === lexicon.ref(field).table));
  return clause('GROUP BY', [...apart.map((field) => terms.column(field)), ...keys.map(spelled)]);
}

function averagesPer({ unit, field }: Grouping, terms: Terms, { keys, values }: Outputs, rows: string[]): string {
  const { lexicon, table } = terms;
  const per = unit ?? lexicon.shape(table, 'lines')?.noun ?? lexicon.ref(field).words[0];
  const averages = values.map((value) => ({
    sql: `avg(${spelled(value)})`,
    name: `average_${value.name?.replace(/^total_/, '')}_per_${per}`,
  }));
  const each = indented([selectList([...keys, ...values]), ...rows]);
  return [`WITH each_${per} AS (`, each, ')', selectList(averages), `FROM each_${per}`].join('\n');
}

/** With no order asked for, groups that have an order of their own keep it, and any other starts with the largest. */
function usualOrder({ groups, distinct }: Reading, terms: Terms, { keys, values }: Outputs): string[] {
  const { lexicon } = terms;
  if (distinct) return values.slice(0, 1).map(spelled);
  const hasOwnOrder = ({ field, band }: Grouping) =>
    band !== undefined || lexicon.scale(field)?.levels || isTime(lexicon.ref(field)) || isNumber(lexicon.ref(field));
  if (groups.length < 2 && !groups.some(hasOwnOrder))
    return values.slice(0, groups.length).map((value) => `${spelled(value)} DESC`);
  return groups.map(({ field, unit }, i) => {
    const [levels, column] = [lexicon.scale(field)?.levels, terms.column(field)];
    if (levels) return `list_position([${levels.map(quoteText).join(', ')}], ${column})`;
    return unit === 'weekday' ? `min(isodow(${column}))` : spelled(keys[i] ?? { sql: column });
  });
}

/** QUALIFY, ORDER BY and LIMIT. */
function rankingOf(reading: Reading, terms: Terms, outputs: Outputs, ties: boolean): string[] {
  const { figures, groups, order, place, within } = reading;
  const limit = place ?? reading.limit;
  const cut = limit ? [`LIMIT ${limit}`] : [];
  if (!order) return [...clause('ORDER BY', usualOrder(reading, terms, outputs)), ...cut];
  const { by, near, descending } = order;
  const ordered = (sql: string) => `${near ? `abs(${sql} - ${near})` : sql}${descending ? ' DESC' : ''}`;
  const output = outputs.values[figures.findIndex((other) => same(other, by))] ??
    outputs.keys[groups.findIndex(({ field }) => same(by, columnFigure(field)))] ?? { sql: terms.figure(by) };
  const partition = within ? [terms.group(within)] : [];
  const sorting = clause('ORDER BY', [...partition, ordered(spelled(output))]);
  // Values that tie are alike, so it makes no difference which of them are shown.
  const keepsTies = ties && !(figures.length === 1 && !groups.length && same(figures[0], by) && !near);
  if (limit === undefined || !(keepsTies || within || place !== undefined)) return [...sorting, ...cut];
  const window = [...clause('PARTITION BY', partition), `ORDER BY ${ordered(terms.figure(by))}`].join(' ');
  const rank = `${place ? 'dense_rank' : 'rank'}() OVER (${window})`;
  return [`QUALIFY ${rank} ${limit === 1 || place ? '=' : '<='} ${limit}`, ...sorting];
}

function queryOf(reading: Reading, terms: Terms, ties: boolean): string {
  const { averagePer, change, verdict } = reading;
  const named = namer(terms);
  const rows = rowsOf(reading, terms);
  if (verdict) return [selectList(verdictOutputs(verdict, reading, terms)), ...rows].join('\n');
  const [[group], [figure]] = [reading.groups, reading.figures];
  if (change && group && figure) {
    const totals = [change.before, change.after].map((period) => ({
      label: period.label,
      total: terms.figure(figure, terms.period(change.field, period)),
    }));
    return changeSql({ sql: terms.group(group), name: named(terms.groupName(group)) }, totals, rows, named);
  }
  const outputs = outputsOf(reading, terms, named);
  const grouped = [...rows, ...groupingOf(reading, terms, outputs.keys)];
  if (averagePer) return averagesPer(averagePer, terms, outputs, grouped);
  const extras = extraOutputs(reading, terms).map(({ sql, name }) => ({ sql, name: named(name) }));
  const tests = reading.having.map(({ figure, operator, value }) => `${terms.figure(figure)} ${operator} ${value}`);
  return [
    selectList(reading.part ? extras : [...outputs.keys, ...outputs.values, ...extras], reading.distinct),
    ...grouped,
    ...clause('HAVING', tests, '\n  AND '),
    ...rankingOf(reading, terms, outputs, ties),
  ].join('\n');
}
