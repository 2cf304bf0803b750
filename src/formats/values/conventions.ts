import type { DateOrder, DecimalMark, ReadOptions } from '../read-types';
import type { Census } from './census';

/** How a choice was made. Only `locale` and `habit` are guesses. */
export type Grounds = 'user' | 'column' | 'file' | 'habit' | 'locale';

export interface Setting {
  options: ReadOptions;
  locale: string;
  separator?: string;
  /** Every column of the file, as evidence for the others. */
  censuses: Census[];
}

function settle<T>(
  [a, b]: [T, T],
  evidence: (census: Census) => [number, number],
  census: Census,
  all: Census[],
): [T, Grounds] | undefined {
  const [forA, forB] = evidence(census);
  if (forA || forB) return [forA >= forB ? a : b, 'column'];
  const others = all.map(evidence);
  const [anyA, anyB] = [others.some(([n, m]) => n > m), others.some(([n, m]) => m > n)];
  return anyA === anyB ? undefined : [anyA ? a : b, 'file'];
}

export function decimalMarkOf(
  census: Census,
  { options, locale, separator, censuses }: Setting,
): [DecimalMark, Grounds] {
  if (options.decimalMark) return [options.decimalMark, 'user'];
  const numeric = censuses.filter((other) => other.counts.number > other.filled / 2);
  const settled = settle<DecimalMark>(
    ['.', ','],
    ({ extents }) => [extents['.'].only, extents[','].only],
    census,
    numeric,
  );
  if (settled) return settled;
  // Programs separate with commas where the point is the decimal mark, and with semicolons where the comma is.
  if (separator === ',') return ['.', 'habit'];
  if (separator === ';' && census.ambiguousNumber) return [',', 'habit'];
  return [(1.5).toLocaleString(locale).includes(',') ? ',' : '.', 'locale'];
}

export function dateOrderOf(census: Census, { options, locale, censuses }: Setting): [DateOrder, Grounds] {
  if (options.dateOrder) return [options.dateOrder, 'user'];
  const dated = censuses.filter((other) => other.counts.date > other.filled / 2);
  const settled = settle<DateOrder>(['day', 'month'], ({ dates }) => [dates.day, dates.month], census, dated);
  if (settled) return settled;
  if (census.dates.dotted) return ['day', 'habit'];
  const parts = new Intl.DateTimeFormat(locale).formatToParts(0).map((part) => part.type);
  return [parts.indexOf('day') < parts.indexOf('month') ? 'day' : 'month', 'locale'];
}
