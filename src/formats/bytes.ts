export const bytesOf = async (file: Blob, start = 0, end = file.size) =>
  new Uint8Array(await file.slice(start, end).arrayBuffer());

/** Bytes as one character each, for matching signatures. */
export const latin = (bytes: Uint8Array) => Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');

export async function* slicesOf(file: Blob, size = 1 << 20): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  for (let start = 0; start < file.size; start += size) yield bytesOf(file, start, start + size);
}
