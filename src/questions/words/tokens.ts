import { parseNumber } from '../../formats/values/numbers';
import { folded, singular } from '../../text/words';
import { unitCalled } from './unit-words';

export interface Word {
  /** Folded; the singular of that; and as typed. */
  text: string;
  stem: string;
  raw: string;
  /** Where it starts and ends in the question. */
  start: number;
  end: number;
  number?: string;
  /** Its number before "k" or "million" multiplied it. */
  unscaled?: string;
  percent?: boolean;
  quoted?: boolean;
  /** Whether a comma, a full stop or the like comes before it. */
  pause?: boolean;
  startsSentence?: boolean;
  bracketed?: boolean;
  /** Whether it means something to Quern whatever the data is. */
  common?: boolean;
  /** Whether it starts a longer phrase of the grammar, as "at" does in "at least". */
  startsPhrase?: boolean;
  /** Whether it is one of several words that are a column's exact name, as "first" is in "first name". */
  claimed?: boolean;
  /** The word of the grammar that it is a slip for. */
  meant?: string;
}

/** Beyond this, a text is no question that the grammar could read. */
const MOST_WORDS = 80;
const UP_TO_TWENTY =
  'zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen twenty';
const SPELLED = new Map([
  ...UP_TO_TWENTY.split(' ').map((word, i) => [word, i] as const),
  ...'thirty forty fifty sixty seventy eighty ninety hundred'.split(' ').map((word, i) => [word, 30 + 10 * i] as const),
  ['thousand', 1e3],
  ['million', 1e6],
]);
const SCALES: Record<string, number> = { k: 1e3, thousand: 1e3, m: 1e6, million: 1e6, bn: 1e9, billion: 1e9 };

const PIECE = new RegExp(
  [
    /(?<![\p{L}\d])(?:"(?<double>[^"]+)"|“(?<curly>(?:[^”]|””)+)”|``\s*(?<ticked>.+?)\s*''|['‘](?<single>.+?)['’](?![\p{L}\d]))/u,
    /(?<ending>(?<=[\p{L}\d])['’](?:s|re|ve|d|m|ll)\b|\^\d|\(e?s\))/u,
    /\p{L}+(?=n['’]t\b)|\b(?:do|does|did|has|have|had|is|are|was|were)(?=nt\b)|n['’]?t\b|\bv(?:\/|\.)s\b|\d{4}-\d\d-\d\d/u,
    /(?<digits>(?:(?<![\p{L}\d])-)?\p{Sc}?(?:\d+|(?<![\p{L}\d.])(?=\.\d))(?:[.,]\d+)*)(?:\s?(?<suffix>%|percent|k|m|bn|thousand|million|billion))?(?<letters>\p{L}+)?(?![\p{L}\d])/u,
    /[\p{L}\p{M}\p{N}]+|[<>!]=|<>|(?<=\s)-(?=\s)|(?<=\d)-(?=\d)|[<>=%+*/&#\p{Sc}]/u,
  ]
    .map(({ source }) => source)
    .join('|'),
  'giu',
);

const SPELLINGS = new Map([
  ['nt', 'not'],
  ['whos', 'who'],
  ['v s', 'vs'],
]);

function word(raw: string, start: number, end: number): Word {
  const plain = /^\d{4}-\d\d-\d\d$/.test(raw) ? raw : folded(raw) || raw;
  const text = SPELLINGS.get(plain) ?? plain;
  return { text, stem: singular(text), raw, start, end, number: SPELLED.get(text)?.toString() };
}

/** "1,5" could be a decimal or a list, so it is no number. */
const numberIn = (digits: string) => (/^\d+,\d{1,2}$/.test(digits) ? undefined : parseNumber(digits)?.['.']);

function wordsOfPiece(match: RegExpExecArray): Word[] {
  const { double, curly, ticked, single, ending, digits, suffix = '', letters } = match.groups ?? {};
  const [start, end] = [match.index, match.index + match[0].length];
  const inner = double ?? curly?.replaceAll('””', '”') ?? ticked ?? single;
  if (ending) return [];
  if (inner !== undefined) return [{ ...word(inner, start, end), number: numberIn(inner), quoted: true }];
  if (digits === undefined) return [word(match[0], start, end)];
  const written = numberIn(digits);
  if (letters) {
    // "50ha" and "5 mph" are a number and a unit. "3rd" and "4K2" are one word.
    const rest = match[0].slice(digits.length).trim();
    const isApart = unitCalled(folded(rest)) !== undefined || /\s/.test(match[0]);
    const number = { ...word(digits, start, start + digits.length), number: written };
    return isApart ? [number, word(rest, end - rest.length, end)] : [word(match[0], start, end)];
  }
  const scale = SCALES[suffix.toLowerCase()];
  const number = written && scale ? String(+(Number(written) * scale).toPrecision(15)) : written;
  return [
    {
      ...word(match[0], start, end),
      number,
      unscaled: scale ? written : undefined,
      percent: /%|percent/i.test(suffix),
    },
  ];
}

/** Splits a question into words. Any sign that could carry meaning, such as % or +, stays and must be accounted for. */
export function wordsIn(question: string): Word[] {
  const words = [...question.matchAll(PIECE)].flatMap(wordsOfPiece);
  let bracketed = false;
  for (const [i, one] of words.entries()) {
    const before = question.slice(words[i - 1]?.end ?? 0, one.start);
    if (/[()]/.test(before)) bracketed = before.lastIndexOf('(') > before.lastIndexOf(')');
    Object.assign(one, {
      bracketed,
      startsSentence: i > 2 && /[.?!]\s/.test(before),
      pause: i > 0 && /[,;:?!–—]|\.\s/.test(before),
    });
  }
  return words.length > MOST_WORDS ? [] : words;
}

/** A run of words as it was typed. */
export const typed = (words: Word[]) => words.map(({ raw }) => raw).join(' ');

/** Where each of these phrases ends, if it starts at this word. `phrases` are separated by bars. */
export function after(words: Word[], at: number, phrases: string): number[] {
  return phrases.split('|').flatMap((phrase) => {
    const parts = phrase.split(' ').filter(Boolean);
    return parts.every((part, i) => words[at + i]?.text === part && !words[at + i]?.quoted) ? [at + parts.length] : [];
  });
}

/** Whether the word at a place comes straight after the words of a test, and so is what is tested for. */
export const followsTest = (words: Word[], at: number) =>
  !words[at - 1]?.quoted && /^(is|=|not|or|to|than|contains?|containing|with|word)$/.test(words[at - 1]?.text ?? '');

/** Whether a small word is a short name here: "US" and "IT" among other words in lower case, or "the us". */
export function isShortName(words: Word[], at: number): boolean {
  const { raw = '', text = '' } = words[at] ?? {};
  const isShouted = () => words.every((word) => word.quoted || word.raw === word.raw.toUpperCase());
  return (/^\p{Lu}{2,}$/u.test(raw) && !isShouted()) || `${words[at - 1]?.text} ${text}` === 'the us';
}
