import { AsyncDuckDB, DuckDBDataProtocol, VoidLogger } from '@duckdb/duckdb-wasm';
import scriptUrl from '@duckdb/duckdb-wasm/dist/duckdb-browser-eh.worker.js?url';
import moduleUrl from '@duckdb/duckdb-wasm/dist/duckdb-eh.wasm?url';
import { EngineFailure } from './errors';
import { openSession } from './lockdown';
import type { Session } from './session';

let compiled: Promise<WebAssembly.Module> | undefined;

async function compile(url: string): Promise<WebAssembly.Module> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  const streamable = response.headers.get('content-type') === 'application/wasm';
  return streamable ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

/** Starts DuckDB in a worker, from the app's own files. */
export async function startInBrowser(): Promise<Session> {
  const worker = new Worker(new URL('./duckdb.worker.ts', import.meta.url));
  const db = new AsyncDuckDB(new VoidLogger(), worker);
  const onCrash = (listener: (detail: string) => void) =>
    worker.addEventListener('error', (event) => listener(event.message));
  const start = async () => {
    worker.postMessage({
      script: new URL(scriptUrl, location.href).href,
      module: await (compiled ??= compile(moduleUrl)),
    });
    await db.instantiate(moduleUrl);
  };
  try {
    await Promise.race([start(), new Promise((_, reject) => onCrash(reject))]);
  } catch (cause) {
    compiled = undefined;
    worker.terminate();
    throw new EngineFailure('The database engine could not start. Check your connection and try again.', { cause });
  }
  const register = (path: string, file: Blob) =>
    db.registerFileHandle(path, file, DuckDBDataProtocol.BROWSER_FILEREADER, true);
  return openSession({ db, onCrash, register });
}
