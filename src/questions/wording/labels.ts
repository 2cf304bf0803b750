import { isResult, type Table } from '../../catalog/table';
import { spokenNumber, type Unit } from '../../text/units';
import { capitalised, listed, quoted } from '../../text/wording';
import { nameWords, singular, wordsOf } from '../../text/words';
import { isTime, isUnique, type Lexicon, type Ref } from '../lexicon';
import {
  fieldsOfCondition,
  same,
  type Aggregate,
  type Condition,
  type Field,
  type Figure,
  type GroupCondition,
  type Grouping,
  type Operator,
  type Quantity,
  type Reading,
} from '../reading';

const AGGREGATE_NAMES: Record<Aggregate, string> = {
  sum: 'total',
  avg: 'average',
  median: 'median',
  min: 'lowest',
  max: 'highest',
  count: 'number of',
  distinct: 'number of different',
  latest: 'latest',
};
export const OPERATOR_WORDS: Record<Operator, string> = {
  '=': 'is',
  '<>': 'is not',
  '<': 'under',
  '<=': 'at most',
  '>': 'over',
  '>=': 'at least',
};
const ARITHMETIC_WORDS = { '-': 'minus', '+': 'plus', '*': 'times', '/': 'per' };
const TEXT_WORDS = { contains: 'contains', word: 'has the word', starts: 'starts with', ends: 'ends with' };

const MONTH =
  /^(Jan(uary)?|Feb(ruary)?|Mar(ch)?|Apr(il)?|May|June?|July?|Aug(ust)?|Sep(t|tember)?|Oct(ober)?|(Nov|Dec)(ember)?)$/;

export function plural(noun: string): string {
  if (singular(noun.toLowerCase().split(' ').at(-1)!) !== noun.toLowerCase().split(' ').at(-1) || /staff$/i.test(noun))
    return noun;
  return /(s|x|ch|sh)$/.test(noun) ? `${noun}es` : `${noun.replace(/(?<=[^aeiou])y$/, 'ie')}s`;
}

/** What a table's rows are called: "orders", "transactions", or just "rows". */
export function rowsCalled(table: Table, lexicon: Lexicon): string {
  const words = wordsOf(table.name);
  const key = lexicon
    .columnsOf(table)
    .find(
      (ref) => ref.meaning.role === 'identifier' && ref.words.length === 2 && ref.words[0]!.length > 3 && isUnique(ref),
    );
  if (lexicon.ledger(table)) return 'transactions';
  if (lexicon.parentKey(table)) return 'lines';
  if (key) return plural(key.words[0]!);
  return !isResult(table) && words.length && singular(words.at(-1)!) !== words.at(-1) ? words.join(' ') : 'rows';
}

/** A column's name as it would be said. Short capitals, such as MPG, stay, and so does a month's. */
export function columnLabel({ column, table, meaning }: Ref, base?: Table): string {
  const spaced = (meaning.unit ? column.name.replace(/(?<=\S)\s*[([][^)\]]{1,8}[)\]]$/, '') : column.name)
    .replace(/_/g, ' ')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  const said = spaced
    .split(' ')
    .map((word) => (/^\p{Lu}{2,4}$/u.test(word) || MONTH.test(word) ? word : word.toLowerCase()))
    .join(' ');
  return base && table !== base && /^(name|title)$/.test(said) ? nameWords(table.name).join(' ') : said;
}

/** The words for each part of a reading. They are the chips, and together its title. */
export class Labels {
  readonly table: Table;

  constructor(
    readonly reading: Reading,
    readonly lexicon: Lexicon,
  ) {
    this.table = lexicon.table(reading.table);
  }

  get rows(): string {
    return rowsCalled(this.table, this.lexicon);
  }

  column(field: Field): string {
    return columnLabel(this.lexicon.ref(field), this.table);
  }

  quantity(of: Quantity): string {
    if (of.kind === 'rows') return this.rows;
    if (of.kind === 'flow') return of.flow === 'out' ? 'spending' : 'money in';
    return of.kind === 'column'
      ? this.column(of.field)
      : (of.name ?? `${this.column(of.left)} ${ARITHMETIC_WORDS[of.operator]} ${this.column(of.right)}`);
  }

  figure({ of, aggregate }: Figure): string {
    const name = this.quantity(of);
    const parent = this.lexicon.parentKey(this.table);
    if (aggregate === 'distinct' && of.kind === 'column' && of.field === parent?.field)
      return `number of ${plural(parent.words[0]!)}`;
    if (
      (aggregate === 'sum' && name.endsWith(' total')) ||
      !aggregate ||
      name.startsWith(`${AGGREGATE_NAMES[aggregate]} `) ||
      name === AGGREGATE_NAMES[aggregate] ||
      (aggregate === 'sum' && of.kind === 'arithmetic')
    )
      return name;
    const isWhen = of.kind === 'column' && isTime(this.lexicon.ref(of.field)) && aggregate !== 'distinct';
    if (isWhen) return `${aggregate === 'min' ? 'earliest' : 'latest'} ${name}`;
    return `${AGGREGATE_NAMES[aggregate]} ${aggregate === 'distinct' ? plural(name) : name}`;
  }

  group({ field, unit, band, payee }: Grouping): string {
    if (band) return `${this.column(field)} in bands of ${spokenNumber(band)}`;
    if (field === this.lexicon.parentKey(this.table)?.field) return this.lexicon.ref(field).words[0]!;
    return payee ? 'payee' : (unit ?? this.column(field));
  }

  unitOf({ of, aggregate }: Figure): Unit | undefined {
    if (of.kind === 'rows' || aggregate === 'distinct') return undefined;
    if (of.kind === 'flow') return this.lexicon.ledger(this.table)![of.flow].meaning.unit;
    if (of.kind === 'column') return this.lexicon.ref(of.field).meaning.unit;
    const [left, right] = [of.left, of.right].map((field) => this.lexicon.ref(field).meaning.unit);
    if (/rate$|margin$/.test(of.name ?? '')) return { kind: 'percent' };
    if (of.operator === '/') return right ? undefined : left;
    return of.operator === '*' && left && right ? undefined : (left ?? right);
  }

  condition(condition: Condition): string {
    const not = condition.not ? 'not ' : '';
    switch (condition.kind) {
      case 'values':
        return `${this.group(condition)} is ${not}${listed(condition.values, 4, 'or')}`;
      case 'text':
        return `${this.column(condition.field)} ${not && 'never '}${TEXT_WORDS[condition.where]} ${listed(
          [condition.text, ...(condition.or ?? [])].map((text) => quoted(text)),
          6,
          'or',
        )}`;
      case 'compare':
        return `${this.quantity(condition.of)} ${OPERATOR_WORDS[condition.operator]} ${spokenNumber(condition.value, this.unitOf(condition))}`;
      case 'against':
        return `${this.quantity(condition.of)} ${OPERATOR_WORDS[condition.operator]} ${condition.other.aggregate ? `the ${AGGREGATE_NAMES[condition.other.aggregate]}` : this.figure(condition.other)}`;
      case 'periods': {
        const said = listed(condition.periods.map(({ label }) => label));
        const lead = /^(before|after|since|up to|from|this|last|today|yesterday)/.test(said)
          ? ''
          : condition.periods[0]!.unit === 'day'
            ? 'on '
            : 'in ';
        const isUsual = condition.field === this.lexicon.times(this.table)[0]?.field;
        return `${isUsual ? '' : `with ${this.column(condition.field)} `}${not}${lead}${said}`;
      }
      case 'empty':
        return `${this.column(condition.field)} is ${not}empty`;
      case 'flow':
        return `money ${condition.flow} only`;
    }
  }

  having({ figure, operator, value }: GroupCondition): string {
    return `${this.figure(figure)} ${OPERATOR_WORDS[operator]} ${spokenNumber(value, this.unitOf(figure))}`;
  }

  /** What the first of its ordered rows has: "highest price", "latest date". */
  get extreme(): string {
    const { by, descending } = this.reading.order!;
    const ends =
      by.of.kind === 'column' && isTime(this.lexicon.ref(by.of.field)) ? ['earliest', 'latest'] : ['lowest', 'highest'];
    return `${ends[Number(descending)]} ${this.figure(by)}`;
  }

  get ranking(): string | undefined {
    const { order, limit, within, figures, groups } = this.reading;
    if (!order) return undefined;
    if (!limit) return `sorted by ${this.figure(order.by)}${order.descending ? ', highest first' : ''}`;
    const byTime = order.by.of.kind === 'column' && isTime(this.lexicon.ref(order.by.of.field));
    const ends = byTime ? ['first', 'latest'] : ['bottom', 'top'];
    const by =
      groups.length && figures.length === 1 && same(figures[0], order.by) ? '' : ` by ${this.figure(order.by)}`;
    return `${ends[Number(order.descending)]} ${limit}${by}${within ? ` in each ${this.group(within)}` : ''}`;
  }

  get extra(): string | undefined {
    const { extra, part, averagePer, change } = this.reading;
    if (change) return `change from ${change.before.label} to ${change.after.label}`;
    if (averagePer) return `averaged per ${this.group(averagePer)}`;
    if (part) return `share where ${listed(part.map((one) => this.condition(one)))}`;
    return extra && { share: 'with shares', running: 'with a running total', growth: 'with growth' }[extra];
  }

  /** The conditions that its figures do not already imply. */
  get conditions(): Condition[] {
    const { figures, conditions, order } = this.reading;
    const amounts = [...figures, order?.by, ...conditions.filter((one) => one.kind === 'compare')];
    return conditions.filter(({ kind }) => kind !== 'flow' || !amounts.some((amount) => amount?.of.kind === 'flow'));
  }

  /** " in 2025 where region is North", to follow a figure's name. */
  get scope(): string {
    const [periods, others] = [true, false].map((timed) =>
      this.conditions.filter(({ kind }) => (kind === 'periods') === timed).map((one) => this.condition(one)),
    );
    return [...periods!, ...(others!.length ? [`where ${listed(others!)}`] : [])].map((text) => ` ${text}`).join('');
  }

  /** Whether a model may see every value that it names. */
  get mayBeQuoted(): boolean {
    const { conditions, part = [], change } = this.reading;
    const fields = [
      ...[...conditions, ...part].flatMap((one) => (one.kind === 'empty' ? [] : fieldsOfCondition(one))),
      ...(change ? [change.field] : []),
    ];
    return fields.every((field) => this.lexicon.sources.mayQuote(this.lexicon.ref(field)));
  }

  /** Its title, less any values that a model may not see. */
  get question(): string {
    if (this.mayBeQuoted) return this.title;
    const bare = { ...this.reading, conditions: [], part: undefined, change: undefined };
    return `${new Labels(bare, this.lexicon).title}, ${this.reading.change ? 'between two periods' : 'for some of the rows'}`;
  }

  get title(): string {
    const { figures, groups, having, distinct } = this.reading;
    const what = figures.length
      ? `${distinct ? 'different ' : ''}${listed(figures.map((figure) => this.figure(figure)))}`
      : this.rows;
    const by = groups.length ? ` by ${listed(groups.map((group) => this.group(group)))}` : '';
    const inTable =
      this.lexicon.tables.length > 1 && !what.includes(wordsOf(this.table.name).join(' '))
        ? ` in ${this.table.name}`
        : '';
    return capitalised(
      [`${what}${inTable}${by}${this.scope}`, ...having.map((one) => this.having(one)), this.ranking, this.extra]
        .filter(Boolean)
        .join(', '),
    );
  }
}
