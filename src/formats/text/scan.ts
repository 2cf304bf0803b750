import { bytesOf } from '../bytes';
import { Body } from '../table/body';
import { NumberList } from '../totals/amounts';
import { labelKind } from '../totals/labels';
import { composed, isSheetError } from '../values/value';

const [LF, CR, QUOTE, SPACE, ZERO] = [10, 13, 34, 32, 48];
const SLICE = 1 << 22;
const SLOTS = 1024;
const MOST_SHAPES = 400;

/** Digits count as one symbol, so that 12.50 and 99.95 have the same shape. */
const SYMBOLS = Uint8Array.from({ length: 256 }, (_, byte) => (byte >= ZERO && byte <= 57 ? 57 : byte));

/** The number in a plain decimal, near enough to compare sums; 0 for anything else. */
function numberIn(bytes: Uint8Array, start: number, end: number): number {
  let [value, scale] = [0, 0];
  for (let at = bytes[start] === 45 ? start + 1 : start; at < end; at++) {
    const digit = bytes[at]! - ZERO;
    if (digit === -2) scale = 1;
    else if (digit < 0 || digit > 9) return 0;
    else {
      value = value * 10 + digit;
      scale *= 10;
    }
  }
  return (bytes[start] === 45 ? -value : value) / (scale || 1);
}

/**
 * Checks at the speed of reading that a file is strict, even CSV with nothing to trim, and collects one example of
 * every shape of value in the watched columns. Those examples stand for the whole column when its type is decided.
 */
export class Scan {
  /** Rows of data: -1 until the header is behind. */
  rows: number;
  longestLine = 0;
  readonly examples: string[][];
  /** Columns with too many shapes to be anything but text. */
  readonly varied = new Set<number>();
  readonly numbers: NumberList[];
  /** Rows with a label such as Total, or without a name that others have: their text, by their places. */
  readonly oddRows = new Map<number, string>();
  private readonly numbersAt: (NumberList | undefined)[];
  private readonly named: Uint8Array;
  /** Hashes of text that is no label. */
  private readonly cleared = new Int32Array(1 << 16);
  private firstRow?: Uint8Array;
  private readonly seen: Int32Array;
  private readonly watched: Uint8Array;
  private readonly decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  private readonly lenient = new TextDecoder();
  private crlf?: boolean;

  constructor(
    private readonly separator: string,
    watched: boolean[],
    private readonly header: boolean,
    { numberColumns, reader }: Body,
  ) {
    this.numbers = numberColumns.map(() => new NumberList());
    this.numbersAt = watched.map((_, column) => this.numbers[numberColumns.indexOf(column)]);
    this.named = Uint8Array.from(watched, (_, column) => Number(reader.named.includes(column)));
    this.rows = header ? -1 : 0;
    this.watched = Uint8Array.from(watched, Number);
    this.examples = watched.map(() => []);
    this.seen = new Int32Array(watched.length * SLOTS);
  }

  /** Scans from a byte offset to the end. False means that the file needs the careful reader. */
  async run(file: Blob, start: number, progress: (fraction: number) => void): Promise<boolean> {
    let rest = new Uint8Array(0);
    let next = bytesOf(file, start, start + SLICE);
    for (let offset = start; offset < file.size; offset += SLICE) {
      const slice = await next;
      const last = offset + SLICE >= file.size;
      if (!last) next = bytesOf(file, offset + SLICE, offset + 2 * SLICE);
      const ending = last && slice.at(-1) !== LF ? (this.crlf ? [CR, LF] : [LF]) : [];
      const bytes = new Uint8Array(rest.length + slice.length + ending.length);
      bytes.set(rest);
      bytes.set(slice, rest.length);
      bytes.set(ending, rest.length + slice.length);
      const end = this.scan(bytes.subarray(0, bytes.lastIndexOf(LF) + 1), last);
      if (end <= 0 || !this.isTidyText(bytes.subarray(0, end))) return false;
      rest = bytes.subarray(end);
      progress(offset / file.size);
    }
    return rest.length === 0;
  }

  private isTidyText(bytes: Uint8Array): boolean {
    try {
      const text = this.decoder.decode(bytes);
      if (text.length === bytes.length) return true;
      const [edge, space] = [`[${this.separator}\\r\\n]`, '[^\\S\\t-\\r ]'];
      return composed(text) === text && !new RegExp(`${space}(?:${edge}|(?<=(?:^|${edge}).))`).test(text);
    } catch {
      return false;
    }
  }

  /** Returns where the last whole row ends, or -1 at the first irregularity. The bytes end with a line feed. */
  private scan(bytes: Uint8Array, last: boolean): number {
    const { watched, seen } = this;
    const [mark, width, length] = [this.separator.charCodeAt(0), watched.length, bytes.length];
    let at = 0;
    while (at < length) {
      const rowStart = at;
      let [filled, isOdd] = [0, false];
      for (let column = 0; ; column++) {
        if (column === width) return -1;
        let start = at;
        let byte = bytes[at]!;
        let end: number;
        if (byte === QUOTE) {
          for (start = ++at; at < length && (bytes[at] !== QUOTE || bytes[++at] === QUOTE);) at++;
          if (at >= length) {
            for (const list of this.numbers) list.length = Math.max(0, this.rows);
            return rowStart;
          }
          end = at - 1;
          byte = bytes[at]!;
          if (end > start && bytes[start]! <= SPACE && !this.decode(bytes, start, end).trim()) return -1;
        } else {
          while (byte !== mark && (byte > QUOTE || byte === SPACE || byte === 33)) byte = bytes[++at]!;
          end = at;
          if (end > start && (bytes[start] === SPACE || bytes[end - 1] === SPACE)) return -1;
        }
        if (this.rows >= 0) this.numbersAt[column]?.push(numberIn(bytes, start, end));
        if (end === start) isOdd ||= this.named[column] === 1;
        else {
          filled++;
          if (
            !this.numbersAt[column] &&
            this.rows >= 0 &&
            (bytes[start]! > 57 || bytes[start]! < ZERO || bytes[end - 1]! > 57)
          ) {
            let hash = 1;
            for (let i = start; i < end; i++) hash = (Math.imul(hash, 16_777_619) + bytes[i]!) | 0;
            if (this.cleared[hash >>> 16] !== hash) {
              const text = this.decode(bytes, start, end);
              if (isSheetError(text)) return -1;
              if (labelKind(text)) isOdd = true;
              else this.cleared[hash >>> 16] = hash;
            }
          }
          if (watched[column] && this.rows >= 0) {
            let shape = bytes[start] === ZERO ? 7 : 3;
            for (let i = start; i < end; i++) shape = (Math.imul(shape, 16_777_619) + SYMBOLS[bytes[i]!]!) | 0;
            if (end - start > 1 && bytes[start + 1] === ZERO && bytes[start]! < ZERO) shape ^= 0x5bd1e994;
            shape |= 1;
            const base = column * SLOTS;
            let slot = (shape >>> 7) & (SLOTS - 1);
            while (seen[base + slot] !== shape && seen[base + slot] !== 0) slot = (slot + 1) & (SLOTS - 1);
            if (seen[base + slot] === 0) {
              seen[base + slot] = shape;
              if (this.examples[column]!.push(this.decode(bytes, start, end)) > MOST_SHAPES) {
                watched[column] = 0;
                this.varied.add(column);
              }
            }
          }
        }
        at++;
        if (byte === mark) continue;
        const crlf = byte === CR && bytes[at] === LF;
        if (crlf) at++;
        else if (byte !== LF) return -1;
        if (!filled && column === 0 && last && bytes.subarray(at).every((other) => other === LF || other === CR))
          return length;
        if (filled < 2 || column !== width - 1 || ((this.crlf ??= crlf) !== crlf && !(last && at === length)))
          return -1;
        break;
      }
      const first = (this.firstRow ??= bytes.slice(rowStart, at));
      if (
        this.header &&
        this.rows >= 0 &&
        first.length === at - rowStart &&
        first.every((byte, i) => byte === bytes[rowStart + i])
      )
        return -1;
      if (isOdd && this.rows >= 0) this.oddRows.set(this.rows, this.decode(bytes, rowStart, at));
      this.rows++;
      if (at - rowStart > this.longestLine) this.longestLine = at - rowStart;
    }
    return at;
  }

  private decode(bytes: Uint8Array, start: number, end: number): string {
    return this.lenient.decode(bytes.subarray(start, end));
  }
}
