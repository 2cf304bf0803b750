const PIECE = 1 << 20;

export const bytesOf = async (file: Blob, start = 0, end = file.size) =>
  new Uint8Array(await file.slice(start, end).arrayBuffer());

/** Bytes as one character each, for matching signatures. */
export const latin = (bytes: Uint8Array) => Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');

export async function* slicesOf(file: Blob, size = 1 << 20): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  for (let start = 0; start < file.size; start += size) yield bytesOf(file, start, start + size);
}

/** Chromium collects a file's stream that only a waiting read refers to, and that read then never ends. */
const openReaders = new Set<ReadableStreamBYOBReader>();

/**
 * A file's bytes in pieces, each of which lasts only until the next is asked for. Fresh memory costs more than
 * reading does, so one buffer is used throughout where the browser can.
 */
export async function* piecesOf(file: Blob): AsyncGenerator<Uint8Array> {
  let reader: ReadableStreamBYOBReader | undefined;
  try {
    reader = file.size > PIECE ? file.stream().getReader({ mode: 'byob' }) : undefined;
  } catch {
    // Safari's streams cannot fill a given buffer.
  }
  if (!reader) return yield* slicesOf(file, PIECE);
  openReaders.add(reader);
  try {
    for (let buffer = new ArrayBuffer(PIECE); ;) {
      const { value, done } = await reader.read(new Uint8Array(buffer));
      if (done) return;
      yield value;
      ({ buffer } = value);
    }
  } finally {
    openReaders.delete(reader);
    reader.cancel().catch(() => {});
  }
}

/** How many bytes the UTF-8 character at this place takes, or 0 if they are not UTF-8. */
export function characterLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at]!;
  const second = bytes[at + 1]!;
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4 || second >> 6 !== 2) return 0;
  if (lead < 0xe0) return 2;
  if (bytes[at + 2]! >> 6 !== 2 || (lead === 0xe0 && second < 0xa0) || (lead === 0xed && second > 0x9f)) return 0;
  if (lead < 0xf0) return 3;
  return bytes[at + 3]! >> 6 !== 2 || (lead === 0xf0 && second < 0x90) || (lead === 0xf4 && second > 0x8f) ? 0 : 4;
}

export const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
