import {
  Bool,
  DateDay,
  Decimal,
  Dictionary,
  Float64,
  Int16,
  Int32,
  Int64,
  makeData,
  makeVector,
  TimestampMicrosecond,
  Uint16,
  Uint8,
  Utf8,
  type Data,
  type Vector,
} from 'apache-arrow';
import type { NumberColumn, TextColumn, TypedColumn } from './typed-column';

/** Arrow's list of which values are there. It has none where all are. */
function presence(values: Float64Array | Uint32Array, isText: boolean) {
  const nullBitmap = new Uint8Array((values.length + 7) >> 3).fill(255);
  let nullCount = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!;
    if (isText ? value !== 0 : value === value) continue;
    nullBitmap[i >> 3]! &= ~(1 << (i & 7));
    nullCount++;
  }
  return { length: values.length, nullCount, ...(nullCount > 0 && { nullBitmap }) };
}

/** Whole numbers in two's complement, each in this many 32-bit words. */
function wide(values: Float64Array, words: number): Int32Array {
  const data = new Int32Array(values.length * words);
  for (let i = 0, at = 0; i < values.length; i++, at += words) {
    const value = values[i]!;
    data[at] = value;
    if (value >= 0 && value < 2 ** 32) continue;
    data[at + 1] = Math.floor(value / 2 ** 32);
    if (value < 0) data.fill(-1, at + 2, at + words);
  }
  return data;
}

function divided(values: Float64Array, unit: number): Float64Array {
  const data = new Float64Array(values.length);
  for (let i = 0; i < data.length; i++) data[i] = values[i]! / unit;
  return data;
}

function numberData(
  { values: all, spelling: { kind, scale } }: NumberColumn,
  type: string,
  start: number,
  end: number,
): Data {
  const values = all.subarray(start, end);
  const rows = presence(values, false);
  let largest = 0;
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]!) > largest) largest = Math.abs(values[i]!);
  const longs = () => new BigInt64Array(wide(values, 2).buffer);
  switch (kind) {
    case 'double':
      return makeData({ ...rows, type: new Float64(), data: values.slice() });
    case 'date':
      return makeData({ ...rows, type: new DateDay(), data: new Int32Array(values) });
    case 'timestamp':
      return makeData({ ...rows, type: new TimestampMicrosecond(), data: longs() });
    case 'decimal':
      // Up to 14 digits, DuckDB's cast of the nearest double gives the decimal back exactly, and a double is half the size.
      if (largest < 1e14 && scale < 15)
        return makeData({ ...rows, type: new Float64(), data: divided(values, 10 ** scale) });
      return makeData({
        ...rows,
        type: new Decimal(scale, Number(/\d+/.exec(type)), 128),
        data: new Uint32Array(wide(values, 4).buffer),
      });
    case 'boolean': {
      const data = new Uint8Array((values.length + 7) >> 3);
      values.forEach((value, i) => value && (data[i >> 3]! |= 1 << (i & 7)));
      return makeData({ ...rows, type: new Bool(), data });
    }
    case 'integer':
      if (largest < 2 ** 15) return makeData({ ...rows, type: new Int16(), data: new Int16Array(values) });
      return largest < 2 ** 31
        ? makeData({ ...rows, type: new Int32(), data: new Int32Array(values) })
        : makeData({ ...rows, type: new Int64(), data: longs() });
  }
}

/** Texts that repeat are written once, with a small number for each cell. */
function textData({ codes: all, forms }: TextColumn, id: number, start: number, end: number): Data {
  const { bytes, offsets, count } = forms.texts;
  const codes = all.subarray(start, end);
  const rows = presence(codes, true);
  let size = 0;
  for (let i = 0; i < codes.length; i++) size += offsets[codes[i]! + 1]! - offsets[codes[i]!]!;
  if (count <= 65_536 && codes.length > 10_000 && (offsets[count]! + count * 4) * 1.5 < size + codes.length * 4) {
    const texts = {
      type: new Utf8(),
      length: count,
      valueOffsets: offsets.subarray(0, count + 1),
      data: bytes.subarray(0, offsets[count]),
    };
    const [indices, data] =
      count <= 256 ? [new Uint8(), new Uint8Array(codes)] : [new Uint16(), new Uint16Array(codes)];
    return makeData({
      ...rows,
      type: new Dictionary(new Utf8(), indices, id),
      data,
      dictionary: makeVector(makeData(texts)),
    });
  }
  const [data, valueOffsets] = [new Uint8Array(size), new Int32Array(codes.length + 1)];
  for (let i = 0, at = 0; i < codes.length; valueOffsets[++i] = at)
    for (let from = offsets[codes[i]!]!, to = offsets[codes[i]! + 1]!; from < to;) data[at++] = bytes[from++]!;
  return makeData({ ...rows, type: new Utf8(), valueOffsets, data });
}

/** Some rows of the column at this index, as Arrow, in the narrowest type that DuckDB casts to its own. */
export const vectorOf = (column: TypedColumn, index: number, start: number, end: number): Vector =>
  makeVector('codes' in column ? textData(column, index, start, end) : numberData(column, column.type, start, end));
