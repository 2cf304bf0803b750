import type { Table } from '../catalog/table';
import type { Ref } from './lexicon';

export type Aggregate = 'count' | 'sum' | 'avg' | 'min' | 'max' | 'median';
export type Unit = 'day' | 'week' | 'month' | 'quarter' | 'year';
export type Operator = '=' | '<>' | '<' | '<=' | '>' | '>=';

/** A column, a figure worked out from one, or a count of a table's rows. */
export interface Term {
  ref?: Ref;
  aggregate?: Aggregate;
  rowsOf?: Table;
  /** Whether the column was named in the plural. */
  plural?: boolean;
  /** Ranks or filters the groups, but was not asked for. */
  hidden?: boolean;
}

/** A stretch of time from `from` up to but not including `to`, as SQL. */
export interface Period {
  words: string;
  from?: string;
  to?: string;
  /** Set when it is whole years, which a column of years can also test. */
  years?: { operator: Operator; values: number[] };
}

export type Condition =
  | { kind: 'values'; ref: Ref; values: string[]; negated: boolean }
  | { kind: 'number'; ref: Ref; operator: Operator; value: string }
  | { kind: 'empty'; ref: Ref; negated: boolean }
  | { kind: 'period'; ref?: Ref; period: Period };

export type Grouping =
  { kind: 'column'; ref: Ref } | { kind: 'table'; table: Table } | { kind: 'time'; unit: Unit; ref?: Ref };

/** One way to read a question, before it is known to make sense. */
export interface Draft {
  /** The table that the question is about, if it names one. */
  entity?: Table;
  outputs: Term[];
  distinct?: boolean;
  groups: Grouping[];
  /** Whether a group came with "by" or "per", which asks for a total without saying so. */
  breakdown?: boolean;
  filters: Condition[];
  order?: { term?: Term; descending: boolean };
  limit?: number;
  /** A least number of rows for each of the things listed. */
  having?: { term: Term; operator: Operator; value: string };
  /** Whether the subject is singular, as in "the product with the highest price". */
  single?: boolean;
  /** Whether the subject is a column's values, as in "top 5 regions by revenue". */
  ranks?: boolean;
}

export const EMPTY: Draft = { outputs: [], groups: [], filters: [] };
