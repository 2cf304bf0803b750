import { bytesOf } from '../bytes';
import { GridBuilder, type Grid } from '../grid/grid';
import { isBlank, type Row } from '../table/rows';
import { ByteRows } from './byte-rows';
import { Splitter, type Dialect } from './fields';

const LF = 10;
const SLICE = 1 << 22;
/** How much text the splitter is first given for one row. */
const WINDOW = 512;

/** Thrown at the first bytes that are not UTF-8. */
export class NotUtf8 extends Error {}

const encoder = new TextEncoder();

/** Where the last whole character before `end` ends. */
function wholeUpTo(bytes: Uint8Array, end: number): number {
  let start = end - 1;
  while (start > 0 && start > end - 4 && bytes[start]! >> 6 === 2) start--;
  const lead = bytes[start]!;
  return lead >= 0xc0 && end - start < (lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2) ? start : end;
}

/** Reads delimited UTF-8 into a grid, in one pass. `isContent` is asked about the rows that the splitter reads, the first two among them. */
export async function splitFile(
  file: Blob,
  dialect: Dialect,
  isContent: (row: Row) => boolean,
  progress: (fraction: number) => void,
): Promise<{ grid: Grid; splitter: Splitter }> {
  const [builder, splitter] = [new GridBuilder(), new Splitter(dialect)];
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  const { separator, backslash, cuts } = dialect;
  const isSimple = !backslash && !cuts && separator <= '~' && separator !== ' ';
  const quick = isSimple ? new ByteRows(separator ? separator.charCodeAt(0) : 256, builder, splitter) : undefined;

  /** Has the splitter read one row, and gives where it ends, or nothing if it may go on past these bytes. */
  function carefully(bytes: Uint8Array, start: number, isLast: boolean): number | undefined {
    for (let size = WINDOW; ; size *= 8) {
      const end = wholeUpTo(bytes, Math.min(bytes.length, start + size));
      const isAll = start + size >= bytes.length;
      const text = decoder.decode(bytes.subarray(start, end));
      const found = splitter.first(text, isLast && isAll);
      if (found && !isBlank(found.row) && isContent(found.row)) builder.add(found.row);
      if (found)
        return start + (text.length === end - start ? found.end : encoder.encode(text.slice(0, found.end)).length);
      if (isAll) return undefined;
    }
  }

  const mark = await bytesOf(file, 0, 3);
  let offset = mark[0] === 0xef && mark[1] === 0xbb && mark[2] === 0xbf ? 3 : 0;
  let [rest, next] = [new Uint8Array(0), bytesOf(file, offset, offset + SLICE)];
  for (let isLast = false; !isLast;) {
    const slice = await next;
    isLast = (offset += SLICE) >= file.size;
    if (!isLast) next = bytesOf(file, offset, offset + SLICE);
    const bytes = new Uint8Array(rest.length + slice.length);
    bytes.set(rest);
    bytes.set(slice, rest.length);
    try {
      decoder.decode(bytes.subarray(0, isLast ? undefined : wholeUpTo(bytes, bytes.length)));
    } catch (cause) {
      throw new NotUtf8('The text is not UTF-8.', { cause });
    }
    const end = bytes.lastIndexOf(LF) + 1;
    let at = 0;
    for (;;) {
      if (quick && splitter.line > 2) at = quick.read(bytes, at, end);
      const after = at < bytes.length ? carefully(bytes, at, isLast) : undefined;
      if (after === undefined) break;
      at = after;
    }
    rest = bytes.subarray(at);
    progress(Math.min(1, offset / file.size));
  }
  return { grid: builder.finish(), splitter };
}
