import type { Catalog } from '../catalog/catalog';
import type { RootColumn } from '../catalog/records/lineage';
import { copiedTables, latestSource, sourcesOf } from '../catalog/sources';
import { isDataTable, isImported, type DataTable } from '../catalog/table';
import { originOf, untidied } from '../catalog/tidying';
import { findByName, nameKey, sameName } from '../sql/names';
import type { Column } from '../sql/types';
import { Records } from '../storage/records';

/** The private columns of one data table. The record outlives the table, for the day that its file comes back. */
interface TableMarks {
  id: string;
  /** A mark stays while its column is missing. */
  marked: string[];
  /** Every column that the table has had since it was marked. */
  columns: string[];
  /** The file and the part of it. */
  file?: string;
}

/** Stands for every column of a table, where a query could not be followed. */
const ANY = '\0';

const includes = (names: string[], name: string) => names.some((other) => nameKey(other) === nameKey(name));
const merged = (names: string[], more: string[]) => [...names, ...more.filter((name) => !includes(names, name))];

/** Its columns before any step, less those that say which source a row is from. */
function namesInFiles(table: DataTable): string[] {
  const { sourceColumn, periodColumn } = (isImported(table) && table.combined) || {};
  return untidied(table)
    .columns.map(({ name }) => name)
    .filter((name) => name !== sourceColumn && name !== periodColumn);
}

const unmarked = (table: DataTable): TableMarks => ({
  id: table.id,
  marked: [],
  columns: namesInFiles(table),
  file: isImported(table) ? `${latestSource(table).fileName}/${latestSource(table).part}` : undefined,
});

/** Whether two tables look like exports of the same thing: the same file, or nearly the same columns. */
function areKin(a: TableMarks, b: TableMarks): boolean {
  if (a.file !== undefined && a.file === b.file) return true;
  const shared = a.columns.filter((name) => includes(b.columns, name)).length;
  const [fewer, more] = [Math.min(a.columns.length, b.columns.length), Math.max(a.columns.length, b.columns.length)];
  return shared > (more * 2) / 3 || (shared === fewer && more === fewer + 1);
}

/** The same column in the tables that an imported one has copies of. */
const inCopies = (table: DataTable, column: string): RootColumn[] =>
  isImported(table) ? copiedTables(table).map(({ id }) => ({ tableId: id, column })) : [];

/** The columns that one was worked out from. */
function madeFrom(table: DataTable, column: string): RootColumn[] {
  const origin = originOf(table, column);
  if (origin) {
    const earlier = origin.from.flatMap((root) =>
      root.tableId === table.id ? madeFrom(untidied(table), root.column) : [],
    );
    return [...origin.from, ...earlier];
  }
  const index = table.columns.findIndex(({ name }) => sameName(name, column));
  if (table.kind !== 'derived' || index < 0) return inCopies(table, column);
  const { trace, roots } = table.lineage;
  if (trace === 'unknown') return roots.map(({ id }) => ({ tableId: id, column: table.query ? ANY : column }));

  // Which rows a kept query has tells of the columns that chose them.
  return [...trace.columns[index]!.from, ...trace.rows];
}

/** The columns whose values went into one, as against those that only chose its rows. */
function ingredientsOf(table: DataTable, column: string): RootColumn[] {
  if (originOf(table, column) || table.kind !== 'derived')
    return madeFrom(table, column).filter((one) => one.column !== ANY);
  const { trace } = table.lineage;
  const index = table.columns.findIndex(({ name }) => sameName(name, column));
  return trace === 'unknown' ? copiedFrom(table, column) : (trace.columns[index]?.from ?? []);
}

/** Those of a column's ingredients that its own table had, and that its steps have since taken away. */
const goneInto = (table: DataTable, column: string) =>
  ingredientsOf(table, column).flatMap((part) =>
    part.tableId === table.id && !findByName(table.columns, part.column) ? part.column : [],
  );

/** The columns that hold the very values of this one. */
function copiedFrom(table: DataTable, column: string): RootColumn[] {
  const origin = originOf(table, column);
  if (origin?.same?.tableId === table.id) return [...origin.from, ...copiedFrom(untidied(table), origin.same.column)];
  if (origin) return origin.same ? [origin.same] : [];
  if (table.kind !== 'derived') return inCopies(table, column);
  const { trace } = table.lineage;
  if (trace === 'unknown') return table.query ? [] : madeFrom(table, column);
  const traced = trace.columns[table.columns.findIndex(({ name }) => sameName(name, column))];
  return traced?.copied ? traced.from : [];
}

/** Which columns are private, and how that passes to every other table that may hold the same values. */
export class Marks {
  readonly records: Records<TableMarks>;

  constructor(private readonly catalog: Catalog) {
    this.records = new Records(catalog.store, 'marks');
    catalog.onAdding = (table) => isDataTable(table) && this.inherit(table);
  }

  /** The names marked on a table, which may since have been removed. */
  on(tableId: string): string[] {
    return this.records.all.find(({ id }) => id === tableId)?.marked ?? [];
  }

  has(tableId: string, column: string): boolean {
    return includes(this.on(tableId), column);
  }

  /** Every name that is marked anywhere. */
  get names(): string[] {
    return this.records.all.flatMap(({ marked }) => marked);
  }

  /** Marks a column, the same column of its kin, whatever it was made from, and whatever was made from it. */
  mark(table: DataTable, column: string, done = new Set<string>(), isSource = true): void {
    if (done.has(`${table.id} ${column} ${isSource}`)) return;
    done.add(`${table.id} ${column} ${isSource}`);
    this.add(table, [column]);
    const parts = isSource ? [...copiedFrom(table, column), ...ingredientsOf(table, column)] : [];
    this.add(
      table,
      parts.flatMap((part) => (part.tableId === table.id ? part.column : [])),
    );
    for (const other of this.catalog.dataTables) {
      const kin = areKin(this.recordOf(table), this.recordOf(other));
      for (const { name } of other.columns) {
        const isPart = parts.some((part) => part.tableId === other.id && sameName(part.column, name));
        const isMade = madeFrom(other, name).some((part) => part.tableId === table.id && this.covers(part));
        const names = [name, ...copiedFrom(other, name).map((part) => part.column)];
        const isNamesake =
          kin && isSource && [column, ...parts.map((part) => part.column)].some((one) => includes(names, one));
        const isCopy =
          isSource &&
          copiedFrom(other, name).some((part) => part.tableId === table.id && sameName(part.column, column));
        if (isPart || isMade || isNamesake) this.mark(other, name, done, isPart || isNamesake || isCopy);
      }
    }
  }

  /** Gives a table the marks of those whose rows it is about to take. */
  passOn(tables: DataTable[], heir: DataTable): void {
    this.add(
      heir,
      tables.flatMap(({ id }) => this.on(id)),
    );
  }

  /** Clears one table's mark, and those that removed tables would hand to its next file. */
  clear(table: DataTable, column: string): void {
    const own = this.recordOf(table);
    const stillPrivate = table.columns.filter(({ name }) => !sameName(name, column) && this.has(table.id, name));
    const needed = stillPrivate.flatMap(({ name }) => goneInto(table, name));
    const cleared = [column, ...goneInto(table, column).filter((name) => !includes(needed, name))];
    for (const record of this.records.all) {
      if (record.id !== table.id && (this.catalog.get(record.id) || !areKin(own, record))) continue;
      const marked = record.marked.filter((name) => !includes(cleared, name));
      if (marked.length) this.records.put({ ...record, marked });
      else this.records.remove(record.id);
    }
  }

  private recordOf(table: DataTable): TableMarks {
    const now = unmarked(table);
    const earlier = this.records.all.find(({ id }) => id === table.id);
    return earlier ? { ...now, marked: earlier.marked, columns: merged(earlier.columns, now.columns) } : now;
  }

  private add(table: DataTable, names: string[]): void {
    const record = this.recordOf(table);
    const marked = merged(record.marked, names);
    if (marked.length) this.records.put({ ...record, marked });
  }

  private inherit(table: DataTable): void {
    const fresh = unmarked(table);
    const old = this.catalog.dataTables.find(({ id }) => id === table.id);
    const wasPrivate = old?.columns.map(({ name }) => name).filter((name) => this.has(table.id, name)) ?? [];
    // A step can take in new columns with each file, and gives them all back on the day that it does not fit.
    if (old)
      this.add(
        old,
        wasPrivate.flatMap((name) => goneInto(old, name)),
      );
    const isUndone = wasPrivate.some((name) => !findByName(table.columns, name));
    // The user has had their say on the columns that a replaced table already had.
    const settled = old ? [...old.columns, ...untidied(old).columns].map(({ name }) => name) : [];

    const names = this.records.all
      .filter((record) => record.id === table.id || areKin(record, fresh))
      .flatMap(({ marked, columns }) => {
        // A private column may be back under another name, so then every new name is private.
        const isMissing = (name: string) =>
          !includes(fresh.columns, name) ||
          sourcesOf(table).some(
            ({ rows }) =>
              rows &&
              !includes(
                rows.columns.map((column) => column.name),
                name,
              ),
          );
        const renamed =
          table.kind !== 'derived' && (isUndone || marked.some((name) => includes(columns, name) && isMissing(name)));
        return [...marked, ...(renamed ? fresh.columns.filter((name) => !includes(columns, name)) : [])];
      });
    this.add(
      table,
      [...new Set(names)].filter((name) => !includes(settled, name)),
    );
    const isPrivate = ({ name }: Column) => madeFrom(table, name).some((root) => this.covers(root));
    this.add(
      table,
      table.columns.filter(isPrivate).map(({ name }) => name),
    );
  }

  private covers({ tableId, column }: RootColumn): boolean {
    return column === ANY ? this.on(tableId).length > 0 : this.has(tableId, column);
  }
}
