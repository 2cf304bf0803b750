import { viewOf } from '../bytes';
import { readingOf } from '../values/census';
import { isCompactDate } from '../values/dates';
import type { Stated, Value } from '../values/value';
import { ByteSet } from './byte-set';

/** A form that stands for every cell that differs from its example only in the digits from `from` up to `to`. */
export interface Template {
  kind: 'number' | 'clock';
  from: number;
  to: number;
  /** Those digits in the example, as one number. */
  digits: number;
}

const [ZERO, NINE, COLON, POINT, SPACE, LETTER_T] = [48, 57, 58, 46, 32, 84];
const LONGEST_TEMPLATE = 40;
/** Set in the tag of a template's example, so that no cell is taken for it. */
const EXAMPLE = 0x8000;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const key = new Uint8Array(LONGEST_TEMPLATE + 2);
const keyView = viewOf(key);
const isDigit = (byte: number | undefined) => byte! >= ZERO && byte! <= NINE;

/** What a file can state about a cell apart from its text, numbered from 1. */
const statements: Omit<Stated, 'text'>[] = [];

export function tagOf(value: Value): number {
  if (typeof value === 'string') return 0;
  const { kind, currency, side, money, percent } = value;
  for (let i = 0; i < statements.length; i++) {
    const other = statements[i]!;
    if (
      other.kind === kind &&
      other.currency === currency &&
      other.side === side &&
      other.money === money &&
      other.percent === percent
    )
      return i + 1;
  }
  return statements.push({ kind, currency, side, money, percent });
}

const withTag = (text: string, tag: number): Value => (tag ? { ...statements[tag - 1]!, text } : text);

/** Whether every cell that is written like this one is a number, and differs from it only as its digits do. */
function isPlainNumber(value: Value, text: string, digits: number): boolean {
  const reading = readingOf(value);
  if (reading.kind !== 'number' || reading.number.suffix || /\de|[^\P{N}0-9]/iu.test(text)) return false;
  return [reading.number['.'], reading.number[',']].every(
    (exact) => exact === undefined || Number(exact.replace(/\D/g, '')) === digits,
  );
}

/**
 * The ways in which one column's cells are written. The rules for reading a cell run once for each form, not for each
 * cell. Form 0 is the blank; most others are one exact text; and numbers or times that are written alike share a template.
 */
export class Forms {
  readonly texts = new ByteSet();
  /** The digits of the cell that was last found, or -1 if its form is exact. */
  digits = -1;
  private readonly keys = new ByteSet();
  /** The template for each key, or 0 where such cells must stay exact. */
  private readonly byKey = [0];
  private ascii?: { count: number; text?: string };

  constructor(readonly templates = new Map<number, Template>()) {}

  get count(): number {
    return this.texts.count;
  }

  /** The form of a cell's bytes, which is added if it is new. */
  find(bytes: DataView, start: number, end: number, tag: number): number {
    // A column's cells are mostly of one sort, so the sort of the last is tried first.
    if (this.digits < 0) {
      const known = this.texts.numberOf(bytes, start, end, tag, false);
      if (known) return known;
    }
    const form = end - start > LONGEST_TEMPLATE ? 0 : this.templateOf(bytes, start, end, tag);
    if (form) return form;
    this.digits = -1;
    return this.texts.numberOf(bytes, start, end, tag, true);
  }

  /** A form's bytes, in place. */
  bytesOf(form: number): Uint8Array {
    const { bytes, offsets } = this.texts;
    return bytes.subarray(offsets[form], offsets[form + 1]);
  }

  /** A cell's bytes, which last until the next cell is looked at. */
  bytesWith(form: number, digits: number): Uint8Array {
    const [example, template] = [this.bytesOf(form), this.templates.get(form)];
    if (!template) return example;
    key.set(example);
    for (let at = template.to - 1, rest = digits; at >= template.from; at--) {
      if (!isDigit(key[at])) continue;
      key[at] = ZERO + (rest % 10);
      rest = Math.floor(rest / 10);
    }
    return key.subarray(0, example.length);
  }

  /** A form's text, or for a template its example's. */
  textOf(form: number): string {
    const { bytes, offsets, count } = this.texts;
    // Cutting one long string is several times quicker than decoding each.
    if (this.ascii?.count !== count) {
      const text =
        offsets[count]! < 2 ** 28 && (this.ascii?.count ?? 0) * 2 < count
          ? decoder.decode(bytes.subarray(0, offsets[count]))
          : undefined;
      this.ascii = { count, text: text?.length === offsets[count] ? text : undefined };
    }
    return this.ascii.text?.slice(offsets[form], offsets[form + 1]) ?? decoder.decode(this.bytesOf(form));
  }

  /** What the file states about a form's cells. */
  statementOf(form: number): Omit<Stated, 'text'> | undefined {
    return statements[(this.texts.tags[form]! & ~EXAMPLE) - 1];
  }

  /** A cell; or without its digits, the example of its form. */
  valueOf(form: number, digits?: number): Value {
    const tag = this.texts.tags[form]!;
    const text =
      tag & EXAMPLE && digits !== undefined ? decoder.decode(this.bytesWith(form, digits)) : this.textOf(form);
    return withTag(text, tag & ~EXAMPLE);
  }

  /** The key masks the digits, and adds whatever about them a rule asks: leading zeros, a likeness to a date or a code. */
  private templateOf(bytes: DataView, start: number, end: number, tag: number): number {
    const length = end - start;
    let digits = 0;
    let count = 0;
    let zeros = 0;
    for (let i = 0; i < length; i++) {
      const byte = bytes.getUint8(start + i);
      if (byte >= ZERO && byte <= NINE) {
        digits = digits * 10 + (byte - ZERO);
        count++;
        if (digits === 0) zeros++;
        key[i] = NINE;
      } else if (byte === COLON) return this.clockOf(bytes, start, end, tag, i);
      else key[i] = byte;
    }
    if (count === 0 || count > 15 || length - count > 10) return 0;
    const shown = count - zeros;
    key[length] = zeros;
    key[length + 1] =
      count <= 4
        ? Number(digits % 10 === 0) + 2 * Number(digits % 100 < 10)
        : Number(shown === 5 ? digits > 25_000 && digits < 55_000 : count === 8 && isCompactDate(digits));
    return this.formOfKey(bytes, start, end, tag, 'number', 0, length, digits);
  }

  /** A date with a time: the date stays exact, and the clock's digits are masked. */
  private clockOf(bytes: DataView, start: number, end: number, tag: number, colon: number): number {
    const length = end - start;
    for (let i = 0; i < length; i++) key[i] = bytes.getUint8(start + i);
    key[length] = key[length + 1] = 0;
    const from = isDigit(key[colon - 2]) ? colon - 2 : colon - 1;
    if (from < 7 || (key[from - 1] !== SPACE && key[from - 1] !== LETTER_T) || !isDigit(key[from])) return 0;
    const hour = from === colon - 1 ? key[from]! - ZERO : (key[from]! - ZERO) * 10 + key[from + 1]! - ZERO;
    let to = colon;
    while (
      to < colon + 6 &&
      key[to] === COLON &&
      isDigit(key[to + 1]) &&
      key[to + 1]! < ZERO + 6 &&
      isDigit(key[to + 2])
    )
      to += 3;
    if (to === colon + 6 && key[to] === POINT) for (to++; isDigit(key[to]);) to++;
    if (hour > 23 || to === colon || to > colon + 13 || key[to] === COLON || isDigit(key[to])) return 0;
    let digits = 0;
    for (let i = from; i < to; i++) {
      if (!isDigit(key[i])) continue;
      digits = digits * 10 + (key[i]! - ZERO);
      key[i] = NINE;
    }
    // With am or pm, 12 comes before 1, and 13 is no hour.
    key[length + 1] = 4 + Math.sign(hour - 12);
    return this.formOfKey(bytes, start, end, tag, 'clock', from, to, digits);
  }

  private formOfKey(
    bytes: DataView,
    start: number,
    end: number,
    tag: number,
    kind: Template['kind'],
    from: number,
    to: number,
    digits: number,
  ): number {
    const number = this.keys.numberOf(keyView, 0, end - start + 2, tag, true);
    if (number === this.byKey.length) {
      const text = decoder.decode(new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start));
      const value = withTag(text, tag);
      const fits = kind === 'number' ? isPlainNumber(value, text, digits) : readingOf(value).kind === 'date';
      this.byKey.push(fits ? this.texts.numberOf(bytes, start, end, tag | EXAMPLE, true) : 0);
      if (fits) this.templates.set(this.byKey[number]!, { kind, from, to, digits });
    }
    this.digits = digits;
    return this.byKey[number]!;
  }
}
