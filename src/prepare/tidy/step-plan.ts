import type { LendEncoder } from '../../catalog/catalog';
import type { Loss, RootColumn } from '../../catalog/records/lineage';
import type { DataTable, Table } from '../../catalog/table';
import { Session } from '../../engine/session';
import { findByName } from '../../sql/names';
import { plainName, quoteText } from '../../sql/quote';
import type { Column } from '../../sql/types';
import { quoted } from '../../text/wording';

/** The rows that a step is given. */
export interface StepInput {
  session: Session;
  table: DataTable;
  /** The name of the rows in the engine. */
  from: string;
  columns: Column[];
  /** The name for a table that lasts as long as the step, and is shown in its SQL as `label`. */
  scratch(label: string): string;
  /** Another table, under its name in the engine. */
  other(id: string): Table | undefined;
  encoder: LendEncoder;
}

/** Rows that show what a step does. The last column of `grouped` ones says how many rows each stands for. */
export interface Evidence {
  sql: string;
  grouped?: boolean;
  /** Nothing, if that count is not worth a word. */
  say(count: number): string | undefined;
  /** The columns whose queries should repeat it. */
  warns?: string[];
}

/** A column that a step makes or changes, in terms of the columns that it was given. */
export interface Made {
  from: string[];
  same?: string;
  unit?: { times: string[]; per: string[] };
  lookedUp?: { keys: RootColumn[]; column: RootColumn };
}

export interface StepPlan {
  sql: string;
  made?: [name: string, origin: Made][];
  evidence?: Evidence[];
  said?: string;
  losses?: Loss[];
  guesses?: GuessedValue[];
}

/** A value whose group nobody has decided. One that is not used is too unsure, and is left unsorted. */
export interface GuessedValue {
  text: string;
  rows: number;
  group: string;
  isUsed: boolean;
}

export function columnIn(columns: Column[], name: string, of = 'There is'): Column {
  const column = findByName(columns, name);
  if (!column) throw new Error(`${of} no column ${quoted(name)}.`);
  return column;
}

export function newColumnName(columns: Column[], wanted: string): string {
  const name = wanted.trim().normalize('NFC');
  if (!name || /\p{Cc}/u.test(name)) throw new Error('Enter a name for the column.');
  if (findByName(columns, name)) throw new Error(`There is already a column called ${quoted(name)}.`);
  return name;
}

/** The SQL for a row's place in its table. */
export function rowOrder({ columns }: StepInput): string {
  if (findByName(columns, 'rowid'))
    throw new Error('A column called “rowid” hides the order of the rows. Rename it first.');
  return 'rowid';
}

export const textOfColumn = ({ name, type }: Column) =>
  type === 'VARCHAR' ? plainName(name) : `${plainName(name)}::VARCHAR`;

export const sqlList = (values: string[]) => `(${values.map(quoteText).join(', ')})`;
