import { listed } from '../text/wording';
import { TabLock } from '../storage/tab-lock';
import { chooseWorkspace, DEFAULT_NAME } from '../storage/workspace-list';
import { stopAsking } from './asking/answers';
import { openConversations } from './asking/conversations';
import { openEditor, stopQuery } from './editing/editor';
import { cancelImports, imports } from './data/imports';
import { openLearning } from './learning/progress';
import { openLink } from './page/sql-link';
import { requestsRecorded } from './models/model-requests';
import { announce, launch, status } from './status';
import { catalog, engine, knowledge, store, workspaceId } from './workspace';

/** Ends everything that could still write to the workspace. */
async function quieten(): Promise<void> {
  stopQuery();
  await Promise.all([stopAsking(), cancelImports()]);
  await requestsRecorded();
}

/** Resolves when nothing is left to save: true if all of it is on disk. */
export async function saved(): Promise<boolean> {
  await Promise.all([catalog.saved(), requestsRecorded()]);
  return store.settled();
}

export async function leaveWorkspace(saveFirst: boolean): Promise<void> {
  if (saveFirst) await quieten().then(saved);
  await store.close();
  await quieten();
}

const ownership = new TabLock(store.name, (orderly) =>
  leaveWorkspace(orderly).then(() => status.setState({ phase: 'elsewhere' })),
);

let noted = '';

/** Notes what is still on its way to the disk, so that if the page dies, the next one can say what is missing. */
function noteUnfinished(): void {
  const reading = imports
    .getState()
    .jobs.filter(({ state }) => state === 'reading' || state === 'waiting')
    .map(({ request }) => request.name);
  const names = [
    ...new Set([...reading, ...catalog.unsavedTables.map((table) => table.source?.fileName ?? table.name)]),
  ];
  if (names.join() !== noted) store.write(['state', 'unfinished', names.length ? names : undefined]);
  noted = names.join();
}

async function load(): Promise<void> {
  const [name, unfinished] = await Promise.all([
    store.get<string>('state', 'name'),
    store.get<string[]>('state', 'unfinished'),
    catalog.open(),
    knowledge.open(),
    openConversations(),
    openEditor(),
    openLearning(),
  ]);
  status.setState({ phase: 'open', name: name ?? DEFAULT_NAME });
  if (!unfinished) return;
  store.write(['state', 'unfinished']);
  announce(
    `The page closed before ${listed(unfinished)} was saved, so that change is not here. Everything else is.`,
    true,
  );
}

/** Brings back everything that was saved. Rows stay in storage until a query needs them. */
export async function openWorkspace(): Promise<void> {
  chooseWorkspace(workspaceId);
  if (!(await ownership.claim())) return store.close().then(() => status.setState({ phase: 'elsewhere' }));
  store.onStatus = ({ writing, problem }) => status.setState({ writing, storageProblem: problem });
  engine.onFailure = (error) => announce(error.message, true);
  catalog.onLost = (message) => announce(message, true);
  await load();
  imports.subscribe(noteUnfinished);
  catalog.state.subscribe(noteUnfinished);
  addEventListener(
    'beforeunload',
    (event) =>
      status.getState().storageProblem && status.getState().phase === 'open' && !store.closed && event.preventDefault(),
  );
  addEventListener('hashchange', openLink);
  openLink();
  if (__PUBLICATION__ && workspaceId === 'main')
    await import('./page/publication').then(({ adopt }) => launch(adopt(__PUBLICATION__)));
}

/** Takes the workspace from another tab. The reload brings in whatever that tab has saved. */
export const takeOver = () => ownership.takeOver().then(() => location.reload());

/** Deletes everything in the open workspace. */
export async function emptyWorkspace(): Promise<void> {
  await quieten();
  catalog.all.forEach((table) => catalog.remove(table.id));
  await store.clear();
  await load();
}
