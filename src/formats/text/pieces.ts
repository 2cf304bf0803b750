import { bytesOf } from '../bytes';

const [LF, QUOTE] = [10, 34];

/** Cuts strict CSV into pieces of whole rows, each of at least `size` bytes but the last. */
export async function* piecesOf(file: Blob, size: number): AsyncGenerator<Blob> {
  const step = Math.min(size, 1 << 21);
  let start = 0;
  let quoted = false;
  for (let offset = 0; offset < file.size && file.size - start > size; offset += step) {
    const bytes = await bytesOf(file, offset, offset + step);
    // Each turn takes the stretch up to the next quote.
    for (let from = 0; ; quoted = !quoted) {
      const quote = bytes.indexOf(QUOTE, from);
      const [earliest, to] = [Math.max(from, start + size - offset), quote < 0 ? bytes.length : quote];
      const feed = quoted || earliest >= to ? -1 : bytes.subarray(earliest, to).indexOf(LF);
      if (feed >= 0) yield file.slice(start, (start = offset + earliest + feed + 1));
      if (quote < 0) break;
      from = quote + 1;
    }
  }
  if (start < file.size) yield file.slice(start);
}
