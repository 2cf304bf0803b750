import type { Cell, Column } from '../sql/types';
import type { Unit } from '../text/units';

export type DateOrder = 'day' | 'month';
export type DecimalMark = '.' | ',';
export type ChosenType = 'text' | 'number' | 'date';

/** How a column writes what could be read in two ways. */
export interface Convention {
  dateOrder?: DateOrder;
  decimalMark?: DecimalMark;
}

/** How a file is read. Whatever is absent is detected. */
export interface ReadOptions {
  encoding?: string;
  /** Empty for a single column. */
  separator?: string;
  /** The line that holds the column names, or 0 for none. */
  headerLine?: number;
  dateOrder?: DateOrder;
  decimalMark?: DecimalMark;
  types?: Record<string, ChosenType>;
  /** What the table's other files have settled, by column. It gives way to the column's own proof. */
  remembered?: Record<string, Convention>;
  keepTotals?: boolean;
  /** The cells that the table is in, such as A3:F20, or A3:F for all that follow. */
  range?: string;
  /** Leaves headings as rows, and blanks under a label as blanks. */
  keepBlanks?: boolean;
  /** The user's word on doubtful rows, by their labels. */
  verdicts?: Record<string, 'aside' | 'data'>;
}

/** Rows that were kept, but may repeat what other rows hold. */
export interface Doubt {
  text: string;
  /** The column that names them, and their values there. */
  column: string;
  labels: string[];
}

/** Some lines of a page as they stand in the file, each with what was made of it. */
export interface PagePicture {
  /** The first and last column of the table, from 0. */
  left: number;
  right: number;
  lines: { line: number; cells: string[]; role: 'header' | 'data' | 'doubtful' | 'heading' | 'aside' | 'outside' }[];
}

export interface Notice {
  text: string;
  /** Whether the user should look: the reading may not be what they meant. */
  look?: boolean;
}

export interface ImportReport {
  format: string;
  /** The value used for each option that applies to this file. */
  used: ReadOptions;
  notices: Notice[];
  /** The convention that each column was read with, and whether this file or the user settled it. */
  conventions?: Record<string, Convention & { proved: boolean }>;
  /** The columns whose times had a zone. They are read as UTC, and then moved onto the clock. */
  zoned?: string[];
  /** The currency or percent sign that each column's values were written with. */
  units?: Record<string, Unit>;
  doubts?: Doubt[];
  /** Columns that add up other columns. */
  totalColumns?: string[];
  /** Columns whose blanks may mean the value above, though nothing proves it. */
  fillable?: string[];
  /** The titles above the table. */
  titles?: string[];
  setAside: { line: number; reason: string; text: string }[];
  /** Values that did not fit their column's type and are NULL in the table. */
  strays: { line: number; column: string; text: string }[];
}

export const newReport = (format: string): ImportReport => ({
  format,
  used: {},
  notices: [],
  setAside: [],
  strays: [],
});

export interface Keys {
  primary: string[];
  foreign: { columns: string[]; part: string; references: string[] }[];
}

/** A table's rows, ready to be stored. */
export interface ColumnData {
  kind: 'columns';
  columns: Column[];
  chunks: Blob[];
  figures: (ColumnFigures | undefined)[];
  /** Whether some column is text for DuckDB to cast, so that only loading it settles its type and its spelling. */
  awaitsCast: boolean;
}

/** Arrow streams that the reader decodes one at a time, on request. */
export interface ArrowData {
  kind: 'arrow';
  handle: number;
  chunks: number;
  names: string[];
  uuids: string[];
  /** For each column that needs it, the SQL that gives its true values, with # for the column. */
  conversions: (string | undefined)[];
}

export interface ReadTable {
  /** The sheet, table or archive entry; empty when the file holds one table. A page's second table adds "[2]". */
  part: string;
  title: string;
  rowCount: number;
  data: ColumnData | ArrowData;
  /** The first rows, for a preview. */
  sample: Cell[][];
  keys?: Keys;
  picture?: PagePicture;
  report: ImportReport;
}

/** The tables of a file, and a message for each part of it that could not be read. */
export interface ReadFile {
  tables: ReadTable[];
  errors: string[];
}

/** A file that cannot be read. The message continues a sentence that starts with the file's name. */
export class Unreadable extends Error {}

/** A file of another sort altogether, such as a picture. */
export class NotATable extends Unreadable {}

/** An archive that holds more than the limit, so that nothing more of it may be read. */
export class UnpacksTooLarge extends Unreadable {}

/** The reasons for which a row is set aside unread. Workspaces store them, so they never change. */
export const UNREAD = { long: 'Too many fields', damaged: 'Not valid JSON' };

/** What a column's profile is made from. A reader gathers it on the way; for any other table, the engine is asked. */
export interface ColumnFigures {
  filled: number;
  distinct: number;
  approximate?: boolean;
  min?: string;
  max?: string;
  /** Row counts in equal steps from min to max. */
  bins?: number[];
  negatives?: number;
  /** The numbers at either end that stand for "unknown". */
  placeholders?: string[];
  newestFirst?: boolean;
  oddDates?: [count: number, earliest: string];
  /** The commonest values, with their counts. */
  counts: [value: string, count: number][];
}
