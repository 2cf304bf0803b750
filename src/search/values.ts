import type { Vocabulary } from '../catalog/profile';
import { isTypo } from '../text/typos';
import { folded, singular } from '../text/words';
import { STOP_WORDS } from './terms';

export interface Phrase {
  /** As the user typed it, and its place in the text and among the words. */
  text: string;
  key: string;
  at?: number;
  from: number;
  to: number;
}

export interface Hit {
  column: number;
  value: string;
  phrase: Phrase;
  how: 'exact' | 'plural' | 'initials' | 'typo' | 'part';
}

const LONGEST_PHRASE = 8;

/** Every run of words in a text that could be a stored value. */
export function phrasesOf(text: string): Phrase[] {
  const words = [...text.replace(/['’]s\b/g, '  ').matchAll(/[\p{L}\p{M}\p{N}]+(?:['’][\p{L}]+)?/gu)].slice(0, 120);
  return words
    .flatMap((first, from) =>
      words.slice(from, from + LONGEST_PHRASE).map((last, length) => {
        const typed = text.slice(first.index, last.index + last[0].length);
        return { text: typed, key: folded(typed), at: first.index, from, to: from + length + 1 };
      }),
    )
    .filter(
      ({ text: typed, key }) =>
        !key.split(' ').every((word) => STOP_WORDS.has(word)) ||
        (/^\p{Lu}+$/u.test(typed) && typed !== 'I' && typed !== 'A'),
    );
}

const initialsOf = (key: string) =>
  key
    .split(' ')
    .filter((word) => !STOP_WORDS.has(word))
    .map((word) => word[0])
    .join('');

type Entry = [column: number, value: string];

/** One table's text values, findable despite case, accents, plurals, typos and initials. */
export class ValueIndex {
  private readonly whole = new Map<string, Entry[]>();
  private readonly initials = new Map<string, Entry[]>();
  /** Each value with its folded text between spaces, under each of its words. */
  private readonly words = new Map<string, { entry: Entry; spaced: string }[]>();
  private readonly byLetter = new Map<string, string[]>();

  /** Builds in slices, so that the page stays responsive. */
  static async of(vocabularies: (Vocabulary | null)[]): Promise<ValueIndex> {
    const index = new ValueIndex();
    let added = 0;
    for (const [column, vocabulary] of vocabularies.entries()) {
      for (const value of vocabulary?.values ?? []) {
        index.add([column, value]);
        if (++added % 4000 === 0) await new Promise((resume) => setTimeout(resume));
      }
    }
    return index;
  }

  private add(entry: Entry): void {
    const file = <T>(map: Map<string, T[]>, key: string, item: T) =>
      (map.get(key) ?? map.set(key, []).get(key)!).push(item);
    const key = folded(entry[1]);
    if (!key) return;
    if (!this.whole.has(key) && !/\d/.test(key)) file(this.byLetter, key[0]!, key);
    file(this.whole, key, entry);
    const words = key.split(' ');
    if (words.length < 2 || words.length > 6) return;
    if (!/\d/.test(key) && initialsOf(key).length > 1) file(this.initials, initialsOf(key), entry);
    for (const word of new Set(words))
      if ((word.length > 2 || (word.length === 2 && entry[1].includes(word.toUpperCase()))) && !STOP_WORDS.has(word))
        file(this.words, word, { entry, spaced: ` ${key} ` });
  }

  /** The values that are this text, but for case, accents and punctuation. */
  exactly(text: string): Entry[] {
    return this.withKey(folded(text));
  }

  /** The same, for text that is already folded. */
  withKey(key: string): Entry[] {
    return this.whole.get(key) ?? [];
  }

  /** The first few values that start with some folded text, commonest first within each column. */
  startingWith(start: string, most: number): Entry[] {
    const keys = (this.byLetter.get(start[0] ?? '') ?? []).filter((key) => key.startsWith(start));
    return keys.slice(0, most).flatMap((key) => this.whole.get(key) ?? []);
  }

  /** The values of several words in which these words occur. */
  containing(key: string): Entry[] {
    const [first = ''] = key.split(' ');
    const wanted = ` ${key} `;
    return (this.words.get(first) ?? []).filter(({ spaced }) => spaced.includes(wanted)).map(({ entry }) => entry);
  }

  /** Whether a text also occurs inside a longer word of a column, as "rent" does in "current". */
  occursInside(column: number, key: string): boolean {
    const holds = (text: string) =>
      text.includes(key) && text.split(' ').some((word) => word !== key && word.includes(key));
    for (const [word, found] of this.words)
      if (holds(word) && found.some(({ entry }) => entry[0] === column)) return true;
    for (const [text, found] of this.whole) if (holds(text) && found.some(([at]) => at === column)) return true;
    return false;
  }

  /** `ordinary` holds words that name tables and columns: no typo or fragment of a value. */
  find(phrases: Phrase[], ordinary: Set<string>): Hit[] {
    return phrases.flatMap((phrase) => {
      const { key, text } = phrase;
      const hits = (entries: Entry[] | undefined, how: Hit['how']) =>
        (entries ?? []).slice(0, 8).map(([column, value]) => ({ column, value, phrase, how }));
      const words = key.split(' ');
      const letters = /^(\p{Lu}\.?){2,5}$/u.test(text) || /^[a-z]{2,3}$/.test(text) ? key.replaceAll(' ', '') : '';
      const spelledOut = hits(
        this.initials.get(letters) ??
          (letters.length > 2 && text !== key ? this.initials.get(letters.slice(0, -1)) : undefined),
        'initials',
      );
      const isTitle = words.length > 1 && /^(\p{Lu}\S*|of)( (\p{Lu}\S*|of))*$/u.test(text);
      const abbreviated = hits(
        isTitle ? this.whole.get(initialsOf(key))?.filter(([, value]) => value === value.toUpperCase()) : undefined,
        'initials',
      );
      if (this.whole.has(key)) return [...hits(this.whole.get(key), 'exact'), ...spelledOut, ...abbreviated];
      const tidy =
        !STOP_WORDS.has(words[0]!) &&
        !STOP_WORDS.has(words.at(-1)!) &&
        !words.every((word) => ordinary.has(singular(word)));
      if (!tidy) return spelledOut;
      const near =
        key.length > 3 && !/\d/.test(key)
          ? (this.byLetter.get(key[0]!) ?? []).filter(
              (other) => isTypo(key, other) && (key.length > 4 || other.length > 4),
            )
          : [];
      // European is about Europe, and successful about success.
      const root =
        words.length === 1
          ? [1, 2, 3].map((cut) => key.slice(0, -cut)).find((start) => start.length > 4 && this.whole.has(start))
          : undefined;
      return [
        ...hits(this.whole.get(singular(key)) ?? this.whole.get(`${key}s`), 'plural'),
        ...spelledOut,
        ...abbreviated,
        ...hits(this.whole.get(root ?? ''), 'part'),
        ...near.slice(0, 3).flatMap((other) => hits(this.whole.get(other), 'typo')),
        ...hits(this.containing(key).slice(0, 3), 'part'),
      ];
    });
  }
}
