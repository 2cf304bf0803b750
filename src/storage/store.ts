import type { IDBPDatabase } from 'idb';
import { messageOf } from '../text/errors';
import { COLLECTIONS, openDatabase, type Collection } from './schema';

/** A record to put, or to delete when there is no value. */
export type Change = [collection: Collection, key: string, value?: unknown];

const slot = ([collection, key]: Change) => `${collection}:${key}`;

/**
 * A workspace's records. A write is readable at once and stays in memory until IndexedDB has taken it, so work
 * goes on when storage is full or missing. Writes reach the disk in order, each whole or not at all.
 */
export class Store {
  onStatus?: (status: { writing: boolean; problem?: string }) => void;
  private db?: Promise<IDBPDatabase>;
  private readonly unsaved = new Map<string, Change>();
  private writing?: Promise<void>;
  private problem?: string;
  closed = false;

  constructor(readonly name: string) {}

  private async database(): Promise<IDBPDatabase | undefined> {
    if (this.closed) return undefined;
    try {
      return await (this.db ??= openDatabase(this.name));
    } catch (error) {
      const newer = error instanceof Error && error.name === 'VersionError';
      this.report(
        newer
          ? 'This workspace was saved by a newer Quern. Reload to update.'
          : 'This browser does not allow Quern to save.',
      );
      return undefined;
    }
  }

  async get<T>(collection: Collection, key: string): Promise<T | undefined> {
    const pending = this.unsaved.get(slot([collection, key]));
    return (pending ? pending[2] : await (await this.database())?.get(collection, key)) as T | undefined;
  }

  /** The records whose keys start with the prefix, in key order. */
  async entries<T>(collection: Collection, prefix = ''): Promise<[string, T][]> {
    const pending = [...this.unsaved.values()];
    const records = new Map<string, unknown>();
    const stored = (await this.database())?.transaction(collection).store;
    if (stored) {
      const range = IDBKeyRange.bound(prefix, `${prefix}\uffff`);
      const [keys, values] = await Promise.all([stored.getAllKeys(range), stored.getAll(range)]);
      keys.forEach((key, i) => records.set(key as string, values[i]));
    }
    for (const [name, key, value] of pending)
      if (name === collection && key.startsWith(prefix)) records.set(key, value);
    return [...records]
      .filter((entry): entry is [string, T] => entry[1] !== undefined)
      .sort(([a], [b]) => (a < b ? -1 : 1));
  }

  async all<T>(collection: Collection, prefix = ''): Promise<T[]> {
    return (await this.entries<T>(collection, prefix)).map(([, value]) => value);
  }

  write(...changes: Change[]): void {
    for (const change of changes) this.unsaved.set(slot(change), change);
    this.writing ??= this.flush();
  }

  /** Resolves when nothing is being written: true if everything is on disk. */
  async settled(): Promise<boolean> {
    while (this.writing) await this.writing;
    return this.unsaved.size === 0;
  }

  /** Deletes every record. */
  async clear(): Promise<void> {
    await this.settled();
    this.unsaved.clear();
    const transaction = (await this.database())?.transaction([...COLLECTIONS], 'readwrite');
    await Promise.all([transaction?.done, ...COLLECTIONS.map(async (name) => transaction?.objectStore(name).clear())]);
  }

  /** Stops using the disk for good. */
  async close(): Promise<void> {
    this.closed = true;
    (await this.db?.catch(() => undefined))?.close();
  }

  private async flush(): Promise<void> {
    this.onStatus?.({ writing: true, problem: this.problem });
    const db = await this.database();
    try {
      while (db && !this.closed && this.unsaved.size) {
        const batch = [...this.unsaved.values()];
        await commit(db, batch);
        for (const change of batch) if (this.unsaved.get(slot(change)) === change) this.unsaved.delete(slot(change));
        this.problem = undefined;
      }
    } catch (error) {
      const full = error instanceof Error && error.name === 'QuotaExceededError';
      this.problem = full ? "This browser's storage is full." : `Saving failed: ${messageOf(error)}`;
    }
    this.writing = undefined;
    this.report(this.problem);
  }

  private report(problem?: string): void {
    this.problem = problem;
    this.onStatus?.({ writing: this.writing !== undefined, problem });
  }
}

async function commit(db: IDBPDatabase, batch: Change[]): Promise<void> {
  const transaction = db.transaction([...new Set(batch.map(([collection]) => collection))], 'readwrite');
  const apply = async ([collection, key, value]: Change) => {
    const records = transaction.objectStore(collection);
    await (value === undefined ? records.delete(key) : records.put(value, key));
  };
  try {
    await Promise.all([transaction.done, ...batch.map(apply)]);
  } catch (error) {
    // A put that throws at once leaves the transaction open, and the rest of the batch would be committed.
    try {
      transaction.abort();
    } catch {
      // It has already aborted.
    }
    throw error;
  }
}
