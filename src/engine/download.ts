import address from '@duckdb/duckdb-wasm/dist/duckdb-eh.wasm?url';
import { createStore } from 'zustand/vanilla';

/** Roughly the module's size. A server that compresses it does not say. */
const BYTES = 34_300_000;
/** A download that is over sooner than this is not worth showing. */
const QUIET_MS = 700;

/** How much of the engine has arrived, while that takes a while. */
export const engineDownload = createStore(() => ({ fraction: undefined as number | undefined }));

let compiled: Promise<WebAssembly.Module> | undefined;

async function watch(body: ReadableStream<Uint8Array>): Promise<void> {
  const [reader, started] = [body.getReader(), performance.now()];
  for (let received = 0, part; (part = (await reader.read()).value);) {
    const fraction = Math.min(0.99, Math.floor((100 * (received += part.length)) / BYTES) / 100);
    if (performance.now() - started > QUIET_MS) engineDownload.setState({ fraction });
  }
}

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  // The response itself is compiled, so that the browser can keep the compiled code. A service worker has it at hand.
  if (!navigator.serviceWorker?.controller)
    void watch(response.clone().body!)
      .catch(() => {})
      .then(() => engineDownload.setState({ fraction: undefined }));
  const streamable = response.headers.get('content-type') === 'application/wasm';
  return streamable ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

/** DuckDB's module, downloaded and compiled once for every worker that the page will start. */
export function compiledEngine(): Promise<WebAssembly.Module> {
  compiled ??= compile();
  compiled.catch(() => (compiled = undefined));
  return compiled;
}
