import type { Table } from '../../catalog/table';
import type { GuessKind, Outcome } from '../guesses';
import type { Lexicon } from '../lexicon';
import type { Category } from './categories';

export interface Cues {
  /** It speaks of the file or its rows, so "first" is a place there and not a time. */
  ofFile: boolean;
  /** It names a state, such as Lost, which may have a date of its own. */
  ofState: boolean;
  /** It asks for the top or the bottom few, so a plural noun is what it wants named. */
  ofTop: boolean;
}

/** The table that a question is being read as about. */
export interface Scope {
  lexicon: Lexicon;
  table: Table;
  cues?: Cues;
}

/** In a pattern: no word may vanish here. */
export const NEXT = Symbol('next');
/** In a pattern: some word must vanish here, since two nouns side by side are one thing. */
export const APART = Symbol('apart');
/** In a pattern: a comma, a full stop or the like. */
export const PAUSE = Symbol('pause');

/** Words are given as phrases between bars. With an empty one among them, they are optional. */
export type Part = Category<unknown> | string | typeof NEXT | typeof APART | typeof PAUSE;

type Meanings<Parts> = Parts extends readonly [infer First, ...infer Rest]
  ? First extends string | symbol
    ? Meanings<Rest>
    : [First extends Category<infer T> ? T : never, ...Meanings<Rest>]
  : [];

interface Details {
  /** The guess that any use of it is. */
  guess?: GuessKind;
  /** Makes it give way to a reading that does without it. */
  weak?: boolean;
  /** Makes it apply only where a question begins. */
  opening?: boolean;
  /** Questions that need it, each with the plain question that it is read as. The tests run them. */
  examples: Record<string, string>;
}

export interface Rule extends Details {
  makes: Category<unknown>;
  pattern: readonly Part[];
  /** Takes the meaning of each category in the pattern, then the scope. */
  build: (...given: unknown[]) => Outcome<unknown>;
}

/** Says that neighbouring parts make a phrase, and what it then means. */
export function rule<T, const Parts extends readonly Part[]>(
  makes: Category<T>,
  pattern: Parts,
  build: (...given: [...Meanings<Parts>, Scope]) => Outcome<NoInfer<T>>,
  details: Details,
): Rule {
  return { makes, pattern, build: build as Rule['build'], ...details };
}

/** Rules for fixed words, each with its meaning. They share their examples. */
export function entries<T>(
  makes: Category<T>,
  meanings: [phrases: string, meaning: NoInfer<T>][],
  details: Details,
): Rule[] {
  const build = (meaning: T) => () => meaning;
  return meanings.map(([phrases, meaning]) => ({ makes, pattern: [phrases], build: build(meaning), ...details }));
}
