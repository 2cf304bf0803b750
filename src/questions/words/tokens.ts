import { parseNumber } from '../../formats/values/numbers';
import { folded, singular } from '../../text/words';

export interface Word {
  /** Folded; the singular of that; and as typed. */
  text: string;
  stem: string;
  raw: string;
  number?: string;
  percent?: boolean;
  quoted?: boolean;
}

const SMALL_NUMBERS = 'zero one two three four five six seven eight nine ten eleven twelve'.split(' ');
const SCALES: Record<string, number> = { k: 1e3, thousand: 1e3, m: 1e6, million: 1e6, bn: 1e9, billion: 1e9 };
const PIECE =
  /(?<![\p{L}\d])(?:"([^"]+)"|“([^”]+)”|'(.+?)'(?![\p{L}\d]))|\d{4}-\d\d-\d\d|((?:(?<![\p{L}\d])-)?\p{Sc}?\d+(?:[.,]\d+)*)\s?(%|percent|k|m|bn|thousand|million|billion)?(?![\p{L}\d])|[\p{L}\p{M}\p{N}]+|[<>!]=|<>|(?<=\s)-(?=\s)|[<>=%+*/&]/giu;

/** Splits a question into words. Any sign that could carry meaning, such as % or +, stays and must be accounted for. */
export function wordsIn(question: string): Word[] {
  const spaced = question
    .replace(/n['’]t\b/g, ' not')
    .replace(/(?<=\p{L})['’](s|re|ve|d|m)\b/giu, '')
    .replace(/\bv\/s\b/gi, 'vs')
    .replace(/(?<=\p{Ll})(?=\p{Lu}\p{Ll})/gu, ' ');
  return [...spaced.matchAll(PIECE)].slice(0, 80).map((match): Word => {
    const [all, , , , digits, suffix = ''] = match;
    const inner = match[1] ?? match[2] ?? match[3];
    const raw = inner ?? all.trim();
    const text = /^\d{4}-\d\d-\d\d$/.test(raw) ? raw : folded(raw) || raw;
    const written = /^\d+,\d{1,2}$/.test(digits ?? '') ? undefined : parseNumber(digits ?? inner ?? '')?.['.'];
    const scale = SCALES[suffix.toLowerCase()];
    const spelled = SMALL_NUMBERS.includes(text) ? String(SMALL_NUMBERS.indexOf(text)) : undefined;
    const number = written && scale ? String(+(Number(written) * scale).toPrecision(15)) : (written ?? spelled);
    return { text, stem: singular(text), raw, number, percent: /%|percent/i.test(suffix), quoted: inner !== undefined };
  });
}

/** Where each of these phrases ends, if it starts at this word. `phrases` are separated by bars. */
export function after(words: Word[], at: number, phrases: string): number[] {
  return phrases.split('|').flatMap((phrase) => {
    const parts = phrase.split(' ').filter(Boolean);
    return parts.every((part, i) => words[at + i]?.text === part && !words[at + i]!.quoted) ? [at + parts.length] : [];
  });
}
