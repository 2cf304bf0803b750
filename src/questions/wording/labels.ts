import type { Table } from '../../catalog/table';
import { spokenNumber, type Unit } from '../../text/units';
import { capitalised, listed, quoted } from '../../text/wording';
import { singular, wordsOf } from '../../text/words';
import { isPlace } from '../grammar/implied';
import { isTime, type Lexicon } from '../lexicon';
import {
  blankReading,
  conditionsOf,
  fieldsOfCondition,
  same,
  withInner,
  type Aggregate,
  type Condition,
  type Field,
  type Figure,
  type GroupCondition,
  type Grouping,
  type Operator,
  type Quantity,
  type Reading,
  type Side,
} from '../reading';
import { isAboutOrders } from '../shapes/fit';
import { columnLabel, plural, rowsCalled } from './names';

export const AGGREGATE_NAMES: Record<Aggregate, string> = {
  sum: 'total',
  avg: 'average',
  median: 'median',
  min: 'lowest',
  max: 'highest',
  count: 'number of',
  distinct: 'number of different',
  latest: 'latest',
  range: 'range of',
  stddev: 'standard deviation of',
};
export const OPERATOR_WORDS: Record<Operator, string> = {
  '=': 'is',
  '<>': 'is not',
  '<': 'under',
  '<=': 'at most',
  '>': 'over',
  '>=': 'at least',
};
export const IS_WORDS: Record<Operator, string> = {
  '=': 'is',
  '<>': 'is not',
  '<': 'is under',
  '<=': 'is at most',
  '>': 'is over',
  '>=': 'is at least',
};
export const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth', 'seventh', 'eighth', 'ninth', 'tenth'];
const ARITHMETIC_WORDS = { '-': 'minus', '+': 'plus', '*': 'times', '/': 'per' };
const TEXT_WORDS = { contains: 'contains', word: 'has the word', starts: 'starts with', ends: 'ends with' };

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
    const noun = isAboutOrders(this.reading, this.lexicon) && this.lexicon.shape(this.table, 'lines')?.noun;
    return noun ? plural(noun) : rowsCalled(this.table, this.lexicon);
  }

  column(field: Field): string {
    return columnLabel(this.lexicon.ref(field), this.table);
  }

  quantity(of: Quantity): string {
    if (of.kind === 'rows') return this.rows;
    if (of.kind === 'flow') return of.flow === 'out' ? 'spending' : 'money in';
    return of.kind === 'column'
      ? (of.unit ?? (of.payee ? 'payee' : this.column(of.field)))
      : (of.name ?? `${this.column(of.left)} ${ARITHMETIC_WORDS[of.operator]} ${this.column(of.right)}`);
  }

  /** The things that a figure counts, if it counts any. */
  countedBy({ of, aggregate }: Figure): string | undefined {
    if (of.kind === 'rows') return aggregate && this.rows;
    if (of.kind !== 'column' || aggregate !== 'distinct') return undefined;
    return `${of.field === this.lexicon.parentKey(this.table)?.field ? '' : 'different '}${plural(this.group(of))}`;
  }

  /** A figure beside its value, which has the unit already. */
  beside(figure: Figure): string {
    const unit = this.unitOf(figure);
    return unit?.kind === 'other' ? this.figure(figure).replace(`${unit.label} to `, 'time to ') : this.figure(figure);
  }

  figure({ of, aggregate }: Figure): string {
    if (of.kind === 'rows' && !aggregate) return 'row number';
    const name = this.quantity(of);
    const parent = this.lexicon.parentKey(this.table);
    if (aggregate === 'distinct' && of.kind === 'column' && of.field === parent?.field)
      return `number of ${plural(this.group(of))}`;
    const usual = of.kind === 'column' ? this.lexicon.ref(of.field).made?.figure : undefined;
    if (usual && usual.aggregate === aggregate) return usual.label;
    // "The total total" says nothing.
    const lines = name === 'total' ? this.lexicon.shape(this.table, 'lines') : undefined;
    if (lines && aggregate === 'sum') return 'revenue';
    if (lines && aggregate === 'avg') return `average ${lines.noun} value`;
    if (name === 'total' && aggregate === 'sum' && this.lexicon.shape(this.table, 'bills')) return 'total billed';
    if (aggregate === 'sum' && /\Btotal$/.test(name)) return `sum of ${plural(name)}`;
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
    if (field === this.lexicon.parentKey(this.table)?.field) return this.lexicon.shape(this.table, 'lines')?.noun ?? '';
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
        if (this.lexicon.ref(condition.field).made?.type === 'BOOLEAN')
          return `it is ${(condition.values.join() === 'true') === Boolean(not) ? 'not ' : ''}${this.column(condition.field)}`;
        return `${this.group(condition)} is ${not}${listed(condition.values, 4, 'or')}`;
      case 'text':
        return `${this.column(condition.field)} ${condition.where === 'about' ? `is ${not}about` : `${not && 'never '}${TEXT_WORDS[condition.where]}`} ${listed(
          [condition.text, ...(condition.or ?? [])].map((text) => quoted(text)),
          6,
          'or',
        )}`;
      case 'compare':
        return `${this.quantity(condition.of)} ${IS_WORDS[condition.operator]} ${spokenNumber(condition.value, this.unitOf(condition))}`;
      case 'against':
        return `${this.quantity(condition.of)} ${IS_WORDS[condition.operator]} ${condition.other.aggregate ? `the ${AGGREGATE_NAMES[condition.other.aggregate]}` : this.figure(condition.other)}`;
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
      case 'either':
        return `${not}either ${condition.conditions.map((one) => this.condition(one)).join(' or ')}`;
      case 'ranked': {
        const { group, by, descending, limit, among } = condition;
        const subject = group ? this.group(group) : `the ${singular(this.rows)}`;
        const place =
          limit === 1
            ? `has the ${this.end(by, descending)}`
            : `is in the ${descending === isPlace(by.of, this) ? 'bottom' : 'top'} ${limit} by ${this.figure(by)}`;
        return `${subject} ${place}${this.among(among)}`;
      }
      case 'grouped':
        return `${this.group(condition.group)} has ${listed(condition.having.map((one) => this.having(one)))}${this.among(condition.among)}`;
      case 'linked': {
        const other = new Labels(blankReading(condition.table), this.lexicon);
        return `there are ${not && 'no '}${other.rows}${other.among(condition.among)}`;
      }
    }
  }

  private among(conditions: Condition[]): string {
    return conditions.length ? ` (${listed(conditions.map((one) => this.condition(one)))})` : '';
  }

  side({ figure, tests }: Side): string {
    return `${this.figure(figure)}${this.among(tests)}`;
  }

  /** What a yes-or-no question asks, to follow "whether". */
  get verdict(): string | undefined {
    const { verdict } = this.reading;
    if (verdict?.kind !== 'compare') {
      const tests = listed(verdict?.tests.map((one) => this.condition(one)) ?? []);
      return verdict && (tests ? `for ${verdict.kind}, ${tests}` : `there are ${verdict.kind}`);
    }
    const { left, operator, right } = verdict;
    const other = typeof right === 'string' ? spokenNumber(right, this.unitOf(left.figure)) : this.side(right);
    return `${this.side(left)} ${IS_WORDS[operator]} ${other}`;
  }

  /** "Highest price", "latest date". */
  end(by: Figure, descending: boolean): string {
    const isWhen = by.of.kind === 'column' && isTime(this.lexicon.ref(by.of.field)) && by.aggregate !== 'distinct';
    const [low, high] = isWhen ? ['earliest', 'latest'] : ['lowest', 'highest'];
    return `${descending ? high : low} ${this.figure(by)}`;
  }

  having({ figure, operator, value }: GroupCondition): string {
    return `${this.figure(figure)} ${OPERATOR_WORDS[operator]} ${spokenNumber(value, this.unitOf(figure))}`;
  }

  /** What the first of its ordered rows has: "highest price", "latest date". */
  get extreme(): string {
    const { by, descending } = this.reading.order!;
    const { place, order } = this.reading;
    if (order?.near) return `${this.figure(by)} closest to ${order.near}`;
    return `${place ? `${ORDINALS[place - 1]} ` : ''}${this.end(by, descending)}`;
  }

  get ranking(): string | undefined {
    const { order, limit, within, figures, groups } = this.reading;
    if (!order) return undefined;
    if (this.reading.place ?? order.near) return this.extreme;
    if (!limit) return `sorted by ${this.figure(order.by)}${order.descending ? ', highest first' : ''}`;
    if (order.by.of.kind === 'rows' && !order.by.aggregate && !within)
      return `${order.descending ? 'last' : 'first'} ${limit}`;
    const byTime = order.by.of.kind === 'column' && isTime(this.lexicon.ref(order.by.of.field));
    const ends = byTime ? ['first', 'latest'] : ['bottom', 'top'];
    const by =
      groups.length && figures.length === 1 && same(figures[0], order.by) ? '' : ` by ${this.figure(order.by)}`;
    return `${ends[Number(order.descending)]} ${limit}${by}${within ? ` in each ${this.group(within)}` : ''}`;
  }

  get extra(): string | undefined {
    const { extra, part, averagePer, change } = this.reading;
    if (this.verdict) return `whether ${this.verdict}`;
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
    const { change } = this.reading;
    const fields = [
      ...withInner(conditionsOf(this.reading)).flatMap((one) => (one.kind === 'empty' ? [] : fieldsOfCondition(one))),
      ...(change ? [change.field] : []),
    ];
    return fields.every((field) => this.lexicon.sources.mayQuote(this.lexicon.ref(field)));
  }

  /** Its title, less all that could hold a value. */
  get withoutValues(): string {
    const bare = { ...this.reading, conditions: [], part: undefined, change: undefined, verdict: undefined };
    return `${new Labels(bare, this.lexicon).title}, ${this.reading.change ? 'between two periods' : 'for some of the rows'}`;
  }

  get title(): string {
    const { figures, groups, having, distinct } = this.reading;
    const analysis = this.lexicon.analysis(this.reading);
    if (analysis) return analysis.title;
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
