import { nameKey } from '../sql/names';
import type { Unit } from '../text/units';
import type { TableVersion } from './records/lineage';
import type { Remark, Source, SourceWithRows } from './records/sources';
import { isImported, type ImportedTable, type Table } from './table';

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
