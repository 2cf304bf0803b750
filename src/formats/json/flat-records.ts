import { tagOf } from '../grid/forms';
import { LIMITS } from '../limits';
import { AS_IT_IS, lookAt } from '../text/plain-bytes';
import type { RecordTable } from './record-table';

const [LF, CR, SPACE, QUOTE, COMMA, MINUS, POINT, ZERO, NINE, COLON, BACKSLASH, OPEN, CLOSE] = [
  10, 13, 32, 34, 44, 45, 46, 48, 57, 58, 92, 123, 125,
];
const [NUMBER, BOOLEAN] = [tagOf({ kind: 'number', text: '' }), tagOf({ kind: 'boolean', text: '' })];

/** Stands for the tag of a null, which is not stored. */
const NOTHING = 0xffff;

const encoder = new TextEncoder();
const [NULL, TRUE, FALSE] = ['null', 'true', 'false'].map((word) => encoder.encode(word)) as [
  Uint8Array,
  Uint8Array,
  Uint8Array,
];

function startsWith(bytes: Uint8Array, at: number, word: Uint8Array): boolean {
  for (let i = 0; i < word.length; i++) if (bytes[at + i] !== word[i]) return false;
  return true;
}

/**
 * Puts a line of JSON straight from its bytes into a table, if it is a flat record with the table's keys in their
 * order, and its values need no decoding. Any other line is left to the JSON parser.
 */
export class FlatRecords {
  private readonly keys: Uint8Array[] = [];
  private readonly starts = new Int32Array(LIMITS.columns);
  private readonly ends = new Int32Array(LIMITS.columns);
  private readonly tags = new Uint16Array(LIMITS.columns);

  constructor(private readonly table: RecordTable) {}

  /** Gives where the next line starts, or 0 if this one was not taken. */
  read(bytes: Uint8Array, view: DataView, start: number, line: number): number {
    const { keys, starts, ends, tags } = this;
    const { fields, builder } = this.table;
    while (keys.length < fields.length) keys.push(encoder.encode(JSON.stringify(fields[keys.length]!.key)));
    let at = start;
    let count = 0;
    for (let mark = OPEN; bytes[at] === mark; mark = COMMA, count++) {
      if (bytes[++at] === SPACE) at++;
      const key = keys[count];
      if (!key || !startsWith(bytes, at, key) || bytes[(at += key.length)] !== COLON) return 0;
      if (bytes[++at] === SPACE) at++;
      at = this.value(bytes, at, count);
      if (!at) return 0;
    }
    if (!count || bytes[at] !== CLOSE || bytes[bytes[++at] === CR ? ++at : at] !== LF) return 0;
    for (let i = 0; i < count; i++) {
      if (tags[i] !== NOTHING) fields[i]!.hasScalars = true;
      if (starts[i] !== ends[i]) fields[i]!.cells.putBytes(builder.place, view, starts[i]!, ends[i]!, tags[i]!);
    }
    builder.endRow(line, 0);
    return at + 1;
  }

  /** Notes where a value's text lies, and gives where the value ends, or 0. */
  private value(bytes: Uint8Array, start: number, field: number): number {
    let at = start;
    if (bytes[at] === QUOTE) {
      let all = 0;
      for (let byte; (byte = bytes[++at]!) !== QUOTE; all |= byte) if (!(byte >= SPACE) || byte === BACKSLASH) return 0;
      if (
        bytes[start + 1] === SPACE ||
        bytes[at - 1] === SPACE ||
        (all > 127 && lookAt(bytes, start + 1, at) !== AS_IT_IS)
      )
        return 0;
      return this.note(field, start + 1, at, 0) + 1;
    }
    if (bytes[at] === MINUS) at++;
    const first = at;
    while (bytes[at]! >= ZERO && bytes[at]! <= NINE) at++;
    if (at === first) {
      if (startsWith(bytes, start, NULL)) return this.note(field, start, start, NOTHING) + NULL.length;
      const word = startsWith(bytes, start, TRUE) ? TRUE : startsWith(bytes, start, FALSE) ? FALSE : undefined;
      return word ? this.note(field, start, start + word.length, BOOLEAN) : 0;
    }
    // It must come out as JavaScript would write it: with no zeros at either end, and no exponent.
    const point = at;
    if (bytes[first] === ZERO && (point > first + 1 || first > start) && bytes[first + 1] !== POINT) return 0;
    let end = at;
    if (bytes[at] === POINT)
      for (at++; bytes[at]! >= ZERO && bytes[at]! <= NINE; at++) if (bytes[at] !== ZERO) end = at + 1;
    const isTiny = bytes[first] === ZERO && (at > point + 6 || (first > start && end === point));
    if (at === point + 1 || at - first > 15 || isTiny) return 0;
    this.note(field, start, end, NUMBER);
    return at;
  }

  private note(field: number, start: number, end: number, tag: number): number {
    this.starts[field] = start;
    this.ends[field] = end;
    this.tags[field] = tag;
    return end;
  }
}
