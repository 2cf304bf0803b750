import type { Scale } from '../../catalog/records/shape';
import { folded } from '../../text/words';

/** Answers that are no place on a scale. */
const NO_ANSWER =
  /^(n ?a|not applicable|(i )?(don ?t|do not) know|not sure|unsure|no opinion|prefer not to \w+|no answer)$/;
const MIDDLE = /^(neutral|neither\b.*|undecided|indifferent|mixed|ok|okay|average|moderate|about the same|no change)$/;
/** How far from the middle a word before an adjective puts it. With none, that is 2. */
const DEGREES: [RegExp, number][] = [
  [/^(extremely|completely|totally|definitely|entirely|fully) /, 4],
  [/^(very|strongly|highly|much|really) /, 3],
  [/^(somewhat|slightly|fairly|quite|rather|mostly|partly|moderately|a little|a bit|tend to|probably) /, 1],
];
const OPPOSITES = new Map(
  'good poor,good bad,easy difficult,easy hard,better worse,high low,positive negative,support oppose'
    .split(',')
    .map((pair) => {
      const [high = '', low = ''] = pair.split(' ');
      return [low, high];
    }),
);
/** Scales that are not one word with degrees. Each side is given from the least to the most. */
const LADDERS = [
  {
    low: 'terrible|awful|very poor|very bad|poor|bad|below average',
    middle: 'fair|average|ok|okay|satisfactory|neutral',
    high: 'above average|good|very good|great|excellent|outstanding',
    words: ['poor', 'good'],
  },
  {
    low: 'never|almost never|very rarely|rarely|seldom',
    middle: 'occasionally|sometimes',
    high: 'often|frequently|usually|very often|most of the time|almost always|always',
    words: ['rarely', 'often'],
  },
];

interface Level {
  value: string;
  /** Below zero on the low side. */
  place: number;
  /** Its word with no degree, and the word for the high side. */
  word?: string;
  root?: string;
}

function byDegree(value: string, text: string): Level {
  if (MIDDLE.test(text)) return { value, place: 0 };
  const [, not, rest = text] = /^(not at all|not very|not so|not) (.+)/.exec(text) ?? [];
  const [pattern, degree = 2] = DEGREES.find(([words]) => words.test(rest)) ?? [];
  const word = pattern ? rest.replace(pattern, '') : rest;
  if (not) return { value, place: { 'not at all': -4, not: -2 }[not] ?? -1, word: `not ${word}`, root: word };
  return { value, place: degree, word, root: word };
}

function onDegrees(answers: [value: string, text: string][]): Level[] | undefined {
  const levels = answers.map(([value, text]) => byDegree(value, text));
  const roots = new Set(levels.flatMap(({ root }) => root ?? []));
  const opposed = (root: string) =>
    [OPPOSITES.get(root), root.replace(/^(dis|un|in|im) ?/, '')].find(
      (other) => other && other !== root && (roots.has(other) || /^(agree|satisfied|likely|happy)$/.test(other)),
    );
  const signed = levels.map((level) => {
    const root = level.root && opposed(level.root);
    return root ? { ...level, root, place: -level.place } : level;
  });
  const [root, another] = new Set(signed.flatMap((level) => level.root ?? []));
  const isGraded = signed.some(({ place }) => place < 0) || signed.length > 2;
  return root && !another && isGraded && !/\d/.test(root) && new Set(signed.map(({ place }) => place)).size > 1
    ? signed
    : undefined;
}

function onLadder(answers: [value: string, text: string][]): Level[] | undefined {
  for (const { low, middle, high, words } of LADDERS) {
    const [lows = [], middles = [], highs = []] = [low, middle, high].map((side) => side.split('|'));
    const levels = answers.flatMap(([value, text]): Level[] => {
      if (lows.includes(text)) return [{ value, place: lows.indexOf(text) - lows.length, word: words[0] }];
      if (highs.includes(text)) return [{ value, place: highs.indexOf(text) + 1, word: words[1], root: words[1] }];
      return middles.includes(text) ? [{ value, place: 0 }] : [];
    });
    if (levels.length === answers.length && levels.length > 2) return levels;
  }
  return undefined;
}

/** A column's values as a scale, if their words or the numbers before those put them in an order. */
export function scaleOf(column: string, values: string[]): Scale | undefined {
  const answers = values
    .map((value): [string, string] => [value, folded(value).replace(/^\d+ (?=\p{L})| \d+$/u, '')])
    .filter(([, text]) => !NO_ANSWER.test(text));
  const levels = (onLadder(answers) ?? onDegrees(answers))?.toSorted((a, b) => a.place - b.place);
  if (!levels) return undefined;
  const [low, high] = [levels.filter(({ place }) => place < 0), levels.filter(({ place }) => place > 0)];
  const highWord = levels.find(({ root }) => root)?.root ?? '';
  const valuesOf = (some: Level[]) => some.map(({ value }) => value);
  const lowWord = low[0]?.word ?? (/^(agree|satisfied)$/.test(highWord) ? `dis${highWord}` : `not ${highWord}`);
  return { column, levels: valuesOf(levels), low: valuesOf(low), high: valuesOf(high), highWord, lowWord };
}
