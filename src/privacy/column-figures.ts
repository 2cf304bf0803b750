import type { Session } from '../engine/session';
import { quoteName, quoteText } from '../sql/quote';
import { kindOf, type Cell, type Column } from '../sql/types';

/** Beyond this many rows, a median is taken from evenly spaced ones. */
export const MEDIAN_ROWS = 200_000;

/** Each measure's median without its placeholders, and how many of those it has. */
export async function mediansOf(
  session: Session,
  table: string,
  rowCount: number,
  measures: { name: string; placeholders?: string[] }[],
) {
  const step = Math.ceil(rowCount / MEDIAN_ROWS);
  const lists = measures.map(({ name, placeholders = [] }) => {
    const value = `${quoteName(name)}::DOUBLE`;
    const isPlaceholder = placeholders.length
      ? `${value} IN (${placeholders.map((one) => `TRY_CAST(${quoteText(one)} AS DOUBLE)`).join(', ')})`
      : 'false';
    const spaced = step > 1 ? ` AND rowid % ${step} = 0` : '';
    return `[median(${value}) FILTER (WHERE NOT ${isPlaceholder}${spaced}), count(*) FILTER (WHERE ${isPlaceholder})]`;
  });
  const [row] = await session.rows<[number | null, number][]>(`SELECT ${lists.join(', ')} FROM ${quoteName(table)}`);
  return row!.map(([median, placeholders]) => ({
    median: median === null ? null : Number(median.toPrecision(6)),
    placeholders,
  }));
}

/** Each column's count of NULLs and, for numbers and dates, its range. */
export async function rangesOf(session: Session, table: string, columns: Column[]) {
  const lists = columns.map(({ name, type }) => {
    const ends = ['number', 'date'].includes(kindOf(type))
      ? ['min', 'max'].map((end) => `${end}(${quoteName(name)})::VARCHAR`)
      : [];
    return `[${[`(count(*) - count(${quoteName(name)}))::VARCHAR`, ...ends].join(', ')}]`;
  });
  const [row] = await session.rows<Cell[][]>(`SELECT ${lists.join(', ')} FROM ${quoteName(table)}`);
  return row!.map(([nulls, min, max]) => ({ nulls: Number(nulls), ...(min && { min, max }) }));
}

/** How many rows of each table have a partner in the other. */
export async function partnersOf(
  session: Session,
  child: string,
  columns: string[],
  parent: string,
  references: string[],
) {
  const same = columns.map((column, i) => `c.${quoteName(column)} = p.${quoteName(references[i]!)}`).join(' AND ');
  const [own, other] = [`${quoteName(child)} AS c`, `${quoteName(parent)} AS p`];
  return {
    children: await session.count(`FROM ${own} SEMI JOIN ${other} ON ${same}`),
    parents: await session.count(`FROM ${other} SEMI JOIN ${own} ON ${same}`),
  };
}
