import { moveToClock } from '../engine/clock';
import type { Session } from '../engine/session';
import { restore } from '../engine/snapshot';
import { quoteName } from '../sql/quote';
import { replaceTypes } from '../sql/types';
import type { ArrowData, ReadTable } from './read-types';
import type { Reader } from './reader';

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
  if (
    wanted.every(
      (column, i) => column.name === columns[i]!.name && column.type === columns[i]!.type && !data.conversions[i],
    )
  )
    return;
  const casts = wanted.map((column, i) => {
    const value = quoteName(columns[i]!.name);
    return `${data.conversions[i]?.replace('#', () => value) ?? `CAST(${value} AS ${column.type})`} AS ${quoteName(column.name)}`;
  });
  await session.arrow(`CREATE OR REPLACE TABLE ${table} AS SELECT ${casts.join(', ')} FROM ${table}`);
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
  else await restore(session, { name, columns: data.columns }, data.chunks);
  await moveToClock(session, name, { zone: 'UTC', columns: report.zoned ?? [] });
  const loaded = await session.count(`FROM ${quoteName(name)}`);
  if (loaded !== rowCount) throw new Error(`it has ${rowCount} rows, but ${loaded} were read`);
}
