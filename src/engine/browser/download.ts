import address from '@duckdb/duckdb-wasm/dist/duckdb-eh.wasm?url';
import { createStore } from 'zustand/vanilla';

export type DownloadOrder = { address: string; cached: boolean };
export type DownloadNews = { fraction: number } | { module: WebAssembly.Module } | { failure: string };

/** How much of the engine has arrived, while that takes a while. */
export const engineDownload = createStore(() => ({ fraction: undefined as number | undefined }));

let compiled: Promise<WebAssembly.Module> | undefined;

function compile(): Promise<WebAssembly.Module> {
  const worker = new Worker(new URL('./download.worker.ts', import.meta.url));
  const cached = Boolean(navigator.serviceWorker?.controller);
  worker.postMessage({ address: new URL(address, location.href).href, cached } satisfies DownloadOrder);
  return new Promise<WebAssembly.Module>((resolve, reject) => {
    worker.onerror = worker.onmessageerror = () => reject(new Error('The engine could not be downloaded.'));
    worker.onmessage = ({ data }: MessageEvent<DownloadNews>) => {
      if ('fraction' in data) engineDownload.setState(data);
      else if ('module' in data) resolve(data.module);
      else reject(new Error(data.failure));
    };
  }).finally(() => {
    worker.terminate();
    engineDownload.setState({ fraction: undefined });
  });
}

/** DuckDB's module, downloaded and compiled once for every worker that the page will start. */
export function compiledEngine(): Promise<WebAssembly.Module> {
  compiled ??= compile();
  compiled.catch(() => (compiled = undefined));
  return compiled;
}
