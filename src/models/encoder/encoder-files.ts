import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { messageOf } from '../../text/errors';
import { keepFile, keptFile } from './kept-files';
import release from './release.json';

export type EncoderFiles = Record<keyof typeof release.files, Uint8Array>;
type Listed = (typeof release.files)['weights'];

/** A file's bytes, up to the most that are expected. `heard` is told how many have come. */
export async function fetchBytes(
  address: string,
  heard: (bytes: number) => void,
  most = Infinity,
): Promise<Uint8Array> {
  const { host } = new URL(address);
  const broken = () => Promise.reject(new Error(`${host} could not be reached`));
  const response = await fetch(address, { credentials: 'same-origin', referrerPolicy: 'no-referrer' }).catch(broken);
  if (!response.ok || !response.body) throw new Error(`${host} answered HTTP ${response.status}`);
  const reader = response.body.getReader();
  const parts = [];
  let size = 0;
  while (size <= most) {
    const { value } = await reader.read().catch(broken);
    if (!value) break;
    parts.push(value);
    heard((size += value.length));
  }
  await reader.cancel();
  return new Uint8Array(await new Blob(parts).arrayBuffer());
}

// A plain-http page has no `crypto.subtle`.
const isIntact = (bytes: Uint8Array, file: Listed) => bytesToHex(sha256(bytes)) === file.sha256;

async function fileFrom(folders: string[], file: Listed, heard: (bytes: number) => void): Promise<Uint8Array> {
  const kept = await keptFile(file.sha256);
  if (kept) return kept;
  const causes = [];
  for (const folder of folders) {
    try {
      const bytes = await fetchBytes(folder + file.path, heard, file.bytes);
      if (!isIntact(bytes, file)) throw new Error(`${file.path} from ${new URL(folder).host} has the wrong hash`);
      await keepFile(file.sha256, bytes);
      return bytes;
    } catch (error) {
      causes.push(messageOf(error));
    }
  }
  // Most sites have no copy of their own, which is not worth a word.
  throw new Error(causes.filter((cause, i) => i === causes.length - 1 || !cause.endsWith('404')).join(', and '));
}

/** The model's files: those that were kept, or else the first intact copy in these folders. */
export async function encoderFiles(folders: string[], heard: (bytes: number) => void): Promise<EncoderFiles> {
  const { settings, tokenizer, weights } = release.files;
  return {
    settings: await fileFrom(folders, settings, heard),
    tokenizer: await fileFrom(folders, tokenizer, heard),
    weights: await fileFrom(folders, weights, (bytes) => heard(tokenizer.bytes + bytes)),
  };
}
