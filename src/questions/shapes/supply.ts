import type { Chart } from '../../catalog/chart';
import type { Meaning } from '../../catalog/meaning';
import type { Table } from '../../catalog/table';
import type { Cell } from '../../sql/types';
import type { Unit } from '../../text/units';
import type { Category } from '../grammar/categories';
import type { Aggregate, Field, Reading } from '../reading';

/** A column that a shape works out from a table's own. A query that uses it makes it in a CTE. */
export interface MadeColumn {
  name: string;
  type: string;
  sql: string;
  /** The table's columns that it is made from. */
  from: string[];
  /** The column whose value in an earlier list it holds. */
  earlier?: string;
  /** Another made column that its SQL names. */
  needs?: string;
  meaning: Meaning;
  /** What an answer that uses it must say. */
  assumes?: string;
  /** What its usual figure is called, where "average" and its name would not do. */
  figure?: { aggregate: Aggregate; label: string };
}

/** Words that mean something because of a shape. */
export interface Term {
  phrases: string;
  category: Category<unknown>;
  meaning: unknown;
  assumes?: string;
  /** Words that may not follow it. */
  notBefore?: RegExp;
  /** Whether it gives way to a column or a value of the same name. Otherwise it goes first. */
  yields?: boolean;
}

/** A whole question that no reading's parts can make, with its SQL and its sentence. */
export interface Analysis {
  /** Stored readings refer to it by this. */
  name: string;
  /** What it is called. With none, it is reached from another analysis. */
  phrases?: string;
  question: string;
  title: string;
  sql: string;
  /** The columns that it reads. */
  from: string[];
  chart?: Chart;
  /** The units of its result's columns, by name. */
  units?: Record<string, Unit | undefined>;
  assumes?: string;
  finding(rows: Cell[][]): string;
}

export interface ShapeCard {
  caption: string;
  reading: Partial<Reading>;
}

/** All that a shape gives to the grammar, the overview and a model. */
export interface Supply {
  /** How many rows there are and what they are, or else what more is true of them. */
  rows?: string;
  remark?: string;
  /** What a report on it is about. */
  subject?: string;
  /** What anyone who writes SQL on the table should know. */
  notes: string[];
  columns: MadeColumn[];
  terms: Term[];
  analyses: Analysis[];
  cards: ShapeCard[];
}

/** What a supply is made with. */
export interface Setting {
  table: Table;
  tables: Table[];
  field(column: string): Field;
  meaningOf(column: string): Meaning | undefined;
  /** A column's name as it would be said. */
  said(column: string): string;
  /** The name itself, or one like it that no column of the table has. */
  free(name: string): string;
  /** The columns that split the rows into a few groups, the most telling first. */
  categories: string[];
}

export const term = <T>(
  phrases: string,
  category: Category<T>,
  meaning: NoInfer<T>,
  more: Pick<Term, 'assumes' | 'notBefore' | 'yields'> = {},
): Term => ({ phrases, category, meaning, ...more });

/** Each of the first phrases followed by each of the next. An empty one is optional. */
export const each = (...lists: string[]): string =>
  lists
    .reduce((starts, list) => starts.flatMap((start) => list.split('|').map((end) => `${start} ${end}`.trim())), [''])
    .join('|');

export const PERCENT: Unit = { kind: 'percent' };

/** Those that are there. */
export const given = <T>(...items: (T | undefined | false | '')[]) => items.filter((item): item is T => Boolean(item));
