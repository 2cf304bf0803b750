import { meaningOf } from '../../analysis/meanings/meanings';
import type { Catalog } from '../../catalog/catalog';
import type { Chart } from '../../catalog/chart';
import { tableKeys } from '../../catalog/keys';
import type { Meaning } from '../../catalog/meaning';
import type { ForeignKey } from '../../catalog/records/keys';
import type { ShapeChoices } from '../../catalog/records/shape';
import type { DataTable, Table } from '../../catalog/table';
import type { Knowledge } from '../../knowledge/knowledge';
import type { Privacy } from '../../privacy/privacy';
import type { Column } from '../../sql/types';
import { listed } from '../../text/wording';
import type { Readable } from '../readable';
import type { Status } from '../status';

const sameKey = (a: ForeignKey, b: ForeignKey) => a.tableId === b.tableId && a.columns.join() === b.columns.join();

interface Parts {
  catalog: Catalog;
  knowledge: Knowledge;
  privacy: Privacy;
  status: Status;
}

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

  /** A rejected key is remembered, so that it is not inferred again. */
  setJoinKey(table: DataTable, key: ForeignKey): void {
    const { catalog } = this.parts;
    const others = tableKeys(catalog.get(table.id)).foreignKeys.filter((other) => !sameKey(other, key));
    catalog.update(table, { foreignKeys: [...others, key], shapes: undefined });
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
    catalog.update(table, {
      corrections: Object.fromEntries(meaning ? [...others, [column, meaning]] : others),
      shapes: undefined,
    });
  }

  /** Says what a table's rows are. Its shapes are then found again. */
  chooseShapes(table: DataTable, shapeChoices: ShapeChoices): void {
    this.parts.catalog.update(table, { shapeChoices, shapes: undefined });
  }

  isPrivate(table: Table, column: string): boolean {
    return this.parts.privacy.marks.has(table.id, column);
  }

  setPrivate(table: DataTable, column: string, secret: boolean): void {
    this.parts.privacy.setPrivate(table, column, secret);
  }
}
