import type { Finder } from '../../search/finder';
import { messageOf } from '../../text/errors';
import type { Parts } from '../workspace';

const load = () => import('./semantic-search');

/** Loads the search code on first use, and gives it the embeddings endpoint if there is one. */
export class Search {
  private loaded?: Promise<Finder>;

  constructor(private readonly parts: Parts) {
    parts.catalog.prepareScores = async (sql, signal) => (await load()).prepareScores(parts, sql, signal);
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
