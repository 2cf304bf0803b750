import type { EncoderSource } from './encoder';
import { areFilesKept, forgetFiles } from './kept-files';

export const browserEncoder: EncoderSource = {
  isKept: areFilesKept,
  start: async (progress, signal) => (await import('./start-in-browser')).startInBrowser(progress, signal),
  forget() {
    navigator.serviceWorker?.controller?.postMessage('forget encoder');
    return forgetFiles();
  },
};
