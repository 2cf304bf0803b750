import type { Catalog } from '../catalog/catalog';
import type { RootColumn } from '../catalog/lineage';
import { isDataTable, isImported, type DataTable } from '../catalog/table';
import { sameName } from '../sql/names';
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

const includes = (names: string[], name: string) => names.some((other) => sameName(other, name));
const merged = (names: string[], more: string[]) => [...names, ...more.filter((name) => !includes(names, name))];

const unmarked = (table: DataTable): TableMarks => ({
  id: table.id,
  marked: [],
  columns: table.columns.map(({ name }) => name),
  file: isImported(table) ? `${table.source.fileName}/${table.source.part}` : undefined,
});

/** Whether two tables look like exports of the same thing: the same file, or nearly the same columns. */
function areKin(a: TableMarks, b: TableMarks): boolean {
  if (a.file !== undefined && a.file === b.file) return true;
  const shared = a.columns.filter((name) => includes(b.columns, name)).length;
  const [fewer, more] = [Math.min(a.columns.length, b.columns.length), Math.max(a.columns.length, b.columns.length)];
  return shared > (more * 2) / 3 || (shared === fewer && more === fewer + 1);
}

/** The columns of other tables whose values a derived table's column holds. */
function madeFrom(table: DataTable, column: string): RootColumn[] {
  if (table.kind !== 'derived') return [];
  const { trace, roots } = table.lineage;
  if (trace === 'unknown') return roots.map(({ id }) => ({ tableId: id, column }));
  return trace.columns[table.columns.findIndex(({ name }) => sameName(name, column))]?.from ?? [];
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

  /** Marks a column, and the same column of its kin, of its stacks and of their parts. */
  mark(table: DataTable, column: string, done = new Set<string>()): void {
    if (done.has(`${table.id} ${column}`)) return;
    done.add(`${table.id} ${column}`);
    this.add(table, [column]);
    const parts = madeFrom(table, column);
    for (const other of this.catalog.dataTables) {
      const kin = areKin(this.recordOf(table), this.recordOf(other));
      for (const { name } of other.columns) {
        const isPart = parts.some((part) => part.tableId === other.id && sameName(part.column, name));
        const isCopy = madeFrom(other, name).some((part) => part.tableId === table.id && sameName(part.column, column));
        if (isPart || isCopy || (kin && sameName(name, column))) this.mark(other, name, done);
      }
    }
  }

  /** Clears one table's mark, and those that removed tables would hand to its next file. */
  clear(table: DataTable, column: string): void {
    const own = this.recordOf(table);
    for (const record of this.records.all) {
      if (record.id !== table.id && (this.catalog.get(record.id) || !areKin(own, record))) continue;
      const marked = record.marked.filter((name) => !sameName(name, column));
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
    if (table.kind === 'derived') {
      const isPrivate = (name: string) =>
        madeFrom(table, name).some(({ tableId, column }) => this.has(tableId, column));
      this.add(table, fresh.columns.filter(isPrivate));
    }
    // The user has had their say on the columns that a replaced table already had.
    const settled = this.catalog.get(table.id)?.columns.map(({ name }) => name) ?? [];

    const names = this.records.all
      .filter((record) => record.id === table.id || areKin(record, fresh))
      .flatMap(({ marked, columns }) => {
        // A private column may be back under another name, so then every new name is private.
        const renamed = table.kind !== 'derived' && marked.some((name) => !includes(fresh.columns, name));
        return [...marked, ...(renamed ? fresh.columns.filter((name) => !includes(columns, name)) : [])];
      });
    this.add(
      table,
      [...new Set(names)].filter((name) => !includes(settled, name)),
    );
  }
}
