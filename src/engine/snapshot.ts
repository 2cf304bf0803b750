import { bracketed, quoteName } from '../sql/quote';
import { ENUM_TYPE, replaceTypes, type Column } from '../sql/types';
import { pageSql } from '../sql/sort-and-filter';
import type { Session } from './session';

interface Shape {
  name: string;
  columns: Column[];
}

/** Types that an Arrow round trip would change or reject. They travel as text and are cast back. */
const AS_TEXT = new RegExp(`U?HUGEINT|INTERVAL|UUID|BIT|BIGNUM|TIME WITH TIME ZONE|TIME_NS|${ENUM_TYPE.source}`);

/** Rows in one stored chunk: about a million cells, so that no step holds the engine for long. */
export const chunkRows = ({ columns }: Shape) => Math.max(2048, Math.floor(1_228_800 / columns.length));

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

export const END_OF_STREAM = new Uint8Array([255, 255, 255, 255, 0, 0, 0, 0]);

export const createSql = ({ name, columns }: Shape) =>
  `CREATE OR REPLACE TABLE ${quoteName(name)} (${columns.map((c) => `${quoteName(c.name)} ${c.type}`).join(', ')});`;

/**
 * With threads, DuckDB makes a row group of each small batch in a stream and then merges them, which takes three
 * times as long as appending. This shadows its Arrow scan with one that has a second, empty source, and so is appended.
 */
const APPENDING_SCAN = `CREATE OR REPLACE MACRO arrow_scan(stream, produce, layout) AS TABLE
  FROM system.main.arrow_scan(stream, produce, layout) UNION ALL BY NAME SELECT NULL AS c0 FROM range(0);`;

/** Makes a table from its chunks. The next chunk is read from storage while DuckDB takes the last. */
export async function restore(session: Session, table: Shape, chunks: Blob[]): Promise<void> {
  await session.execute(createSql(table) + APPENDING_SCAN);
  try {
    let next = chunks[0]?.arrayBuffer();
    for (let i = 1; next; i++) {
      const bytes = new Uint8Array(await next);
      next = chunks[i]?.arrayBuffer();
      await session.insertArrow(table.name, bytes, false);
    }
  } finally {
    if (!session.ended) await session.execute('DROP MACRO TABLE arrow_scan');
  }
}
