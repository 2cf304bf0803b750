import { dayIn } from '../analysis/partial-period';
import { capitalised } from '../text/wording';
import type { Period, TimeUnit } from './reading';

export const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);

export const date = (year: number, month = 1, day = 1) =>
  `DATE '${new Date(Date.UTC(year, month - 1, day)).toISOString().slice(0, 10)}'`;

export const interval = (count: number, unit: TimeUnit) =>
  unit === 'quarter' ? `INTERVAL ${3 * count} MONTH` : `INTERVAL ${count} ${unit.toUpperCase()}`;

const monthName = (month: number) => capitalised(MONTHS[month - 1]!);

/** The year, quarter, month or day that a date is in. */
export function periodOf(unit: TimeUnit, year: number, month = 1, day = 1): Period {
  const first = month - ((month - 1) % 3);
  if (unit === 'year')
    return { label: String(year), unit, from: date(year), to: date(year + 1), years: { from: year, to: year + 1 } };
  if (unit === 'quarter')
    return { label: `Q${(first + 2) / 3} ${year}`, unit, from: date(year, first), to: date(year, first + 3) };
  if (unit === 'month')
    return { label: `${monthName(month)} ${year}`, unit, from: date(year, month), to: date(year, month + 1) };
  const label = `${day} ${monthName(month)} ${year}`;
  return {
    label: unit === 'week' ? `the week of ${label}` : label,
    unit,
    from: date(year, month, day),
    to: date(year, month, day + (unit === 'week' ? 7 : 1)),
  };
}

const DAY = 86_400_000;

export const isoOf = (day: number) => new Date(day * DAY).toISOString().slice(0, 10);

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
