import { proxy, wrap, type Remote } from 'comlink';
import { unlessStopped } from '../engine/errors';
import type { Writer } from './export/writer';
import type { Reader } from './reader';

type Guard = <R>(call: Promise<R>) => Promise<R>;

function startWorker() {
  const worker = new Worker(new URL('./files.worker.ts', import.meta.url), { type: 'module' });
  const crashed = new Promise<never>((_, reject) =>
    worker.addEventListener('error', () =>
      reject(new Error('The worker that handles files ran out of memory or could not be loaded.')),
    ),
  );
  crashed.catch(() => spare?.worker === worker && (spare = undefined));
  return { worker, crashed };
}

let spare: { worker: Worker; crashed: Promise<never> } | undefined;

/** Starts the next job's worker ahead of it. */
export const keepWorkerReady = () => void (spare ??= startWorker());

/** Lends a worker for one job. Ending it is what cancels the job and frees its memory. */
async function withWorker<T>(
  use: (remote: Remote<Reader & Writer>, guarded: Guard) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const { worker, crashed } = spare ?? startWorker();
  spare = undefined;
  try {
    return await use(wrap(worker), (call) => unlessStopped(Promise.race([call, crashed]), signal));
  } finally {
    worker.terminate();
  }
}

export const withReader = <T>(use: (reader: Reader) => Promise<T>, signal?: AbortSignal) =>
  withWorker(
    (remote, guarded) =>
      use({
        read: (file, name, request, progress, glimpse) =>
          guarded(remote.read(file, name, request, progress && proxy(progress), glimpse && proxy(glimpse))),
        chunk: (handle, index) => guarded(remote.chunk(handle, index)),
      }),
    signal,
  );

export const withWriter = <T>(use: (writer: Writer) => Promise<T>) =>
  withWorker((remote, guarded) => guarded(use(remote)));
