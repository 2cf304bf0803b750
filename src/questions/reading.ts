import type { Chart } from '../catalog/chart';

/** A column, as its table's id, a dot and its name. */
export type Field = string;

export const TIME_UNITS = ['day', 'week', 'month', 'quarter', 'year', 'weekday', 'hour'] as const;
export type TimeUnit = (typeof TIME_UNITS)[number];
export type Aggregate = 'sum' | 'avg' | 'median' | 'min' | 'max' | 'count' | 'distinct' | 'latest';
export type Operator = '=' | '<>' | '<' | '<=' | '>' | '>=';
export type Flow = 'in' | 'out';

export type Quantity =
  | { kind: 'rows' }
  | { kind: 'column'; field: Field }
  | { kind: 'flow'; flow: Flow }
  | { kind: 'arithmetic'; operator: '-' | '/' | '*' | '+'; left: Field; right: Field; name?: string };

/** One column of the answer. With no aggregate, it is each row's own value. */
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
  | { kind: 'text'; field: Field; text: string; or?: string[]; where: 'contains' | 'word' | 'starts' | 'ends' }
  | { kind: 'compare'; of: Quantity; operator: Operator; value: string }
  | { kind: 'against'; of: Quantity; operator: Operator; other: Figure }
  | { kind: 'periods'; field: Field; periods: Period[] }
  | { kind: 'empty'; field: Field }
  | { kind: 'flow'; flow: Flow }
);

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
  order?: { by: Figure; descending: boolean };
  limit?: number;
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
}

/** A question that was put together by clicks, and so needs no reading of words. */
export type Picked =
  | { kind: 'reading'; reading: Reading }
  /** The change between two rows of any result that is a total over time. */
  | { kind: 'change'; resultId: string; before: string; after: string; by?: string };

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

export function fieldsOfCondition(condition: Condition): Field[] {
  if (condition.kind === 'against') return [...fieldsOfQuantity(condition.of), ...fieldsOfQuantity(condition.other.of)];
  if (condition.kind === 'compare') return fieldsOfQuantity(condition.of);
  return condition.kind === 'flow' ? [] : [condition.field];
}

/** Every column that a reading names. */
export function fieldsOf({
  figures,
  groups,
  conditions,
  having,
  order,
  part = [],
  averagePer,
  change,
}: Reading): Field[] {
  const all = [...figures, ...having.map(({ figure }) => figure), ...(order ? [order.by] : [])];
  const others = [...groups, averagePer, change].flatMap((one) => one?.field ?? []);
  return [
    ...new Set([
      ...all.flatMap(({ of }) => fieldsOfQuantity(of)),
      ...others,
      ...[...conditions, ...part].flatMap(fieldsOfCondition),
    ]),
  ];
}
