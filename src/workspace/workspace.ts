import { Catalog } from '../catalog/catalog';
import { Engine } from '../engine/engine';
import { Knowledge } from '../knowledge/knowledge';
import type { Finder } from '../search/finder';
import { Store } from '../storage/store';
import { chosenWorkspace, databaseName } from '../storage/workspace-list';
import { messageOf } from '../text/errors';
import { connection } from './models/connections';
import { announce } from './status';

export const workspaceId = chosenWorkspace();

/** The open workspace. The engine's code and its 34 MB module load with the first task. */
export const store = new Store(databaseName(workspaceId));
export const engine = new Engine(async () => (await import('../engine/browser')).startInBrowser());
export const catalog = new Catalog(engine, store);

export const knowledge = new Knowledge(store);

catalog.prepareScores = async (sql, signal) => (await import('./models/semantic-search')).prepareScores(sql, signal);

const embedder = async () =>
  connection.getState().embeddings && (await import('./models/semantic-search')).currentEmbedder();
const embeddingFailed = (error: unknown) =>
  announce(`The embeddings endpoint failed, so Quern searched by keywords. ${messageOf(error)}`, true);

let finder: Promise<Finder> | undefined;

export const loadFinder = () =>
  (finder ??= import('../search/finder').then(
    ({ Finder }) => new Finder(catalog, knowledge, embedder, embeddingFailed),
  ));
