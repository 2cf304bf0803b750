import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { encoderWeights } from '../../../e2e/support/encoder-weights.ts';
import { encoderFiles } from './encoder-files';
import { startEncoder } from './sentence-encoder';

let encode;

/** The real encoder, fetched from loopback and run in this thread. */
export function nodeEncoder() {
  let isKept = false;
  async function load() {
    const server = await encoderWeights.serve();
    const files = await encoderFiles([server.folder], () => {}).finally(server.close);
    const runtime = createRequire(import.meta.url).resolve('onnxruntime-web/ort-wasm-simd-threaded.wasm');
    return startEncoder(files, await readFile(runtime));
  }
  return {
    isKept: async () => isKept,
    async start() {
      encode ??= await load();
      isKept = true;
      return { encode, close() {} };
    },
    forget: async () => (isKept = false),
  };
}
