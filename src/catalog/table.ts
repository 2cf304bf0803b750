import type { ImportReport, ReadOptions } from '../formats/read-types';
import type { Column } from '../sql/types';
import type { Chart } from './chart';
import type { Profile } from './profile';
import type { Warning } from './warning';

/** The file that a table was read from. */
export interface ImportSource {
  fileId: string;
  fileName: string;
  part: string;
  options: ReadOptions;
  report: ImportReport;
}

/** How a result came about. */
export interface Origin {
  sql: string;
  author: 'model' | 'builtin' | 'user';
  question?: string;
  conversationId?: string;
  /** The result whose SQL was edited to make this one. */
  editedFrom?: string;
  /** The tables and results that it read, under the names that they had. */
  sources: { id: string; dataId: string; name: string }[];
  /** The imported tables behind it, through any number of results. */
  roots: string[];
  /** The name of the verified query that ran, unchanged. */
  verified?: string;
  /** It reads a table that has no data, so it was checked but not run. */
  unrun?: boolean;
  /** Its column names may be values, as PIVOT makes them. */
  pivoted?: boolean;
  /** What was said about its searches by meaning when it ran. */
  caveats?: Warning[];
  milliseconds: number;
}

export interface ForeignKey {
  columns: string[];
  tableId: string;
  references: string[];
  /** Absent when a file declares it. */
  status?: 'inferred' | 'added' | 'rejected';
}

/** An imported table or, when it has an origin, a frozen result. SQL uses both alike. */
export interface Table {
  id: string;
  /** Names the rows. It changes when a file is read again; the id does not. */
  dataId: string;
  name: string;
  columns: Column[];
  rowCount: number;
  createdAt: number;
  source?: ImportSource;
  origin?: Origin;
  primaryKey?: string[];
  foreignKeys?: ForeignKey[];
  /** Set when a DDL script is all that there is of the table. */
  declared?: { script: string; name: string };
  /** One for each column, in order. */
  profiles?: Profile[];
  /** What no model may see: these columns and, with `rows`, even how many rows there are. */
  secrecy?: { columns: string[]; rows?: boolean; unexamined?: boolean };
  /** Absent until a result has been checked. */
  warnings?: Warning[];
  /** The picture that the user or the model chose. */
  chart?: Chart;
  pinned?: boolean;
  /** Part of the sample shop. */
  sample?: boolean;
}

export type Result = Table & { origin: Origin };

export const isResult = (table: Table): table is Result => table.origin !== undefined;
