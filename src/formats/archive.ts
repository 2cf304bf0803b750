import { BlobReader, configure, ZipReader, type FileEntry } from '@zip.js/zip.js/lib/zip-core-native.js';
import { Gunzip } from 'fflate';
import { messageOf } from '../text/errors';
import { formatBytes } from '../text/sizes';
import { bytesOf, slicesOf } from './bytes';
import { checkSize, LIMITS } from './limits';
import { NotATable, UnpacksTooLarge, Unreadable } from './read-types';

configure({ useWebWorkers: false });

/** What is left of the limit on unpacked bytes, shared by archives within archives. */
export class Allowance {
  private left = LIMITS.unpackedBytes;

  check(bytes: number): void {
    if (bytes > this.left)
      throw new UnpacksTooLarge(`is too large when unpacked: the limit is ${formatBytes(LIMITS.unpackedBytes)}.`);
  }

  spend(bytes: Uint8Array): Uint8Array {
    this.check(bytes.length);
    this.left -= bytes.length;
    return bytes;
  }

  /** Gathers unpacked bytes in Blobs, which the browser can keep outside the tab's memory. */
  collector() {
    const parts: Blob[] = [];
    let pending: BlobPart[] = [];
    let size = 0;
    const write = (bytes: Uint8Array) => {
      size += this.spend(bytes).length;
      if (pending.push(bytes as BlobPart) < 256) return;
      parts.push(new Blob(pending));
      pending = [];
    };
    return { write, size: () => size, blob: () => new Blob([...parts, ...pending]) };
  }
}

const damaged = (error: unknown, kind: string) =>
  error instanceof Unreadable
    ? error
    : new Unreadable(`is a damaged or incomplete ${kind} file (${messageOf(error) || 'it cannot be unpacked'}).`);

export async function gunzip(file: Blob, allowance: Allowance): Promise<Blob> {
  const output = allowance.collector();
  let [consumed, lastMember] = [0, 0];
  try {
    const inflater = new Gunzip(output.write);
    inflater.onmember = (offset) => (lastMember = offset);
    for await (const bytes of slicesOf(file, 1 << 16)) {
      inflater.push(bytes, (consumed += bytes.length) === file.size);
      // A file that is far past the limit shows it early.
      if (output.size() > 50_000_000) allowance.check(((output.size() / consumed) * (file.size - consumed)) / 1.5);
    }
    // fflate reads files of several members, as the browser cannot, but checks nothing. The browser checks the last one.
    if ((await bytesOf(file, lastMember, lastMember + 1))[0] === 0x1f) {
      await file.slice(lastMember).stream().pipeThrough(new DecompressionStream('gzip')).pipeTo(new WritableStream());
    }
  } catch (error) {
    throw damaged(error, 'gzip');
  }
  return output.blob();
}

/** A workbook's parts, and the one that it starts from. */
export interface Package {
  kind: 'xlsx' | 'ods';
  open: PartOpener;
  main: string;
}

export type Zip =
  { kind: 'workbook'; parts?: Package } | { kind: 'files'; entries: { name: string; unpack(): Promise<Blob> }[] };

const CLUTTER = /(^|\/)(__MACOSX\/|\.[^/]*$|~\$|Thumbs\.db$|desktop\.ini$)/;

/** An entry's bytes as they are unpacked, so that it is never held whole. */
async function* streamed(entry: FileEntry, allowance: Allowance): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const reader = readable.getReader();
  const fail = (error: unknown) => Promise.reject(damaged(error, 'zip'));
  const unpacked = entry.getData(writable, { checkSignature: true }).catch(fail);
  // A failure before the first byte leaves the stream open.
  unpacked.catch(() => reader.cancel().catch(() => {}));
  try {
    for (let bytes; (bytes = (await reader.read().catch(fail)).value);) yield allowance.spend(bytes);
    await unpacked;
  } finally {
    reader.cancel().catch(() => {});
  }
}

/** Tells a workbook, which is a zip file too, from an archive of files. */
export async function openZip(file: Blob, allowance: Allowance): Promise<Zip> {
  // Programs that write a zip file as a stream leave headers that a stricter reading refuses. Each part's checksum is still checked.
  const listed = await new ZipReader(new BlobReader(file), { strictness: 'tolerant' })
    .getEntries()
    .catch((error) => Promise.reject(damaged(error, 'zip or Excel')));
  // Some programs on Windows write paths with backslashes.
  for (const entry of listed) entry.filename = entry.filename.replaceAll('\\', '/');
  const entries = listed.filter((entry): entry is FileEntry => !entry.directory && !CLUTTER.test(entry.filename));
  const has = (pattern: RegExp) => entries.some((entry) => pattern.test(entry.filename));
  if (entries.some((entry) => entry.encrypted))
    throw new Unreadable('is password-protected. Save a copy without the password.');
  allowance.check(entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0));
  const unpack = async (entry: FileEntry) => {
    const output = allowance.collector();
    await entry
      .getData(new WritableStream({ write: output.write }), { checkSignature: true })
      .catch((error) => Promise.reject(damaged(error, 'zip')));
    return output.blob();
  };
  const text = async (name: string) => {
    const entry = entries.find(({ filename }) => filename === name);
    return entry ? (await unpack(entry)).text() : '';
  };

  const openDocument = await text('mimetype');
  const main = entries.find(({ filename }) => /^xl\/workbook[^/]*\.xml$/i.test(filename))?.filename;
  if (main || has(/^xl\/workbook\.bin$/) || openDocument.includes('spreadsheet')) {
    if (/encryption-data|encrypted-package/.test(await text('META-INF/manifest.xml')))
      throw new Unreadable('is password-protected. Save a copy without the password.');
    for (const entry of main ? [] : entries) checkSize(entry.uncompressedSize, LIMITS.sheetBytes, 'an unpacked sheet');
    const open = (path: string) => {
      const entry = entries.find(({ filename }) => filename.toLowerCase() === path.toLowerCase());
      return entry && streamed(entry, allowance);
    };
    if (main) return { kind: 'workbook', parts: { kind: 'xlsx', open, main } };
    return { kind: 'workbook', parts: openDocument ? { kind: 'ods', open, main: 'content.xml' } : undefined };
  }
  if (has(/^word\//) || openDocument.includes('.text')) throw new NotATable('is a Word or text document, not a table.');
  if (has(/^ppt\//) || openDocument) throw new NotATable('is a presentation or other document, not a table.');
  if (has(/^Index\/Document\.iwa$/))
    throw new Unreadable('is an Apple Numbers or Pages file. Export it as Excel or CSV.');
  if (!entries.length) throw new Unreadable('is an empty zip file.');
  if (entries.length > LIMITS.archiveEntries)
    throw new Unreadable(`holds too many files: the limit is ${LIMITS.archiveEntries}.`);
  return { kind: 'files', entries: entries.map((entry) => ({ name: entry.filename, unpack: () => unpack(entry) })) };
}

/** Unpacks one part of the workbook's zip file. */
export type PartOpener = (path: string) => AsyncIterable<Uint8Array> | undefined;
