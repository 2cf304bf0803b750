import { AsyncDuckDB, DuckDBDataProtocol, VoidLogger } from '@duckdb/duckdb-wasm';
import workerUrl from '@duckdb/duckdb-wasm/dist/duckdb-browser-eh.worker.js?url';
import moduleUrl from '@duckdb/duckdb-wasm/dist/duckdb-eh.wasm?url';
import { EngineFailure } from './errors';
import { openSession } from './lockdown';
import type { Session } from './session';

/** Starts DuckDB in a worker, from the app's own files. */
export async function startInBrowser(): Promise<Session> {
  const worker = new Worker(workerUrl);
  const db = new AsyncDuckDB(new VoidLogger(), worker);
  const onCrash = (listener: (detail: string) => void) =>
    worker.addEventListener('error', (event) => listener(event.message));
  let address: string | undefined;
  try {
    // DuckDB never reports a failed download, so the page fetches the module for it.
    const response = await fetch(moduleUrl);
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    address = URL.createObjectURL(new Blob([await response.blob()], { type: 'application/wasm' }));
    await Promise.race([db.instantiate(address), new Promise((_, reject) => onCrash(reject))]);
  } catch (cause) {
    worker.terminate();
    throw new EngineFailure('The database engine could not start. Check your connection and try again.', { cause });
  } finally {
    if (address) URL.revokeObjectURL(address);
  }
  const register = (path: string, file: Blob) =>
    db.registerFileHandle(path, file, DuckDBDataProtocol.BROWSER_FILEREADER, true);
  return openSession({ db, onCrash, register });
}
