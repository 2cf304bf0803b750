import { payeeSql } from '../../analysis/shapes/payees';
import type { Table } from '../../catalog/table';
import { is, lex } from '../../sql/lexer';
import { freeName } from '../../sql/names';
import { plainName, quoteText } from '../../sql/quote';
import type { Lexicon, Ref } from '../lexicon';
import { fieldsOf, figuresOf, type Reading } from '../reading';
import { isAboutOrders, ownColumns } from '../shapes/fit';

/** Stands where a CTE passes on each row's place in the file, if the query turns out to use that. */
const PLACE = '\0';

/** The named steps that come before one query and all those inside it. */
export class Steps {
  private readonly names = new Map<string, string>();

  constructor(private readonly lexicon: Lexicon) {}

  /** Gives the name of a step with this SQL. */
  named(wanted: string, lines: string[]): string {
    const sql = lines.join('\n').replace(/^/gm, '  ');
    const taken = [...this.names.values(), ...this.lexicon.tables.map(({ name }) => name)];
    if (!this.names.has(sql)) this.names.set(sql, freeName(wanted, taken));
    return this.names.get(sql) ?? wanted;
  }

  before(query: string): string {
    if (!this.names.size) return query;
    const place = lex(query).some((token) => is(token, 'rowid')) ? ', rowid' : '';
    const steps = [...this.names]
      .map(([sql, name]) => `${plainName(name)} AS (\n${sql.replaceAll(PLACE, place)}\n)`)
      .join(',\n');
    return query.startsWith('WITH ') ? `WITH ${steps},\n${query.slice('WITH '.length)}` : `WITH ${steps}\n${query}`;
  }
}

export const payeeName = ({ columns }: Table) =>
  freeName(
    'payee',
    columns.map(({ name }) => name),
  );

const listOf = (items: string[]) => items.map((item, i) => `  ${item}${i < items.length - 1 ? ',' : ''}`);

/** One row for each order, or lines that each have what stood only on their order's first. */
function forLines(reading: Reading, lexicon: Lexicon, steps: Steps, from: string): string {
  const table = lexicon.table(reading.table);
  const lines = lexicon.shape(table, 'lines');
  if (!lines) return from;
  const key = plainName(lines.key);
  const used = [...new Set(ownColumns(reading, lexicon).flatMap(({ made, column }) => made?.from ?? column.name))];
  const blank = used.filter((name) => lines.onFirstLine.includes(name)).map(plainName);
  if (isAboutOrders(reading, lexicon)) {
    const isRepeatProof =
      !reading.verdict &&
      (reading.distinct ?? figuresOf(reading).every(({ aggregate = '' }) => /distinct|min|max/.test(aggregate)));
    if (isRepeatProof && !blank.length) return from;
    const others = used.filter((name) => name !== lines.key).map(plainName);
    const place = figuresOf(reading).some(({ aggregate }) => aggregate === 'latest') ? ['min(rowid) AS rowid'] : [];
    const items = [key, ...others.map((name) => `any_value(${name}) AS ${name}`), ...place];
    return steps.named(`one_row_per_${lines.noun}`, [
      'SELECT',
      ...listOf(items),
      `FROM ${plainName(from)}`,
      `GROUP BY ${key}`,
    ]);
  }
  if (!blank.length) return from;
  const filled = blank.map((name) => `any_value(${name}) OVER (PARTITION BY ${key}) AS ${name}`);
  return steps.named('filled_lines', ['SELECT * REPLACE (', ...listOf(filled), `)${PLACE}`, `FROM ${plainName(from)}`]);
}

function withMade(reading: Reading, table: Table, lexicon: Lexicon, steps: Steps, from: string): string {
  const used = fieldsOf(reading)
    .map((field) => lexicon.ref(field))
    .filter((ref) => ref.table === table);
  const isUsed = ({ column }: Ref) => used.some((ref) => ref.column === column || ref.made?.needs === column.name);
  const made = lexicon
    .madeFor(table)
    .filter(isUsed)
    .map(({ column, made }) => ({ name: column.name, sql: made?.sql, needs: made?.needs }));
  const payee = lexicon.ledger(table)?.payee;
  if (payee && JSON.stringify(reading).includes('"payee":true'))
    made.push({
      name: payeeName(table),
      sql: payeeSql(plainName(payee.column.name), lexicon.shape(table, 'money')?.prefixes),
      needs: undefined,
    });
  // DuckDB lets a column use the one before it only if that has no subquery, so such a pair takes two steps.
  const stages = [made.filter(({ needs }) => !needs), made.filter(({ needs }) => needs)];
  return stages.reduce((rows, columns) => {
    const items = columns.map(({ name, sql }) => `${sql} AS ${plainName(name)}`);
    const alias =
      rows !== table.name && items.join().includes(`${plainName(table.name)}.`) ? ` AS ${plainName(table.name)}` : '';
    const lines = [`SELECT *${rows === from ? PLACE : ''},`, ...listOf(items), `FROM ${plainName(rows)}${alias}`];
    return columns.length ? steps.named(`with_${columns.at(-1)?.name}`, lines) : rows;
  }, from);
}

/** A row for each ticked option, where a reading tells options apart. */
function forTicks(
  { table: id, groups, figures, distinct }: Reading,
  lexicon: Lexicon,
  steps: Steps,
  from: string,
): string {
  const told = [
    ...groups,
    ...figures.flatMap(({ of, aggregate }) =>
      of.kind === 'column' && (distinct ?? aggregate === 'distinct') ? of : [],
    ),
  ];
  const ticks = lexicon.shape(lexicon.table(id), 'survey')?.ticks ?? [];
  return ticks
    .filter(({ column }) => told.some(({ field }) => field === `${id}.${column}`))
    .reduce((rows, { column, separator }) => {
      const name = plainName(column);
      return steps.named('each_tick', [
        `SELECT * REPLACE (`,
        `  trim(unnest(string_split(${name}, ${quoteText(separator)}))) AS ${name}`,
        `)${PLACE}`,
        `FROM ${plainName(rows)}`,
      ]);
    }, from);
}

/** The name by which a reading gets a table's rows: its own, or that of the last step that its shape calls for. */
export function rowSource(reading: Reading, table: Table, lexicon: Lexicon, steps: Steps): string {
  if (table.id !== reading.table) return withMade(reading, table, lexicon, steps, table.name);
  return forTicks(
    reading,
    lexicon,
    steps,
    withMade(reading, table, lexicon, steps, forLines(reading, lexicon, steps, table.name)),
  );
}
