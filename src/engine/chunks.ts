import { Table, tableFromIPC, tableToIPC, type Vector } from 'apache-arrow';

/** Starts a chunk that is kept a column at a time. An Arrow stream starts with four bytes of 255. */
const BY_COLUMN = 0x4c4f4351;
/** For more columns than this, one read of the whole chunk is quicker than a read of each. */
const MOST_READS = 12;

const streamOf = (vectors: Record<string, Vector>) =>
  tableToIPC(new Table(vectors), 'stream') as Uint8Array<ArrayBuffer>;

/**
 * Some rows as they are stored: an Arrow stream whose columns are named by position. With `byColumn` it is a stream
 * for each column, after a mark and the offset at which each ends, so that one can be read without the rest.
 */
export class ChunkWriter {
  private readonly vectors: Record<string, Vector> = {};
  private readonly streams: Uint8Array<ArrayBuffer>[] = [];
  private width = 0;

  constructor(private readonly byColumn: boolean) {}

  add(vector: Vector): void {
    const name = `c${this.width++}`;
    if (this.byColumn) this.streams.push(streamOf({ [name]: vector }));
    else this.vectors[name] = vector;
  }

  finish(): Blob {
    if (!this.byColumn) return new Blob([streamOf(this.vectors)]);
    let end = headBytes(this.width);
    const head = new Uint32Array(end / 4);
    head.set([BY_COLUMN, ...this.streams.map(({ length }) => (end += length))]);
    return new Blob([head, ...this.streams.splice(0)]);
  }
}

/** Arrow's buffers must start at a multiple of 8. */
const headBytes = (columns: number) => Math.ceil((columns + 1) / 2) * 8;

/** An Arrow stream with just the wanted columns of a chunk that has `width` of them. */
export async function streamFrom(chunk: Blob, width: number, wanted: number[]): Promise<Uint8Array> {
  const start = headBytes(width);
  const head = await chunk.slice(0, start).arrayBuffer();
  if (new DataView(head).getUint32(0, true) !== BY_COLUMN) {
    const stream = new Uint8Array(await chunk.arrayBuffer());
    // DuckDB cannot be left to pick: asked for some of a stream's columns, it takes the first ones.
    return wanted.length === width ? stream : tableToIPC(tableFromIPC(stream).selectAt(wanted), 'stream');
  }
  const offsets = new Uint32Array(head).with(0, start);
  const whole = wanted.length > MOST_READS ? await chunk.arrayBuffer() : undefined;
  const streams = await Promise.all(
    wanted.map(async (i) =>
      whole
        ? new Uint8Array(whole, offsets[i], offsets[i + 1]! - offsets[i]!)
        : new Uint8Array(await chunk.slice(offsets[i], offsets[i + 1]).arrayBuffer()),
    ),
  );
  return streams.length === 1
    ? streams[0]!
    : streamOf(Object.fromEntries(streams.map((stream, i) => [`c${wanted[i]}`, tableFromIPC(stream).getChildAt(0)!])));
}
