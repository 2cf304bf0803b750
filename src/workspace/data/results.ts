import type { ResultComparison } from '../../analysis/compare-results';
import { inputsOf, versionsOf } from '../../catalog/ancestry';
import type { DerivedTable, Result } from '../../catalog/table';
import type { Warning } from '../../catalog/warning';
import type { Parts } from '../workspace';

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
