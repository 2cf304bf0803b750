import { sourcesOf, sourcesWithRows } from '../../catalog/sources';
import { isImported, type DataTable, type ImportedTable } from '../../catalog/table';
import { untidied } from '../../catalog/tidying';
import { freeName, tableNameFrom } from '../../sql/names';
import type { Column } from '../../sql/types';
import { areAlike, columnsOfFiles, likeness } from './columns';

/** Tables that have another's columns, and may belong to it. */
export interface Match {
  target: DataTable;
  incoming: ImportedTable[];
}

/** What one answer settles: one match, or one for each sheet of a workbook. */
export interface Arrival {
  matches: [Match, ...Match[]];
  /** The targets are no older than the rest, so there is nothing to replace. */
  together: boolean;
}

export const isOldStack = (table: DataTable) => table.kind === 'derived' && !table.query;

export const takesRows = (table: DataTable) => isImported(table) || isOldStack(table);

/** The columns that a table's files have. */
export function columnsOf(table: DataTable): Column[] {
  if (isImported(table)) return table.combined ? columnsOfFiles(sourcesWithRows(table)) : untidied(table).columns;
  return isOldStack(table) ? untidied(table).columns.slice(0, -1) : table.columns;
}

const shareFile = (a: DataTable, b: DataTable) =>
  sourcesOf(a).some(({ fileId }) => sourcesOf(b).some((source) => source.fileId === fileId));

/** A database's tables are apart by design, however alike. */
const isFromDatabase = (table: DataTable) => sourcesOf(table).some(({ report }) => report.format === 'SQLite');

/** The other tables whose rows this one could take. */
export const similarTo = (target: DataTable, tables: DataTable[]) => {
  const columns = columnsOf(target);
  return tables.filter(
    (other) =>
      other.id !== target.id &&
      other.kind !== 'declared' &&
      !sourcesOf(target).some(({ copyOf }) => copyOf?.id === other.id) &&
      (areAlike(columnsOf(other), columns) || areAlike(other.columns, columns)),
  );
};

/** Whether new tables have their targets' columns, and not just the names of their files. */
export const canJoin = ({ matches }: Arrival) =>
  matches.every(({ target, incoming }) => incoming.every((table) => areAlike(columnsOf(target), columnsOf(table))));

/** For each new table that has another's columns or its file's name, the one that it most likely belongs to. */
export function targetsFor(fresh: ImportedTable[], all: DataTable[]): Map<ImportedTable, DataTable> {
  const targets = new Map<ImportedTable, DataTable>();
  const isOpen = (table: DataTable) => takesRows(table) && !(isImported(table) && (table.sample || table.undecided));
  const candidates = all
    .filter((table) => isOpen(table) && !fresh.some(({ id }) => id === table.id))
    .map((table) => ({ table, columns: columnsOf(table) }));
  for (const table of fresh) {
    const [{ fileName, part }] = table.sources;
    const scored = candidates.flatMap(({ table: other, columns }) => {
      const isNamesake =
        sourcesOf(other).length === 1 && sourcesOf(other).some((one) => one.fileName === fileName && one.part === part);
      if (!(isNamesake || areAlike(columns, table.columns)) || (isFromDatabase(table) && shareFile(table, other)))
        return [];
      const signs = [
        sourcesOf(other).some((source) => source.part === part),
        sourcesOf(other).some((source) => source.fileName === fileName),
        Boolean(other.tidy),
        sourcesOf(other).length !== 1,
      ];
      return { other, score: likeness(columns, table.columns) + signs.filter(Boolean).length / 10 };
    });
    const best = scored.toSorted((a, b) => a.score - b.score).at(-1)?.other;
    if (best) targets.set(table, best);
    else candidates.push({ table, columns: table.columns });
  }
  return targets;
}

/** The questions that wait for an answer. */
export function arrivalsIn(tables: DataTable[]): Arrival[] {
  const waiting = tables.filter(isImported).filter(({ undecided }) => undecided);
  const arrivals: Arrival[] = [];
  for (const [id, incoming] of Map.groupBy(waiting, ({ undecided }) => undecided?.tableId)) {
    const target = tables.find((table) => table.id === id);
    if (!target) continue;
    const together = incoming.every(({ undecided }) => undecided?.together);
    const isOfSameFile = (match: Match) => match.incoming.some((a) => incoming.some((b) => shareFile(a, b)));
    const same = arrivals.find((one) => one.together === together && one.matches.some(isOfSameFile));
    if (same) same.matches.push({ target, incoming });
    else arrivals.push({ matches: [{ target, incoming }], together });
  }
  return arrivals;
}

/** The start that their names share: sales_jan and sales_feb make sales. */
export function sharedName(tables: DataTable[], taken: string[]): string {
  const [first = [], ...others] = tables.map((table) => table.name.split('_'));
  const differs = first.findIndex((word, i) => others.some((other) => other[i] !== word));
  const start = first.slice(0, differs < 0 ? undefined : differs).join('_');
  const [{ fileName = '' } = {}] = sourcesOf(tables[0]);
  const isOneFile = tables.every((table) => sourcesOf(table)[0]?.fileName === fileName);
  const ofFile = isOneFile && tableNameFrom(fileName.replace(/\.\w+$/, ''));
  return freeName((/^t?$|^t_\d+$/.test(start) ? ofFile : start) || 'combined', taken);
}
