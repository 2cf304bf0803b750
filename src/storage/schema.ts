import { openDB, type IDBPDatabase } from 'idb';

/** The object stores of a workspace. Keys are strings; docs/formats.md describes the records. */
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
  'state',
] as const;
export type Collection = (typeof COLLECTIONS)[number];

/** Entry n takes a database from version n to n + 1. Released entries never change. */
const MIGRATIONS: ((db: IDBPDatabase) => void)[] = [(db) => COLLECTIONS.forEach((name) => db.createObjectStore(name))];

export const FORMAT_VERSION = MIGRATIONS.length;

export async function openDatabase(name: string): Promise<IDBPDatabase> {
  const db = await openDB(name, FORMAT_VERSION, {
    upgrade: (upgrading, from) => MIGRATIONS.slice(from).forEach((migrate) => migrate(upgrading)),
    blocking: () => db.close(),
  });
  return db;
}
