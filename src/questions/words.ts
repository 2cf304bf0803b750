import { parseNumber } from '../formats/values/numbers';
import { folded, singular } from '../text/words';

export interface Word {
  /** Folded; the singular of that; and as typed. */
  text: string;
  stem: string;
  raw: string;
  number?: string;
  quoted?: boolean;
}

const SMALL_NUMBERS = 'zero one two three four five six seven eight nine ten eleven twelve'.split(' ');
const PIECE =
  /(?<![\p{L}\d])(?:"([^"]+)"|“([^”]+)”|'(.+?)'(?![\p{L}\d]))|\d{4}-\d\d-\d\d|(?:(?<![\p{L}\d])-)?\p{Sc}?\d+(?:[.,]\d+)*(?![\p{L}\d])|[\p{L}\p{M}\p{N}]+|[<>!]=|<>|[^\s?!.:;'’"_()-]/gu;

/** Splits a question into words. Any sign that could carry meaning, such as % or +, stays and must be accounted for. */
export function wordsIn(question: string): Word[] {
  const spaced = question.replace(/n['’]t\b/g, ' not');
  return [...spaced.matchAll(PIECE)].map((match) => {
    const inner = match[1] ?? match[2] ?? match[3];
    const raw = inner ?? match[0];
    const text = /^\d{4}-\d\d-\d\d$/.test(raw) ? raw : folded(raw) || raw;
    const parsed = parseNumber(raw);
    const number = SMALL_NUMBERS.includes(text)
      ? String(SMALL_NUMBERS.indexOf(text))
      : /^\d+,\d{1,2}$/.test(raw)
        ? undefined
        : parsed?.['.'];
    return { text, stem: singular(text), raw, number, quoted: inner !== undefined };
  });
}

/** Where each of these phrases ends, if it starts at this word. `phrases` are separated by bars. */
export function after(words: Word[], at: number, phrases: string): number[] {
  return phrases.split('|').flatMap((phrase) => {
    const parts = phrase.split(' ').filter(Boolean);
    return parts.every((part, i) => words[at + i]?.text === part && !words[at + i]!.quoted) ? [at + parts.length] : [];
  });
}

/** The same for a table of phrases, with what each stands for. */
export const meanings = <T>(words: Word[], at: number, table: [phrases: string, meaning: T][]): [number, T][] =>
  table.flatMap(([phrases, meaning]) => after(words, at, phrases).map((end): [number, T] => [end, meaning]));

/** Every place reached by skipping any number of these words. */
export function skipping(words: Word[], at: number, phrases: string): number[] {
  const places = new Set([at]);
  for (const place of places) for (const next of after(words, place, phrases)) places.add(next);
  return [...places];
}
