import { isTrusted, type Guess, type Lesson } from './guesses';
import type { Lexicon } from './lexicon';
import type { Reading } from './reading';
import { saidExactly } from './say';
import type { Candidate } from './understand';
import { Labels } from './wording/labels';

/** A reading that the words do not prove, as a question to choose. */
export interface Offer {
  question: string;
  reading: Reading;
  /** The words of the question that it makes no use of. */
  leftOut: string[];
  /** What choosing it says about words that were guessed at. */
  lessons: Lesson[];
}

export const MOST_OFFERS = 3;
/** How many readings are put into words in search of those. */
const MOST_TRIED = 8;
/** A reading this much dearer than the likeliest is not worth a place beside it. */
const FURTHEST = 4;

/** A reading's question, unless it quotes a private value: a chosen question is the user's own, and is sent as typed. */
export const offerable = (reading: Reading, lexicon: Lexicon) =>
  new Labels(reading, lexicon).mayBeQuoted ? saidExactly(reading, lexicon) : undefined;

const makesNoUse = ({ kind, lesson }: Guess) => kind === 'left out' || (kind === 'another noun' && !lesson);

export function offersOf(candidates: Candidate[], lexicon: Lexicon): Offer[] {
  const offers: Offer[] = [];
  const likely = candidates.filter(({ cost }) => cost <= (candidates[0]?.cost ?? 0) + FURTHEST);
  for (const { reading, guesses } of likely.slice(0, MOST_TRIED)) {
    const question = offerable(reading, lexicon);
    if (!question || offers.some((other) => other.question === question)) continue;
    const leftOut = guesses.filter(makesNoUse).flatMap(({ words }) => words ?? []);
    // A word that could mean several things is settled by the choice too.
    const isOpen = (lesson: Lesson) =>
      likely.some((other) =>
        other.guesses.some((one) => one.lesson?.word === lesson.word && one.lesson.field !== lesson.field),
      );
    const lessons = guesses.flatMap((guess) =>
      guess.lesson && (!isTrusted(guess) || isOpen(guess.lesson)) ? guess.lesson : [],
    );
    offers.push({ question, reading, leftOut, lessons: [...new Map(lessons.map((one) => [one.word, one])).values()] });
    if (offers.length === MOST_OFFERS) break;
  }
  return offers;
}
