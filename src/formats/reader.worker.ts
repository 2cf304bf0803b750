import { expose, transfer } from 'comlink';
import { createReader, type Reader } from './reader';

const reader = createReader(async (url) => {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`part of Quern could not be downloaded: HTTP ${response.status}`);
  return response.arrayBuffer();
});

expose({
  read: reader.read,
  chunk: (handle, index) => reader.chunk(handle, index).then((bytes) => transfer(bytes, [bytes.buffer])),
} satisfies Reader);
