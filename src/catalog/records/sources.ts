import type { ZonedTimes } from '../../engine/clock';
import type { ChosenType, ImportReport, ReadOptions } from '../../formats/read-types';
import type { Column } from '../../sql/types';
import type { TableVersion } from './lineage';

/** Rows that are stored under an id of their own. */
export interface StoredRows {
  dataId: string;
  columns: Column[];
  rowCount: number;
  times?: ZonedTimes;
}

export interface Days {
  from: string;
  to: string;
}

/** The days that one source's rows fall on. */
export interface Span extends Days {
  /** How many different days it has, and the longest step between two of them. */
  dayCount: number;
  longestStep: number;
  /** Whether its rows run from the newest to the oldest. Absent if they are all of one day. */
  newestFirst?: boolean;
}

/** How the rows of several sources bear on one another. */
export interface Overlap {
  key?: string;
  /** A column that only numbers each file's lines, and is not compared. */
  counter?: string;
  repeats: number;
  edits: number;
  /** Rows on days that a later source covers, and that it does not have. */
  unmatched: number;
}

/** Where a file can be had again. */
export interface Whereabouts {
  address?: string;
  /** A file's own handle or, with a path, its folder's. */
  disk?: { handleId: string; path?: string };
}

/** One part of one file, as it was read for a table. */
export interface Source extends Whereabouts {
  /** Rows that were copied from a table have an id here, but no file. */
  fileId: string;
  fileName: string;
  /** When the file was last saved, if the browser knew. */
  modified?: number;
  /** When it was added, or last fetched. */
  readAt: number;
  part: string;
  options: ReadOptions;
  report: ImportReport;
  /** Its own rows, in a combined table. */
  rows?: StoredRows;
  /** In a combined table: what the column of sources calls it, and its first and last day. */
  label?: string;
  days?: Days;
  /** The types that it is read with so as to agree with the other sources. */
  mended?: Record<string, ChosenType>;
  /** The table that has these rows too, as it was when they were taken. */
  copyOf?: TableVersion;
  /** Why it could not be had again when that was last tried. */
  unfetched?: string;
}

export type SourceWithRows = Source & { rows: StoredRows };

/** Something that came of putting sources together. */
export interface Remark {
  text: string;
  /** Whether the user should look. */
  look?: boolean;
  /** Whether a figure may be wrong by it, so that queries repeat it: all of them, or those of these columns. */
  warns?: true | string[];
}

/** What came of putting a table's sources together. */
export interface Combined {
  /** The names of the columns that say which source a row is from, and which period its file is named for. */
  sourceColumn: string;
  periodColumn?: string;
  /** How many rows are alike in several sources or share a key, and whether each of those counts once. */
  overlapping: number;
  once: boolean;
  remarks: Remark[];
  /** Where every row has a day and every column one type: what lets a later file be added without reading all the others. */
  basis?: { dateColumn: string; spans: Span[]; overlap: Overlap };
}
