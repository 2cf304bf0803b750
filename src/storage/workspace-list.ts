import { deleteDB } from 'idb';
import { forgetPreferences, recall, remember } from './preferences';
import { openDatabase } from './schema';

/** Every Quern on an origin keeps its own workspaces, since GitHub Pages puts an account's sites on one. */
const SITE = location.pathname.replace(/[^/]*$/, '');
const PREFIX = `quern ${SITE} `;
const CHOICE = `workspace ${SITE}`;

export const DEFAULT_NAME = 'My workspace';

export const databaseName = (id: string) => PREFIX + id;

/** This tab's workspace, or else the one opened last. */
export const chosenWorkspace = () => recall<string>(CHOICE, 'tab') ?? recall<string>(CHOICE) ?? 'main';

export function chooseWorkspace(id: string | undefined): void {
  remember(CHOICE, id, 'tab');
  remember(CHOICE, id);
}

const storedNames = async () =>
  (await indexedDB.databases()).flatMap(({ name }) => (name?.startsWith(PREFIX) ? [name] : []));

export async function listWorkspaces(): Promise<{ id: string; name: string }[]> {
  const found = [];
  for (const database of await storedNames().catch(() => [])) {
    const db = await openDatabase(database).catch(() => undefined);
    found.push({
      id: database.slice(PREFIX.length),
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
