import type { ChosenType, DateOrder, DecimalMark } from '../../formats/read-types';
import type { Column } from '../../sql/types';
import type { Loss, RootColumn, TableVersion } from './lineage';
import type { StoredRows } from './sources';

/** One change to a table. docs/tidying.md says what each does. */
export type TidyStep =
  | { kind: 'rename'; column: string; to: string }
  | { kind: 'hide'; column: string }
  | { kind: 'type'; column: string; to: ChosenType; dateOrder?: DateOrder; decimalMark?: DecimalMark }
  | { kind: 'merge'; column: string; groups: { to: string; from: string[] }[] }
  | { kind: 'replace'; column: string; find: string; with: string; within?: boolean }
  | { kind: 'empty'; column: string; values: string[] }
  | { kind: 'fill'; column: string }
  | { kind: 'split'; column: string; separator: string; into: string[] }
  | { kind: 'dedupe'; columns: string[] }
  | { kind: 'exclude'; column: string; test: RowTest; values: string[] }
  | { kind: 'calculate'; name: string; expression: string }
  | { kind: 'group'; column: string; name: string; rules: { contains: string; group: string }[]; otherwise: string }
  | {
      kind: 'sort';
      column: string;
      name: string;
      groups: SortGroup[];
      /** If given, the column is a statement's, and what is sorted is the payee after one of these. */
      prefixes?: string[];
      /** Whether a guess that is nearly a toss-up is left unsorted. */
      sureOnly?: boolean;
    }
  | { kind: 'lookup'; tableId: string; keys: LookupKey[]; columns: string[]; sum?: boolean; as?: string }
  | {
      kind: 'unpivot';
      columns: string[] | 'periods';
      name: string;
      value: string;
      year?: number;
      /** The columns that were there and not chosen. Any other is new since. */
      left?: string[];
    };

export type StepOf<Kind extends TidyStep['kind']> = Extract<TidyStep, { kind: Kind }>;

export interface SortGroup {
  name: string;
  /** The texts that the user put in it, which the rest are judged by. */
  examples: string[];
  /** Guesses that the user accepted all together. They are decided, but teach nothing. */
  accepted?: string[];
}

export type RowTest = 'is' | 'is not' | 'contains' | 'is empty' | 'is below' | 'is above';

export interface LookupKey {
  own: string;
  theirs: string;
  /** Dates match if they are in the same month or year. */
  by?: 'month' | 'year';
}

/** Where a tidied column's values came from. */
export interface ColumnOrigin {
  /** The table's own columns, by every name that they had on the way, and those that were looked up. */
  from: RootColumn[];
  /** The column that it still is, under this name or another, among those before any step or in another table. */
  same?: RootColumn;
  unit?: { times: RootColumn[]; per: RootColumn[] };
}

export interface StepOutcome {
  /** The columns that it was given. */
  columns: Column[];
  sql?: string;
  /** What it did, with counts, and what of that every query should repeat. */
  said: string[];
  losses: Loss[];
  /** Why it no longer fits, and so did nothing. */
  problem?: string;
}

/** A table's steps, and what came of running them. */
export interface Tidying {
  steps: TidyStep[];
  outcomes: StepOutcome[];
  /** One for each of the table's columns. */
  origins: ColumnOrigin[];
  /** The rows before any step. They are stored under their own id. */
  base: StoredRows;
  /** The tables that it looked values up in. */
  lookedUp: TableVersion[];
}
