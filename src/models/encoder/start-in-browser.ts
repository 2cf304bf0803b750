import { proxy, wrap } from 'comlink';
import { unlessStopped } from '../../engine/errors';
import type { EncoderSource } from './encoder';
import type { EncoderWorker } from './encoder.worker';
import { name, revision } from './release.json';

/** Starts the encoder in a worker, from the site's own copy if it has one, or else from Hugging Face. */
export const startInBrowser: EncoderSource['start'] = async (progress, signal) => {
  const worker = new Worker(new URL('./encoder.worker.ts', import.meta.url), { type: 'module' });
  const crashed = new Promise<never>((_, reject) =>
    worker.addEventListener('error', () => reject(new Error('its worker ran out of memory or could not be loaded'))),
  );
  const remote = wrap<EncoderWorker>(worker);
  const folders = [
    new URL(`models/${name}/`, document.baseURI).href,
    `https://huggingface.co/${name}/resolve/${revision}/`,
  ];
  try {
    await unlessStopped(Promise.race([remote.start(folders, proxy(progress)), crashed]), signal);
  } catch (error) {
    worker.terminate();
    throw error;
  }
  void navigator.serviceWorker?.ready.then(({ active }) => active?.postMessage('keep encoder'));
  return { encode: (texts) => Promise.race([remote.encode(texts), crashed]), close: () => worker.terminate() };
};
