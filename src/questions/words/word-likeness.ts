import { stem } from '../../search/terms';
import { isTypo } from '../../text/typos';
import type { GuessKind } from '../guesses';
import { ORDINALS } from '../wording/labels';
import { relativesOf, shortFormsOf, synonymsOf } from './thesaurus';
import type { Word } from './tokens';

interface Likeness {
  kind: GuessKind;
  /** Whether it may apply to a word that means something as it is spelled. */
  evenIfKnown?: boolean;
  fits(typed: Word, word: string): boolean;
}

const startsWith = (long: string, short: string, least: number) =>
  short.length >= least && long.length > short.length + 2 && long.startsWith(short);
const sorted = (text: string) => [...text].sort().join('');

/** One who wins is a winner. The stemmer keeps the two apart. */
const isDoerOf = (verb: string, noun: string) =>
  /....[eo]r$/.test(noun) && stem(`${noun.slice(0, -2)}ing`) === stem(verb);

/** The ways in which a typed word can be a word of a name without being spelled as it is, the surest first. */
const LIKENESSES: Likeness[] = [
  {
    kind: 'word form',
    evenIfKnown: true,
    fits: ({ text, stem: one }, word) =>
      word.length > 2 &&
      text[0] === word[0] &&
      (stem(text) === stem(word) ||
        isDoerOf(text, word) ||
        ['ed', 'd', 'ing', 'ly', 'al'].some((end) => text === word + end || (end !== 'ly' && word === one + end))),
  },
  { kind: 'short form', evenIfKnown: true, fits: (typed, word) => shortFormsOf(typed.stem).has(word) },
  { kind: 'synonym', evenIfKnown: true, fits: (typed, word) => synonymsOf(typed.stem).has(word) },
  {
    kind: 'short form',
    fits: (typed, word) =>
      !/(est|er)$/.test(typed.text) &&
      ((word.length <= 4 && startsWith(typed.stem, word, 4)) || startsWith(word, typed.stem, 4)),
  },
  {
    kind: 'typo',
    fits: ({ text, stem: one }, word) =>
      one[0] === word[0] &&
      (Math.max(one.length, word.length) > 4 || (one.length > 2 && sorted(one) === sorted(word))) &&
      [one, text].some((spelling) => isTypo(spelling, word) || isTypo(spelling, `${word}s`)),
  },
  // A heading can have a slip too, so a word that is known elsewhere may still be meant.
  {
    kind: 'typo',
    evenIfKnown: true,
    fits: ({ stem: one, common }, word) =>
      !common && word.length > 6 && one[0] === word[0] && one.length !== word.length && isTypo(one, word),
  },
  { kind: 'related word', evenIfKnown: true, fits: (typed, word) => relativesOf(typed.stem).has(word) },
  {
    kind: 'squeezed name',
    fits: ({ stem: one }, word) =>
      startsWith(one, word, 3) ||
      (/^.[^aeiou]{2,3}$/.test(word) && one.length > word.length && isSqueezed(word, [one])),
  },
];

/** How a typed word may be a word of a name, if it may. */
export function likeness(typed: Word, word: string, isKnown: boolean): GuessKind | 'exact' | undefined {
  if (typed.stem === word || typed.text === word) return 'exact';
  // The third tier is Tier 3.
  if (word === String(ORDINALS.indexOf(typed.text) + 1 || '')) return 'word form';
  if (typed.number || typed.quoted || typed.text.length < 2) return undefined;
  return LIKENESSES.find(({ evenIfKnown, fits }) => (evenIfKnown || !isKnown) && fits(typed, word))?.kind;
}

/** Whether some letters are these words squeezed: each gives its first letter and any of the rest, as in PRCP and famsize. */
export function isSqueezed(letters: string, [word, ...rest]: string[]): boolean {
  if (word === undefined) return letters === '';
  if (letters[0] !== word[0]) return false;
  for (let taken = 1, at = 0; taken <= letters.length && at >= 0; at = word.indexOf(letters[taken++] ?? '\0', at + 1))
    if (isSqueezed(letters.slice(taken), rest)) return true;
  return false;
}
