import type { Region } from '../layout/range';
import { checkColumns, LIMITS } from '../limits';
import type { Row } from '../table/rows';
import { withRoom } from './byte-set';
import { Cells } from './cells';

/** The most cells that room is made for in advance, in case the first rows mislead. */
const MOST_EXPECTED = 2e8;

/** What a sheet says about a row besides its cells. */
type Looks = Pick<Row, 'hints' | 'level'>;

/** The first place in rising numbers whose number is at least this. */
function placeOf(numbers: Uint32Array, least: number): number {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (numbers[middle]! < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A page's cells, a column at a time. Every format is read into one, and a `Row` is made only where a rule must look at it. */
export class Grid {
  private counted?: Uint16Array;

  constructor(
    readonly columns: Cells[],
    /** Where each row starts in its file or sheet, and how many fields it has. */
    readonly lines: Uint32Array,
    readonly lengths: Uint16Array,
    /** By line. Their columns count from the page's left edge, which is `left` columns away. */
    readonly looks = new Map<number, Looks>(),
    private readonly left = 0,
  ) {}

  get length(): number {
    return this.lines.length;
  }

  /** How many cells each row fills. */
  get filled(): Uint16Array {
    if (this.counted) return this.counted;
    const counted = (this.counted = new Uint16Array(this.length));
    for (const { codes } of this.columns)
      for (let row = 0; row < codes.length; row++) if (codes[row] !== 0) counted[row]!++;
    return counted;
  }

  /** The place of the first row that is on this line or after it. */
  placeOf(line: number): number {
    return placeOf(this.lines, line);
  }

  row(place: number): Row {
    const line = this.lines[place]!;
    const cells = Array.from({ length: this.lengths[place]! }, (_, column) => this.columns[column]?.at(place) ?? '');
    const { hints, level } = this.looks.get(line) ?? {};
    return { line, cells, hints: hints?.slice(this.left, this.left + this.columns.length), level };
  }

  /** The places of up to `most` rows that are not blank, going from `start` by `step`. */
  filledFrom(start: number, most: number, step = 1): number[] {
    const places: number[] = [];
    for (let place = start; place >= 0 && place < this.length && places.length < most; place += step)
      if (this.filled[place]) places.push(place);
    return places;
  }

  within({ top, bottom, left, right }: Region): Grid {
    const [start, end] = [this.placeOf(top), this.placeOf(bottom + 1)];
    const isNarrow = left > 0 || right < Infinity;
    if (!isNarrow && end - start === this.length) return this;
    const lengths = this.lengths.subarray(start, end);
    return new Grid(
      this.columns.slice(left, right + 1).map((cells) => cells.slice(start, end)),
      this.lines.subarray(start, end),
      isNarrow ? lengths.map((length) => Math.max(0, Math.min(length, right + 1) - left)) : lengths,
      this.looks,
      this.left + left,
    );
  }
}

/** Fills a grid from the top down. */
export class GridBuilder {
  readonly columns: Cells[] = [];
  /** The place of the row that is being filled. */
  place = 0;
  private isSized = false;
  private lines = new Uint32Array(64);
  private lengths = new Uint16Array(64);
  readonly looks = new Map<number, Looks>();

  column(index: number): Cells {
    while (this.columns.length <= index) this.columns.push(new Cells());
    return this.columns[index]!;
  }

  /** Makes room for the whole file, the first time that it is told what share of it the rows so far are. Untouched room costs nothing. */
  expect(share: number): void {
    if (this.isSized || !share || !this.place) return;
    const rows = Math.ceil((1.2 * this.place) / share);
    for (const cells of this.columns)
      if (cells.codes.length > 0 && rows * this.columns.length < MOST_EXPECTED) cells.expect(rows);
    this.isSized = true;
  }

  /** Ends the row whose cells have been put in the columns. */
  endRow(line: number, length: number): void {
    const place = this.place++;
    if (place === this.lines.length)
      [this.lines, this.lengths] = [withRoom(this.lines, place + 1, 4), withRoom(this.lengths, place + 1, 4)];
    this.lines[place] = line;
    this.lengths[place] = length;
  }

  add({ line, cells, hints, level }: Row): void {
    // Among a table's first rows, so many fields are its columns. Later, they make a row that is set aside.
    if (this.place < 2) checkColumns(cells.findLastIndex(Boolean) + 1);
    const length = Math.min(cells.length, LIMITS.columns + 1);
    for (let i = 0; i < length; i++) if (cells[i] || i < this.columns.length) this.column(i).put(this.place, cells[i]);
    if (hints || level) this.looks.set(line, { hints, level });
    this.endRow(line, length);
  }

  /** With `width`, every row has that many fields, as a sheet's and a database's do. */
  finish(width?: number): Grid {
    const lengths = this.lengths.subarray(0, this.place);
    if (width !== undefined) lengths.fill(width);
    const widest = lengths.reduce((most, length) => Math.max(most, length), width ?? 0);
    // Columns with nothing in them share their zeros.
    const blank = new Cells().slice(0, this.place);
    const columns = Array.from({ length: widest }, (_, i) =>
      this.columns[i]?.codes.length ? this.column(i).slice(0, this.place) : blank,
    );
    return new Grid(columns, this.lines.subarray(0, this.place), lengths, this.looks);
  }
}

export function gridOf(rows: Iterable<Row>, width?: number): Grid {
  const builder = new GridBuilder();
  for (const row of rows) builder.add(row);
  return builder.finish(width);
}
