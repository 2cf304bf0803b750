import type { Chart } from '../../catalog/chart';
import { tableKeys, type ForeignKey } from '../../catalog/keys';
import type { DataTable, Table } from '../../catalog/table';
import { stack } from '../../prepare/stack';
import type { Parts, Readable } from '../workspace';

const sameKey = (a: ForeignKey, b: ForeignKey) => a.tableId === b.tableId && a.columns.join() === b.columns.join();

/** The workspace's tables and results, and the changes that a user can make to them. */
export class Tables {
  readonly state: Readable<{ tables: Table[]; saving: number }>;
  /** Changes whenever a private mark does. */
  readonly marks: Readable<unknown>;

  constructor(private readonly parts: Parts) {
    this.state = parts.catalog.state;
    this.marks = parts.privacy.marks.records.state;
  }

  get all(): Table[] {
    return this.parts.catalog.all;
  }

  find(name: string): Table | undefined {
    return this.parts.catalog.find(name);
  }

  /** Its notes follow it. */
  rename(table: Table, name: string): void {
    const { catalog, knowledge } = this.parts;
    catalog.rename(table, name);
    knowledge.notes.put(
      ...knowledge.notesOn(table.name).map((note) => ({ ...note, table: catalog.get(table.id)!.name })),
    );
  }

  remove(table: Table): void {
    this.parts.catalog.remove(table.id);
  }

  async stack(tables: DataTable[], name: string, removeParts: boolean): Promise<void> {
    const { catalog, editor } = this.parts;
    const stacked = await stack(catalog, tables, name);
    editor.preview(stacked.id);
    await catalog.saved(({ id }) => id === stacked.id);
    if (removeParts && catalog.get(stacked.id)) tables.forEach(({ id }) => catalog.remove(id));
  }

  /** A rejected key is remembered, so that it is not inferred again. */
  setJoinKey(table: DataTable, key: ForeignKey): void {
    const { catalog } = this.parts;
    const others = tableKeys(catalog.get(table.id)).foreignKeys.filter((other) => !sameKey(other, key));
    catalog.update(table, { foreignKeys: [...others, key] });
  }

  setChart(table: Table, chart: Chart): void {
    this.parts.catalog.update(table, { chart });
  }

  isPrivate(table: Table, column: string): boolean {
    return this.parts.privacy.marks.has(table.id, column);
  }

  setPrivate(table: DataTable, column: string, secret: boolean): void {
    this.parts.privacy.setPrivate(table, column, secret);
  }
}
