import { piecesOf } from '../bytes';
import { withRoom } from '../grid/byte-set';
import { textChunks, type EncodedText } from './encoding';

const encoder = new TextEncoder();

/**
 * Hands a text to `take` as runs of UTF-8, without its byte-order mark. `take` says how much of a run it has used,
 * and the rest begins the next. A text that is said to be UTF-8 comes unchecked. `before` was left of an earlier
 * text, and what is left of this one is returned.
 */
export async function inRuns(
  text: EncodedText,
  take: (bytes: Uint8Array, isLast: boolean) => number,
  progress: (fraction: number) => void,
  before: Uint8Array = new Uint8Array(),
): Promise<Uint8Array> {
  const { file, encoding } = text;
  const isUtf8 = encoding === 'utf-8';
  let buffer = new Uint8Array(Math.min(1 << 21, file.size * 3) + before.length);
  buffer.set(before);
  let [size, wanted, done, reported] = [before.length, 1 << 19, 0, 0];
  const skipsMark = () =>
    isUtf8 && buffer[0] === 0xef && buffer[1] === 0xbb && buffer[2] === 0xbf && done === 0 && !before.length ? 3 : 0;
  for await (const piece of isUtf8 ? piecesOf(file) : textChunks(text)) {
    const most = size + piece.length * (isUtf8 ? 1 : 3);
    if (most > buffer.length) buffer = withRoom(buffer, most);
    if (typeof piece === 'string') size += encoder.encodeInto(piece, buffer.subarray(size)).written;
    else size = (buffer.set(piece, size), most);
    if (size < wanted) continue;
    const start = skipsMark();
    const used = start + take(buffer.subarray(start, size), false);
    buffer.copyWithin(0, used, size);
    size -= used;
    done += used;
    // A very long row is not looked at again until there is much more of it.
    wanted = Math.max(1 << 19, size * 2);
    if (done - reported > file.size / 50) progress(Math.min(1, (reported = done) / file.size));
  }
  const last = buffer.subarray(skipsMark(), size);
  return last.slice(take(last, true));
}
