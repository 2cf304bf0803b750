import script from '@duckdb/duckdb-wasm/dist/duckdb-browser-eh.worker.js?url';
import { AsyncDuckDB, VoidLogger } from '@duckdb/duckdb-wasm';
import { EngineFailure } from '../errors';
import { openSession } from '../lockdown';
import type { Session } from '../session';
import { compiledEngine } from './download';

/** Starts DuckDB in a worker, from the app's own files. */
export async function startInBrowser(): Promise<Session> {
  const worker = new Worker(new URL('./duckdb.worker.ts', import.meta.url), { name: 'duckdb' });
  const db = new AsyncDuckDB(new VoidLogger(), worker);
  const onCrash = (listener: (detail: string) => void) =>
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      listener(event.message);
    });
  const crashed = new Promise<never>((_, reject) => onCrash(reject));
  crashed.catch(() => {});
  try {
    worker.postMessage(new URL(script, location.href).href);
    worker.postMessage(await compiledEngine());
    // The worker has its module already, and fetches nothing from this address.
    return await Promise.race([
      db.instantiate(new URL(script, location.href).href).then(() => openSession({ db, onCrash })),
      crashed,
    ]);
  } catch (cause) {
    worker.terminate();
    throw new EngineFailure('The database engine could not start. Check your connection and try again.', { cause });
  }
}
