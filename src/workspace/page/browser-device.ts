import { Engine } from '../../engine/engine';
import { browserEncoder } from '../../models/encoder/browser-encoder';
import { LOCALE } from '../../text/locale';
import type { Device } from '../device';
import { Connections } from '../models/connections';

function download(file: Blob, name: string): void {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(file),
    download: name.replace(/[\\/:*?"<>|\p{Cc}]/gu, ''),
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

async function copy(text: string): Promise<void> {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  // A plain-http page has only the older way.
  const fill = (event: ClipboardEvent) => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  addEventListener('copy', fill, { capture: true });
  const copied = document.execCommand('copy');
  removeEventListener('copy', fill, { capture: true });
  if (!copied) throw new Error('This browser did not allow copying. Try again.');
}

function print(html: string): void {
  document.querySelector('iframe.printing')?.remove();
  const frame = Object.assign(document.createElement('iframe'), {
    className: 'printing visually-hidden',
    title: 'The page to print',
    tabIndex: -1,
    srcdoc: html,
  });
  frame.onload = () => frame.contentWindow!.print();
  document.body.append(frame);
}

export const browserDevice = (): Device => ({
  locale: LOCALE,
  connections: new Connections(),
  encoder: browserEncoder,
  withReader: async (use, signal) => (await import('../../formats/worker')).withReader(use, signal),
  withWriter: async (use) => (await import('../../formats/worker')).withWriter(use),
  newEngine: browserEngine,
  download,
  print,
  copy,
});

/** The engine's code and its 27 MB module load with the first task. */
export const browserEngine = () =>
  new Engine(async () => (await import('../../engine/browser/start')).startInBrowser());
