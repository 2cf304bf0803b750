import { expose, transfer } from 'comlink';
import { createWriter, type Writer } from './export/writer';
import { createReader, type Reader } from './reader';
import { splitWorkers } from './text/split-workers';

async function download(url: string): Promise<ArrayBuffer> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`part of Quern could not be downloaded: HTTP ${response.status}`);
  return response.arrayBuffer();
}

const reader = createReader(download, splitWorkers);

expose({
  ...createWriter(download),
  read: reader.read,
  chunk: (handle, index) => reader.chunk(handle, index).then((bytes) => transfer(bytes, [bytes.buffer])),
} satisfies Reader & Writer);
