import { proxy, wrap } from 'comlink';
import { unlessStopped } from '../engine/errors';
import type { Reader } from './reader';

function start() {
  const worker = new Worker(new URL('./reader.worker.ts', import.meta.url), { type: 'module' });
  const crashed = new Promise<never>((_, reject) =>
    worker.addEventListener('error', () =>
      reject(new Error('The file reader stopped: it ran out of memory or could not be loaded.')),
    ),
  );
  crashed.catch(() => {});
  return { worker, crashed };
}

/** Lends a reader that works off the main thread. Ending its worker is what cancels it and frees its memory. */
export async function withReader<T>(use: (reader: Reader) => Promise<T>, signal?: AbortSignal): Promise<T> {
  const { worker, crashed } = start();
  const remote = wrap<Reader>(worker);
  const guarded = <R>(call: Promise<R>) => unlessStopped(Promise.race([call, crashed]), signal);
  try {
    return await use({
      read: (file, name, request, progress, glimpse) =>
        guarded(remote.read(file, name, request, progress && proxy(progress), glimpse && proxy(glimpse))),
      chunk: (handle, index) => guarded(remote.chunk(handle, index)),
    });
  } finally {
    worker.terminate();
  }
}
