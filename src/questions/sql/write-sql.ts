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
  type Figure,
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

function queryOf(reading: Reading, terms: Terms, ties: boolean): string {
  const { lexicon } = terms;
  const { figures, groups, order, place, within, averagePer, change, verdict } = reading;
  const limit = place ?? reading.limit;
  const named = namer(terms);
  // Values that tie are alike, so it makes no difference which of them are shown.
  const keepsTies = ties && !(figures.length === 1 && !groups.length && same(figures[0], order?.by) && !order?.near);
  const periods: Condition[] = change
    ? [{ kind: 'periods', field: change.field, periods: [change.before, change.after] }]
    : [];
  // A missing value is not the winner, nor the loser.
  const known =
    order && limit
      ? [...groups.map(({ field }) => field), ...(order.by.aggregate ? [] : fieldsOfQuantity(order.by.of))]
          .filter((field) => lexicon.ref(field).profile?.nulls ?? lexicon.ref(field).made)
          .map((field): Condition => ({ kind: 'empty', field, not: true }))
      : [];
  const rows = [
    ...terms.from(),
    ...clause(
      'WHERE',
      [...reading.conditions, ...periods, ...known].map((one) => terms.condition(one)),
      '\n  AND ',
    ),
  ];
  if (verdict) return [selectList(verdictOutputs(verdict, reading, terms)), ...rows].join('\n');
  if (change) {
    const part = { sql: terms.group(groups[0]!), name: named(terms.groupName(groups[0]!)) };
    const totals = [change.before, change.after].map((period) => ({
      label: period.label,
      total: terms.figure(figures[0]!, terms.period(change.field, period)),
    }));
    return changeSql(part, totals, rows, named);
  }

  const keys = [...groups, ...(averagePer ? [averagePer] : [])].map((group): Output => ({
    sql: terms.group(group),
    name: named(terms.groupName(group)),
  }));
  const values = figures.map((figure): Output => {
    const [sql, name] = [terms.figure(figure), named(terms.figureName(figure))];
    const ref = figure.of.kind === 'column' && !name ? lexicon.ref(figure.of.field) : undefined;
    return ref && isWholeDays(ref) ? { sql: `${sql}::DATE`, name: ref.column.name } : { sql, name };
  });
  const apart = (reading.perRowOf ?? []).filter(
    (field) =>
      !groups.some(
        (group) => lexicon.ref(group.field).table === lexicon.ref(field).table && isUnique(lexicon.ref(group.field)),
      ),
  );
  const grouping = clause('GROUP BY', [...apart.map((field) => terms.column(field)), ...keys.map(spelled)]);
  if (averagePer) {
    const per = averagePer.unit ?? lexicon.shape(terms.table, 'lines')?.noun ?? lexicon.ref(averagePer.field).words[0];
    const averages = values.map((value) => ({
      sql: `avg(${spelled(value)})`,
      name: `average_${value.name!.replace(/^total_/, '')}_per_${per}`,
    }));
    return [
      `WITH each_${per} AS (`,
      indented([selectList([...keys, ...values]), ...rows, ...grouping]),
      ')',
      selectList(averages),
      `FROM each_${per}`,
    ].join('\n');
  }

  const extras = extraOutputs(reading, terms).map(({ sql, name }) => ({ sql, name: named(name) }));
  const outputOf = (figure: Figure) =>
    values[figures.findIndex((other) => same(other, figure))] ??
    keys[groups.findIndex(({ field }) => same(figure, columnFigure(field)))] ?? { sql: terms.figure(figure) };
  const ordered = (sql: string) =>
    `${order?.near ? `abs(${sql} - ${order.near})` : sql}${order?.descending ? ' DESC' : ''}`;
  const sorting = order && ordered(spelled(outputOf(order.by)));
  const levelsOf = ({ field }: Grouping) => lexicon.scale(field)?.levels;
  const inOrder = (group: Grouping) =>
    group.band !== undefined ||
    levelsOf(group) ||
    isTime(lexicon.ref(group.field)) ||
    isNumber(lexicon.ref(group.field));
  const position = (group: Grouping, i: number) => {
    const [levels, column] = [levelsOf(group), terms.column(group.field)];
    if (levels) return `list_position([${levels.map(quoteText).join(', ')}], ${column})`;
    return group.unit === 'weekday' ? `min(isodow(${column}))` : spelled(keys[i]!);
  };
  const usual =
    groups.length > 1 || groups.some(inOrder)
      ? groups.map(position)
      : values.slice(0, groups.length).map((value) => `${spelled(value)} DESC`);
  const ranked = limit !== undefined && (keepsTies || within !== undefined || place !== undefined);
  const partition = within ? [terms.group(within)] : [];
  const rank =
    order &&
    `${place ? 'dense_rank' : 'rank'}() OVER (${[...clause('PARTITION BY', partition), `ORDER BY ${ordered(terms.figure(order.by))}`].join(' ')})`;
  return [
    selectList(reading.part ? extras : [...keys, ...values, ...extras], reading.distinct),
    ...rows,
    ...grouping,
    ...clause(
      'HAVING',
      reading.having.map(({ figure, operator, value }) => `${terms.figure(figure)} ${operator} ${value}`),
      '\n  AND ',
    ),
    ...(ranked ? [`QUALIFY ${rank} ${limit === 1 || place ? '=' : '<='} ${limit}`] : []),
    ...clause(
      'ORDER BY',
      sorting ? [...partition, sorting] : reading.distinct ? values.slice(0, 1).map(spelled) : usual,
    ),
    ...(limit && !ranked ? [`LIMIT ${limit}`] : []),
  ].join('\n');
}
