import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { withoutExtensionNames } from '../../scripts/vite/engine-module.mjs';
import { Engine } from './engine';
import { openSession } from './lockdown';

const require = createRequire(import.meta.url);
const dist = (file) => require.resolve(`@duckdb/duckdb-wasm/dist/${file}`);

/** Shared, as in the app, so that each function is compiled once for all engines. */
let compiled;

/** The same DuckDB-WASM as the app's, in a Node worker thread. */
async function startInNode() {
  const { AsyncDuckDB, VoidLogger } = require(dist('duckdb-node.cjs'));
  const module = await (compiled ??= readFile(dist('duckdb-eh.wasm'))
    .then(withoutExtensionNames)
    .then(WebAssembly.compile));
  const thread = new Worker(
    `const { parentPort, workerData } = require('node:worker_threads');
     globalThis.postMessage = (data, transfer) => parentPort.postMessage(data, transfer);
     const { instantiate } = WebAssembly;
     WebAssembly.instantiate = async (bytes, imports) =>
       bytes.byteLength > 1e7
         ? { module: workerData.module, instance: await instantiate(workerData.module, imports) }
         : instantiate(bytes, imports);
     require(workerData.script);
     parentPort.on('message', (data) => globalThis.onmessage({ data }));`,
    { eval: true, workerData: { module, script: dist('duckdb-node-eh.worker.cjs') }, stdout: true, stderr: true },
  );
  const db = new AsyncDuckDB(new VoidLogger(), {
    addEventListener: (type, listener) => type === 'message' && thread.on(type, (data) => listener({ data })),
    postMessage: (data, transfer) => thread.postMessage(data, transfer),
    terminate: () => thread.terminate(),
  });
  await db.instantiate(dist('duckdb-eh.wasm'));
  return openSession({
    db,
    onCrash: (listener) => thread.on('error', listener),
  });
}

export const nodeEngine = () => new Engine(startInNode);
