import type { DownloadNews, DownloadOrder } from './download';

// Downloads and compiles DuckDB's module. Taking in 27 MB would freeze the page for most of a second.

/** Roughly the module's size. A server that compresses it does not say. */
const BYTES = 26_800_000;
/** A download that is over sooner than this is not worth showing. */
const QUIET_MS = 700;

const tell = (news: DownloadNews) => postMessage(news);

async function watch(body: ReadableStream<Uint8Array>): Promise<void> {
  const [reader, started] = [body.getReader(), performance.now()];
  for (let received = 0, told = 0, part; (part = (await reader.read()).value);) {
    const fraction = Math.min(0.99, Math.floor((100 * (received += part.length)) / BYTES) / 100);
    if (fraction > told && performance.now() - started > QUIET_MS) tell({ fraction: (told = fraction) });
  }
}

async function compile({ address, cached }: DownloadOrder): Promise<WebAssembly.Module> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  // The response itself is compiled, so that the browser can keep the compiled code.
  if (!cached) watch(response.clone().body!).catch(() => {});
  const streamable = response.headers.get('content-type') === 'application/wasm';
  return streamable ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

addEventListener('message', ({ data }: MessageEvent<DownloadOrder>) =>
  compile(data)
    .then((module) => tell({ module }))
    .catch((error: unknown) => tell({ failure: String(error) })),
);
