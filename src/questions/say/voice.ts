import type { Table } from '../../catalog/table';
import { timesHundred } from '../../text/units';
import { listed } from '../../text/wording';
import { singular } from '../../text/words';
import { isPlace } from '../grammar/implied';
import { isDate, isTime, yesOf, type Lexicon } from '../lexicon';
import {
  blankReading,
  type Condition,
  type ConditionOf,
  type Field,
  type Figure,
  type GroupCondition,
  type Grouping,
  type Quantity,
  type Reading,
} from '../reading';
import { AGGREGATE_NAMES, Labels, OPERATOR_WORDS } from '../wording/labels';
import { plural } from '../wording/names';

/** How much is spelled out: nothing, the values, or the values and the names too. */
export const CARE = ['plain', 'values', 'names'] as const;

const ARITHMETIC_WORDS = { '-': 'minus', '+': 'plus', '*': 'times', '/': 'divided by' };
const TEXT_WORDS = {
  contains: ['contains', 'containing', 'contain'],
  word: ['has the word', 'having the word', 'have the word'],
  starts: ['starts with', 'starting with', 'start with'],
  ends: ['ends with', 'ending with', 'end with'],
};

const inQuotes = (text: string) => `“${text.replaceAll('”', '””')}”`;
export const all = (items: string[], last = 'and') => listed(items, Infinity, last);

/** The parts of a reading in words that the grammar reads. */
export class Voice {
  private readonly labels: Labels;

  constructor(
    readonly table: Table,
    readonly lexicon: Lexicon,
    private readonly care: (typeof CARE)[number],
  ) {
    this.labels = new Labels(blankReading(table.id), lexicon);
  }

  /** The same voice, for another table. */
  of(table: string): Voice {
    return new Voice(this.lexicon.table(table), this.lexicon, this.care);
  }

  get rows(): string {
    if (this.care === 'plain' || this.lexicon.tables.length === 1)
      return this.care === 'names' ? 'rows' : this.labels.rows;
    return this.care === 'names' ? inQuotes(this.table.name) : this.table.name.replaceAll('_', ' ');
  }

  get row(): string {
    return singular(this.rows);
  }

  column(field: Field): string {
    const { table, column } = this.lexicon.ref(field);
    if (this.care !== 'names') return this.labels.column(field);
    return inQuotes(this.lexicon.tables.length > 1 ? `${table.name}.${column.name}` : column.name);
  }

  many(noun: string): string {
    return noun.endsWith('”') ? noun : plural(noun);
  }

  group({ field, unit, band, payee }: Grouping): string {
    if (band) return `${this.column(field)} in bands of ${band}`;
    if (!unit) return payee && this.care !== 'names' ? 'payee' : this.column(field);
    const name = unit === 'weekday' ? 'day of the week' : unit;
    return this.isOnlyTime(field) ? name : `${name} of ${this.column(field)}`;
  }

  quantity(of: Quantity): string {
    if (of.kind === 'rows') return this.rows;
    if (of.kind === 'column') return this.group(of);
    if (of.kind === 'flow') return of.flow === 'out' ? 'spending' : 'money in';
    return of.name ?? `${this.column(of.left)} ${ARITHMETIC_WORDS[of.operator]} ${this.column(of.right)}`;
  }

  figure(figure: Figure): string {
    const { of, aggregate } = figure;
    const name = this.quantity(of);
    const isCut = of.kind === 'column' && Boolean(of.unit);
    if (!aggregate) return of.kind === 'rows' ? 'row number' : name;
    if ((aggregate === 'min' || aggregate === 'max') && isPlace(of, this)) return `${aggregate}imum ${name}`;
    if (this.care === 'plain' && !isCut && aggregate !== 'range' && (of.kind !== 'arithmetic' || of.operator === '/'))
      return this.labels.figure(figure);
    if (aggregate === 'range') return `difference between the highest and lowest ${name}`;
    if (aggregate === 'distinct')
      return `number of different ${isCut && name.includes(' of ') ? name.replace(' of ', 's of ') : this.many(name)}`;
    const isWhen = of.kind === 'column' && isTime(this.lexicon.ref(of.field));
    return `${isWhen ? (aggregate === 'min' ? 'earliest' : 'latest') : AGGREGATE_NAMES[aggregate]} ${name}`;
  }

  /** "Highest total revenue", "earliest date". */
  end({ by, descending, near }: NonNullable<Reading['order']>): string {
    if (near) return `${this.figure(by)} closest to ${this.number(near, by)}`;
    if (this.care === 'plain' && by.aggregate === 'count') return `${descending ? 'most' : 'fewest'} ${this.rows}`;
    const isWhen = by.of.kind === 'column' && isTime(this.lexicon.ref(by.of.field)) && by.aggregate !== 'distinct';
    const [low, high] = isWhen
      ? ['earliest', 'latest']
      : isPlace(by.of, this)
        ? ['minimum', 'maximum']
        : ['lowest', 'highest'];
    return `${descending ? high : low} ${this.figure(by)}`;
  }

  number(value: string, figure: Figure): string {
    const unit = this.labels.unitOf(figure);
    return unit?.kind === 'percent' ? `${unit.whole ? value : timesHundred(value)}%` : value;
  }

  having({ figure, operator, value }: GroupCondition, is = 'is '): string {
    const sign = { '=': 'exactly', '<>': 'other than' }[operator as string] ?? OPERATOR_WORDS[operator];
    const isPlain = operator === '=' && is && !figure.aggregate && this.care === 'plain';
    return `${this.figure(figure)} ${is}${isPlain ? '' : `${sign} `}${this.number(value, figure)}`;
  }

  /** A condition as a clause ("price is over 5") or, without its verb, as something that a row has ("price over 5"). */
  condition(condition: Condition, asClause = true): string {
    const is = asClause ? 'is ' : '';
    const not = condition.not ? 'not ' : '';
    switch (condition.kind) {
      case 'values':
        return `${this.group(condition)} ${condition.payee || asClause ? 'is ' : this.lexicon.ref(condition.field).meaning.role === 'flag' && !condition.not ? 'set to ' : ''}${this.values(condition, asClause)}`;
      case 'text': {
        const texts = [condition.text, ...(condition.or ?? [])].map(inQuotes).join(' or ');
        if (condition.where === 'about') return `${this.column(condition.field)} ${is}${not}about ${texts}`;
        const [says, saying, say] = TEXT_WORDS[condition.where];
        const verb = asClause ? (not ? `does not ${say}` : says) : `${not}${saying}`;
        return `${this.column(condition.field)} ${verb} ${texts}`;
      }
      case 'compare':
        return this.having({ ...condition, figure: { of: condition.of } }, is);
      case 'against': {
        const sign =
          { '=': 'equal to', '<>': 'other than' }[condition.operator as string] ?? OPERATOR_WORDS[condition.operator];
        return `${this.quantity(condition.of)} ${is}${sign} the ${this.figure(condition.other)}`;
      }
      case 'periods':
        return `${this.column(condition.field)} ${is}${this.when(condition)}`;
      case 'empty':
        return `${this.column(condition.field)} ${is}${not}empty`;
      case 'flow':
        return `there is money ${condition.flow}`;
      case 'either':
        return condition.conditions.map((one) => this.condition(one, asClause)).join(' or ');
      default:
        return this.labels.condition(condition);
    }
  }

  /** " in 2025 where region is North", to follow a figure or a noun. */
  scope(conditions: Condition[], having: GroupCondition[] = []): string {
    const dated = conditions.filter((one) => one.kind === 'periods').filter(({ field }) => this.isOnlyTime(field));
    const clauses = [
      ...conditions.filter((one) => !dated.some((other) => other === one)).map((one) => this.condition(one)),
      ...having.map((one) => `the ${this.having(one)}`),
    ];
    const where = clauses.length ? [`where ${clauses.join(' and ')}`] : [];
    return [...dated.map((one) => this.when(one)), ...where].map((text) => ` ${text}`).join('');
  }

  value(text: string): string {
    return this.care === 'plain' && /^[\p{L}\p{N}][\p{L}\p{N} &'.-]*$/u.test(text) ? text : inQuotes(text);
  }

  private values({ field, values, not, payee }: ConditionOf<'values'>, asClause: boolean): string {
    const ref = this.lexicon.ref(field);
    if (ref.column.type !== 'VARCHAR' && values.join() === yesOf(ref)) return not ? 'false' : 'true';
    return `${not ? (asClause || payee ? 'not ' : 'other than ') : ''}${values.map((value) => (payee ? inQuotes(value) : this.value(value))).join(' or ')}`;
  }

  private when({ periods, not }: ConditionOf<'periods'>): string {
    const said = periods.map(({ label }) => label).join(' or ');
    const needsNoLead = /^(before|after|since|up to|from|this|last|today|yesterday)/.test(said);
    return `${not ? 'not ' : ''}${needsNoLead ? '' : periods[0]?.unit === 'day' ? 'on ' : 'in '}${said}`;
  }

  private isOnlyTime(field: Field): boolean {
    const [usual] = this.lexicon.times(this.table);
    return this.care === 'plain' && field === usual?.field && isDate(usual);
  }
}
