import { proxy, wrap, type Remote } from 'comlink';
import { unlessStopped } from '../engine/errors';
import type { Writer } from './export/writer';
import type { Reader } from './reader';

type Guard = <R>(call: Promise<R>) => Promise<R>;

interface Lent {
  worker: Worker;
  crashed: Promise<never>;
  remote: Remote<Reader & Writer>;
  bytesHandled: number;
}

function startWorker(): Lent {
  const worker = new Worker(new URL('./files.worker.ts', import.meta.url), { type: 'module' });
  const crashed = new Promise<never>((_, reject) =>
    worker.addEventListener('error', () =>
      reject(new Error('The worker that handles files ran out of memory or could not be loaded.')),
    ),
  );
  crashed.catch(() => spare?.worker === worker && (spare = undefined));
  return { worker, crashed, remote: wrap<Reader & Writer>(worker), bytesHandled: 0 };
}

/** A worker that has read no more than this holds too little to be worth starting another for. */
const LITTLE = 1_000_000;

let spare: Lent | undefined;
let jobs = 0;

/** Starts the next job's worker ahead of it, unless that would slow a job that is under way. */
export function keepWorkerReady(): void {
  if (!jobs) spare ??= startWorker();
}

/** Lends a worker for one job. Ending it is what cancels the job and frees its memory. */
async function withWorker<T>(use: (lent: Lent, guarded: Guard) => Promise<T>, signal?: AbortSignal): Promise<T> {
  const lent = spare ?? startWorker();
  spare = undefined;
  let isIdle = false;
  jobs++;
  try {
    const outcome = await use(lent, (call) => unlessStopped(Promise.race([call, lent.crashed]), signal));
    isIdle = !signal?.aborted;
    return outcome;
  } finally {
    jobs--;
    if (isIdle && !spare && lent.bytesHandled > 0 && lent.bytesHandled <= LITTLE) spare = lent;
    else lent.worker.terminate();
  }
}

export const withReader = <T>(use: (reader: Reader) => Promise<T>, signal?: AbortSignal) =>
  withWorker(
    (lent, guarded) =>
      use({
        read(file, name, request, progress, glimpse) {
          lent.bytesHandled += file.size;
          return guarded(lent.remote.read(file, name, request, progress && proxy(progress), glimpse && proxy(glimpse)));
        },
        chunk: (handle, index) => guarded(lent.remote.chunk(handle, index)),
      }),
    signal,
  );

export const withWriter = <T>(use: (writer: Writer) => Promise<T>) =>
  withWorker((lent, guarded) => {
    lent.bytesHandled = Infinity;
    return guarded(use(lent.remote));
  });
