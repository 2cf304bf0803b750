import { meaningOf } from '../../analysis/meanings/meanings';
import type { Chart } from '../../catalog/chart';
import { tableKeys, type ForeignKey } from '../../catalog/keys';
import type { Meaning } from '../../catalog/meaning';
import type { DataTable, ImportedTable, Table } from '../../catalog/table';
import { overlapOf, stack, type Overlap } from '../../prepare/stack';
import type { Column } from '../../sql/types';
import { listed } from '../../text/wording';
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

  /** They can be brought back for as long as the announcement stands. */
  async remove(...tables: Table[]): Promise<void> {
    const { catalog, status } = this.parts;
    const undo = await catalog.remember(tables);
    tables.forEach(({ id }) => catalog.remove(id));
    status.offerUndo(`Removed ${listed(tables.map(({ name }) => name))}.`, undo);
  }

  overlap(tables: DataTable[], signal?: AbortSignal): Promise<Overlap> {
    return overlapOf(this.parts.catalog, tables, signal);
  }

  async stack(tables: DataTable[], name: string, { once = false, removeParts = false } = {}): Promise<void> {
    const { catalog, editor, store, status } = this.parts;
    const stacked = await stack(catalog, tables, name, once);
    editor.preview(stacked.id);
    await catalog.saved(({ id }) => id === stacked.id);
    if (!removeParts || !catalog.get(stacked.id)) return;
    await store.settled();
    // Parts that are on disk must not give way to a stack that is not.
    const atRisk = store.isPending('tables', stacked.id) && tables.some(({ id }) => !store.isPending('tables', id));
    if (atRisk) status.announce(`${name} could not be saved, so its separate tables were kept.`, true);
    else await this.remove(...tables);
  }

  /** Gives a table the rows of a later export of it, which then goes. */
  async replaceWith(old: ImportedTable, later: ImportedTable): Promise<void> {
    const { catalog, imports, importOptions } = this.parts;
    const { fileId, fileName, part, options } = later.source;
    const file = await importOptions.originalFile(later);
    const { tables } = await imports.start([
      { file, name: fileName, replaces: [old], options: { [part]: options }, again: { fileId, part } },
    ]);
    if (tables.length) catalog.remove(later.id);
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

  meaningOf(table: Table, column: Column): Meaning {
    const { catalog } = this.parts;
    const current = catalog.get(table.id);
    return meaningOf(catalog.all, current?.dataId === table.dataId ? current : table, column);
  }

  /** With no meaning, goes back to the inferred one. */
  correct(table: DataTable, column: string, meaning?: Meaning): void {
    const { catalog } = this.parts;
    const others = Object.entries(catalog.get(table.id)?.corrections ?? {}).filter(([name]) => name !== column);
    catalog.update(table, { corrections: Object.fromEntries(meaning ? [...others, [column, meaning]] : others) });
  }

  isPrivate(table: Table, column: string): boolean {
    return this.parts.privacy.marks.has(table.id, column);
  }

  setPrivate(table: DataTable, column: string, secret: boolean): void {
    this.parts.privacy.setPrivate(table, column, secret);
  }
}
