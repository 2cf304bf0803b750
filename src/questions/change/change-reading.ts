import type { Catalog } from '../../catalog/catalog';
import { datesOf, periodsIn, shortfall } from '../calendar';
import { addsUp, categoriesOf, naturalGrouping } from '../defaults';
import { isDate, isTime, type Lexicon, type Ref } from '../lexicon';
import { periodAround, periodBefore } from '../period';
import {
  blankReading,
  fieldsOfCondition,
  type Condition,
  type Grouping,
  type Period,
  type Reading,
  type TimeUnit,
} from '../reading';
import { sqlOf } from '../sql/write-sql';
import { Labels } from '../wording/labels';
import { MOST_BREAKDOWNS, mostTellingFirst } from './breakdown';

/** The calendar periods that a reading totals over, if it does. */
export function timeGroupOf({ groups, figures, change, having }: Reading, lexicon: Lexicon): Grouping | undefined {
  const isPeriod = ({ field, unit }: Grouping) => {
    const ref = lexicon.ref(field);
    return isDate(ref)
      ? unit !== undefined && unit !== 'weekday' && unit !== 'hour'
      : isTime(ref) && /^\d{4}$/.test(ref.profile?.min ?? '');
  };
  return !change && !having.length && figures[0] && addsUp(figures[0]) ? groups.find(isPeriod) : undefined;
}

/** The place of the last of a trend's periods that the data covers in full, unless that is its first. */
export function lastWhole(values: string[], trend: Reading, lexicon: Lexicon): number {
  const { field, unit = 'year' } = timeGroupOf(trend, lexicon)!;
  const at = values.findLastIndex((value) => !shortfall(lexicon.ref(field), periodAround(unit, value)));
  return at > 0 ? at : values.length - 1;
}

/** A total over time, turned into its change between two periods, or two of its own rows' values. */
export function changeBetween(trend: Reading, lexicon: Lexicon, ...ends: [Period, Period] | [string, string]): Reading {
  const time = timeGroupOf(trend, lexicon)!;
  const [before, after] = ends.map((end) =>
    typeof end === 'string' ? periodAround(time.unit ?? 'year', end) : end,
  ) as [Period, Period];
  return {
    ...blankReading(trend.table),
    figures: trend.figures.slice(0, 1),
    groups: trend.groups.filter((group) => group !== time).slice(0, 1),
    conditions: trend.conditions,
    change: { field: time.field, before, after },
  };
}

/** The change between a trend's two periods, if it names two and their dates are fixed. */
export function changeStated(trend: Reading, lexicon: Lexicon): Reading | undefined {
  const time = timeGroupOf(trend, lexicon);
  const asked = trend.conditions
    .filter((one) => one.kind === 'periods')
    .find(({ field, not }) => field === time?.field && !not);
  const fixed = asked?.periods.filter(({ unit, from }) => unit && from?.startsWith('DATE'));
  const [before, after] = fixed?.toSorted((a, b) => ((a.from ?? '') < (b.from ?? '') ? -1 : 1)) ?? [];
  if (!before || !after || asked?.periods.length !== 2 || trend.groups.length > 2) return undefined;
  return changeBetween(
    { ...trend, conditions: trend.conditions.filter((one) => one !== asked) },
    lexicon,
    before,
    after,
  );
}

/** The last two periods that the data covers in full, if it has two, the later first. */
function latestTwo(ref: Ref, unit: TimeUnit): Period[] {
  const latest = periodsIn(ref, unit, 4);
  const whole = latest.filter((period) => !shortfall(ref, period));
  return (whole.length > 1 ? whole : latest).slice(0, 2);
}

/** The same change, between the periods that are now the latest. */
export function changeNow(reading: Reading, lexicon: Lexicon): Reading {
  const { change } = reading;
  const [after, before] = change ? latestTwo(lexicon.ref(change.field), change.after.unit ?? 'year') : [];
  return change && before && after ? { ...reading, change: { ...change, before, after } } : reading;
}

/** The change that a question about a total over time asks about: between its two periods, up to its one, or else the latest. */
export async function changeAsked(
  trend: Reading,
  lexicon: Lexicon,
  catalog: Catalog,
  signal?: AbortSignal,
): Promise<Reading | undefined> {
  const time = timeGroupOf(trend, lexicon);
  if (!time || trend.groups.length > 2) return undefined;
  const ref = lexicon.ref(time.field);
  const isTimes = (one: Condition) => one.kind === 'periods' && one.field === time.field;
  const asked = trend.conditions.find(isTimes);
  const periods: Period[] = [];
  for (const period of asked?.kind === 'periods' ? asked.periods : []) {
    if (!period.unit || asked!.not) return undefined;
    periods.push(periodAround(period.unit, (await datesOf(period, catalog, signal)).from!));
  }
  if (!asked) periods.push(...latestTwo(ref, time.unit ?? 'year'));
  else if (periods.length === 1) periods.push(periodBefore(periods[0]!));
  if (periods.length !== 2) return undefined;
  const [before, after] = periods.sort((a, b) => (a.from! < b.from! ? -1 : 1));
  return changeBetween(
    { ...trend, conditions: trend.conditions.filter((one) => !isTimes(one)) },
    lexicon,
    before!,
    after!,
  );
}

/** The same change split by each column that could show it, the most telling first. */
export async function splitsOf(reading: Reading, lexicon: Lexicon, catalog: Catalog, signal?: AbortSignal) {
  const fixed = reading.conditions.flatMap((one) =>
    one.kind === 'values' && !one.not && one.values.length === 1 ? fieldsOfCondition(one) : [],
  );
  const splits = categoriesOf(lexicon.table(reading.table), lexicon)
    .filter(({ field }) => !fixed.includes(field))
    .slice(0, MOST_BREAKDOWNS)
    .map((ref) => {
      const split = { ...reading, groups: [naturalGrouping(ref, lexicon)] };
      return { reading: split, by: new Labels(split, lexicon).group(split.groups[0]!), sql: sqlOf(split, lexicon) };
    });
  return mostTellingFirst(splits, catalog, signal);
}
