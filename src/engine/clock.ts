import { quoteName } from '../sql/quote';
import type { Session } from './session';
import { isUtc, localZone, offsetSql } from './time-zones';

/** Columns that hold moments in time, and the zone on whose clock they are written. */
export interface ZonedTimes {
  zone: string;
  columns: string[];
}

const fromUtc = (zone: string, time: string) => `(${time} + to_milliseconds(${offsetSql(zone, time, 'utc')}))`;
const toUtc = (zone: string, time: string) => `(${time} - to_milliseconds(${offsetSql(zone, time, 'local')}))`;

function nowMacros(): string[] {
  const now = `(system.main.now()::TIMESTAMP + to_minutes(${-new Date().getTimezoneOffset()}))`;
  return [
    ...['now', 'get_current_timestamp', 'transaction_timestamp', 'current_localtimestamp'].map(
      (name) => `${name}() AS ${now}`,
    ),
    ...['"current_date"', 'today'].map((name) => `${name}() AS ${now}::DATE`),
    ...['get_current_time', 'current_localtime'].map((name) => `${name}() AS ${now}::TIME`),
  ];
}

/** Whatever crosses between the clock and the count of seconds since 1970. */
function epochMacros(zone: string): string[] {
  const onClock = "typeof(t) IN ('DATE', 'TIMESTAMP', 'TIMESTAMP_S', 'TIMESTAMP_MS', 'TIMESTAMP_NS')";
  const offset = `CASE WHEN ${onClock} THEN ${offsetSql(zone, 'TRY_CAST(t AS TIMESTAMP)', 'local')} ELSE 0 END`;
  const count = (name: string, scale: string) => `(t) AS system.main.${name}(t) - _quern_offset(t) ${scale}`;
  const time = (name: string) => `(n BIGINT) AS _quern_local(system.main.${name}(n))`;
  const parts = '(y, mo, d, h, mi, s)';
  return [
    `_quern_offset(t) AS ${offset}`,
    `epoch${count('epoch', '/ 1000')}`,
    `epoch_ms${time('epoch_ms')}, ${count('epoch_ms', '')}`,
    `epoch_us${count('epoch_us', '* 1000')}`,
    `epoch_ns${count('epoch_ns', '* 1000000')}`,
    `make_timestamp_ms${time('make_timestamp_ms')}`,
    `make_timestamp${time('make_timestamp')}, ${parts} AS system.main.make_timestamp${parts}`,
  ];
}

const define = (session: Session, macros: string[]) =>
  session.execute(macros.map((macro) => `CREATE OR REPLACE MACRO ${macro};`).join('\n'));

/** Brings `now()` up to date with daylight saving. */
export const refreshClock = (session: Session) => define(session, nowMacros());

/** Puts a session on one clock, the browser's: every TIMESTAMP is a time in that zone. These macros shadow the built-ins. */
export function setClock(session: Session): Promise<void> {
  const zone = localZone();
  return define(session, [
    ...nowMacros(),
    `_quern_local(t) AS ${fromUtc(zone, 't')}`,
    'local_time(t) AS _quern_local(t::TIMESTAMPTZ::TIMESTAMP)',
    'to_timestamp(seconds) AS _quern_local(system.main.to_timestamp(seconds)::TIMESTAMP)',
    ...(isUtc(zone) ? [] : epochMacros(zone)),
  ]);
}

/** Moves a table's zoned times onto the session's clock. */
export async function moveToClock(session: Session, table: string, { zone, columns }: ZonedTimes): Promise<void> {
  const here = localZone();
  if (!columns.length || zone === here || (isUtc(zone) && isUtc(here))) return;
  const moved = (await session.describe(`FROM ${quoteName(table)}`)).map(({ name, type }) => {
    const column = quoteName(name);
    if (!columns.includes(name) || !type.startsWith('TIMESTAMP')) return column;
    const time = `${column}::TIMESTAMP`;
    const local = `_quern_local(${toUtc(zone, time)})`;
    // Adding an interval would drop the nanoseconds.
    const exact =
      type === 'TIMESTAMP_NS'
        ? `make_timestamp_ns(system.main.epoch_ns(${column}) + date_diff('microsecond', ${time}, ${local}) * 1000)`
        : `${local}::${type}`;
    return `${exact} AS ${column}`;
  });
  await session.arrow(
    `CREATE OR REPLACE TABLE ${quoteName(table)} AS SELECT ${moved.join(', ')} FROM ${quoteName(table)}`,
  );
}
