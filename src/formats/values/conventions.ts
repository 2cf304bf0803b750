import { nameKey } from '../../sql/names';
import type { Convention, DateOrder, DecimalMark, ReadOptions } from '../read-types';
import type { Census } from './census';
import type { Planning, Setting } from './planning';

/** How a choice was made. Only `locale` and `habit` are guesses. */
export type Grounds = 'user' | 'column' | 'file' | 'earlier' | 'habit' | 'locale';

const byName = (remembered: Record<string, Convention>, name: string) =>
  Object.entries(remembered).find(([other]) => nameKey(other) === nameKey(name))?.[1];

/** The column's own proof counts first, then its past, then the file's other columns, then their past. */
function settle<Key extends keyof Convention, T extends Convention[Key] & string>(
  key: Key,
  [a, b]: [T, T],
  evidence: (census: Census) => [number, number],
  { census, name, others }: { census: Census; name: string; others: Census[] },
  { remembered = {} }: ReadOptions,
): [T, Grounds] | undefined {
  const [forA, forB] = evidence(census);
  if (forA || forB) return [forA >= forB ? a : b, 'column'];
  const own = byName(remembered, name)?.[key];
  if (own) return [own === a ? a : b, 'earlier'];
  const all = others.map(evidence);
  const [anyA, anyB] = [all.some(([n, m]) => n > m), all.some(([n, m]) => m > n)];
  if (anyA !== anyB) return [anyA ? a : b, 'file'];
  const [before, another] = new Set(Object.values(remembered).flatMap((one) => one[key] ?? []));
  return before && !another ? [before === a ? a : b, 'earlier'] : undefined;
}

export function decimalMarkOf(
  census: Census,
  name: string,
  { options, locale, separator, censuses }: Setting,
): [DecimalMark, Grounds] {
  if (options.decimalMark) return [options.decimalMark, 'user'];
  const others = censuses.filter((other) => other.counts.number > other.filled / 2);
  const settled = settle<'decimalMark', DecimalMark>(
    'decimalMark',
    ['.', ','],
    ({ extents }) => [extents['.'].only, extents[','].only],
    { census, name, others },
    options,
  );
  if (settled) return settled;
  // Programs separate with commas where the point is the decimal mark, and with semicolons where the comma is.
  if (separator === ',') return ['.', 'habit'];
  if (separator === ';' && census.ambiguousNumber) return [',', 'habit'];
  return [(1.5).toLocaleString(locale).includes(',') ? ',' : '.', 'locale'];
}

export function dateOrderOf(
  census: Census,
  name: string,
  { options, locale, censuses }: Setting,
): [DateOrder, Grounds] {
  if (options.dateOrder) return [options.dateOrder, 'user'];
  const others = censuses.filter((other) => other.counts.date > other.filled / 2);
  const settled = settle<'dateOrder', DateOrder>(
    'dateOrder',
    ['day', 'month'],
    ({ dates }) => [dates.day, dates.month],
    { census, name, others },
    options,
  );
  if (settled) return settled;
  if (census.dates.dotted) return ['day', 'habit'];
  const parts = new Intl.DateTimeFormat(locale).formatToParts(0).map((part) => part.type);
  return [parts.indexOf('day') < parts.indexOf('month') ? 'day' : 'month', 'locale'];
}

const IN_WORDS = { day: 'the day first', month: 'the month first', '.': 'a decimal point', ',': 'a decimal comma' };

/** Records how a column was read, and flags it if the table's other files wrote it the other way. */
export function noteConvention(
  { name, column, report, setting, say }: Planning,
  key: keyof Convention,
  [used, grounds]: [DateOrder | DecimalMark, Grounds],
): void {
  const proved = grounds === 'user' || grounds === 'column' || grounds === 'file';
  report.conventions = { ...report.conventions, [name]: { [key]: used, proved } };
  const before = byName(setting.options.remembered ?? {}, name)?.[key];
  if (grounds === 'column' && before && before !== used)
    say(`${column} is written with ${IN_WORDS[used]} in this file, where earlier ones had ${IN_WORDS[before]}.`, true);
}
