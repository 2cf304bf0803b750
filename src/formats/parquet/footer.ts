import { parquetMetadata, type FileMetaData } from 'hyparquet';
import { bytesOf, latin } from '../bytes';
import { Unreadable } from '../read-types';

function zigzag(value: bigint): number[] {
  const bytes: number[] = [];
  let rest = value << 1n;
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return [...bytes, Number(rest)];
}

function* positions(bytes: Uint8Array, pattern: number[]): Generator<number> {
  for (let at = -1; (at = bytes.indexOf(pattern[0]!, at + 1)) >= 0;)
    if (pattern.every((byte, i) => bytes[at + i] === byte)) yield at;
}

function withTrailer(footer: Uint8Array): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(footer.length + 8);
  bytes.set(footer);
  new DataView(bytes.buffer).setUint32(footer.length, footer.length, true);
  bytes.set([80, 65, 82, 49], footer.length + 4);
  return bytes;
}

/** Some writers leave the file's row count wrong, and a reader that trusts it loses rows. The row groups are right. */
function withRowCount(footer: Uint8Array, claimed: bigint, real: bigint): Uint8Array {
  const field = (count: bigint) => [0x16, ...zigzag(count), 0x19];
  for (const at of positions(footer, field(claimed))) {
    const patched = Uint8Array.from([
      ...footer.subarray(0, at),
      ...field(real),
      ...footer.subarray(at + field(claimed).length),
    ]);
    try {
      if (parquetMetadata(withTrailer(patched).buffer).num_rows === real) return patched;
    } catch {
      // Those bytes were something else.
    }
  }
  throw new Unreadable('is a damaged Parquet file: its row counts disagree.');
}

/** Checks a Parquet file's footer, and returns the file with one that the decoder can rely on. */
export async function openFooter(file: Blob): Promise<{ file: Blob; metadata: FileMetaData; rowCount: number }> {
  const trailer = await bytesOf(file, Math.max(0, file.size - 8));
  const magic = latin(trailer.subarray(4));
  if (magic === 'PARE') throw new Unreadable('is an encrypted Parquet file. Save a copy without a password or key.');
  const start = file.size - 8 - (magic === 'PAR1' ? new DataView(trailer.buffer).getUint32(0, true) : Infinity);
  if (start < 4) throw new Unreadable('is an incomplete Parquet file: it has been cut short.');
  let footer: Uint8Array = await bytesOf(file, start, file.size - 8);
  let metadata: FileMetaData;
  try {
    metadata = parquetMetadata(withTrailer(footer).buffer);
  } catch {
    throw new Unreadable('is a damaged Parquet file: its description cannot be read.');
  }
  const rowCount = metadata.row_groups.reduce((sum, group) => sum + group.num_rows, 0n);
  if (rowCount !== metadata.num_rows) footer = withRowCount(footer, metadata.num_rows, rowCount);
  // The writer's own Arrow types (dictionaries, string views) are not ones that DuckDB takes; Parquet's are.
  for (const at of positions(footer, [12, ...new TextEncoder().encode('ARROW:schema')])) footer[at + 1] = 95;
  return { file: new Blob([file.slice(0, start), withTrailer(footer)]), metadata, rowCount: Number(rowCount) };
}
