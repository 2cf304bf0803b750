import type { Census } from '../values/census';
import type { Value } from '../values/value';
import type { Cells } from './cells';
import type { Template } from './forms';

/** Counts a column's cells, less those at some places, by reading each form once. */
export function takeCensus(census: Census, cells: Cells, skipped: Iterable<number> = []): void {
  const counts = cells.counts();
  for (const place of skipped) counts[cells.codes[place]!]!--;
  for (let form = 0; form < counts.length && !census.isPlainlyText; form++)
    if (counts[form]) census.add(cells.forms.valueOf(form), counts[form]);
}

/** A form's value as a number: `base`, plus the cell's digits times `up` and divided by `down`. */
export class Scales {
  readonly base: Float64Array;
  readonly up: Float64Array;
  readonly down: Float64Array;

  constructor(forms: number) {
    [this.base, this.up, this.down] = [
      new Float64Array(forms),
      new Float64Array(forms),
      new Float64Array(forms).fill(1),
    ];
  }

  /** Notes the value of a form's example. That of a template is its digits times a power of ten, which dividing keeps exact. */
  set(form: number, value: number, template?: Template): void {
    if (template?.kind !== 'number' || !value) return void (this.base[form] = value);
    const power = Math.round(Math.log10(Math.abs(value) / template.digits));
    this.up[form] = Math.sign(value) * Number(`1e${Math.max(0, power)}`);
    this.down[form] = Number(`1e${Math.max(0, -power)}`);
  }

  applyTo({ codes, digits }: Cells, values: Float64Array = new Float64Array(codes.length)): Float64Array {
    const { base, up, down } = this;
    for (let row = 0; row < codes.length; row++) {
      const form = codes[row]!;
      values[row] = up[form] === 0 ? base[form]! : (digits[row]! * up[form]!) / down[form]!;
    }
    return values;
  }
}

/** A number for each cell, from the number for each form's example. */
export function numbersOf(cells: Cells, numberOf: (value: Value) => number): Float64Array {
  const { forms } = cells;
  const scales = new Scales(forms.count);
  cells
    .counts()
    .forEach((count, form) => count && scales.set(form, numberOf(forms.valueOf(form)), forms.templates.get(form)));
  return scales.applyTo(cells);
}
