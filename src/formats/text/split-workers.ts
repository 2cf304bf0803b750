import type { SplitStretch, Splitters } from './split-file';

/** A shorter stretch is split in less time than a worker takes to start and warm up. */
const LEAST_BYTES = 12_000_000;
/** With more, putting their rows together takes longer than it saves. */
const MOST_WORKERS = 4;

/** A worker for each stretch, as far as the machine has cores. */
export const splitWorkers: Splitters = {
  stretchesFor: (bytes) => Math.min(MOST_WORKERS, navigator.hardwareConcurrency, Math.floor(bytes / LEAST_BYTES)),
  async start(signal) {
    // Some browsers let no worker start another.
    if (typeof Worker === 'undefined') return async () => undefined;
    const worker = new Worker(new URL('./split.worker.ts', import.meta.url), { type: 'module' });
    signal.addEventListener('abort', () => worker.terminate());
    const failed = new Promise<undefined>((resolve) => {
      worker.onerror = worker.onmessageerror = (event: Event) => {
        event.preventDefault();
        resolve(undefined);
      };
    });
    const reply = <T>() =>
      Promise.race([failed, new Promise<T>((resolve) => (worker.onmessage = ({ data }) => resolve(data)))]);
    await reply();
    return (stretch) => {
      worker.postMessage(stretch);
      return reply<SplitStretch | undefined>();
    };
  },
};
