import { deleteDB, openDB, type IDBPDatabase } from 'idb';
import release from './release.json';

/** Not a workspace's name, so that all workspaces share it and none exports it. */
const DATABASE = 'quern-encoder';
const FILES = 'files';

/** Where storage is full or forbidden, nothing is kept, and the files are fetched again next time. */
async function withFiles<T>(work: (database: IDBPDatabase) => Promise<T>): Promise<T | undefined> {
  try {
    const database = await openDB(DATABASE, 1, { upgrade: (made) => void made.createObjectStore(FILES) });
    return await work(database).finally(() => database.close());
  } catch {
    return undefined;
  }
}

export const keptFile = (sha256: string) => withFiles<Uint8Array>((database) => database.get(FILES, sha256));

export const keepFile = (sha256: string, bytes: Uint8Array) =>
  withFiles((database) => database.put(FILES, bytes, sha256));

export async function areFilesKept(): Promise<boolean> {
  const kept = (await withFiles((database) => database.getAllKeys(FILES))) ?? [];
  return Object.values(release.files).every(({ sha256 }) => kept.includes(sha256));
}

export async function forgetFiles(): Promise<void> {
  try {
    await deleteDB(DATABASE);
  } catch {
    // Nothing could have been kept.
  }
}
