import type { ReadOptions, Report } from '../formats/reading';
import type { Column } from '../sql/types';

/** The file that a table was read from. */
export interface Source {
  fileId: string;
  fileName: string;
  part: string;
  options: ReadOptions;
  report: Report;
}

/** How a result came about. */
export interface Origin {
  sql: string;
  author: 'model' | 'user';
  question?: string;
  conversationId?: string;
  /** The result whose SQL was edited to make this one. */
  editedFrom?: string;
  /** The tables and results that it read, under the names that they had. */
  sources: { id: string; name: string }[];
  milliseconds: number;
}

export interface ForeignKey {
  columns: string[];
  tableId: string;
  references: string[];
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
  source?: Source;
  origin?: Origin;
  primaryKey?: string[];
  foreignKeys?: ForeignKey[];
}

export type Result = Table & { origin: Origin };

export const isResult = (table: Table): table is Result => table.origin !== undefined;
