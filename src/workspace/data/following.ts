import { inputsOf } from '../../catalog/ancestry';
import type { Catalog } from '../../catalog/catalog';
import { copiedTables } from '../../catalog/sources';
import type { DataTable, Result, Table } from '../../catalog/table';
import { followedBy, followsClock, problemsOf } from '../../catalog/tidying';
import type { Editor } from '../editing/editor';
import type { Status } from '../status';
import type { Imports } from './imports';

const loadRefreshing = () => Promise.all([import('../../prepare/kept-query'), import('../../prepare/tidy/tidy-table')]);

interface Parts {
  catalog: Catalog;
  status: Status;
  imports: Imports;
  editor: Editor;
}

/** Keeps kept queries and look-ups up to date with their sources. */
export class Following {
  private queued = false;
  /** Resolves once no table is behind its sources. */
  upToDate: Promise<unknown> = Promise.resolve();
  /** The sources that each table was last tried with, so that a failure is not tried for ever. */
  private readonly tried = new Map<string, string>();

  constructor(private readonly parts: Parts) {
    parts.catalog.state.subscribe(() => {
      this.noteCopiesBehind();
      if (this.queued || !this.nextStale()) return;
      this.queued = true;
      const work = parts.imports.inTurn(() => this.refresh());
      parts.status.launch(work);
      this.upToDate = work.catch(() => {});
    });
  }

  async keep(result: Result, name: string): Promise<void> {
    const { catalog, imports, editor } = this.parts;
    const { keepQuery } = await import('../../prepare/kept-query');
    editor.preview((await imports.inTurn(() => keepQuery(catalog, result, name.trim()))).id);
  }

  /** Runs again the queries and steps, among these tables, that count from now. Those that follow them then catch up. */
  async catchUpWithClock(tables: Table[]): Promise<void> {
    const { catalog, imports } = this.parts;
    for (const { id } of tables.filter(followsClock).reverse())
      await imports.inTurn(async () => {
        const table = catalog.dataTables.find((other) => other.id === id);
        const [{ refreshQuery }, { tidyTable }] = await loadRefreshing();
        if (table?.kind === 'derived' && table.query)
          await refreshQuery(catalog, table, this.sourcesOf(table).query.join());
        else if (table?.tidy) await tidyTable(catalog, table, table.tidy.steps);
      });
  }

  /** Copies do not follow by themselves, so each says which of its originals have changed. */
  private noteCopiesBehind(): void {
    const { catalog } = this.parts;
    for (const table of catalog.dataTables) {
      const changed = copiedTables(table).flatMap(({ id, dataId }) => {
        const now = catalog.get(id);
        return now && now.dataId !== dataId ? now.name : [];
      });
      // A part that changed and was then removed has still changed.
      const behind =
        changed.length || copiedTables(table).every(({ id }) => catalog.get(id)) ? changed : (table.behind ?? []);
      if (behind.join() !== (table.behind ?? []).join())
        return catalog.update(table, { behind: behind.length ? behind : undefined });
    }
  }

  /** The rows that a table's sources have now. One that was removed is stood in for by its namesake. */
  private sourcesOf(table: DataTable): { query: string[]; lookups: string[] } {
    const { catalog } = this.parts;
    const inputs = table.kind === 'derived' && table.query ? inputsOf(catalog, table) : [];
    const lookups =
      table.tidy?.steps.flatMap((step) => (step.kind === 'lookup' && catalog.get(step.tableId)?.dataId) || []) ?? [];
    return { query: inputs.map(({ now }) => now?.dataId ?? 'gone'), lookups: [...new Set(lookups)].sort() };
  }

  private needs(table: DataTable): 'query' | 'lookups' | undefined {
    const { query, lookups } = this.sourcesOf(table);
    if (
      table.kind === 'derived' &&
      table.query &&
      query.join() !== (table.query.tried ?? table.lineage.inputs.map(({ dataId }) => dataId).join())
    )
      return 'query';
    const then = table.tidy?.lookedUp.map(({ dataId }) => dataId).sort() ?? [];
    return lookups.join() !== then.join() && lookups.join() !== this.tried.get(table.dataId) ? 'lookups' : undefined;
  }

  /** One whose own sources are up to date. */
  private nextStale(): DataTable | undefined {
    const stale = this.parts.catalog.dataTables.filter((table) => this.needs(table));
    return (
      stale.find((table) => !followedBy(table).some(({ id }) => stale.some((other) => other.id === id))) ?? stale[0]
    );
  }

  private async refresh(): Promise<void> {
    const { catalog, status } = this.parts;
    try {
      const [{ refreshQuery }, { tidyTable }] = await loadRefreshing();
      for (let table; (table = this.nextStale());) {
        const { query, lookups } = this.sourcesOf(table);
        if (table.kind === 'derived' && this.needs(table) === 'query') await refreshQuery(catalog, table, query.join());
        else {
          this.tried.set(table.dataId, lookups.join());
          await tidyTable(catalog, table, table.tidy!.steps);
        }
        const [problem] = problemsOf(catalog.get(table.id) ?? table);
        if (problem && !status.state.getState().announcement?.undo) status.announce(problem, true);
      }
    } finally {
      this.queued = false;
    }
  }
}
