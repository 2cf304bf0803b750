import { moveToClock } from '../engine/clock';
import type { Session } from '../engine/session';
import { createSql } from '../engine/snapshot';
import { quoteName, quoteText } from '../sql/quote';
import { replaceTypes } from '../sql/types';
import type { ArrowData, CsvData, ReadTable } from './read-types';
import type { Reader } from './reader';
import { NULL_FIELD } from './table/rewrite';
import { piecesOf } from './text/pieces';

/** The threaded engine holds a file in memory while it reads it, so a large one goes in pieces. */
const PIECE_BYTES = 128_000_000;

export async function loadCsv(session: Session, name: string, data: CsvData): Promise<void> {
  const longest = Math.max(2_000_000, data.longestLine + 1024);
  const options = [
    `columns = {${data.columns.map(({ name, type }) => `${quoteText(name)}: ${quoteText(type)}`).join(', ')}}`,
    `auto_detect = false,  delim = ${quoteText(data.separator)}, quote = '"', escape = '"'`,
    // With threads, a buffer six times this size halves the peak memory of a large load, but takes a third longer.
    `max_line_size = ${longest}, buffer_size = ${longest * 4}`,
    ...(data.rewritten ? [`nullstr = ${quoteText(NULL_FIELD)}, allow_quoted_nulls = false, new_line = '\\n'`] : []),
  ];
  let first = true;
  for await (const piece of piecesOf(data.file, PIECE_BYTES)) {
    const into = first ? `CREATE OR REPLACE TABLE ${quoteName(name)} AS` : `INSERT INTO ${quoteName(name)}`;
    const all = [`header = ${first && data.header}`, ...options].join(', ');
    await session.withFile(piece, (path) => session.arrow(`${into} FROM read_csv(${quoteText(path)}, ${all})`));
    first = false;
  }
}

async function loadArrow(
  session: Session,
  name: string,
  data: ArrowData,
  reader: Reader,
  progress?: (fraction: number) => void,
): Promise<void> {
  const table = quoteName(name);
  await session.execute(`DROP TABLE IF EXISTS ${table}`);
  let next = reader.chunk(data.handle, 0);
  for (let i = 0; i < data.chunks; i++) {
    const stream = await next;
    // The reader decodes the next chunk while DuckDB takes this one.
    if (i + 1 < data.chunks) (next = reader.chunk(data.handle, i + 1)).catch(() => {});
    await session.insertArrow(name, stream, i === 0);
    progress?.((i + 1) / data.chunks);
  }
  const columns = await session.describe(`FROM ${table}`);
  const wanted = columns.map(({ type }, i) => ({
    name: data.names[i]!,
    type: data.uuids.includes(data.names[i]!) ? 'UUID' : replaceTypes(type, /TIMESTAMP WITH TIME ZONE/, 'TIMESTAMP'),
  }));
  if (wanted.every((column, i) => column.name === columns[i]!.name && column.type === columns[i]!.type)) return;
  const casts = wanted.map(
    (column, i) => `CAST(${quoteName(columns[i]!.name)} AS ${column.type}) AS ${quoteName(column.name)}`,
  );
  await session.arrow(`CREATE OR REPLACE TABLE ${table} AS SELECT ${casts.join(', ')} FROM ${table}`);
}

export async function checkLoaded(session: Session, name: string, rowCount: number): Promise<void> {
  const loaded = await session.count(`FROM ${quoteName(name)}`);
  if (loaded !== rowCount) throw new Error(`it has ${rowCount} rows, but ${loaded} were read`);
}

/** Puts a table that was read into the engine, and fails unless every row arrived. */
export async function loadTable(
  session: Session,
  name: string,
  { data, rowCount, report }: ReadTable,
  reader: Reader,
  progress?: (fraction: number) => void,
): Promise<void> {
  if (data.kind === 'arrow') await loadArrow(session, name, data, reader, progress);
  else if (rowCount === 0) await session.execute(createSql({ name, columns: data.columns }));
  else await loadCsv(session, name, data);
  await moveToClock(session, name, { zone: 'UTC', columns: report.zoned ?? [] });
  await checkLoaded(session, name, rowCount);
}
