import {
  Float32,
  makeData,
  makeVector,
  Table,
  tableFromIPC,
  tableToIPC,
  TimestampMicrosecond,
  type Vector,
} from 'apache-arrow';
import { parquetReadObjects, type FileMetaData } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';

function validity(values: unknown[]) {
  const nullBitmap = new Uint8Array((values.length + 7) >> 3);
  values.forEach((value, i) => value !== null && value !== undefined && (nullBitmap[i >> 3]! |= 1 << (i & 7)));
  return { length: values.length, nullBitmap };
}

export interface Repairs {
  /** Half-precision columns, which DuckDB cannot take. */
  halves: string[];
  /** Spark's INT96 timestamps. As nanoseconds they wrap round after 2262, and 9999-12-31 is a common value. */
  wideTimes: string[];
}

/** Replaces the columns of one decoded chunk that would otherwise be refused or wrong. */
export async function repair(
  stream: Uint8Array,
  { halves, wideTimes }: Repairs,
  source: { file: Blob; metadata: FileMetaData; rowStart: number },
): Promise<Uint8Array> {
  const table = tableFromIPC(stream);
  if (table.numRows === 0 && !halves.length) return stream;
  const columns = new Map<string, Vector>(table.schema.fields.map((field, i) => [field.name, table.getChildAt(i)!]));
  for (const name of halves) {
    const values = [...columns.get(name)!] as (number | null)[];
    columns.set(
      name,
      makeVector(
        makeData({ type: new Float32(), ...validity(values), data: Float32Array.from(values, (value) => value ?? 0) }),
      ),
    );
  }
  if (wideTimes.length) {
    const { file, metadata, rowStart } = source;
    const rows = await parquetReadObjects({
      file: { byteLength: file.size, slice: (start, end) => file.slice(start, end).arrayBuffer() },
      metadata,
      compressors,
      columns: wideTimes,
      rowStart,
      rowEnd: rowStart + table.numRows,
      parsers: { timestampFromNanoseconds: (nanoseconds: bigint) => nanoseconds / 1000n },
    });
    for (const name of wideTimes) {
      const values = rows.map((row) => row[name] as bigint | null);
      const data = BigInt64Array.from(values, (value) => value ?? 0n);
      columns.set(name, makeVector(makeData({ type: new TimestampMicrosecond(), ...validity(values), data })));
    }
  }
  // An object would move names that look like numbers to the front, so the columns go by position.
  return tableToIPC(
    new Table(Object.fromEntries([...columns.values()].map((column, i) => [`c${i}`, column]))),
    'stream',
  );
}
