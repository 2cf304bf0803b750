import { stopAsking } from './ask';
import { openConversations } from './conversations';
import { openEditor, stopQuery } from './editor';
import { cancelImports } from './files';
import { openLearning } from './learning';
import { requestsRecorded } from './requests';
import { announce, status } from './status';
import { catalog, engine, knowledge, store } from './workspace';

/** Brings back everything that was saved. Rows stay in storage until a query needs them. */
export async function openWorkspace(): Promise<void> {
  store.onStatus = ({ writing, problem }) => status.setState({ writing, storageProblem: problem });
  engine.onFailure = (error) => announce(error.message, true);
  catalog.onLost = (message) => announce(message, true);
  await Promise.all([catalog.open(), knowledge.open(), openConversations(), openEditor(), openLearning()]);
  status.setState({ phase: 'open' });
  // Starts the engine now, so that it is ready by the time it is wanted. A failure shows with the first real task.
  engine.task(async () => {}, { background: true }).catch(() => {});
}

/** Resolves when nothing is left to save: true if all of it is on disk. */
export async function saved(): Promise<boolean> {
  await Promise.all([catalog.saved(), requestsRecorded()]);
  return store.settled();
}

/** Ends everything that could still write to the workspace. */
async function quieten(): Promise<void> {
  stopQuery();
  await Promise.all([stopAsking(), cancelImports()]);
  await requestsRecorded();
}

/** Deletes everything in the open workspace. */
export async function emptyWorkspace(): Promise<void> {
  await quieten();
  catalog.all.forEach((table) => catalog.remove(table.id));
  await store.clear();
  await openWorkspace();
}
