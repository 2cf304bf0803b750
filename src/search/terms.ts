import porter2 from 'wink-porter2-stemmer';
import { singular, wordsOf } from '../text/words';

export const STOP_WORDS = new Set(
  `a about all also an and any are as at be been being both but by can could did do does each either every find for from get give had has have having
  he her his how i if in into is it its least list many me more most much my no not of on one or our please return she show so some such tell than that the
  their them then there these they this those to us was we were what when where whether which who whom whose will with would you your`.split(
    /\s+/,
  ),
);

const MOST_KEPT = 50_000;
const stems = new Map<string, string>();

/** What the forms of an English word share: "enrolled", "enrolment" and "enrols" meet. */
export function stem(word: string): string {
  const known = stems.get(word);
  if (known !== undefined) return known;
  const base = singular(word);
  // The stemmer takes the digit 3 for a y.
  const found = /^[a-z]+$/.test(base) ? porter2(base) : base;
  if (stems.size < MOST_KEPT) stems.set(word, found);
  return found;
}

/** Scripts without spaces are indexed by pairs of characters. */
const pairs = (word: string) =>
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u.test(word) && word.length > 2
    ? [...word.slice(1)].map((_, i) => word.slice(i, i + 2))
    : [word];

/** The words of a text that are worth searching by. */
export const termsOf = (text: string) =>
  wordsOf(text)
    .filter((word) => !STOP_WORDS.has(word))
    .flatMap(pairs)
    .map(stem);
