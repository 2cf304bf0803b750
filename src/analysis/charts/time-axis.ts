import { isResult, type Table } from '../../catalog/table';
import { monthNumber } from '../../formats/values/months';
import { firstDayOf, periodOf } from '../../formats/values/periods';
import { lex } from '../../sql/lexer';
import { kindOf } from '../../sql/types';
import { dateText } from '../../text/locale';
import { missingEnd } from '../partial-period';
import type { ChartColumn } from './column-parts';
import type { Drawing, Match, Place } from './drawing';

export type TimeStep = 'year' | 'quarter' | 'month' | 'week' | 'day';

const DAY = 86_400_000;
const MONTHS = { year: 12, quarter: 3, month: 1 };
const MOST_PLACES = 1500;
const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];

const named = (time: number, options: Intl.DateTimeFormatOptions) =>
  dateText(time, { ...options, timeZone: 'UTC' }).replace('Sept', options.month === 'short' ? 'Sep' : 'Sept');
const isoOf = (time: number) => new Date(time).toISOString().slice(0, 10);

/** A moment, or the start of a period, in milliseconds. */
function timeOf(key: string): number {
  if (/^\d{4}-\d\d-\d\d./.test(key)) return Date.parse(`${key.replace(' ', 'T').slice(0, 23)}Z`);
  const { year, month, day } = periodOf(key) ?? {};
  return year === undefined ? NaN : Date.parse(firstDayOf(year, month, day));
}

function after(time: number, step: TimeStep): number {
  if (step === 'day' || step === 'week') return time + (step === 'day' ? DAY : 7 * DAY);
  const date = new Date(time);
  return Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + MONTHS[step]);
}

function stepOf(times: number[], name: string): TimeStep | undefined {
  const dates = times.map((time) => new Date(time));
  if (times.some((time) => time % DAY)) return undefined;
  const said = /year|quarter|month|week/i.exec(name)?.[0].toLowerCase();
  if (dates.every((date) => date.getUTCDate() === 1) && (times.length > 1 || said)) {
    const fitting = (['year', 'quarter', 'month'] as const).filter((step) =>
      dates.every((date) => date.getUTCMonth() % MONTHS[step] === 0),
    );
    return fitting.find((step) => step === said) ?? fitting[0];
  }
  return (times.length > 3 || said === 'week') && times.every((time) => (time - times[0]!) % (7 * DAY) === 0)
    ? 'week'
    : 'day';
}

function periodPlace(time: number, step: TimeStep): Place {
  const [year, month] = [String(new Date(time).getUTCFullYear()), new Date(time).getUTCMonth()];
  const span: Place['span'] = [time, after(time, step)];
  if (step === 'year') return { label: year, tick: [year, ''], span };
  if (step === 'quarter') return { label: `Q${month / 3 + 1} ${year}`, tick: [`Q${month / 3 + 1}`, year], span };
  if (step === 'month')
    return {
      label: named(time, { month: 'long', year: 'numeric' }),
      tick: [named(time, { month: 'short' }), year],
      span,
    };
  return {
    label: (step === 'week' ? 'Week of ' : '') + named(time, { dateStyle: 'long' }),
    tick: [named(time, { day: 'numeric', month: 'short' }), year],
    span,
  };
}

/** The places of an axis of time, in order, with one for each period that has no rows. Nothing if the keys are not times. */
export function timePlaces(
  keys: string[],
  column: ChartColumn,
  given?: TimeStep,
): { axis: Drawing['axis']; places: Place[]; keys: (string | undefined)[]; step?: TimeStep } | undefined {
  const sorted = keys.map((key) => ({ key, time: timeOf(key) })).sort((a, b) => a.time - b.time);
  if (!keys.length || sorted.some(({ time }) => Number.isNaN(time))) return undefined;
  const step =
    given ??
    stepOf(
      sorted.map(({ time }) => time),
      column.name,
    );
  const matchOf = (key: string, span?: Place['span']): Match =>
    given
      ? { column: column.name, from: isoOf(span![0]), to: isoOf(span![1]) }
      : { column: column.name, values: [key] };
  const all: number[] = [];
  for (
    let time = sorted[0]!.time;
    step && time <= sorted.at(-1)!.time && all.length <= MOST_PLACES;
    time = after(time, step)
  )
    all.push(time);
  // Month ends, censuses and elections come at their own pace, and have no gaps between them.
  const least = Math.min(...sorted.slice(1).map(({ time }, i) => all.indexOf(time) - all.indexOf(sorted[i]!.time)));
  if (!step || all.length > MOST_PLACES || (least > 1 && sorted.length > 2)) {
    const places = sorted.map(({ key, time }) => ({
      label: step ? periodPlace(time, step).label : key,
      at: time,
      match: matchOf(key, step && [time, after(time, step)]),
    }));
    return { axis: 'time', places, keys: sorted.map(({ key }) => key) };
  }
  const byTime = new Map(sorted.map(({ key, time }) => [time, key]));
  const places = all.map((time) => {
    const [place, key] = [periodPlace(time, step), byTime.get(time)];
    return { ...place, match: key === undefined ? undefined : matchOf(key, place.span) };
  });
  return { axis: 'period', step, places, keys: all.map((time) => byTime.get(time)) };
}

/** The months, quarters or weekdays of no particular year, in their own order. */
export function cyclePlace(
  key: string,
  { days }: ChartColumn,
): { order: number; label: string; months?: [number, number] } | undefined {
  const number = /^Q?\d+$/i.test(key) ? Number(key.replace(/q/i, '')) : undefined;
  const month = days === 30 ? (number ?? monthNumber(key)) : undefined;
  if (month && month <= 12)
    return { order: month, label: named(Date.UTC(2000, month - 1), { month: 'short' }), months: [month - 1, month] };
  if (days === 91 && number && number <= 4)
    return { order: number, label: `Q${number}`, months: [number * 3 - 3, number * 3] };
  const order = number ?? WEEKDAYS.indexOf(key.slice(0, 3).toLowerCase());
  return order >= 0 ? { order, label: days < 1 && number !== undefined ? `${key}:00` : key } : undefined;
}

/** The unit that cuts a long stretch of time into few enough periods. */
export const stepFor = (days: number): TimeStep =>
  days <= 400 ? 'day' : days <= 1500 ? 'week' : days <= 12_000 ? 'month' : 'year';

/** Tells whether the rows behind a result cover only part of a period: the data, or the query's own dates, begin or end inside it. */
export function partialTest(
  tables: Table[],
  table: Table,
  column: string,
  isSummed: boolean,
): (span: [number, number]) => boolean {
  const index = table.columns.findIndex(({ name }) => name === column);
  const traced = isResult(table) && table.lineage.trace !== 'unknown' ? table.lineage.trace.columns[index] : undefined;
  const sources = isResult(table) ? (traced?.from ?? []) : [{ tableId: table.id, column }];
  const profiles = sources.flatMap(({ tableId, column: name }) => {
    const root = tables.find(
      ({ id, dataId }) =>
        id === tableId && (!isResult(table) || table.lineage.roots.some((then) => then.dataId === dataId)),
    );
    const at = root?.columns.findIndex((other) => other.name === name && kindOf(other.type) === 'date') ?? -1;
    return root?.profiles?.[at] ?? [];
  });
  if (!isSummed && (!isResult(table) || traced?.copied !== false)) return () => false;
  const cuts = isResult(table)
    ? lex(table.origin.sql).flatMap(({ kind, value }) =>
        kind === 'text' && /^\d{4}-\d\d-\d\d$/.test(value) ? Date.parse(value) : [],
      )
    : [];
  return ([from, to]) =>
    to - from > DAY &&
    (cuts.some((cut) => cut > from && cut < to - DAY) ||
      profiles.some((profile) => missingEnd(profile, from / DAY, to / DAY)));
}
