import type { Table } from '../../catalog/table';
import { RESERVED } from '../../sql/keywords';
import { freeName } from '../../sql/names';
import { plainName } from '../../sql/quote';
import { singular, wordsOf } from '../../text/words';
import { isDate, isTime, type Hop, type Lexicon } from '../lexicon';
import {
  fieldsOf,
  fieldsOfQuantity,
  type Aggregate,
  type Condition,
  type Field,
  type Figure,
  type Grouping,
  type Period,
  type Quantity,
  type Reading,
} from '../reading';
import { columnLabel, plural, rowsCalled } from '../wording/names';
import { conditionSql } from './conditions';
import { payeeName, rowSource, Steps } from './row-source';

const snake = (text: string) => wordsOf(text).join('_') || 'value';
const LONGEST_NAME = 40;
const PREFIXES: Record<Aggregate, string> = {
  sum: 'total',
  avg: 'average',
  median: 'median',
  min: 'lowest',
  max: 'highest',
  count: 'number_of',
  distinct: 'different',
  latest: 'latest',
  range: 'range_of',
  stddev: 'standard_deviation_of',
};
const OPERATOR_NAMES = { '-': 'minus', '+': 'plus', '*': 'times', '/': 'per' };

/** The pieces of one reading's SQL. Names are qualified only when tables are joined. */
export class Terms {
  readonly table: Table;
  readonly hops: Hop[];
  private readonly aliases = new Map<Table, string>();

  constructor(
    private readonly reading: Reading,
    readonly lexicon: Lexicon,
    readonly steps = new Steps(lexicon),
  ) {
    this.table = lexicon.table(reading.table);
    const paths = fieldsOf(reading).flatMap((field) => lexicon.path(this.table, lexicon.ref(field).table) ?? []);
    this.hops = [...new Map(paths.map((hop) => [hop.to, hop])).values()];
    for (const table of this.hops.length ? [this.table, ...this.hops.map(({ to }) => to)] : []) {
      const initials =
        wordsOf(table.name)
          .map((word) => word[0])
          .join('')
          .replace(/[^a-z]/g, '') || 't';
      this.aliases.set(table, freeName(initials, [...this.aliases.values(), ...RESERVED]));
    }
  }

  column(field: Field): string {
    const { table, column } = this.lexicon.ref(field);
    return this.qualified(table, column.name);
  }

  /** A row that points at nothing still counts in a total. */
  from(): string[] {
    const named = (table: Table) =>
      plainName(rowSource(this.reading, table, this.lexicon, this.steps)) +
      (this.aliases.has(table) ? ` AS ${this.aliases.get(table)}` : '');
    const mayMiss = ({ from, columns }: Hop) =>
      this.lexicon.columnsOf(from).some(({ column, profile }) => columns.includes(column.name) && profile?.nulls);
    const left = this.reading.change !== undefined || (!this.reading.limit && this.hops.some(mayMiss));
    const joins = this.hops.map(({ from, to, columns, references }) => {
      const on = columns.map((column, i) => `${this.qualified(to, references[i]!)} = ${this.qualified(from, column)}`);
      return `${left ? 'LEFT ' : ''}JOIN ${named(to)} ON ${on.join(' AND ')}`;
    });
    return [`FROM ${named(this.table)}`, ...joins];
  }

  quantity(of: Quantity): string {
    if (of.kind === 'rows') return '*';
    if (of.kind === 'column') return this.group(of);
    if (of.kind === 'arithmetic') return this.arithmetic(of, (field) => this.column(field));
    const { field, meaning, profile } = this.lexicon.ledger(this.table)![of.flow];
    const negative = meaning.direction === 'signed' ? of.flow === 'out' : Number(profile?.max) <= 0;
    return `${negative ? '-' : ''}${this.column(field)}`;
  }

  /** A figure, over only the rows that pass `tests` if there are any. */
  figure({ of, aggregate }: Figure, ...tests: string[]): string {
    const value = this.quantity(of);
    if (!aggregate) return of.kind === 'rows' ? this.qualified(this.table, 'rowid') : value;
    const sided = of.kind === 'flow' && !this.reading.conditions.some(({ kind }) => kind === 'flow');
    const all = [...(sided ? [this.condition({ kind: 'flow', flow: of.flow })] : []), ...tests];
    const filter = all.length ? ` FILTER (WHERE ${all.join(' AND ')})` : '';
    if (aggregate === 'distinct') return `count(DISTINCT ${value})${filter}`;
    if (aggregate === 'range') return `max(${value})${filter} - min(${value})${filter}`;
    if (aggregate === 'latest')
      return `last(${value} ORDER BY ${this.timeOrder()})${filter.replace(/\)$/, ` AND ${value} IS NOT NULL)`) || ` FILTER (WHERE ${value} IS NOT NULL)`}`;
    // A rate over a group is a ratio of its totals.
    if (aggregate === 'sum' && of.kind === 'arithmetic' && of.operator !== '*')
      return this.arithmetic(of, (field) => {
        const total = `sum(${this.column(field)})${filter}`;
        return of.operator !== '/' && this.lexicon.ref(field).profile?.nulls ? `coalesce(${total}, 0)` : total;
      });
    // A decimal's median keeps its scale, so that of 3.5 and 4.0 would be 3.7.
    if (aggregate === 'median' && this.isDecimal(of))
      return `median(${of.kind === 'column' ? value : `(${value})`}::DOUBLE)${filter}`;
    return `${aggregate}(${value})${filter}`;
  }

  private isDecimal(of: Quantity): boolean {
    const fields = of.kind === 'flow' ? [this.lexicon.ledger(this.table)![of.flow].field] : fieldsOfQuantity(of);
    return fields.some((field) => this.lexicon.ref(field).column.type.startsWith('DECIMAL'));
  }

  /** Rows of one day are in the file's own order. */
  timeOrder(time = this.lexicon.times(this.table)[0]!, descending = false): string {
    const direction = (reversed: boolean) => (reversed ? ' DESC' : '');
    return `${this.column(time.field)}${direction(descending)}, ${this.qualified(this.table, 'rowid')}${direction(descending !== Boolean(time.profile?.newestFirst))}`;
  }

  /** The name of a figure's column, unless it keeps its own. */
  figureName({ of, aggregate }: Figure): string | undefined {
    const nameOf = (field: Field) => snake(columnLabel(this.lexicon.ref(field)));
    if (of.kind === 'rows') return `number_of_${snake(rowsCalled(this.table, this.lexicon))}`;
    if (of.kind === 'column' && !aggregate) return this.groupName(of);
    if (of.kind === 'column' && (of.unit ?? of.payee)) return `number_of_${of.unit ?? 'payee'}s`;
    if (of.kind === 'column' && aggregate === 'distinct' && this.lexicon.parentKey(this.table)?.field === of.field)
      return `number_of_${plural(this.lexicon.shape(this.table, 'lines')?.noun ?? '')}`;
    const usual = of.kind === 'column' ? this.lexicon.ref(of.field).made?.figure : undefined;
    if (usual && usual.aggregate === aggregate) return snake(usual.label.replace(/ on .*/, ''));
    const name =
      of.kind === 'flow'
        ? `money_${of.flow}`
        : of.kind === 'column'
          ? nameOf(of.field)
          : of.name
            ? snake(of.name)
            : `${nameOf(of.left)}_${OPERATOR_NAMES[of.operator]}_${nameOf(of.right)}`;
    if (!aggregate || (aggregate === 'sum' && of.kind !== 'column')) return name;
    const lines = name === 'total' ? this.lexicon.shape(this.table, 'lines') : undefined;
    if (lines && aggregate === 'sum') return 'revenue';
    if (lines && aggregate === 'avg') return snake(`average ${lines.noun} value`);
    const isWhen = of.kind === 'column' && isTime(this.lexicon.ref(of.field)) && aggregate !== 'distinct';
    const prefix = isWhen ? (aggregate === 'min' ? 'earliest' : 'latest') : PREFIXES[aggregate];
    if (name === prefix) return `${aggregate}_of_${name}`;
    return `${prefix}_${name.replace(new RegExp(`^${prefix}_`), '')}`;
  }

  group({ field, unit, band, payee }: Grouping): string {
    const column = this.column(field);
    if (payee) return this.qualified(this.lexicon.ref(field).table, payeeName(this.lexicon.ref(field).table));
    if (band) return `floor(${column} / ${band}) * ${band}`;
    if (unit === 'year' || unit === 'hour') return `${unit}(${column})`;
    if (unit === 'weekday') return `dayname(${column})`;
    if (unit === 'day') return this.lexicon.ref(field).column.type === 'DATE' ? column : `${column}::DATE`;
    return unit ? `date_trunc('${unit}', ${column})` : column;
  }

  groupName(grouping: Grouping): string | undefined {
    const { table, column } = this.lexicon.ref(grouping.field);
    if (grouping.payee) return undefined;
    if (grouping.band) return `${snake(column.name)}_from`;
    if (this.group(grouping) !== this.column(grouping.field)) return grouping.unit;
    if (this.lexicon.shape(table, 'survey') && column.name.includes('?'))
      return snake(columnLabel(this.lexicon.ref(grouping.field))).slice(0, LONGEST_NAME);
    return table !== this.table && /^(name|title)$/i.test(column.name) ? singular(snake(table.name)) : undefined;
  }

  period(field: Field, { from, to, years }: Period): string {
    const ref = this.lexicon.ref(field);
    const column = this.column(field);
    if (isDate(ref)) return [from && `${column} >= ${from}`, to && `${column} < ${to}`].filter(Boolean).join(' AND ');
    const century = Number(ref.profile?.max) < 100 ? 1900 : 0;
    if (years!.from && years!.to === years!.from + 1) return `${column} = ${years!.from - century}`;
    return [years!.from && `${column} >= ${years!.from - century}`, years!.to && `${column} < ${years!.to - century}`]
      .filter(Boolean)
      .join(' AND ');
  }

  condition(condition: Condition): string {
    return conditionSql(condition, this);
  }

  /** The terms of a query inside this one. */
  inner(reading: Reading): Terms {
    return new Terms(reading, this.lexicon, this.steps);
  }

  private arithmetic(
    { operator, left, right }: Extract<Quantity, { kind: 'arithmetic' }>,
    spell: (field: Field) => string,
  ): string {
    return `${spell(left)} ${operator} ${operator === '/' ? `nullif(${spell(right)}, 0)` : spell(right)}`;
  }

  private qualified(table: Table, column: string): string {
    return `${this.aliases.has(table) ? `${this.aliases.get(table)}.` : ''}${plainName(column)}`;
  }
}

export interface Output {
  sql: string;
  name?: string;
}
