import { nameWords, singular } from '../../text/words';
import type { Ref } from '../lexicon';

/** Each unit's spellings, in the singular. The first is its name. */
const UNITS = `
year yr|month|week|day|hour hr h|minute min|second sec|ms millisecond
mm millimetre millimeter|cm centimetre centimeter|m metre meter|km kilometre kilometer|inch|ft foot feet|mile mi
mg milligram|g gram|kg kilo kilogram|lb lbs|oz ounce|tonne ton|ml millilitre|l litre liter|gallon gal
sqft|sqm m2|km2|ha hectare|acre|mph|kph kmh|degree celsius c|fahrenheit f|kw|kwh|mw|hp|cc|kcal calorie|mb|gb|bpm
$ dollar usd buck|€ euro eur|£ gbp quid|pound|point pts|star`
  .trim()
  .split(/[|\n]/)
  .map((line) => line.split(' '));

const NAMES = new Map(UNITS.flatMap((spellings) => spellings.map((one) => [one, spellings[0]] as const)));
/** A pound is money or weight. */
const ALIKE: Record<string, string[]> = { pound: ['£', 'lb'] };

export const unitCalled = (word: string) => NAMES.get(word) ?? NAMES.get(singular(word));

/** The units that a column's heading or values give. */
export function unitsOf({ column, meaning: { unit }, words }: Ref): string[] {
  const stated = unit?.kind === 'currency' ? [unit.symbol] : [];
  // Pay per hour is money, and no number of hours.
  const named = [...nameWords(column.name), ...stated]
    .flatMap((word) => unitCalled(word) ?? [])
    .filter((one) => !stated.length || !isTimeUnit(one));
  return !named.length && words.includes('age') ? ['year'] : named;
}

export const isAmongUnits = (unit: string, units: string[]) =>
  [unit, ...(ALIKE[unit] ?? [])].some((one) => units.includes(one));

const SECONDS = new Map([
  ['second', 1],
  ['minute', 60],
  ['hour', 3600],
  ['day', 86_400],
  ['week', 604_800],
]);
export const isTimeUnit = (unit: string) => SECONDS.has(unit);

/** A number in one unit as it is in a column's, if they are the same or both are lengths of time. */
export function converted(value: string, unit: string, units: string[]): string | undefined {
  if (isAmongUnits(unit, units)) return value;
  const [from, to] = [SECONDS.get(unit), units.length === 1 ? SECONDS.get(units.join()) : undefined];
  return from && to ? String(+((Number(value) * from) / to).toPrecision(12)) : undefined;
}
