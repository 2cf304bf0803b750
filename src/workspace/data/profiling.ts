import type { Catalog } from '../../catalog/catalog';
import { unlessStopped } from '../../engine/errors';
import type { Status } from '../status';

/** How long a question waits for profiles. On a huge table it goes ahead without them. */
const PATIENCE_MS = 15_000;

interface Parts {
  catalog: Catalog;
  status: Status;
}

/** Profiles each new table in the background, and finds its join keys and its shapes. */
export class Profiling {
  private work = Promise.resolve();
  private queued = false;
  private readonly failed = new Set<string>();

  constructor(private readonly parts: Parts) {
    parts.catalog.state.subscribe(() => this.schedule());
  }

  /** Resolves once every table has its profile and join keys. */
  async finished(signal?: AbortSignal, patience = PATIENCE_MS): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const late = new Promise((resume) => (timer = setTimeout(resume, patience)));
    await unlessStopped(Promise.race([this.work, late]), signal).finally(() => clearTimeout(timer));
  }

  private schedule(): void {
    const { catalog, status } = this.parts;
    if (this.queued) return;
    this.queued = true;
    const next = this.work.then(async () => {
      this.queued = false;
      if (catalog.dataTables.some((table) => !(table.profiles && table.shapes) && table.kind !== 'declared'))
        await (await import('../../analysis/profile-tables')).profileTables(catalog, this.failed);
    });
    status.launch(next);
    this.work = next.catch(() => {});
  }
}
