import { viewOf } from '../bytes';
import type { GridBuilder } from '../grid/grid';
import { LIMITS } from '../limits';
import { composed, tidy } from '../values/value';
import type { Splitter } from './fields';
import { AS_IT_IS, lookAt, NOT_UTF8 } from './plain-bytes';

const [LF, CR, SPACE, QUOTE, NINE, BAR] = [10, 13, 32, 34, 57, 124];
const [APOSTROPHE, EQUALS] = [39, 61];
const MOST_FIELDS = LIMITS.columns;
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Whether a line has no letter or digit, as the rules of a table drawn with bars have none. */
function isDrawn(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++)
    if (bytes[at] !== BAR && (bytes[at]! > 64 || (bytes[at]! >= 48 && bytes[at]! <= NINE))) return false;
  return true;
}

/**
 * Puts ordinary rows of delimited UTF-8 straight from their bytes into a grid. It decides nothing: at a row with a
 * stray quote, a line break in a value, an indent or a control character, it stops and leaves that row to the `Splitter`.
 */
export class ByteRows {
  private readonly starts = new Int32Array(MOST_FIELDS);
  private readonly ends = new Int32Array(MOST_FIELDS);
  /** For each field: 1 if it is quoted, plus 2 if its text is not just its bytes. */
  private readonly kinds = new Uint8Array(MOST_FIELDS);

  private run?: Uint8Array;
  private view!: DataView;

  constructor(
    private readonly mark: number,
    private readonly grid: GridBuilder,
    private readonly splitter: Splitter,
  ) {}

  /** Reads from `start` to the line feed before `end`, and gives where it stopped. */
  read(bytes: Uint8Array, start: number, end: number): number {
    const { starts, ends, kinds, mark } = this;
    if (this.run !== bytes) [this.run, this.view] = [bytes, viewOf(bytes)];
    let rowStart = start;
    while (rowStart < end) {
      let at = rowStart;
      let fields = 0;
      for (let byte = mark; byte === mark; fields++) {
        byte = bytes[at]!;
        const opening = at;
        while (byte === SPACE) byte = bytes[++at]!;
        if (fields === MOST_FIELDS || (fields === 0 && at > opening && byte > NINE)) return rowStart;
        let from = at;
        let to: number;
        let all = 0;
        let kind = 0;
        if (byte === QUOTE) {
          kind = 1;
          for (from = ++at; ; at++) {
            byte = bytes[at]!;
            all |= byte;
            if (byte > QUOTE) continue;
            if (byte < SPACE) return rowStart;
            if (byte !== QUOTE) continue;
            if (bytes[at + 1] !== QUOTE) break;
            kind = 3;
            at++;
          }
          to = at;
          byte = bytes[++at]!;
          if (to > from && bytes[from] === SPACE) kind = 3;
        } else {
          while (byte !== mark && (byte > QUOTE || byte === SPACE || byte === 33)) {
            all |= byte;
            byte = bytes[++at]!;
          }
          for (to = at; to > from && bytes[to - 1] === SPACE;) to--;
        }
        if (byte === CR && bytes[at + 1] === LF) byte = bytes[++at]!;
        if (byte !== mark && byte !== LF) return rowStart;
        at++;
        starts[fields] = from;
        ends[fields] = to;
        const found = all > 127 ? lookAt(bytes, from, to) : AS_IT_IS;
        if (found === NOT_UTF8) return rowStart;
        kinds[fields] = found === AS_IT_IS ? kind : kind | 2;
      }
      if (mark === BAR && isDrawn(bytes, rowStart, at)) return rowStart;
      this.put(bytes, fields);
      rowStart = at;
    }
    return rowStart;
  }

  private put(bytes: Uint8Array, fields: number): void {
    const { starts, ends, kinds, grid } = this;
    const { place } = grid;
    grid.column(fields - 1);
    let isFilled = false;
    for (let i = 0; i < fields; i++) {
      const cells = grid.columns[i]!;
      if (starts[i] === ends[i]) continue;
      const first = bytes[starts[i]!];
      if (kinds[i]! < 2 && first !== APOSTROPHE && first !== EQUALS)
        cells.putBytes(place, this.view, starts[i]!, ends[i]!, 0);
      else {
        const text = decoder.decode(bytes.subarray(starts[i], ends[i]));
        if (!text.trim()) continue;
        cells.put(place, this.splitter.unguarded(kinds[i]! % 2 ? composed(text.replaceAll('""', '"')) : tidy(text)));
      }
      isFilled = true;
    }
    if (isFilled) grid.endRow(this.splitter.line, fields);
    this.splitter.line++;
  }
}
