import { meaningOf } from '../../analysis/meanings/meanings';
import type { Chart } from '../../catalog/chart';
import { tableKeys, type ForeignKey } from '../../catalog/keys';
import type { Meaning } from '../../catalog/meaning';
import { isImported, type DataTable, type ImportedTable, type Table } from '../../catalog/table';
import { untidied } from '../../catalog/tidying';
import { likeness } from '../../prepare/replace-table';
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

  /** The tables of an earlier file that a new one looks like a later export of, by their columns alone. */
  earlierExport(later: ImportedTable[]): ImportedTable[] {
    const others = this.all
      .filter(isImported)
      .filter(({ id, sample, source }) => !sample && id < later[0]!.id && source.fileId !== later[0]!.source.fileId);
    const isLike = (a: Table, b: Table) => likeness(untidied(a).columns, untidied(b).columns) >= 0.8;
    const files = [...Map.groupBy(others, ({ source }) => source.fileId).values()];
    const fitting = files.filter(
      (olds) =>
        olds.length <= later.length * 2 &&
        later.filter((table) => olds.some((old) => isLike(old, table))).length > later.length / 2,
    );
    return fitting.findLast((olds) => olds.some(({ tidy }) => tidy)) ?? fitting.at(-1) ?? [];
  }

  /** Gives tables the rows of a later export, whose own tables then go. */
  async replaceWith(olds: ImportedTable[], later: ImportedTable[]): Promise<void> {
    const { catalog, imports, importOptions } = this.parts;
    const { fileId, fileName, part, options, modified } = later[0]!.source;
    const file = await importOptions.originalFile(later[0]!);
    const isOneOfMany =
      later.length === 1 && this.all.filter(isImported).filter(({ source }) => source.fileId === fileId).length > 1;
    const own = isOneOfMany || Object.keys(options).length ? { options: { [part]: options } } : {};
    const { tables } = await imports.start([
      { file, name: fileName, modified, replaces: olds, ...own, again: isOneOfMany ? { fileId, part } : undefined },
    ]);
    if (tables.length) later.forEach(({ id }) => catalog.remove(id));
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
