import init, { ParquetFile } from 'parquet-wasm/esm';
import wasmUrl from 'parquet-wasm/esm/parquet_wasm_bg.wasm?url';
import { parquetSchema, type SchemaTree } from 'hyparquet';
import { isUtc, localZone } from '../../engine/time-zones';
import { messageOf } from '../../text/errors';
import { listed, quoted } from '../../text/wording';
import { completeNames } from '../layout/column-names';
import { checkColumns, LIMITS } from '../limits';
import type { ReadContext } from '../read-context';
import { newReport, Unreadable, type ReadTable } from '../read-types';
import { countedTimes } from './counted-times';
import { openFooter } from './footer';
import type { Repairs } from './repair';

/** Small row groups are decoded together, up to about this many rows. */
const CHUNK_ROWS = 100_000;

const decoders: ((chunk: number) => Promise<Uint8Array>)[] = [];
let started: Promise<unknown> | undefined;

const depthOf = (node: SchemaTree): number => 1 + Math.max(0, ...node.children.map(depthOf));
const isZoned = ({ element: { logical_type: type, converted_type: converted }, children }: SchemaTree): boolean =>
  (type ? type.type === 'TIMESTAMP' && type.isAdjustedToUTC : Boolean(converted?.startsWith('TIMESTAMP'))) ||
  children.some(isZoned);

/** Opens a Parquet file. Its rows are decoded later, a chunk at a time, by `parquetChunk`. */
export async function readParquet(original: Blob, title: string, context: ReadContext): Promise<ReadTable> {
  started ??= context.download(wasmUrl).then((bytes) => init({ module_or_path: bytes }));
  const { file, metadata, rowCount } = await openFooter(original);
  await started;
  const schema = parquetSchema(metadata);
  checkColumns(schema.children.length);
  if (!schema.children.length) throw new Unreadable('is empty: it has no columns.');
  if (depthOf(schema) > LIMITS.nesting * 2)
    throw new Unreadable(`is nested more deeply than the limit of ${LIMITS.nesting} levels.`);
  const tooWide = metadata.schema.find((element) => (element.precision ?? 0) > 38);
  if (tooWide)
    throw new Unreadable(
      `has a column, ${quoted(tooWide.name)}, with more than the 38 digits that a decimal can hold.`,
    );

  const names = completeNames(schema.children.map(({ element }) => element.name.trim()));
  const where = (test: (node: SchemaTree) => boolean) =>
    schema.children.filter(test).map(({ element }) => element.name);
  const repairs: Repairs = {
    halves: where(({ element }) => element.logical_type?.type === 'FLOAT16'),
    wideTimes: where(({ element }) => element.type === 'INT96' && element.repetition_type !== 'REPEATED'),
  };
  const chunks = [{ rowGroups: [] as number[], rowStart: 0, rows: 0 }];
  metadata.row_groups.forEach((group, i) => {
    const last = chunks.at(-1)!;
    if (last.rows >= CHUNK_ROWS) chunks.push({ rowGroups: [], rowStart: last.rowStart + last.rows, rows: 0 });
    chunks.at(-1)!.rowGroups.push(i);
    chunks.at(-1)!.rows += Number(group.num_rows);
  });

  const damaged = (error: unknown) =>
    Promise.reject(new Unreadable(`is a damaged or unsupported Parquet file (${messageOf(error)}).`));
  const decoder = await ParquetFile.fromFile(file).catch(damaged);
  const handle = decoders.push(async (index) => {
    const { rowGroups, rowStart, rows } = chunks[index]!;
    const repairing = repairs.halves.length + repairs.wideTimes.length > 0;
    const stream = await decoder
      .read({ rowGroups, batchSize: repairing ? Math.max(rows, 1) : 32_768 })
      .then((table) => table.intoIPCStream())
      .catch(damaged);
    return repairing ? (await import('./repair')).repair(stream, repairs, { file, metadata, rowStart }) : stream;
  });

  const report = newReport('Parquet');
  const zoned = names.filter((_, i) => isZoned(schema.children[i]!));
  const nested = zoned.filter((name) => schema.children[names.indexOf(name)]!.children.length);
  report.zoned = zoned.filter((name) => !nested.includes(name));
  if (report.zoned.length)
    report.notices.push({
      text: `Times in ${listed(report.zoned.map(quoted))} were converted to your time zone, ${localZone()}.`,
    });
  if (nested.length)
    report.notices.push({ text: `Times inside ${listed(nested.map(quoted))} are in UTC.`, look: !isUtc(localZone()) });
  const uuids = names.filter((_, i) => schema.children[i]!.element.logical_type?.type === 'UUID');
  const times = countedTimes(metadata);
  const conversions = schema.children.map(({ element }) =>
    element.type === 'INT64' ? times.get(element.name) : undefined,
  );
  return {
    part: '',
    title,
    rowCount,
    sample: [],
    report,
    data: { kind: 'arrow', handle: handle - 1, chunks: chunks.length, names, uuids, conversions },
  };
}

export const parquetChunk = (handle: number, index: number) => decoders[handle]!(index);
