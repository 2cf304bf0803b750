import { bracketed, quoteName, quoteText } from '../sql/quote';
import { pageSql } from '../sql/sort-and-filter';
import { ENUM_TYPE, replaceTypes, type Column } from '../sql/types';
import { chunkRows } from './chunk-rows';
import type { Session } from './session';

interface Shape {
  name: string;
  columns: Column[];
}

/** Types that an Arrow round trip would change or reject. They travel as text and are cast back. */
const AS_TEXT = new RegExp(`U?HUGEINT|INTERVAL|UUID|BIT|BIGNUM|TIME WITH TIME ZONE|TIME_NS|${ENUM_TYPE.source}`);

function storable({ name, type }: Column): string {
  const column = quoteName(name);
  if (type !== 'INTERVAL') return `CAST(${column} AS ${replaceTypes(type, AS_TEXT, 'VARCHAR')})`;
  // DuckDB cannot read its own text for a billion hours or more.
  const part = (unit: string) => `date_part('${unit}', ${column})`;
  const microseconds = `${part('hour')} * 3600000000 + ${part('minute')} * 60000000 + ${part('microsecond')}`;
  return `(${part('year')} * 12 + ${part('month')}) || ' months ' || ${part('day')} || ' days ' || (${microseconds}) || ' microseconds'`;
}

/** A query's rows as an Arrow stream, with columns named by position. */
export async function readStream(session: Session, sql: string, columns: Column[]): Promise<Blob> {
  const casts = columns.map((column, i) => `${storable(column)} AS c${i}`);
  return new Blob([...(await session.arrow(`SELECT ${casts.join(', ')} FROM ${bracketed(sql)}`)), END_OF_STREAM]);
}

export const readChunk = (session: Session, table: Shape, offset: number) =>
  readStream(session, pageSql(table, offset, chunkRows(table)), table.columns);

export async function readChunks(session: Session, table: Shape & { rowCount: number }): Promise<Blob[]> {
  const chunks: Blob[] = [];
  for (let offset = 0; offset < table.rowCount; offset += chunkRows(table))
    chunks.push(await readChunk(session, table, offset));
  return chunks;
}

export const END_OF_STREAM = new Uint8Array([255, 255, 255, 255, 0, 0, 0, 0]);

export const createSql = ({ name, columns }: Shape) =>
  `CREATE OR REPLACE TABLE ${quoteName(name)} (${columns.map((c) => `${quoteName(c.name)} ${c.type}`).join(', ')});`;

/** What reading a column that has not been loaded fails with, before the name of its table's rows. */
export const NOT_LOADED = '_quern_not_loaded ';

/**
 * Makes a table from its chunks. The next chunk is read from storage while DuckDB takes the last. With `part`, only
 * some columns are loaded; the rest keep their places and types, but reading one is an error, never a wrong value.
 */
export async function restore(
  session: Session,
  table: Shape,
  chunks: Blob[],
  part?: { columns: number[]; dataId: string },
): Promise<void> {
  // Arrow is large, and the first screen needs none of it.
  const { streamFrom } = await import('./chunks');
  const { name, columns } = table;
  const wanted = part?.columns ?? [...columns.keys()];
  const absent = ` GENERATED ALWAYS AS (error(${quoteText(NOT_LOADED + part?.dataId)}))`;
  await session.execute(
    createSql({
      name,
      columns: columns.map((column, i) =>
        !part || wanted.includes(i) ? column : { ...column, type: column.type + absent },
      ),
    }),
  );
  // DuckDB works out generated columns to check each row that it inserts.
  if (part) await session.execute('CREATE TEMP MACRO error(message) AS NULL');
  const read = (i: number) => chunks[i] && streamFrom(chunks[i], columns.length, wanted);
  try {
    for (let i = 1, next = read(0); next; i++) {
      const stream = await next;
      (next = read(i))?.catch(() => {});
      session.giveWayIfWanted();
      await session.insertArrow(name, stream, false);
    }
  } finally {
    if (part && !session.ended) await session.execute('DROP MACRO temp.main.error');
  }
}
