import type { Table } from '../catalog/table';
import { nameWords, singular, wordsOf } from '../text/words';
import { isEveryday } from './everyday-words';
import type { Hit } from './values';

/** Columns whose values people shorten to initials. */
const ABBREVIATED =
  /^(country|nation|nationality|state|province|region|city|place|location|organi[sz]ation|company|institution|university|school|department|team|party|publisher|airline|agency|language)$/;
const MOST_GUESSES = 3;
/** Shorter runs of letters turn up inside unrelated words. */
const SHORTEST_PART = 4;

/** A word in the singular, such that "heroes" meets "hero" and "shoes" still meets "shoe". */
const baseOf = (word: string) => singular(word).replace(/(?<=..o)e$/, '');

/** Whether a word is one half of a name that is written as one, as "work" and "order" are of "workorder". */
const isHalfOf = (name: string, word: string) =>
  Math.min(word.length, name.length - word.length) >= SHORTEST_PART && (name.startsWith(word) || name.endsWith(word));

/** Whether a word says where all the rows are, as it does at the end of "in the whole company". */
function namesSetting(question: string, { text, at = 0 }: ValueMatch['phrase']): boolean {
  const next = /^ +(\p{L}+)/u.exec(question.slice(at + text.length))?.[1];
  return (
    /\b(in|across|within|throughout) (the|this|our) (\S+ )?$/i.test(question.slice(0, at)) &&
    (next === undefined || isEveryday(next.toLowerCase()))
  );
}

/** Whether the asker set these words apart, with quotes or with a capital that no sentence called for. */
function isMarked(question: string, { text, at }: ValueMatch['phrase']): boolean {
  const before = question.slice(0, at);
  return (
    /["'“‘]$/.test(before) ||
    (/\p{Lu}/u.test(text.slice(/(^|[.?!]\s+)$/.test(before) ? 1 : 0)) && /\p{Ll}/u.test(question))
  );
}

function isMeant(question: string, match: ValueMatch, schemaBases: string[]): boolean {
  const { table, column, value, phrase, how } = match;
  const words = phrase.key.split(' ');
  const distinct = table.profiles?.[table.columns.findIndex(({ name }) => name === column)]?.distinct ?? 0;
  const isLabel = distinct <= Math.max(3, Math.min(50, table.rowCount / 2));
  const mentionsColumn = nameWords(column).some((word) => nameWords(question).includes(word));
  if (!/\p{L}/u.test(phrase.text)) {
    // A number is the whole of what was typed, with its sign and its decimals.
    const typed = [...question.matchAll(/(?<!\w)[-+]?\d(?:[\d.,:/-]*\d)?/g)].some(([number]) => number === value);
    return how === 'exact' && (typed || phrase.text.includes(' ')) && (value.length > 3 || mentionsColumn);
  }
  const marked = isMarked(question, phrase);
  if (how === 'initials') {
    const namesBodies = [column, ...(/^(name|title)$/i.test(column) ? [table.name] : [])]
      .flatMap(nameWords)
      .some((word) => ABBREVIATED.test(word));
    return words.length > 1 || (namesBodies && (marked || !isEveryday(phrase.key))) || (marked && isLabel);
  }
  const namesColumn = [table, ...table.columns].some(({ name }) =>
    wordsOf(name).map(baseOf).includes(baseOf(phrase.key)),
  );
  const isLoose = how === 'part' || how === 'typo';
  const isSchemaWord = (word: string) =>
    schemaBases.some((name) => name === baseOf(word) || (isLoose && !marked && isHalfOf(name, baseOf(word))));
  if (words.every((word) => isEveryday(word) || isSchemaWord(word)))
    return (
      (how === 'exact' || how === 'plural') &&
      (marked || (how === 'exact' && isLabel && !namesColumn) || (words.length > 1 && mentionsColumn))
    );
  // One plain word of a longer value means little, unless the value is one of a few labels.
  if (how !== 'part' || marked || words.length > 1 || isLabel) return true;
  return !namesSetting(question, phrase) && (!value.includes(' ') || !/\p{Lu}/u.test(question.slice(1)));
}

/** Of the values that resemble a question's words, those that it is likely to mean. `schemaWords` name tables and columns. */
export function meantValues(question: string, matches: ValueMatch[], schemaWords: Set<string>): ValueMatch[] {
  const schemaBases = [...schemaWords].map(baseOf);
  const likely = matches.filter((match) => isMeant(question, match, schemaBases));
  const isBetter = (other: ValueMatch, { phrase, how }: ValueMatch) => {
    const covers = other.phrase.from <= phrase.from && other.phrase.to >= phrase.to;
    const isLonger = other.phrase.to - other.phrase.from > phrase.to - phrase.from;
    if (!covers) return false;
    if (how === 'exact') return isLonger && other.how === 'exact';
    return (
      isLonger ||
      (how === 'initials'
        ? other.how === 'part'
        : other.how === 'exact' || (other.how === 'plural' && how !== 'plural'))
    );
  };
  const best = likely.filter((match) => !likely.some((other) => isBetter(other, match)));
  return best.filter(
    (match, i) =>
      match.how === 'exact' ||
      best.slice(0, i).filter((other) => other.phrase === match.phrase && other.how !== 'exact').length < MOST_GUESSES,
  );
}

export interface ValueMatch extends Omit<Hit, 'column'> {
  table: Table;
  column: string;
}
