import { GUESS_RECORD } from './guess-record';
import type { Field } from './reading';

/** Each way in which a reading can go beyond what the words prove, and how far-fetched it is beside the others. */
export const GUESS_COSTS = {
  'word form': 0.6,
  'short form': 0.8,
  typo: 1.2,
  synonym: 1,
  adjective: 1,
  'part of a name': 1,
  'start of a name': 1.6,
  'verb for a date': 0.2,
  'verb as a column': 1,
  'thing by its id': 1,
  'id word': 0.6,
  'average of totals': 1.3,
  'id as an amount': 0.5,
  'count through a link': 0.3,
  'named in brackets': 1,
  abbreviation: 1.2,
  'squeezed name': 2,
  'related word': 2,
  'kind word': 1.6,
  'nearest in meaning': 1.4,
  'unnamed column': 3.6,
  'form of a value': 0.8,
  'opposite of a value': 1,
  'order of the file': 0.5,
  'initials of a value': 1,
  'typo in a value': 1.8,
  'part of a value': 1.2,
  'part of a long value': 2.7,
  'everyday word as a value': 1.8,
  'value that is not there': 2.4,
  'generic noun': 1,
  'part of the file name': 1,
  'unknown noun': 1.8,
  'another noun': 2.6,
  'unknown noun, counted': 0.5,
  'light word': 1.4,
  'light verb': 1.4,
  'verb among linked tables': 1.4,
  'joining table': 0.7,
  'unnamed table': 1.5,
  'business term': 1,
  'term of a shape': 0,
  'words of a question': 0.3,
  'usual date': 0.4,
  'date of a state': 0.4,
  'unit on trust': 0.3,
  'number out of range': 1,
  'implied total': 0.1,
  'implied average': 0.1,
  'open average': 0.1,
  'open total': 0.2,
  'different values': 0.2,
  'different values in a group': 0.2,
  'implied count': 0.7,
  'count of units': 0,
  'main amount': 0.7,
  'some amount': 1.5,
  'value of one row': 0.1,
  'each row': 0.2,
  'first place is lowest': 0,
  'bare keywords': 1,
  'total as a size': 0,
  'column beside a figure': 1,
  'plural as a group': 0.8,
  'noun for some rows': 0.8,
  'noun before a name': 1,
  'through a link': 0.7,
  'loose wording': 1.5,
  'left out': 3,
} as const;

export type GuessKind = keyof typeof GUESS_COSTS;

/** What a word would be kept as another name for: a table's rows, a column, or some of a column's values. */
export interface Lesson {
  word: string;
  table: string;
  field?: Field;
  values?: string[];
}

export interface Guess {
  kind: GuessKind;
  /** The words that it is about, as typed. */
  words?: string;
  /** What an answer that rests on it must say that it assumed. */
  assumes?: string;
  lesson?: Lesson;
}

const RIGHT_ENOUGH = 0.97;
/** Fewer trials than this say too little. */
const FEWEST_TRIALS = 5;

/** Whether a kind of guess has been right often enough to answer by itself. */
export function isTrusted({ kind }: Guess): boolean {
  const [right, tried] = GUESS_RECORD[kind] ?? [0, 0];
  return tried >= FEWEST_TRIALS && right / tried >= RIGHT_ENOUGH;
}

export const costOf = (guesses: Guess[]) => guesses.reduce((sum, { kind }) => sum + GUESS_COSTS[kind], 0);

/** A value, and the guesses that it rests on. */
export class Guessed<T> {
  constructor(
    readonly value: T,
    readonly guesses: Guess[] = [],
  ) {}
}

export const guessed = <T>(value: T, ...guesses: (GuessKind | Guess | undefined | false)[]) =>
  new Guessed(
    value,
    guesses.flatMap((guess) => (typeof guess === 'string' ? { kind: guess } : guess || [])),
  );

/** No way to take something, one way, or several. */
export type Outcome<T> = T | Guessed<T> | undefined | false | Outcome<T>[];

export function waysOf<T>(outcome: Outcome<T>): Guessed<T>[] {
  if (outcome === undefined || outcome === false) return [];
  if (Array.isArray(outcome)) return outcome.flatMap((one) => waysOf<T>(one));
  return [outcome instanceof Guessed ? outcome : new Guessed(outcome)];
}

/** Carries on from each way to take something. The guesses of both steps are kept. */
export function withEach<T, Next>(outcome: Outcome<T>, next: (value: T) => Outcome<Next>): Guessed<Next>[] {
  return waysOf(outcome).flatMap((first) =>
    waysOf(next(first.value)).map((second) => new Guessed(second.value, [...first.guesses, ...second.guesses])),
  );
}
