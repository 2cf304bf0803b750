import { isResult, type Table } from '../catalog/table';
import { RESERVED } from '../sql/keywords';
import { distinctNames, freeName } from '../sql/names';
import { plainName, quoteText } from '../sql/quote';
import { kindOf } from '../sql/types';
import { listed } from '../text/wording';
import { singular, wordsOf } from '../text/words';
import type { Aggregate, Operator, Term } from './draft';
import { labelColumn, profileOf, type Lexicon, type Ref } from './lexicon';
import type { Key, Plan } from './plan';

const FIGURES: Record<Aggregate, string> = {
  count: 'number of different',
  sum: 'total',
  avg: 'average',
  min: 'lowest',
  max: 'highest',
  median: 'median',
};
const OPERATORS: Record<Operator, string> = {
  '=': 'is',
  '<>': 'is not',
  '<': 'is under',
  '<=': 'is at most',
  '>': 'is over',
  '>=': 'is at least',
};

const spoken = (name: string) => wordsOf(name).join(' ') || name;
const each = (table: Table) => spoken(table.name).replace(/\S+$/, singular);
const snake = (text: string) => wordsOf(text).join('_');
const isTotal = ({ ref, aggregate }: Term) => aggregate === 'sum' && wordsOf(ref!.column.name)[0] === 'total';

function condition(filter: Plan['filters'][0], column: string): string {
  if (filter.kind === 'empty') return `${column} IS ${filter.negated ? 'NOT ' : ''}NULL`;
  // <> would also drop the rows that have no value.
  const orEmpty = (test: string) => (profileOf(filter.ref)?.nulls ? `(${test} OR ${column} IS NULL)` : test);
  if (filter.kind === 'number')
    return (filter.operator === '<>' ? orEmpty : String)(`${column} ${filter.operator} ${filter.value}`);
  if (filter.kind === 'values') {
    const values = [...new Set(filter.values)].map(quoteText);
    const test =
      values.length > 1
        ? `${column} ${filter.negated ? 'NOT ' : ''}IN (${values.join(', ')})`
        : `${column} ${filter.negated ? '<>' : '='} ${values[0]}`;
    return filter.negated ? orEmpty(test) : test;
  }
  const { from, to, years } = filter.period;
  const kind = kindOf(filter.ref.column.type);
  if (kind === 'date' && (from ?? to))
    return [from && `${column} >= ${from}`, to && `${column} < ${to}`].filter(Boolean).join('\n  AND ');
  const year = kind === 'date' ? `year(${column})` : kind === 'number' ? column : `CAST(${column} AS INTEGER)`;
  return years!.values.length > 1
    ? `${year} IN (${years!.values.join(', ')})`
    : `${year} ${years!.operator} ${years!.values[0]}`;
}

/** A plan as SQL that is worth learning from. With `ties`, rows that tie with the last one kept are kept too. */
export function sqlOf(
  { base, hops, terms, keys, distinct, filters, order, limit, having }: Plan,
  ties = false,
): string {
  const aliases = new Map<Table, string>();
  for (const table of hops.length ? [base, ...hops.map((hop) => hop.to)] : []) {
    const initials = wordsOf(table.name)
      .map((word) => word[0])
      .join('');
    aliases.set(
      table,
      freeName(/^[a-z]+$/.test(initials) && !RESERVED.has(initials) ? initials : 't', aliases.values()),
    );
  }
  const at = (table: Table, name: string) => (hops.length ? `${aliases.get(table)}.` : '') + plainName(name);
  const column = (ref: Ref) => at(ref.table, ref.column.name);
  const source = (table: Table) => plainName(table.name) + (hops.length ? ` AS ${aliases.get(table)}` : '');
  const keySql = ({ ref, unit }: Key) =>
    !unit
      ? column(ref)
      : unit === 'year'
        ? `year(${column(ref)})`
        : unit === 'day'
          ? `CAST(${column(ref)} AS DATE)`
          : `date_trunc('${unit}', ${column(ref)})`;
  const termSql = ({ ref, aggregate }: Term) =>
    !ref
      ? 'count(*)'
      : !aggregate
        ? column(ref)
        : `${aggregate}(${aggregate === 'count' ? 'DISTINCT ' : ''}${column(ref)})`;
  const termName = (term: Term) => {
    const { ref, aggregate, rowsOf } = term;
    if (!aggregate) return ref!.column.name;
    return rowsOf
      ? isResult(rowsOf)
        ? 'row_count'
        : `number_of_${snake(rowsOf.name)}`
      : snake(
          `${aggregate === 'count' ? 'different' : isTotal(term) ? 'sum of' : FIGURES[aggregate]} ${ref!.column.name}`,
        );
  };

  const shown = keys.filter((key) => !key.hidden);
  const items = [
    ...shown.map((key) => [keySql(key), key.unit ?? key.ref.column.name] as const),
    ...terms.filter((term) => !term.hidden).map((term) => [termSql(term), termName(term)] as const),
  ];
  const names = distinctNames(items.map(([, name]) => name)).map(plainName);
  const list = items.map(([sql], i) =>
    sql === names[i] || sql.endsWith(`.${names[i]}`) ? sql : `${sql} AS ${names[i]}`,
  );
  const nameOf = (sql: string) =>
    list.includes(sql) ? sql : (names[items.findIndex(([other]) => other === sql)] ?? sql);
  const timed = shown.filter(
    (key) => key.unit || kindOf(key.ref.column.type) === 'date' || /^year$/i.test(key.ref.column.name),
  );
  const direction = order?.descending ? ' DESC' : '';
  const sort = order
    ? nameOf(termSql(order.term)) + direction
    : timed.length
      ? [...new Set([...timed, ...shown])].map((key) => nameOf(keySql(key))).join(', ')
      : keys.length
        ? `${nameOf(termSql(terms[0]!))} DESC`
        : distinct
          ? list.join(', ')
          : '';
  // A row whose key is empty still counts, under an empty group.
  const joinOf = ({ from, columns }: Plan['hops'][0]) =>
    columns.some((name) => from.profiles?.[from.columns.findIndex((one) => one.name === name)]?.nulls)
      ? 'LEFT JOIN'
      : 'JOIN';
  const lefts = hops.map((hop, i) =>
    hops.slice(0, i + 1).some((one) => joinOf(one) === 'LEFT JOIN' && (one === hop || one.to === hop.from)),
  );
  return [
    `SELECT ${distinct ? 'DISTINCT ' : ''}${list.join(list.join().length > 64 ? ',\n  ' : ', ') || (hops.length ? `${aliases.get(base)}.*` : '*')}`,
    `FROM ${source(base)}`,
    ...hops.map(
      ({ from, to, columns, references }, i) =>
        `${lefts[i] ? 'LEFT JOIN' : 'JOIN'} ${source(to)} ON ${columns.map((name, j) => `${at(to, references[j]!)} = ${at(from, name)}`).join(' AND ')}`,
    ),
    filters.length > 0 && `WHERE ${filters.map((filter) => condition(filter, column(filter.ref))).join('\n  AND ')}`,
    keys.length > 0 && `GROUP BY ${keys.map(keySql).join(', ')}`,
    having && `HAVING count(*) ${having.operator} ${having.value}`,
    ties && `QUALIFY rank() OVER (ORDER BY ${termSql(order!.term)}${direction}) <= ${limit}`,
    sort && `ORDER BY ${sort}`,
    limit && !ties && `LIMIT ${limit}`,
  ]
    .filter(Boolean)
    .join('\n');
}

/** A plan in words, fully spelled out. The grammar can usually read these words back, which follow-ups rely on. */
export function readingOf(
  { base, terms, keys, distinct, filters, order, limit, having }: Plan,
  { last }: Pick<Lexicon, 'last'>,
): string {
  const things = base === last ? 'those' : spoken(base.name);
  const column = ({ table, column: { name } }: Ref) =>
    (table === base || spoken(name).startsWith(each(table)) ? '' : `${each(table)} `) + spoken(name);
  const term = (one: Term) =>
    one.rowsOf
      ? `number of ${things}`
      : `${!one.aggregate ? '' : isTotal(one) ? 'sum of ' : `${FIGURES[one.aggregate]} `}${column(one.ref!)}`;
  const isRow = (key: Key) => key.ref.table !== base && labelColumn(key.ref.table) === key.ref.column;
  const shown = keys.filter((key) => !key.hidden);
  const key = (one: Key) =>
    one.unit
      ? `${one.unit} of ${column(one.ref)}`
      : isRow(one) && shown.length === 1
        ? each(one.ref.table)
        : column(one.ref);
  const tests = filters.map((filter) => {
    const name = column(filter.ref);
    if (filter.kind === 'period')
      return kindOf(filter.ref.column.type) === 'date' ? `${name} is ${filter.period.words}` : filter.period.words;
    if (filter.kind === 'number') return `${name} ${OPERATORS[filter.operator]} ${filter.value}`;
    return `${name} is ${filter.negated ? 'not ' : ''}${filter.kind === 'empty' ? 'empty' : [...new Set(filter.values)].map((value) => `“${value}”`).join(' or ')}`;
  });
  const where = tests.length
    ? ` ${filters[0]!.kind === 'period' && kindOf(filters[0]!.ref.column.type) !== 'date' ? '' : 'where '}${tests.join(' and ')}`
    : '';
  const said = `${distinct ? 'different ' : ''}${listed(terms.map(term), 9)}`;
  let text: string;
  if (having)
    text = `${listed(shown.map(key))} with ${having.operator === '>' ? 'more than' : 'at least'} ${having.value} ${things}${where}`;
  else if (limit) {
    const ranked = `${order!.descending ? 'top' : 'bottom'} ${limit} ${shown.length ? (shown.length === 1 && isRow(shown[0]!) ? spoken(shown[0]!.ref.table.name) : listed(shown.map(key))) : base === last ? 'of those' : things} by ${term(order!.term)}`;
    text = `${shown.length || !terms.length ? '' : `${said} of the `}${ranked}${where}`;
  } else {
    const subject = !terms.length ? things : terms.some((one) => one.rowsOf) ? said : `${said} of ${things}`;
    text = `${subject}${where}${shown.length ? ` by ${shown.map(key).join(' and ')}` : ''}${order ? `, sorted by ${term(order.term)}${order.descending ? ' descending' : ''}` : ''}`;
  }
  return text[0]!.toUpperCase() + text.slice(1);
}
