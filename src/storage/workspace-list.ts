import { deleteDB, openDB } from 'idb';
import { forgetPreferences, recall, remember } from './preferences';

/** Every Quern on an origin keeps its own workspaces, since GitHub Pages puts an account's sites on one. */
const site = () => location.pathname.replace(/[^/]*$/, '');
const prefix = () => `quern ${site()} `;
const choiceKey = () => `workspace ${site()}`;

export const DEFAULT_NAME = 'My workspace';

export const databaseName = (id: string) => prefix() + id;

/** This tab's workspace, or else the one opened last. */
export const chosenWorkspace = () => recall<string>(choiceKey(), 'tab') ?? recall<string>(choiceKey()) ?? 'main';

export function chooseWorkspace(id: string | undefined): void {
  remember(choiceKey(), id, 'tab');
  remember(choiceKey(), id);
}

const storedNames = async () =>
  (await indexedDB.databases()).flatMap(({ name }) => (name?.startsWith(prefix()) ? [name] : []));

export async function listWorkspaces(): Promise<{ id: string; name: string }[]> {
  const found = [];
  for (const database of await storedNames().catch(() => [])) {
    // At whatever version it has: listing a workspace must not upgrade it under a tab that has it open.
    const db = await openDB(database).catch(() => undefined);
    found.push({
      id: database.slice(prefix().length),
      name: ((await db?.get('state', 'name')) as string | undefined) ?? DEFAULT_NAME,
    });
    db?.close();
  }
  return found.sort((a, b) => a.name.localeCompare(b.name));
}

export const deleteWorkspace = (id: string) => deleteDB(databaseName(id));

/** Every workspace, preference and key. The app's own cached files hold nothing of the user's, and stay. */
export async function eraseStorage(): Promise<void> {
  forgetPreferences();
  await Promise.all((await storedNames().catch(() => [])).map((name) => deleteDB(name)));
}
