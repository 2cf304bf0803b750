import { textOf, type Value } from '../values/value';
import { withRoom } from './byte-set';
import { Forms, tagOf } from './forms';

const encoder = new TextEncoder();
let scratch = new Uint8Array(1024);

/** One column of a page: each cell's form and, under a template, its digits. Any cell can be had back exactly. */
export class Cells {
  constructor(
    readonly forms = new Forms(),
    public codes = new Uint32Array(0),
    public digits = new Float64Array(0),
  ) {}

  putBytes(row: number, bytes: Uint8Array, start: number, end: number, tag: number): void {
    const { forms } = this;
    if (row >= this.codes.length) this.codes = withRoom(this.codes, row + 16);
    this.codes[row] = forms.find(bytes, start, end, tag);
    if (forms.digits < 0) return;
    if (row >= this.digits.length) this.digits = withRoom(this.digits, this.codes.length);
    this.digits[row] = forms.digits;
  }

  putText(row: number, text: string, tag: number): void {
    let { length } = text;
    if (length * 3 > scratch.length) scratch = new Uint8Array(length * 3);
    let all = length > 48 ? 128 : 0;
    for (let i = 0; i < length && all < 128; i++) all |= scratch[i] = text.charCodeAt(i);
    if (all >= 128) length = encoder.encodeInto(text, scratch).written;
    this.putBytes(row, scratch, 0, length, tag);
  }

  put(row: number, value: Value | undefined): void {
    if (value) this.putText(row, textOf(value), tagOf(value));
    else if (row < this.codes.length) this.codes[row] = 0;
  }

  at(row: number): Value {
    const form = this.codes[row];
    return form ? this.forms.valueOf(form, this.digits[row]) : '';
  }

  /** The rows from `start` up to `end`, sharing these ones' memory. */
  slice(start: number, end: number): Cells {
    const digits = this.digits.length ? withRoom(this.digits, end).subarray(start, end) : this.digits;
    return new Cells(this.forms, withRoom(this.codes, end).subarray(start, end), digits);
  }

  /** These rows, which must be in order. */
  take(rows: Uint32Array): Cells {
    const [first = 0, { length }] = [rows[0], rows];
    if (!length || rows[length - 1]! - first === length - 1) return this.slice(first, first + length);
    const [codes, digits] = [new Uint32Array(length), new Float64Array(this.digits.length && length)];
    for (let i = 0; i < length; i++) codes[i] = this.codes[rows[i]!]!;
    for (let i = 0; i < digits.length; i++) digits[i] = this.digits[rows[i]!]!;
    return new Cells(this.forms, codes, digits);
  }

  /** How many cells have each form. */
  counts(): Uint32Array {
    const [counts, { codes }] = [new Uint32Array(this.forms.count), this];
    for (let row = 0; row < codes.length; row++) counts[codes[row]!]!++;
    return counts;
  }
}
