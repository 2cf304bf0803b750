import type { IDBPDatabase } from 'idb';
import { messageOf } from '../text/errors';
import { blobsAsBytes, bytesAsBlobs, holdsBlobs, takesBlobs } from './blob-bytes';
import { COLLECTIONS, openDatabase, type Collection } from './schema';

/** A record to put, or to delete when there is no value. */
export type Change = [collection: Collection, key: string, value?: unknown];

const slot = ([collection, key]: Change) => `${collection}:${key}`;

/** Changes that must reach the disk together, by slot. */
type Write = Map<string, Change>;

const isFull = (error: unknown) => error instanceof Error && error.name === 'QuotaExceededError';
const asBytes = async ([collection, key, value]: Change): Promise<Change> => [
  collection,
  key,
  holdsBlobs(collection) ? await blobsAsBytes(value) : value,
];
const revived = (collection: Collection, value: unknown) => (holdsBlobs(collection) ? bytesAsBlobs(value) : value);

/**
 * A workspace's records. A write is readable at once and stays in memory until IndexedDB has taken it, so work
 * goes on when storage is full or missing. Each write reaches the disk whole or not at all. One that fails holds up
 * only later changes to its own records.
 */
export class Store {
  onStatus?: (status: { writing: boolean; problem?: string }) => void;
  private db?: Promise<IDBPDatabase>;
  private readonly unsaved = new Map<string, Change>();
  private queued: Write[] = [];
  private failed: Write[] = [];
  private writing?: Promise<void>;
  private problem?: string;
  private takesBlobs?: boolean;
  private closed = false;
  /** Whether it has stopped writing, for good. */
  frozen = false;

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
    return (pending ? pending[2] : revived(collection, await (await this.database())?.get(collection, key))) as
      T | undefined;
  }

  /** Whether a record has a change that is not on disk. */
  isPending(collection: Collection, key: string): boolean {
    return this.unsaved.has(slot([collection, key]));
  }

  /** The changes that the disk has refused. */
  get refused(): Change[] {
    return this.failed.flatMap((write) => [...write.values()]);
  }

  /** The records whose keys start with the prefix, in key order. */
  async entries<T>(collection: Collection, prefix = ''): Promise<[string, T][]> {
    const pending = [...this.unsaved.values()];
    const records = new Map<string, unknown>();
    const stored = (await this.database())?.transaction(collection).store;
    if (stored) {
      const range = IDBKeyRange.bound(prefix, `${prefix}\uffff`);
      const [keys, values] = await Promise.all([stored.getAllKeys(range), stored.getAll(range)]);
      keys.forEach((key, i) => records.set(key as string, revived(collection, values[i])));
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
    this.queued.push(new Map(changes.map((change) => [slot(change), change])));
    this.writing ??= this.flush();
  }

  /** Tries again whatever has failed, and resolves when nothing is being written: true if everything is on disk. */
  async settled(): Promise<boolean> {
    while (this.writing) await this.writing;
    if (this.failed.length) {
      this.queued.unshift(...this.failed.splice(0));
      this.writing = this.flush();
    }
    while (this.writing) await this.writing;
    return this.unsaved.size === 0;
  }

  /** Deletes every record. */
  async clear(): Promise<void> {
    while (this.writing) await this.writing;
    this.unsaved.clear();
    [this.queued, this.failed] = [[], []];
    const transaction = (await this.database())?.transaction([...COLLECTIONS], 'readwrite');
    await Promise.all([transaction?.done, ...COLLECTIONS.map(async (name) => transaction?.objectStore(name).clear())]);
  }

  /** Stops writing, as when another tab takes over. Everything can still be read, and so exported. */
  freeze(): void {
    this.frozen = true;
  }

  /** Stops using the disk for good. */
  async close(): Promise<void> {
    this.closed = this.frozen = true;
    (await this.db?.catch(() => undefined))?.close();
  }

  private async flush(): Promise<void> {
    this.onStatus?.({ writing: true, problem: this.problem });
    const db = await this.database();
    while (db && !this.frozen && this.queued.length) {
      const writes = this.takeQueued();
      // One transaction is quicker. Only if it fails does it matter which write was at fault.
      if (writes.length === 1 || !(await this.save(db, new Map(writes.flatMap((write) => [...write]))))) {
        for (const write of writes) if (!(await this.save(db, write))) this.failed.push(write);
      }
      const freedSpace = writes.some(
        (write) =>
          !this.failed.includes(write) &&
          [...write.values()].some(([collection, , value]) => holdsBlobs(collection) && value === undefined),
      );
      if (freedSpace) this.queued.unshift(...this.failed.splice(0));
      if (!this.failed.length) this.problem = undefined;
    }
    if (!db) this.queued = [];
    this.writing = undefined;
    this.report(this.problem);
  }

  /** Writes that touch the same record become one, with any that failed on it, or a table could be saved without its rows. */
  private takeQueued(): Write[] {
    const owners = new Map(this.failed.flatMap((write) => [...write.keys()].map((key) => [key, write] as const)));
    const writes = new Set<Write>();
    for (const next of this.queued.splice(0)) {
      const earlier = new Set([...next.keys()].flatMap((key) => owners.get(key) ?? []));
      const merged: Write = new Map([...earlier, next].flatMap((write) => [...write]));
      earlier.forEach((write) => writes.delete(write));
      this.failed = this.failed.filter((write) => !earlier.has(write));
      for (const key of merged.keys()) owners.set(key, merged);
      writes.add(merged);
    }
    return [...writes];
  }

  private async save(db: IDBPDatabase, write: Write): Promise<boolean> {
    const changes = [...write.values()];
    if (this.frozen) return false;
    try {
      const hasBlobs = changes.some(([collection, , value]) => holdsBlobs(collection) && value !== undefined);
      if (hasBlobs) this.takesBlobs ??= await takesBlobs(db);
      if (changes.length)
        await commit(db, hasBlobs && !this.takesBlobs ? await Promise.all(changes.map(asBytes)) : changes);
    } catch (error) {
      this.problem = isFull(error) ? "This browser's storage is full." : `Saving failed: ${messageOf(error)}`;
      // In a private window, Chromium counts a refused write against the quota until a deletion is committed.
      if (isFull(error)) await db.delete('state', 'no such key').catch(() => undefined);
      return false;
    }
    for (const [key, change] of write) if (this.unsaved.get(key) === change) this.unsaved.delete(key);
    return true;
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
