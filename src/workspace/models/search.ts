import { isDataTable } from '../../catalog/table';
import type { Finder } from '../../search/finder';
import { messageOf } from '../../text/errors';
import type { Status } from '../status';
import type { ScoringParts } from './semantic-search';

const load = () => import('./semantic-search');

interface Parts extends ScoringParts {
  status: Status;
}

/** Loads the search code on first use, and gives it the embeddings endpoint if there is one. */
export class Search {
  private loaded?: Promise<Finder>;
  private sweeping = Promise.resolve();

  constructor(private readonly parts: Parts) {
    parts.catalog.prepareScores = async (sql, signal) => (await load()).prepareScores(parts, sql, signal);
    parts.catalog.encoder = (purpose, signal) => parts.encoder.lend(purpose, signal);
    parts.catalog.state.subscribe(({ tables }, before) => {
      const here = new Set(tables.map(({ dataId }) => dataId));
      if (before.tables.some((table) => isDataTable(table) && !here.has(table.dataId))) this.sweep();
    });
  }

  /** Finishes a sweep that the last page did not. */
  async open(): Promise<void> {
    if (await this.parts.store.get('state', 'sweep')) this.sweep();
  }

  /** Resolves once the cache holds no text of a table that has gone. */
  swept(): Promise<void> {
    return this.sweeping;
  }

  private sweep(): void {
    const { store, catalog, status } = this.parts;
    store.write(['state', 'sweep', true]);
    const work = this.sweeping.then(async () => {
      if ((await store.entries('scores')).length)
        await (await import('../../search/sweep-scores')).sweepScores(catalog);
      if (this.sweeping === settled) store.write(['state', 'sweep']);
    });
    const settled = work.catch(() => {});
    this.sweeping = settled;
    status.launch(work);
  }

  finder(): Promise<Finder> {
    const { privacy, device, status } = this.parts;
    const embedder = async () =>
      device.connections.state.getState().embeddings && (await load()).currentEmbedder(this.parts);
    const failed = (error: unknown) =>
      status.announce(`The embeddings endpoint failed, so Quern searched by keywords. ${messageOf(error)}`, true);
    this.loaded ??= import('../../search/finder').then(({ Finder }) => new Finder(privacy, embedder, failed));
    return this.loaded;
  }
}
