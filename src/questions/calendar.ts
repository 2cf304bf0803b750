import { dayIn, missingEnd } from '../analysis/partial-period';
import type { Catalog } from '../catalog/catalog';
import { refreshClock } from '../engine/clock';
import { dayInWords } from '../text/wording';
import { isDate, type Ref } from './lexicon';
import { isoOf, periodAround } from './period';
import type { Period, TimeUnit } from './reading';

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
