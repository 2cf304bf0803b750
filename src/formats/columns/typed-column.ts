import type { Cell } from '../../sql/types';
import { viewOf } from '../bytes';
import type { ByteSet } from '../grid/byte-set';
import type { Cells } from '../grid/cells';
import { Forms } from '../grid/forms';
import { Scales } from '../grid/measures';
import type { ColumnPlan } from '../values/planning';
import { numberSpellingOf, type NumberSpelling } from './number-spellings';

/** NaN is NULL. */
export interface NumberColumn {
  values: Float64Array;
  spelling: NumberSpelling;
}

/** Each cell is the number of its text, and 0 is NULL. */
export interface TextColumn {
  codes: Uint32Array;
  forms: Forms;
}

/** A column's values, and the places of the cells that did not fit its type. */
export type TypedColumn = (NumberColumn | TextColumn) & { type: string; strays: number[] };

const [AS_EXAMPLE, STRAY, CLOCK, BY_ITSELF] = [0, 1, 2, 3];
const HASH = 35;
const encoder = new TextEncoder();

/** The microseconds since midnight in a clock's digits of one template. */

function clockReader(forms: Forms, form: number): (digits: number) => number {
  const { from, to } = forms.templates.get(form)!;
  const [, , seconds, fraction = ''] = String.fromCharCode(...forms.bytesOf(form).subarray(from, to)).split(/[:.]/);
  const [padding, unit] = [seconds ? 1 : 100, 10 ** fraction.length];
  return (digits) => {
    const whole = Math.floor(digits / unit) * padding;
    return (
      ((Math.floor(whole / 10_000) * 60 + (Math.floor(whole / 100) % 100)) * 60 + (whole % 100)) * 1e6 +
      (digits % unit) * (1e6 / unit)
    );
  };
}

/** Nothing if some value is beyond what a JavaScript number holds exactly. */
function asNumbers(
  cells: Cells,
  { convert }: ColumnPlan,
  spelling: NumberSpelling,
  strays: number[],
  room: Float64Array,
): NumberColumn | undefined {
  const { forms, codes, digits } = cells;
  const [scales, ways, counts] = [new Scales(forms.count), new Uint8Array(forms.count), cells.counts()];
  const clocks: ((digits: number) => number)[] = [];
  const holdsTimes = spelling.kind === 'date' || spelling.kind === 'timestamp';
  for (let form = 0; form < forms.count; form++) {
    if (!counts[form]) continue;
    const [text, template] = [convert(forms.valueOf(form)), forms.templates.get(form)];
    const value = typeof text === 'string' ? spelling.read(text) : NaN;
    if (typeof text === 'string' && Number.isNaN(value)) return undefined;
    scales.set(form, value, holdsTimes ? undefined : template);
    // Digits that stand for a date, such as 20240131, do not rise evenly with it.
    if (holdsTimes && template?.kind === 'number') ways[form] = BY_ITSELF;
    else if (text === undefined) ways[form] = STRAY;
    else if (template?.kind === 'clock' && text !== null) {
      [ways[form], clocks[form]] = [CLOCK, clockReader(forms, form)];
      scales.base[form] = value - clocks[form]!(template.digits);
    }
  }
  const values = scales.applyTo(cells, room);
  const known = new Map<string, string | null | undefined>();
  for (let row = 0, end = ways.some(Boolean) ? codes.length : 0; row < end; row++) {
    const way = ways[codes[row]!];
    if (way === AS_EXAMPLE) continue;
    if (way === STRAY) strays.push(row);
    else if (way === CLOCK) values[row]! += clocks[codes[row]!]!(digits[row]!);
    else {
      const key = `${codes[row]} ${digits[row]}`;
      const text = known.has(key) ? known.get(key) : convert(cells.at(row));
      if (known.size < 100_000) known.set(key, text);
      values[row] = typeof text === 'string' ? spelling.read(text) : NaN;
      if (text === undefined) strays.push(row);
      else if (text !== null && Number.isNaN(values[row])) return undefined;
    }
  }
  for (let row = 0, end = spelling.kind === 'double' ? 0 : values.length; row < end; row++)
    if (Math.abs(values[row]!) > Number.MAX_SAFE_INTEGER) return undefined;
  return { values, spelling };
}

const add = (texts: ByteSet, bytes: Uint8Array) => texts.numberOf(viewOf(bytes), 0, bytes.length, 0, true);

function asTexts(cells: Cells, { type, convert }: ColumnPlan, strays: number[]): TextColumn {
  const { forms, codes, digits } = cells;
  const { bytes, offsets, tags } = forms.texts;
  const counts = cells.counts();
  /** Whether a form's bytes are its value. A failed formula starts with #. */
  const isAsWritten = (form: number) => {
    const { currency, side } = forms.statementOf(form) ?? {};
    return (
      type === 'VARCHAR' && offsets[form + 1]! > offsets[form]! && bytes[offsets[form]!] !== HASH && !currency && !side
    );
  };
  const tag = tags[counts.findIndex((count, form) => count > 0 && form > 0)];
  const isReady = (form: number) => tags[form] === tag && isAsWritten(form) && !forms.templates.has(form);
  if (counts.every((count, form) => !count || !form || isReady(form))) return { codes, forms };

  const made = new Forms();
  const converted = (text: string | null | undefined) =>
    text === undefined ? -1 : text === null ? 0 : add(made.texts, encoder.encode(text));
  const [isTemplate, known] = [new Uint8Array(forms.count), new Int32Array(forms.count)];
  for (let form = 1; form < forms.count; form++) {
    if (forms.templates.has(form)) isTemplate[form] = isAsWritten(form) ? 1 : 2;
    else if (counts[form])
      known[form] = isAsWritten(form) ? add(made.texts, forms.bytesOf(form)) : converted(convert(forms.valueOf(form)));
  }
  const own = codes.map((form, row) => {
    const code = !isTemplate[form]
      ? known[form]!
      : isTemplate[form] === 1
        ? add(made.texts, forms.bytesWith(form, digits[row]!))
        : converted(convert(cells.at(row)));
    return code < 0 ? (strays.push(row), 0) : code;
  });
  return { codes: own, forms: made };
}

/** Converts a column to its planned type. Numbers are put in `room`, which has one for each cell. */
export function typeColumn(cells: Cells, plan: ColumnPlan, room: Float64Array): TypedColumn {
  const spelling = numberSpellingOf(plan.type);
  const strays: number[] = [];
  const numbers = spelling && asNumbers(cells, plan, spelling, strays, room);
  if (!numbers) strays.length = 0;
  return { ...(numbers ?? asTexts(cells, plan, strays)), type: plan.type, strays };
}

/** Whether DuckDB has yet to cast its text, so that it may write the values another way, or refuse them. */
export const awaitsCast = (column: TypedColumn) => 'codes' in column && column.type !== 'VARCHAR';

export function cellAt(column: TypedColumn, row: number): Cell {
  if ('codes' in column) return column.codes[row] ? column.forms.textOf(column.codes[row]) : null;
  return Number.isNaN(column.values[row]) ? null : column.spelling.write(column.values[row]!);
}
