import type { IDBPDatabase } from 'idb';
import { messageOf } from '../text/errors';
import type { Collection } from './schema';

/** Safari's private windows store bytes but not Blobs. No name of the user's holds a NUL, so this key is free. */
const BYTES = '\0bytes';

const isRecord = (value: unknown): value is Record<string, unknown> =>
  (value as object | undefined)?.constructor === Object;

/** The stores whose records are Blobs, or lists or objects with Blobs directly in them. */
export const holdsBlobs = (collection: Collection) => ['chunks', 'files', 'requests'].includes(collection);

export async function blobsAsBytes(value: unknown): Promise<unknown> {
  if (value instanceof Blob) return { [BYTES]: await value.arrayBuffer() };
  if (Array.isArray(value)) return Promise.all(value.map(blobsAsBytes));
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    await Promise.all(Object.entries(value).map(async ([key, field]) => [key, await blobsAsBytes(field)] as const)),
  );
}

export function bytesAsBlobs(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(bytesAsBlobs);
  if (!isRecord(value)) return value;
  if (BYTES in value) return new Blob([value[BYTES] as ArrayBuffer]);
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, bytesAsBlobs(field)]));
}

/** Tries one Blob by itself, and keeps nothing. In WebKit, a transaction with more requests after a refused Blob never ends. */
export async function takesBlobs(db: IDBPDatabase): Promise<boolean> {
  const transaction = db.transaction('state', 'readwrite');
  transaction.done.catch(() => {});
  try {
    await transaction.store.put(new Blob(['?']), 'trial');
    transaction.abort();
    return true;
  } catch (error) {
    return !/blob/i.test(messageOf(error));
  }
}
