import { dayIn, missingEnd } from '../analysis/partial-period';
import type { Catalog } from '../catalog/catalog';
import { refreshClock } from '../engine/clock';
import { dayInWords } from '../text/wording';
import { isDate, type Ref } from './lexicon';
import type { Period, TimeUnit } from './reading';
import { interval, periodOf } from './words/periods';

const DAY = 86_400_000;

const isoOf = (day: number) => new Date(day * DAY).toISOString().slice(0, 10);

export const daysLater = (date: string, days: number) => isoOf(dayIn(date) + days);

/** The period that holds a date or a year, as the engine writes them. */
export function periodAround(unit: TimeUnit, value: string): Period {
  if (/^\d{4}$/.test(value)) return periodOf('year', Number(value));
  const sinceMonday = unit === 'week' ? (new Date(dayIn(value) * DAY).getUTCDay() + 6) % 7 : 0;
  const [year, month, day] = daysLater(value, -sinceMonday).split('-').map(Number);
  return periodOf(unit, year!, month, day);
}

export function periodBefore({ unit, from, years }: Period): Period {
  if (from!.startsWith('DATE')) return periodAround(unit!, daysLater(from!, -1));
  const earlier = years && { from: years.from! - 1, to: years.from };
  return { label: `the ${unit} before`, unit, from: `${from} - ${interval(1, unit!)}`, to: from, years: earlier };
}

/** The latest periods of a column's span, newest first. */
export function periodsIn({ profile }: Ref, unit: TimeUnit, most: number): Period[] {
  const [first, last] = [profile?.min, profile?.max].map((end) =>
    dayIn(/^\d{4}$/.test(end ?? '') ? `${end}-01-01` : end),
  );
  const periods: Period[] = [];
  for (let day = last!; day >= first! && periods.length < most; day = dayIn(periods.at(-1)!.from) - 1)
    periods.push(periodAround(unit, isoOf(day)));
  return periods;
}

/** A period's first day and the day after its last, as of today. */
export function datesOf({ from, to }: Period, catalog: Catalog, signal?: AbortSignal) {
  return catalog.engine.task(
    async (session) => {
      await refreshClock(session);
      const ends = [from, to].map((end) => `(${end ?? 'NULL'})::DATE::VARCHAR`);
      const [dates] = await session.rows<[string | null, string | null]>(`SELECT ${ends.join(', ')}`);
      return { from: dates![0] ?? undefined, to: dates![1] ?? undefined };
    },
    { signal },
  );
}

/** Why a period is only partly in the data, if it is. A gap that is usual between its rows does not count. */
export function shortfall(ref: Ref, period: Period): string | undefined {
  if (!isDate(ref) || !ref.profile) return undefined;
  const missing = missingEnd(ref.profile, dayIn(period.from), dayIn(period.to));
  const day = missing && dayInWords(isoOf(dayIn(missing === 'end' ? ref.profile.max : ref.profile.min)));
  return missing && `the data ${missing}s on ${day}, so ${period.label} is incomplete.`;
}
