import type { FileMetaData } from 'hyparquet';

const MICROSECONDS: Record<string, string> = { s: '* 1000000', ms: '* 1000', us: '', ns: '// 1000' };
/** The first day of a period, from how many lie between it and 1970. */
const PERIODS: Record<string, string> = {
  D: 'to_days(#)',
  M: 'to_months(#)',
  'Q-DEC': 'to_months(3 * #)',
  'Y-DEC': 'to_years(#)',
  'A-DEC': 'to_years(#)',
};

function describedColumns({
  key_value_metadata: notes = [],
}: FileMetaData): { field_name?: unknown; numpy_type?: unknown }[] {
  try {
    const { columns } = JSON.parse(notes.find(({ key }) => key === 'pandas')?.value ?? '{}') as { columns?: unknown };
    return Array.isArray(columns) ? columns.filter(Boolean) : [];
  } catch {
    return [];
  }
}

/** Parquet has no durations or periods, so pandas writes counts and notes what they count. This gives the SQL for each, with # for the column. */
export function countedTimes(metadata: FileMetaData): Map<unknown, string> {
  return new Map(
    describedColumns(metadata).flatMap(({ field_name: name, numpy_type: type }): [unknown, string][] => {
      const [, kind, unit = ''] = /^(timedelta64|period)\[([\w-]+)\]$/.exec(String(type)) ?? [];
      if (kind === 'timedelta64' && Object.hasOwn(MICROSECONDS, unit))
        return [[name, `to_microseconds(# ${MICROSECONDS[unit]})`]];
      return kind === 'period' && Object.hasOwn(PERIODS, unit)
        ? [[name, `(DATE '1970-01-01' + ${PERIODS[unit]?.replace('#', '#::INTEGER')})::DATE`]]
        : [];
    }),
  );
}
