import type { ResultComparison } from '../../analysis/compare-results';
import type { Turn } from '../../assistant/conversation';
import { inputsOf, versionsOf, withAncestors } from '../../catalog/ancestry';
import type { Catalog } from '../../catalog/catalog';
import type { DerivedTable, Result } from '../../catalog/table';
import type { Warning } from '../../catalog/warning';
import type { Knowledge } from '../../knowledge/knowledge';
import type { Store } from '../../storage/store';
import type { Conversations } from '../asking/conversations';
import type { Editor } from '../editing/editor';
import type { Progress } from '../learning/progress';
import type { Reports } from '../reporting/reports';
import type { Profiling } from './profiling';
import type { Tables } from './tables';

interface Parts {
  store: Store;
  catalog: Catalog;
  knowledge: Knowledge;
  conversations: Conversations;
  profiling: Profiling;
  tables: Tables;
  reports: Reports;
  editor: Editor;
  progress: Progress;
}

/** What can be done with a result once it has been made. */
export class Results {
  private readonly checking = new Map<string, Promise<Warning[]>>();

  constructor(private readonly parts: Parts) {}

  /** Its warnings, found now if they have not been. */
  async checked(result: Result): Promise<Warning[]> {
    const { catalog } = this.parts;
    const known = catalog.result(result.id)?.warnings ?? this.checking.get(result.id);
    if (known) return known;
    // Some checks rest on profiles.
    const work = Promise.all([import('../../analysis/checks/checks'), this.parts.profiling.finished()])
      .then(([{ checkResult }]) => checkResult(catalog, result))
      .finally(() => this.checking.delete(result.id));
    this.checking.set(result.id, work);
    return work;
  }

  pin(result: Result, pinned: boolean): void {
    this.parts.catalog.update(result, { pinned });
  }

  /** Runs its query on today's data, and shows the new result. */
  runAgain(result: Result): Promise<Result | undefined> {
    const { catalog, conversations, editor } = this.parts;
    return editor.runAndShow(async (signal) =>
      (await import('../../prepare/run-again')).runAgain(catalog, result, conversations.current.id, signal),
    );
  }

  /** The results that no answer, report or finding uses, itself or through another. One that is pinned, on show or named in a kept query stays too. */
  async unused(): Promise<Result[]> {
    const { catalog, store, knowledge, editor, progress } = this.parts;
    const turns = await store.all<Turn>('turns');
    const { shownId, baseId } = editor.state.getState();
    const queries = [
      ...knowledge.verified.all.map(({ sql }) => sql),
      ...this.parts.reports.saved.getState().all.map((report) => JSON.stringify(report.items)),
    ];
    const ids = new Set([
      ...turns.flatMap(({ steps, secondOpinion }) => [
        ...steps.map(({ resultId }) => resultId),
        secondOpinion?.resultId,
      ]),
      ...knowledge.findings.all.map(({ resultId }) => resultId),
      ...catalog.all.flatMap((table) =>
        'lineage' in table && (table.kind === 'derived' || table.origin.inReport)
          ? table.lineage.inputs.map(({ id }) => id)
          : [],
      ),
      ...catalog.dataTables.flatMap(({ tidy }) => tidy?.lookedUp.map(({ id }) => id) ?? []),
      shownId,
      baseId,
      progress.challenge?.resultId,
    ]);
    const names = new Set(queries.flatMap((text) => text.toLowerCase().match(/[\p{L}\d_]+/gu) ?? []));
    const used = withAncestors(
      catalog,
      catalog.results.filter(({ id, name, pinned }) => pinned || ids.has(id) || names.has(name.toLowerCase())),
    );
    return catalog.results.filter((result) => !used.includes(result));
  }

  async removeUnused(): Promise<void> {
    await this.parts.tables.remove(...(await this.unused()));
  }

  inputs(result: Result | DerivedTable) {
    return inputsOf(this.parts.catalog, result);
  }

  versions(result: Result): Result[] {
    return versionsOf(this.parts.catalog, result);
  }

  async compare(first: Result, second: Result, signal?: AbortSignal): Promise<ResultComparison> {
    return (await import('../../analysis/compare-results')).compareResults(this.parts.catalog, first, second, signal);
  }
}
