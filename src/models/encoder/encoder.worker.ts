import { expose } from 'comlink';
import runtimeAddress from 'onnxruntime-web/ort-wasm-simd-threaded.wasm?url';
import { DOWNLOAD_BYTES, MODEL_BYTES, type Encode } from './encoder';
import { encoderFiles, fetchBytes } from './encoder-files';
import { startEncoder } from './sentence-encoder';

let encode: Encode = () => Promise.reject(new Error('The encoder has not started.'));

const methods = {
  async start(folders: string[], progress: (fraction: number) => void) {
    const files = await encoderFiles(folders, (bytes) => progress(bytes / DOWNLOAD_BYTES));
    const runtime = await fetchBytes(new URL(runtimeAddress, location.href).href, (bytes) =>
      progress((MODEL_BYTES + bytes) / DOWNLOAD_BYTES),
    );
    encode = await startEncoder(files, runtime);
  },
  encode: (texts: string[]) => encode(texts),
};

export type EncoderWorker = typeof methods;
expose(methods);
