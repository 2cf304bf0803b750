import { viewOf } from '../bytes';
import { textOf, type Value } from '../values/value';
import { withRoom } from './byte-set';
import { Forms, tagOf } from './forms';

const encoder = new TextEncoder();
let scratch = new Uint8Array(1024);
let scratchView = viewOf(scratch);

/** The numbers at some places, which must be in order. A run of places shares their memory. */
export function taken<T extends Uint32Array | Float64Array>(numbers: T, places: Uint32Array): T {
  const [first = 0, { length }] = [places[0], places];
  if (!length || places[length - 1]! - first === length - 1) return numbers.subarray(first, first + length) as T;
  const some = numbers.slice(0, length) as T;
  for (let i = 0; i < length; i++) some[i] = numbers[places[i]!]!;
  return some;
}

/** One column of a page: each cell's form and, under a template, its digits. Any cell can be had back exactly. */
export class Cells {
  constructor(
    readonly forms = new Forms(),
    public codes = new Uint32Array(0),
    public digits = new Float64Array(0),
  ) {}

  putBytes(row: number, bytes: DataView, start: number, end: number, tag: number): void {
    const { forms } = this;
    if (row >= this.codes.length) this.codes = withRoom(this.codes, row + 16, 4);
    this.codes[row] = forms.find(bytes, start, end, tag);
    if (forms.digits < 0) return;
    if (row >= this.digits.length) this.digits = withRoom(this.digits, this.codes.length, 1);
    this.digits[row] = forms.digits;
  }

  putText(row: number, text: string, tag: number): void {
    let { length } = text;
    if (length * 3 > scratch.length) scratchView = viewOf((scratch = new Uint8Array(length * 3)));
    let all = length > 48 ? 128 : 0;
    for (let i = 0; i < length && all < 128; i++) all |= scratch[i] = text.charCodeAt(i);
    if (all >= 128) length = encoder.encodeInto(text, scratch).written;
    this.putBytes(row, scratchView, 0, length, tag);
  }

  put(row: number, value: Value | undefined): void {
    if (value) this.putText(row, textOf(value), tagOf(value));
    else if (row < this.codes.length) this.codes[row] = 0;
  }

  /** Makes room for this many rows. */
  expect(rows: number): void {
    this.codes = withRoom(this.codes, rows, 1);
    if (this.digits.length) this.digits = withRoom(this.digits, rows, 1);
  }

  at(row: number): Value {
    const form = this.codes[row];
    return form ? this.forms.valueOf(form, this.digits[row]) : '';
  }

  /** The rows from `start` up to `end`, sharing these ones' memory. */
  slice(start: number, end: number): Cells {
    const digits = this.digits.length ? withRoom(this.digits, end, 1).subarray(start, end) : this.digits;
    return new Cells(this.forms, withRoom(this.codes, end, 1).subarray(start, end), digits);
  }

  /** These rows, which must be in order. */
  take(rows: Uint32Array): Cells {
    return new Cells(this.forms, taken(this.codes, rows), this.digits.length ? taken(this.digits, rows) : this.digits);
  }

  /** How many cells have each form. */
  counts(): Uint32Array {
    const [counts, { codes }] = [new Uint32Array(this.forms.count), this];
    for (let row = 0; row < codes.length; row++) counts[codes[row]!]!++;
    return counts;
  }
}
