import type { Table } from '../catalog/table';
import type { Session } from '../engine/session';
import {
  BINS,
  isPlaceholder,
  LONGEST_COUNTED,
  MOST_COUNTED,
  ODD_DATES,
  suspectsAmong,
} from '../formats/columns/column-figures';
import type { ColumnFigures } from '../formats/read-types';
import { quoteName, quoteText } from '../sql/quote';
import { kindOf, type Column } from '../sql/types';

const EXACT_UP_TO = 2_000_000;

async function binsOf(session: Session, table: string, number: string): Promise<number[] | undefined> {
  const finite = `SELECT ${number} AS x FROM ${table} WHERE isfinite(${number})`;
  const [low, high] = (await session.rows<[number | null, number]>(`SELECT min(x), max(x) FROM (${finite})`))[0]!;
  if (low === null || !(high > low) || !Number.isFinite(high - low)) return undefined;
  const bin = `least(${BINS - 1}, floor((x - '${low}'::DOUBLE) / '${high - low}'::DOUBLE * ${BINS}))::INTEGER`;
  const bins = Array<number>(BINS).fill(0);
  for (const [index, count] of await session.rows<[number, number]>(
    `SELECT ${bin}, count(*) FROM (${finite}) GROUP BY 1`,
  ))
    bins[Math.max(0, index)]! += count;
  return bins;
}

async function placeholdersIn(session: Session, table: string, column: string, suspects: number[]): Promise<string[]> {
  const found: string[] = [];
  const x = `${column}::DOUBLE`;
  const others = `FILTER (WHERE ${x} NOT IN (${suspects.join(', ')}))`;
  for (const suspect of suspects) {
    const [row] = await session.rows<[number, number, number]>(
      `SELECT min(abs(${x} - (${suspect}))) ${others}, (approx_quantile(${x}, 0.75) ${others} - approx_quantile(${x}, 0.25) ${others})::DOUBLE, approx_count_distinct(${x}) ${others} FROM ${table}`,
    );
    if (isPlaceholder(suspect, ...row!)) found.push(String(suspect));
  }
  return found;
}

async function dateFigures(session: Session, table: string, column: string): Promise<Partial<ColumnFigures>> {
  const odd = `FILTER (WHERE ${column} < DATE '${ODD_DATES.before}' OR ${column} > DATE '${ODD_DATES.after}' OR ${column}::DATE IN (${ODD_DATES.on.map(quoteText).join(', ')}))`;
  const [newestFirst, count, earliest] = (
    await session.rows<[boolean, number, string]>(
      `SELECT first(${column}) > last(${column}), count(*) ${odd}, (min(${column}) ${odd})::VARCHAR FROM ${table} WHERE ${column} IS NOT NULL`,
    )
  )[0]!;
  return { newestFirst, ...(count && { oddDates: [count, earliest] }) };
}

/** Asks the engine for the figures of a column that no reader gathered them for. */
export async function measureColumn(
  session: Session,
  { name: tableName, rowCount }: Table,
  column: Column,
): Promise<ColumnFigures> {
  const [table, name, kind] = [quoteName(tableName), quoteName(column.name), kindOf(column.type)];
  const approximate = rowCount > EXACT_UP_TO;
  const ranged = kind === 'number' || kind === 'date';
  const list = [
    `count(${name})`,
    approximate ? `approx_count_distinct(${name})` : `count(DISTINCT ${name})`,
    ...(ranged ? [`min(${name})::VARCHAR`, `max(${name})::VARCHAR`] : []),
  ];
  const [filled, distinct, min, max] = (
    await session.rows<[number, number, string?, string?]>(`SELECT ${list.join(', ')} FROM ${table}`)
  )[0]!;
  const figures: ColumnFigures = {
    filled,
    distinct: Math.min(distinct, filled),
    ...(approximate && { approximate }),
    counts: [],
  };
  if (filled === 0) return figures;
  if (ranged)
    Object.assign(figures, {
      min,
      max,
      bins: await binsOf(session, table, kind === 'date' ? `system.main.epoch(${name})` : `${name}::DOUBLE`),
    });
  if (kind === 'date') Object.assign(figures, await dateFigures(session, table, name));
  if (kind === 'number') figures.placeholders = await placeholdersIn(session, table, name, suspectsAmong(min, max));
  if (kind === 'number' && Number(min) < 0) figures.negatives = await session.count(`FROM ${table} WHERE ${name} < 0`);
  if (kind === 'other' || (kind !== 'text' && distinct > MOST_COUNTED.othersUpTo)) return figures;

  // Counting every value of a huge column of ids could fill the memory, so its first rows stand for it.
  const rows = distinct > 500_000 ? `(FROM ${table} LIMIT 200000)` : table;
  figures.counts = await session.rows<[string, number]>(
    `SELECT left(${name}::VARCHAR, ${LONGEST_COUNTED}), ${rows === table ? 'count(*)' : '1'} FROM ${rows} WHERE ${name} IS NOT NULL GROUP BY ${name} ORDER BY count(*) DESC, ${name} LIMIT ${kind === 'text' ? MOST_COUNTED.texts : MOST_COUNTED.others}`,
  );
  return figures;
}
