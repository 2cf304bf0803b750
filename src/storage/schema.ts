import { openDB, type IDBPDatabase, type IDBPTransaction } from 'idb';
import type { StoredChange } from './migrations/migration';
import { toVersion1 } from './migrations/version-1';
import { toVersion2 } from './migrations/version-2';
import { toVersion3 } from './migrations/version-3';

/** The object stores of a workspace. Keys are strings; docs/workspaces.md describes the records. */
export const COLLECTIONS = [
  'tables',
  'chunks',
  'values',
  'files',
  'conversations',
  'turns',
  'requests',
  'notes',
  'verified',
  'findings',
  'scores',
  'marks',
  'reports',
  'state',
  'handles',
] as const;
export type Collection = (typeof COLLECTIONS)[number];

/** Entry n takes a workspace from version n to n + 1. */
export const MIGRATIONS = [toVersion1, toVersion2, toVersion3];
export const FORMAT_VERSION = MIGRATIONS.length;

type Upgrading = IDBPTransaction<unknown, string[], 'versionchange'>;

async function upgrade(db: IDBPDatabase, from: number, transaction: Upgrading): Promise<void> {
  for (const { newStores, reads, convert } of MIGRATIONS.slice(from)) {
    for (const name of newStores) db.createObjectStore(name);
    const records: Record<string, [string, unknown][]> = {};
    for (const name of reads) {
      const store = transaction.objectStore(name);
      const [keys, values] = await Promise.all([store.getAllKeys(), store.getAll()]);
      records[name] = keys.map((key, i) => [key as string, values[i]]);
    }
    const apply = ([name, key, value]: StoredChange) =>
      value === undefined ? transaction.objectStore(name).delete(key) : transaction.objectStore(name).put(value, key);
    await Promise.all(convert(records).map(apply));
  }
}

/** Opens a workspace's database at the current version. An upgrade that fails is undone, and leaves it as it was. */
export async function openDatabase(name: string): Promise<IDBPDatabase> {
  const db = await openDB(name, FORMAT_VERSION, {
    upgrade(upgrading, from, _, transaction) {
      transaction.done.catch(() => {});
      upgrade(upgrading, from, transaction).catch(() => transaction.error ?? transaction.abort());
    },
    blocking: () => db.close(),
  });
  return db;
}
