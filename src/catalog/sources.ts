import type { ZonedTimes } from '../engine/clock';
import { nameKey } from '../sql/names';
import type { ChosenType, ImportReport, ReadOptions } from '../formats/read-types';
import type { Column } from '../sql/types';
import type { Unit } from '../text/units';
import type { TableVersion } from './lineage';
import { isImported, type ImportedTable, type Table } from './table';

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

export const sourcesOf = (table: Table | undefined): Source[] => (isImported(table) ? table.sources : []);

export const latestSource = ({ sources }: ImportedTable) => sources.at(-1) ?? sources[0];

export const sameSource = (a: Source, b: Source) => a.fileId === b.fileId && a.part === b.part;

/** The format of rows that were copied from a table. */
export const COPIED = 'Table';

export const hasOwnFile = ({ report }: Source) => report.format !== COPIED;

export const hasFile = (table: Table, fileId: string) => sourcesOf(table).some((source) => source.fileId === fileId);

/** What the import reports of all its sources say about a table. */
export function reportOf(table: Table | undefined) {
  const reports = sourcesOf(table).map(({ report }) => report);
  const { columns = [] } = (isImported(table) && table.combined && (table.tidy?.base ?? table)) || {};
  const inTable = <T extends { column: string }>(one: T): T => {
    const column = columns.find(({ name }) => nameKey(name) === nameKey(one.column))?.name;
    return column ? { ...one, column } : one;
  };
  const doubts = reports.flatMap((report) => report.doubts ?? []).map(inTable);
  return {
    strays: reports.flatMap(({ strays }) => strays).map(inTable),
    setAside: reports.flatMap(({ setAside }) => setAside),
    fillable: [...new Set(reports.flatMap(({ fillable }) => fillable ?? []))],
    totalColumns: reports.flatMap(({ totalColumns }) => totalColumns ?? []),
    doubts: [...new Map(doubts.map((doubt) => [JSON.stringify([doubt.column, doubt.labels]), doubt])).values()],
  };
}

/** A table's sources, each with its rows from before any tidy step. */
export function sourcesWithRows(table: ImportedTable): SourceWithRows[] {
  const { dataId, columns, rowCount, times } = table.tidy?.base ?? table;
  return table.sources.map((source) => ({ ...source, rows: source.rows ?? { dataId, columns, rowCount, times } }));
}

/** The different signs that a column's values were written with. */
export function unitsIn(sources: Source[], column: string): Unit[] {
  const units = sources.flatMap(({ report: { units = {} } }) =>
    Object.entries(units).flatMap(([name, unit]) => (nameKey(name) === nameKey(column) ? unit : [])),
  );
  return [...new Map(units.map((unit) => [JSON.stringify(unit), unit])).values()];
}

export function unitWritten(table: Table, column: string): Unit | undefined {
  const [unit, another] = unitsIn(sourcesOf(table), column);
  return another ? undefined : unit;
}

/** The remarks on a table's sources that the user has not called fine. */
export const remarksOf = (table: Table | undefined): Remark[] =>
  isImported(table) ? (table.combined?.remarks.filter(({ text }) => !table.settled?.includes(text)) ?? []) : [];

/** What reading a table's files asks the user to look at. */
export function noticesToCheck(table: Table | undefined): string[] {
  const sources = sourcesOf(table);
  const notices = sources.flatMap(({ fileName, report }) =>
    report.notices.filter(({ look }) => look).map(({ text }) => (sources.length > 1 ? `${fileName}: ${text}` : text)),
  );
  return [...remarksOf(table).flatMap(({ text, look }) => (look ? text : [])), ...notices];
}

/** The tables that some of a table's rows were copied from, and that it does not follow. */
export const copiedTables = (table: Table): TableVersion[] =>
  table.kind === 'derived' && !table.query
    ? table.lineage.inputs
    : sourcesOf(table).flatMap(({ copyOf }) => copyOf ?? []);
