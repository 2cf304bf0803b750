import type { Chart } from '../catalog/chart';

/** A column, as its table's id, a dot and its name. */
export type Field = string;

export const TIME_UNITS = ['day', 'week', 'month', 'quarter', 'year', 'weekday', 'hour'] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];
export type Aggregate = 'sum' | 'avg' | 'median' | 'min' | 'max' | 'count' | 'distinct' | 'latest' | 'range' | 'stddev';
export type Operator = '=' | '<>' | '<' | '<=' | '>' | '>=';
export type Flow = 'in' | 'out';

export type Quantity =
  | { kind: 'rows' }
  /** With a unit or `payee`, its values as they are when grouped that way. */
  | { kind: 'column'; field: Field; unit?: TimeUnit; payee?: boolean }
  | { kind: 'flow'; flow: Flow }
  | { kind: 'arithmetic'; operator: '-' | '/' | '*' | '+'; left: Field; right: Field; name?: string };

/** One column of the answer. With no aggregate, it is each row's own value, or of the rows themselves, their place in the file. */
export interface Figure {
  of: Quantity;
  aggregate?: Aggregate;
}

export interface Grouping {
  field: Field;
  unit?: TimeUnit;
  /** The width of each band of a number. */
  band?: number;
  /** Without branch numbers and references. */
  payee?: boolean;
}

/** A half-open stretch of time. Its ends are SQL, so that "last month" stays last month. */
export interface Period {
  label: string;
  from?: string;
  to?: string;
  /** The calendar unit that it is exactly one of. */
  unit?: TimeUnit;
  /** The same for a column of years. */
  years?: { from?: number; to?: number };
  /** For a range, the periods that it runs from and to. */
  ends?: [Period, Period];
}

export type Condition = { not?: boolean } & (
  | { kind: 'values'; field: Field; values: string[]; payee?: boolean }
  /** Any of the texts in `or` will do as well. */
  | {
      kind: 'text';
      field: Field;
      text: string;
      or?: string[];
      where: 'contains' | 'word' | 'starts' | 'ends' | 'about';
    }
  | { kind: 'compare'; of: Quantity; operator: Operator; value: string }
  | { kind: 'against'; of: Quantity; operator: Operator; other: Figure }
  | { kind: 'periods'; field: Field; periods: Period[] }
  | { kind: 'empty'; field: Field }
  | { kind: 'flow'; flow: Flow }
  | { kind: 'either'; conditions: Condition[] }
  /** The first few of the rows that pass `among` or, with a group, the rows of the first few groups. Ties are kept. */
  | { kind: 'ranked'; by: Figure; descending: boolean; limit: number; group?: Grouping; among: Condition[] }
  /** The rows that pass `among`, in those of their groups that pass `having`. */
  | { kind: 'grouped'; group: Grouping; having: GroupCondition[]; among: Condition[] }
  /** The rows that some row of another table points at, of those there that pass `among`. */
  | { kind: 'linked'; table: string; among: Condition[] }
);

export type ConditionOf<Kind extends Condition['kind']> = Extract<Condition, { kind: Kind }>;

/** A figure over only the rows that pass some tests. */
export interface Side {
  figure: Figure;
  tests: Condition[];
}

/** What a yes-or-no question asks of a reading's rows. */
export type Verdict =
  /** How many of them pass the tests. With no tests, whether there are rows at all. */
  | { kind: 'any' | 'none' | 'all' | 'most'; tests: Condition[] }
  | { kind: 'compare'; left: Side; operator: Operator; right: Side | string };

export interface GroupCondition {
  figure: Figure;
  operator: Operator;
  value: string;
}

/** What a question asks, as plain data. The SQL, the chips and the sentence all come from it. */
export interface Reading {
  /** The id of the table whose rows are counted or listed. */
  table: string;
  /** With none, and no groups, whole rows are listed. */
  figures: Figure[];
  groups: Grouping[];
  conditions: Condition[];
  having: GroupCondition[];
  /** With `near`, the order is by distance from that number. */
  order?: { by: Figure; descending: boolean; near?: string };
  limit?: number;
  /** In place of a limit: only the second, third or so. */
  place?: number;
  /** The limit applies within each of these. */
  within?: Grouping;
  /** Keys that keep apart groups whose names are the same. */
  perRowOf?: Field[];
  distinct?: boolean;
  extra?: 'share' | 'running' | 'growth';
  /** For a share with no groups: the rows that make the part. */
  part?: Condition[];
  /** Totals each of these periods, then averages the totals. */
  averagePer?: Grouping;
  /** Breaks the change in the first figure between two periods down by the first group or, with none, by the most telling one. */
  change?: { field: Field; before: Period; after: Period };
  chart?: Chart['kind'];
  /** The name of a whole question that the table's shape supplies. There are then no other parts. */
  analysis?: string;
  /** Makes the answer a yes or a no. There are then no figures or groups. */
  verdict?: Verdict;
}

/** A question that was put together by clicks, and so needs no reading of words. */
export type Picked = (
  | { kind: 'reading'; reading: Reading }
  /** The change between two rows of any result that is a total over time. */
  | { kind: 'change'; resultId: string; before: string; after: string; by?: string }
) & {
  /** The change is between the latest periods, and not these two in particular. */
  latest?: boolean;
};

export const blankReading = (table: string): Reading => ({
  table,
  figures: [],
  groups: [],
  conditions: [],
  having: [],
});
export const ROW_COUNT: Figure = { of: { kind: 'rows' }, aggregate: 'count' };
export const columnFigure = (field: Field, aggregate?: Aggregate): Figure => ({
  of: { kind: 'column', field },
  aggregate,
});
export const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);
export const withoutRepeats = <T>(items: T[]) =>
  items.filter((item, i) => items.findIndex((other) => same(item, other)) === i);
export const isSummary = ({ figures, groups }: Reading) =>
  groups.length > 0 || figures.some(({ aggregate }) => aggregate);

export function fieldsOfQuantity(of: Quantity): Field[] {
  if (of.kind === 'column') return [of.field];
  return of.kind === 'arithmetic' ? [of.left, of.right] : [];
}

/** The columns that a condition tests in its own reading's rows. */
export function fieldsOfCondition(condition: Condition): Field[] {
  switch (condition.kind) {
    case 'against':
      return [...fieldsOfQuantity(condition.of), ...fieldsOfQuantity(condition.other.of)];
    case 'compare':
      return fieldsOfQuantity(condition.of);
    case 'either':
      return condition.conditions.flatMap(fieldsOfCondition);
    case 'ranked':
    case 'grouped':
      return fieldsOf(innerReading(condition, ''));
    case 'flow':
    case 'linked':
      return [];
    default:
      return [condition.field];
  }
}

/** The question that a condition asks first, to find its rows. `table` is that of the reading that it belongs to. */
export function innerReading(condition: ConditionOf<'ranked' | 'grouped' | 'linked'>, table: string): Reading {
  const rows = { ...blankReading(table), conditions: condition.among };
  if (condition.kind === 'linked') return { ...rows, table: condition.table };
  if (condition.kind === 'grouped') return { ...rows, groups: [condition.group], having: condition.having };
  const { by, descending, limit, group } = condition;
  return { ...rows, groups: group ? [group] : [], order: { by, descending }, limit };
}

export function sidesOf(verdict: Verdict | undefined): Side[] {
  if (verdict?.kind !== 'compare') return [];
  return typeof verdict.right === 'string' ? [verdict.left] : [verdict.left, verdict.right];
}

/** A reading's conditions, with those of its share and its verdict. */
export function conditionsOf({ conditions, part = [], verdict }: Reading): Condition[] {
  const tests = verdict && verdict.kind !== 'compare' ? verdict.tests : sidesOf(verdict).flatMap((side) => side.tests);
  return [...conditions, ...part, ...tests];
}

/** These conditions and all that are inside them. */
export function withInner(conditions: Condition[]): Condition[] {
  return conditions.flatMap((one) => {
    if (one.kind === 'either') return [one, ...withInner(one.conditions)];
    return 'among' in one ? [one, ...withInner(one.among)] : [one];
  });
}

/** Every figure that a reading works out, shown or not. */
export const figuresOf = ({ figures, having, order, verdict }: Reading): Figure[] => [
  ...figures,
  ...[...having, ...sidesOf(verdict)].map(({ figure }) => figure),
  ...(order ? [order.by] : []),
];

/** Every column that a reading names. */
export function fieldsOf(reading: Reading): Field[] {
  const { groups, averagePer, change } = reading;
  return [
    ...new Set([
      ...figuresOf(reading).flatMap(({ of }) => fieldsOfQuantity(of)),
      ...[...groups, averagePer, change].flatMap((one) => one?.field ?? []),
      ...conditionsOf(reading).flatMap(fieldsOfCondition),
    ]),
  ];
}

const UNORDERED = new Set(['conditions', 'among', 'tests', 'part', 'having', 'perRowOf']);

function tidied(value: unknown, name = ''): unknown {
  if (Array.isArray(value)) {
    const items = value.map((item) => tidied(item));
    return UNORDERED.has(name) ? items.map((item) => JSON.stringify(item)).sort() : items;
  }
  if (typeof value !== 'object' || value === null) return value;
  const stated = Object.entries(value).filter(([, one]) => one && !(Array.isArray(one) && !one.length));
  return stated.sort(([a], [b]) => (a < b ? -1 : 1)).map(([key, one]) => [key, tidied(one, key)]);
}

/** Whether two readings ask the same, whatever the order of their conditions or the way that they leave a part out. */
export const sameReading = (a: Reading, b: Reading) => same(tidied(a), tidied(b));
