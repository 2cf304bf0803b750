import { counted } from '../../text/wording';
import { bytesOf, piecesOf } from '../bytes';
import { Unreadable, type ImportReport } from '../read-types';
import { guessCodePage } from './codepage';

/** UTF-16 shows itself by its byte-order mark, or by zeros in every other byte. */
export function wideEncoding(head: Uint8Array): string | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  head.forEach((byte, i) => byte === 0 && zeros[i % 2]!++);
  const [even, odd] = zeros as [number, number];
  if (Math.max(even, odd) < Math.max(2, head.length / 40) || Math.min(even, odd) > Math.max(even, odd) / 4)
    return undefined;
  const encoding = odd > even ? 'utf-16le' : 'utf-16be';
  return /[\n\r,;\t|]/.test(new TextDecoder(encoding).decode(head)) &&
    Math.max(even, odd) > head.filter((byte) => byte === 10).length
    ? encoding
    : undefined;
}

/** A file, and the encoding that it is to be read in. */
export interface EncodedText {
  file: Blob;
  encoding: string;
}

/** Strings this short are cheap to make and to free. */
const DECODED_BYTES = 1 << 15;

export async function* decoded(pieces: AsyncIterable<Uint8Array>, decoder = new TextDecoder()): AsyncGenerator<string> {
  for await (const bytes of pieces)
    for (let at = 0; at < bytes.length; at += DECODED_BYTES)
      yield decoder.decode(bytes.subarray(at, at + DECODED_BYTES), { stream: true });
  yield decoder.decode();
}

export const textChunks = ({ file, encoding }: EncodedText) => decoded(piecesOf(file), new TextDecoder(encoding));

/** The start of a text, or all of it. */
export const textOfFile = async ({ file, encoding }: EncodedText, bytes = file.size) =>
  new TextDecoder(encoding).decode(await bytesOf(file, 0, bytes), { stream: bytes < file.size });

function isAscii({ buffer, byteOffset, length }: Uint8Array): boolean {
  if (byteOffset % 4 || length % 4) return false;
  let all = 0;
  for (let words = new Int32Array(buffer, byteOffset, length / 4), i = 0; i < words.length; i++) all |= words[i]!;
  return (all & 0x80808080) === 0;
}

async function isUtf8(file: Blob): Promise<boolean> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  try {
    // One byte of ASCII shows a character cut short as well as a whole piece of it does.
    for await (const bytes of piecesOf(file))
      decoder.decode(isAscii(bytes) ? bytes.subarray(0, 1) : bytes, { stream: true });
    decoder.decode();
    return true;
  } catch (error) {
    if (error instanceof TypeError) return false;
    throw error;
  }
}

/** The stretches of a file that are not ASCII, from wherever they are, with a little of what surrounds them. */
async function foreignBytes(file: Blob): Promise<Uint8Array> {
  const found: number[] = [];
  for await (const bytes of piecesOf(file)) {
    for (let i = 0; i < bytes.length && found.length < 20_000; i++) {
      if (bytes[i]! < 0x80) continue;
      let [start, end] = [i, i];
      while (start > 0 && bytes[start - 1]! >= 0x40 && bytes[start - 1]! < 0x80 && i - start < 20) start--;
      while (end < bytes.length && (bytes[end]! >= 0x40 || bytes[end] === 0x20) && end - i < 2000) end++;
      found.push(...bytes.subarray(start, end), 10);
      i = end;
    }
    if (found.length >= 20_000) break;
  }
  return Uint8Array.from(found);
}

async function join(chunks: AsyncIterable<string>): Promise<Blob> {
  const parts: Blob[] = [];
  for await (const text of chunks) parts.push(new Blob([text]));
  return new Blob(parts);
}

const UTF8_RUN =
  /(?:[^\x80-\xff]|[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}){1,4096}|[^]/g;

/** UTF-8 into which some Windows bytes were pasted: each keeps its own meaning. */
async function* mended(file: Blob, onStray: () => void): AsyncGenerator<string> {
  const [utf8, windows] = [new TextDecoder('utf-8', { ignoreBOM: true }), new TextDecoder('windows-1252')];
  for (let start = 0; start < file.size;) {
    let bytes = await bytesOf(file, start, start + (1 << 20));
    if (start + bytes.length < file.size)
      bytes = bytes.subarray(0, bytes.findLastIndex((byte) => byte < 0x80) + 1 || undefined);
    start += bytes.length;
    let text = utf8.decode(bytes);
    if (text.includes('\ufffd')) {
      const oneEach = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
      text = oneEach.replace(UTF8_RUN, (run: string, at: number) => {
        const stray = run.length === 1 && run >= '\x80';
        if (stray) onStray();
        return (stray ? windows : utf8).decode(bytes.subarray(at, at + run.length), { stream: true });
      });
    }
    yield text;
  }
}

/** Finds how a file is to be read. The whole file decides, since the first accent may come late. */
export async function asText(file: Blob, chosen: string | undefined, report: ImportReport): Promise<EncodedText> {
  const head = await bytesOf(file, 0, 4096);
  if (head[0] === 0xff && head[1] === 0xfe && head[2] === 0 && head[3] === 0)
    throw new Unreadable('is UTF-32 text. Save it as UTF-8.');
  let encoding = chosen ?? wideEncoding(head);
  report.used.encoding = encoding ?? 'utf-8';
  if ((encoding ?? 'utf-8') === 'utf-8' && (await isUtf8(file))) return { file, encoding: 'utf-8' };
  if (!encoding) {
    const sample = await foreignBytes(file);
    const chars = new TextDecoder().decode(sample).match(/[^\p{ASCII}]/gu) ?? [];
    if (chars.filter((char) => char === '\ufffd').length <= chars.length / 2) {
      let strays = 0;
      const result = await join(mended(file, () => strays++));
      report.notices.push({
        text: `The text is UTF-8 except for ${counted(strays, 'byte')}, read as Windows-1252. Check the accented letters.`,
        look: true,
      });
      return { file: result, encoding: 'utf-8' };
    }
    const guess = await guessCodePage(sample);
    report.used.encoding = encoding = guess.encoding;
    report.notices.push({
      text: `Read the text in the ${encoding} encoding.${guess.sure ? '' : ' That is a guess: check that the letters look right.'}`,
      look: !guess.sure,
    });
  }
  // Told that it is UTF-8 when it is not, it has its bad bytes replaced.
  return { file: encoding === 'utf-8' ? await join(textChunks({ file, encoding })) : file, encoding };
}
