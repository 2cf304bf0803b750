import { AsyncDuckDB, DuckDBDataProtocol, VoidLogger } from '@duckdb/duckdb-wasm';
import threadScript from '@duckdb/duckdb-wasm/dist/duckdb-browser-coi.pthread.worker.js?url';
import threadedScript from '@duckdb/duckdb-wasm/dist/duckdb-browser-coi.worker.js?url';
import singleScript from '@duckdb/duckdb-wasm/dist/duckdb-browser-eh.worker.js?url';
import threadedModule from '@duckdb/duckdb-wasm/dist/duckdb-coi.wasm?url';
import singleModule from '@duckdb/duckdb-wasm/dist/duckdb-eh.wasm?url';
import { EngineFailure } from './errors';
import { openSession } from './lockdown';
import type { Session } from './session';

/** The threaded bundle starts four workers, and can use no more. */
const MOST_THREADS = 4;
/** How long the threaded bundle gets to start once it is compiled. A thread that cannot start never says so. */
const PATIENCE_MS = 30_000;

const compiled = new Map<string, Promise<WebAssembly.Module>>();
let threads = crossOriginIsolated ? Math.min(MOST_THREADS, navigator.hardwareConcurrency) : 1;

async function compile(url: string): Promise<WebAssembly.Module> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  const streamable = response.headers.get('content-type') === 'application/wasm';
  return streamable ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

async function start(threaded: boolean): Promise<Session> {
  const [script, moduleUrl] = threaded ? [threadedScript, threadedModule] : [singleScript, singleModule];
  const worker = new Worker(new URL('./duckdb.worker.ts', import.meta.url), { name: 'duckdb' });
  const db = new AsyncDuckDB(new VoidLogger(), worker);
  const onCrash = (listener: (detail: string) => void) =>
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      listener(event.message);
    });
  const crashed = new Promise<never>((_, reject) => onCrash(reject));
  crashed.catch(() => {});
  // A file handle does not reach the other threads.
  const register = async (path: string, file: Blob) =>
    threaded
      ? db.registerFileBuffer(path, new Uint8Array(await file.arrayBuffer()))
      : db.registerFileHandle(path, file, DuckDBDataProtocol.BROWSER_FILEREADER, true);
  try {
    if (!compiled.has(moduleUrl)) compiled.set(moduleUrl, compile(moduleUrl));
    worker.postMessage({ script: new URL(script, location.href).href, module: await compiled.get(moduleUrl) });
    const opened = db
      .instantiate(moduleUrl, threaded ? new URL(threadScript, location.href).href : null)
      .then(() => openSession({ db, onCrash, register }, threads));
    const late = new Promise<never>((_, reject) => threaded && setTimeout(reject, PATIENCE_MS));
    return await Promise.race([opened, crashed, late]);
  } catch (cause) {
    compiled.delete(moduleUrl);
    worker.terminate();
    throw new EngineFailure('The database engine could not start. Check your connection and try again.', { cause });
  }
}

/** Starts DuckDB in a worker, from the app's own files: with threads on an isolated page, and without if that fails. */
export async function startInBrowser(): Promise<Session> {
  const threaded = threads > 1 ? await start(true).catch(() => void (threads = 1)) : undefined;
  return threaded ?? start(false);
}
