import { GridBuilder } from '../grid/grid';
import { isBlank, type Row } from '../table/rows';
import { textOf } from '../values/value';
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

const isRule = ({ cells }: Row) =>
  cells.some((cell) => textOf(cell).includes('--')) && cells.every((cell) => /^[-+:= ]*$/.test(textOf(cell)));

/** Whether a row is more than a line before the first, or a rule under the header or in a table that is drawn with bars. */
export const isContent = (row: Row, { separator }: Dialect, firstLine: number) =>
  row.line >= firstLine && !((separator === '|' || row.line === firstLine + 1) && isRule(row));

/** From this line on, a row is split the same wherever it stands. */
export const PAST_THE_TOP = 4;

/** Reads delimited text into a grid, in one pass, a stretch at a time. */
export class Splitting {
  readonly builder = new GridBuilder();
  readonly splitter: Splitter;
  private readonly quick?: ByteRows;
  /** The start of a row that goes on in the next stretch. */
  private left: Uint8Array = new Uint8Array();

  constructor(
    private readonly dialect: Dialect,
    private readonly firstLine: number,
    /** Of all that the grid will hold. */
    private readonly size: number,
  ) {
    const { separator, backslash, cuts, single } = dialect;
    this.splitter = new Splitter(dialect);
    if (!backslash && !single && !cuts && separator <= '~' && separator !== ' ')
      this.quick = new ByteRows(separator ? separator.charCodeAt(0) : 256, this.builder, this.splitter);
  }

  get isBetweenRows(): boolean {
    return this.left.length === 0;
  }

  async read(stretch: EncodedText, endsFile: boolean, progress: (fraction: number) => void = () => {}): Promise<void> {
    this.left = await inRuns(stretch, (bytes, isLast) => this.take(bytes, isLast && endsFile), progress, this.left);
  }

  private take(bytes: Uint8Array, isLast: boolean): number {
    const { quick, splitter } = this;
    const end = bytes.lastIndexOf(LF) + 1;
    let at = 0;
    for (
      let after: number | undefined = 0;
      after !== undefined;
      after = at < bytes.length ? this.carefully(bytes, at, isLast) : undefined
    )
      at = quick && splitter.line > 2 ? quick.read(bytes, after, end) : after;
    if (!isLast) this.builder.expect(at / this.size);
    return at;
  }

  /** Has the splitter read one row, and gives where it ends, or nothing if it may go on past these bytes. */
  private carefully(bytes: Uint8Array, start: number, isLast: boolean): number | undefined {
    for (let size = WINDOW; ; size *= 8) {
      const isAll = start + size >= bytes.length;
      const end = isAll && isLast ? bytes.length : wholeUpTo(bytes, Math.min(bytes.length, start + size));
      const text = strictly(bytes.subarray(start, end));
      const found = this.splitter.first(text, isLast && isAll);
      if (found && !isBlank(found.row) && isContent(found.row, this.dialect, this.firstLine))
        this.builder.add(found.row);
      if (found)
        return start + (text.length === end - start ? found.end : encoder.encode(text.slice(0, found.end)).length);
      if (isAll) return undefined;
    }
  }
}
