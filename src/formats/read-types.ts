import type { Cell, Column } from '../sql/types';
import type { Unit } from '../text/units';

export type DateOrder = 'day' | 'month';
export type DecimalMark = '.' | ',';
export type ChosenType = 'text' | 'number' | 'date';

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
  keepTotals?: boolean;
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
  /** The columns whose times had a zone. They are read as UTC, and then moved onto the clock. */
  zoned?: string[];
  /** The currency or percent sign that each column's values were written with. */
  units?: Record<string, Unit>;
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

/** Delimited text that DuckDB can read strictly: the user's own file if it is plain, or our rewriting of it. */
export interface CsvData {
  kind: 'csv';
  file: Blob;
  columns: Column[];
  separator: string;
  header: boolean;
  rewritten: boolean;
  longestLine: number;
  /** Whether this is just what was forecast. */
  asForecast?: boolean;
}

/** Arrow streams that the reader decodes one at a time, on request. */
export interface ArrowData {
  kind: 'arrow';
  handle: number;
  chunks: number;
  names: string[];
  uuids: string[];
}

export interface ReadTable {
  /** The sheet, table or archive entry; empty when the file holds one table. */
  part: string;
  title: string;
  rowCount: number;
  data: CsvData | ArrowData;
  /** The first rows, for a preview. */
  sample: Cell[][];
  keys?: Keys;
  report: ImportReport;
}

/** The tables of a file, and a message for each part of it that could not be read. */
export interface ReadFile {
  tables: ReadTable[];
  errors: string[];
}

export interface ReadContext {
  locale: string;
  /** Options by part. */
  options: Record<string, ReadOptions>;
  /** Reads this part alone. */
  only?: string;
  /** Skips the shortcut for plain files. */
  careful?: boolean;
  progress(fraction: number): void;
  /** The first rows as they stand in the file, long before the whole is typed. */
  glimpse(names: string[], rows: Cell[][]): void;
  /** How the file will load if the rest of it is like its first rows. Never called for a part of a file. */
  forecast?(data: CsvData): void;
  download(url: string): Promise<ArrayBuffer>;
}

/** A file that cannot be read. The message continues a sentence that starts with the file's name. */
export class Unreadable extends Error {}
