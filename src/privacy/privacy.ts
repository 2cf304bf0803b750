import type { Catalog } from '../catalog/catalog';
import type { RootColumn, TableVersion } from '../catalog/records/lineage';
import { isResult, type DataTable, type Result, type Table } from '../catalog/table';
import type { Knowledge } from '../knowledge/knowledge';
import { findByName } from '../sql/names';
import { allWithheld, NOTHING_WITHHELD, runBlind, type BlindInput, type Withheld } from './blind-run';
import { Marks } from './marks';

/** Decides what is withheld from models: the marked columns of a data table, and whatever a result owes to them. */
export class Privacy {
  readonly marks: Marks;
  /** What blind runs have found. It holds until the marks or the data tables change. */
  private examined = { state: '', results: new Map<string, Withheld>() };

  constructor(
    readonly catalog: Catalog,
    readonly knowledge: Knowledge,
  ) {
    this.marks = new Marks(catalog);
  }

  setPrivate(table: DataTable, column: string, secret: boolean): void {
    if (!secret) return this.marks.clear(table, column);
    this.knowledge.configure({ tightenings: this.knowledge.settings.getState().tightenings + 1 });
    this.marks.mark(table, column);
  }

  /** A result that reads a marked table is withheld whole until it has been examined. */
  withheld(table: Table): Withheld {
    if (isResult(table)) {
      if (this.anyMarked(table.lineage.roots)) return this.findings().get(table.id) ?? allWithheld(table);
      return this.byLineage(table) ?? (this.unchanged(table.lineage.roots) ? NOTHING_WITHHELD : allWithheld(table));
    }
    if (this.catalog.get(table.id)?.dataId !== table.dataId) return allWithheld(table);
    return {
      columns: table.columns.map(({ name }) => name).filter((name) => this.marks.has(table.id, name)),
      rows: false,
    };
  }

  /** Whether anything about a table is withheld, or could have been: then its SQL, warnings and errors may hold such values. */
  isSensitive(table: Table): boolean {
    const { columns, rows } = this.withheld(table);
    return rows || columns.length > 0 || this.anyMarked(isResult(table) ? table.lineage.roots : [table]);
  }

  /** Works out what may be shared of a result. Its lineage and a blind run must both allow a column, where each has an answer. */
  async examine(table: Table, signal?: AbortSignal): Promise<void> {
    const findings = this.findings();
    if (!isResult(table) || !this.anyMarked(table.lineage.roots) || findings.has(table.id)) return;
    const traced = this.byLineage(table);
    const inputs = traced?.rows ? undefined : await this.blindInputs(table, signal);
    const blind = inputs && (await runBlind(this.catalog, table, inputs, signal));
    const answers = [traced, blind].filter((answer) => answer !== undefined);
    const found = {
      columns: [...new Set(answers.flatMap(({ columns }) => columns))],
      rows: answers.some(({ rows }) => rows),
    };
    findings.set(table.id, answers.length ? found : allWithheld(table));
  }

  private findings(): Map<string, Withheld> {
    const state = JSON.stringify([this.marks.records.all, this.catalog.dataTables.map(({ dataId }) => dataId)]);
    if (this.examined.state !== state) this.examined = { state, results: new Map() };
    return this.examined.results;
  }

  anyMarked(tables: { id: string }[]): boolean {
    return tables.some(({ id }) => this.marks.on(id).length > 0);
  }

  private unchanged(versions: TableVersion[]): boolean {
    return versions.every(({ id, dataId }) => this.catalog.get(id)?.dataId === dataId);
  }

  /** A table or a column that has gone counts as private, since nobody can mark it any more. */
  private byLineage(result: Result): Withheld | undefined {
    const { roots, trace } = result.lineage;
    if (roots.some(({ id }) => !this.catalog.get(id))) return allWithheld(result);
    if (trace === 'unknown') return undefined;
    const hidden = ({ tableId, column }: RootColumn) =>
      this.marks.has(tableId, column) || !findByName(this.catalog.get(tableId)!.columns, column);
    if (trace.rows.some(hidden)) return allWithheld(result);
    return {
      columns: result.columns.filter((_, i) => trace.columns[i]!.from.some(hidden)).map(({ name }) => name),
      rows: false,
    };
  }

  /** Nothing if an input no longer has the rows that the result read. */
  private async blindInputs({ lineage: { inputs } }: Result, signal?: AbortSignal): Promise<BlindInput[] | undefined> {
    const found: BlindInput[] = [];
    for (const input of inputs) {
      if (!this.unchanged([input])) return undefined;
      const table = this.catalog.get(input.id)!;
      await this.examine(table, signal);
      found.push({ label: input.name, table, withheld: this.withheld(table) });
    }
    return found;
  }
}
