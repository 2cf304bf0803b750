import type { Database } from 'sql.js';
import { quoteName } from '../../sql/quote';
import { select } from './select';

/** The ways in which SQLite's users keep a time as a number, each with the range that shows it: about 1998 to 2100, or any Julian day. */
const WAYS = [
  { name: 'seconds since 1970', from: 9e8, to: 4.1e9, time: (value: string) => `${value}, 'unixepoch'` },
  {
    name: 'milliseconds since 1970',
    from: 9e11,
    to: 4.1e12,
    time: (value: string) => `${value} / 1000.0, 'unixepoch'`,
  },
  { name: 'Julian days', from: 2.3e6, to: 2.6e6, time: (value: string) => value },
];

/** For a column that is declared to hold times and holds numbers: how they count, and the SQL that spells them in UTC. */
export function storedTimes(db: Database, table: string, column: string): { name: string; sql: string } | undefined {
  const value = quoteName(column);
  const isNumber = `typeof(${value}) IN ('integer', 'real') AND ${value} <> 0`;
  const [[low, high] = []] = select<[number | null, number | null]>(
    db,
    `SELECT min(${value} + 0), max(${value} + 0) FROM ${quoteName(table)} WHERE ${isNumber}`,
  );
  const way = WAYS.find(({ from, to }) => (low ?? 0) >= from && (high ?? Infinity) <= to);
  return (
    way && {
      name: way.name,
      sql: `CASE WHEN ${isNumber} THEN strftime('%Y-%m-%dT%H:%M:%fZ', ${way.time(value)}) ELSE ${value} END`,
    }
  );
}
