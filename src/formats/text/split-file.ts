import { GridBuilder, type Grid } from '../grid/grid';
import { isBlank, type Row } from '../table/rows';
import { ByteRows } from './byte-rows';
import type { EncodedText } from './encoding';
import { Splitter, type Dialect } from './fields';
import { inRuns } from './runs';

const LF = 10;
/** How much text the splitter is first given for one row. */
const WINDOW = 512;

/** Thrown at the first bytes that are not UTF-8. */
export class NotUtf8 extends Error {}

const encoder = new TextEncoder();

const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function strictly(bytes: Uint8Array): string {
  try {
    return decoder.decode(bytes);
  } catch (cause) {
    throw new NotUtf8('The text is not UTF-8.', { cause });
  }
}

/** Where the last whole character before `end` ends. */
function wholeUpTo(bytes: Uint8Array, end: number): number {
  let start = end - 1;
  while (start > 0 && start > end - 4 && bytes[start]! >> 6 === 2) start--;
  const lead = bytes[start]!;
  return lead >= 0xc0 && end - start < (lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2) ? start : end;
}

/** Reads delimited text into a grid, in one pass. `isContent` is asked about the rows that the splitter reads, the first two among them. */
export async function splitFile(
  source: EncodedText,
  dialect: Dialect,
  isContent: (row: Row) => boolean,
  progress: (fraction: number) => void,
): Promise<{ grid: Grid; splitter: Splitter }> {
  const [builder, splitter] = [new GridBuilder(), new Splitter(dialect)];
  const { separator, backslash, cuts, single } = dialect;
  const isSimple = !backslash && !single && !cuts && separator <= '~' && separator !== ' ';
  const quick = isSimple ? new ByteRows(separator ? separator.charCodeAt(0) : 256, builder, splitter) : undefined;

  /** Has the splitter read one row, and gives where it ends, or nothing if it may go on past these bytes. */
  function carefully(bytes: Uint8Array, start: number, isLast: boolean): number | undefined {
    for (let size = WINDOW; ; size *= 8) {
      const isAll = start + size >= bytes.length;
      const end = isAll && isLast ? bytes.length : wholeUpTo(bytes, Math.min(bytes.length, start + size));
      const text = strictly(bytes.subarray(start, end));
      const found = splitter.first(text, isLast && isAll);
      if (found && !isBlank(found.row) && isContent(found.row)) builder.add(found.row);
      if (found)
        return start + (text.length === end - start ? found.end : encoder.encode(text.slice(0, found.end)).length);
      if (isAll) return undefined;
    }
  }

  function take(bytes: Uint8Array, isLast: boolean): number {
    const end = bytes.lastIndexOf(LF) + 1;
    let at = 0;
    for (
      let after: number | undefined = 0;
      after !== undefined;
      after = at < bytes.length ? carefully(bytes, at, isLast) : undefined
    )
      at = quick && splitter.line > 2 ? quick.read(bytes, after, end) : after;
    if (!isLast) builder.expect(at / source.file.size);
    return at;
  }
  await inRuns(source, take, progress);
  return { grid: builder.finish(), splitter };
}
