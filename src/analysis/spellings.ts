import { isTypo } from '../text/typos';
import { unaccented } from '../text/words';

/** Values that are, or may be, one thing. The best spelling comes first. */
export interface SpellingGroup {
  values: string[];
  /** Whether they differ by no more than capitals, accents, spacing and dots, or are names of one country. */
  sure: boolean;
}

const MOST_COMPARED = 400;
const OTHER_NAMES: Record<string, string> = {
  uk: 'GB',
  greatbritain: 'GB',
  britain: 'GB',
  usa: 'US',
  unitedstatesofamerica: 'US',
  uae: 'AE',
  holland: 'NL',
  thenetherlands: 'NL',
  czechrepublic: 'CZ',
  turkey: 'TR',
  russianfederation: 'RU',
};

const bare = (value: string) => unaccented(value).replace(/\s|(?<=\p{L})[.,'’_-]/gu, '');

let countries: Map<string, string> | undefined;

function countryOf(key: string): string | undefined {
  if (!countries) {
    countries = new Map(Object.entries(OTHER_NAMES));
    const letters = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
    for (const locale of ['en', 'de', 'fr', 'es']) {
      const names = new Intl.DisplayNames(locale, { type: 'region', fallback: 'none' });
      for (const code of letters.flatMap((a) => letters.map((b) => a + b))) {
        const name = names.of(code);
        // Old codes, such as UK and DD, lead to today's.
        const today = name && new Intl.Locale(`und-${code}`).region!;
        for (const one of today ? [bare(name), code.toLowerCase()] : [])
          if (!countries.has(one)) countries.set(one, today!);
      }
    }
  }
  return countries.get(key);
}

/** A name written out, with ordinary capitals, beats a commoner one that is not. */
function bestFirst(values: string[]): string[] {
  const flaws = (value: string) =>
    Number(value !== value.trim()) + Number(!/\p{Lu}/u.test(value)) + Number(!/\p{Ll}/u.test(value)) * 2;
  return values.toSorted((a, b) => flaws(a) - flaws(b));
}

const initialsOf = (value: string) => (value.match(/\p{Lu}(?=\p{Ll})/gu) ?? []).join('').toLowerCase();

/** Groups a column's different values, given commonest first. With `guesses`, also slips of one letter, and initials. */
export function spellingGroups(values: string[], guesses = false): SpellingGroup[] {
  const bared = values.map(bare);
  const keys = [...new Set(bared)];
  const named = keys.length <= MOST_COMPARED && keys.some((key) => key.length > 3) ? keys.filter(countryOf) : [];
  const areCountries = named.length >= keys.length * 0.7 && named.some((key) => key.length > 3);
  const groupOf = (_: string, i: number) => (areCountries && countryOf(bared[i] ?? '')) || bared[i];
  const groups = [...Map.groupBy(values, groupOf).values()].map((same) => ({ values: bestFirst(same), sure: true }));
  const compared = guesses
    ? groups.slice(0, MOST_COMPARED).map((group) => ({ group, key: bare(group.values[0]!) }))
    : [];
  for (const [i, { group, key }] of compared.entries()) {
    const isSlip = (other: string) => key.length > 4 && !/\d/.test(key + other) && isTypo(key, other);
    const into = compared.find(
      (other, j) =>
        (other.group.values.length && (j < i ? isSlip(other.key) : false)) ||
        (key.length > 1 && other.group !== group && initialsOf(other.group.values[0] ?? '') === key),
    );
    if (!into) continue;
    into.group.values.push(...group.values.splice(0));
    into.group.sure = false;
  }
  return groups.filter((group) => group.values.length > 1);
}
