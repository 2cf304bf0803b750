import { dateRangeText, dateText, numberText } from './locale';

/** "1 row", "12,400 rows". */
export const counted = (count: number, one: string, many = `${one}s`) =>
  `${numberText(count)} ${count === 1 ? one : many}`;

/** "a, b and c", or "a, b, c and 4 more". */
export function listed(items: readonly (string | number)[], most = 5, last = 'and'): string {
  const shown = items.length > most ? [...items.slice(0, most), `${numberText(items.length - most)} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${last} ${shown.at(-1)}`;
}

/** Shortens text without splitting a character. */
export const clipped = (text: string, length: number) =>
  text.length > length ? `${text.slice(0, length - 1).replace(/[\uD800-\uDBFF]$/, '')}…` : text;

export const quoted = (text: string) => `“${clipped(text, 60)}”`;

/** A name such as iPhone keeps its spelling. */
export const capitalised = (text: string) =>
  /^\p{Ll}\p{Lu}/u.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);

const CALLS: Record<string, string> = {
  sum: 'total',
  avg: 'average',
  mean: 'average',
  min: 'lowest',
  max: 'highest',
  count: 'count of',
  median: 'median',
};

/** A column's name as words: total_amount and sum(amount) are both "Total amount". */
export function inWords(name: string): string {
  const [, call = '', inner = ''] = /^(\w+)\((?:DISTINCT )?(?:\w+\.)?"?([^()"]*)"?\)$/.exec(name) ?? [];
  const words = call === 'count_star' ? 'count' : Object.hasOwn(CALLS, call) ? `${CALLS[call]} ${inner}` : name;
  const spaced = words
    .replace(/(?<=\p{Ll})\p{Lu}(?=\p{Ll})/gu, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/_+/g, ' ')
    .trim();
  return capitalised(spaced.replace(/^avg\b/i, 'average').replace(/\bpct\b/i, '%')) || name;
}

/** A name within a sentence. Initials keep their capitals. */
export const midSentence = (text: string) => text.replace(/\b\p{Lu}(?=\p{Ll})/gu, (letter) => letter.toLowerCase());

/** A date such as 2026-03-01, or a moment, as its day. */
export const dayInWords = (day: string | number) =>
  dateText(new Date(typeof day === 'string' ? `${day}T00:00` : day), { dateStyle: 'long' });

/** "1–31 December 2026". */
export const daysInWords = (from: string, to: string) =>
  dateRangeText(new Date(`${from}T00:00`), new Date(`${to}T00:00`));

/** A date or a timestamp as the engine writes it, for a reader. Anything else comes back as it is. */
export function momentInWords(value: string): string {
  const [, day, time = ''] = /^([1-9]\d{3}-\d\d-\d\d)(?: (\d\d:\d\d:[\d.]+))?$/.exec(value) ?? [];
  if (!day) return value;
  const clock = time.replace(/:00$/, '');
  return `${dateText(new Date(day), { dateStyle: 'medium', timeZone: 'UTC' })}${clock && clock !== '00:00' ? ` ${clock}` : ''}`;
}

/** For the engine and for storage. */
export const today = () => new Date().toLocaleDateString('sv-SE');
