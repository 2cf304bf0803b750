import { listed, quoted } from '../text/wording';
import { nameWords } from '../text/words';
import { declined, type BuiltInAnswer } from './answer-reading';
import type { Lexicon } from './lexicon';
import { MOST_OFFERS, offersOf, type Offer } from './offers';
import { nearestQuestions } from './starters';
import type { Understanding } from './understand';
import type { Word } from './words/tokens';

/** The most words that can be taught as one name. */
const LONGEST_LEARNT = 3;

export function offering(text: string, offers: Offer[]): BuiltInAnswer {
  return {
    ...declined(
      text,
      offers.map(({ question }) => question),
    ),
    choices: offers.map(({ reading }) => reading),
    guessed: offers.map(({ leftOut, lessons }) => ({ leftOut, lessons })),
  };
}

/** Neighbouring words are one phrase. */
function phrasesOf(words: Word[], question: string): string[] {
  const follows = (word: Word, before?: Word) =>
    before !== undefined && /^[\s-]*$/.test(question.slice(before.end, word.start));
  return words.reduce<string[]>(
    (phrases, word, i) =>
      follows(word, words[i - 1]) ? [...phrases.slice(0, -1), `${phrases.at(-1)} ${word.raw}`] : [...phrases, word.raw],
    [],
  );
}

type Unsure = Omit<Understanding, 'sure'> & { question: string };

/** A statement that is asked about by category, and has none. */
export function withoutCategories(
  { question, table, candidates }: Unsure,
  lexicon: Lexicon,
): BuiltInAnswer | undefined {
  const payee = table && lexicon.ledger(table)?.payee;
  if (!payee || !nameWords(question).includes('category')) return undefined;
  if (lexicon.columnsOf(table).some(({ words }) => words.includes('category'))) return undefined;
  const byPayee = candidates.filter(({ reading }) => reading.groups.some((group) => group.payee));
  const text = 'This data has no categories, but you can make them by sorting its payees into groups.';
  return { ...offering(text, offersOf(byPayee, lexicon)), makes: { tableId: table.id, column: payee.column.name } };
}

/** `vetted` names the verified queries that are nearest. */
export function offerOrDecline(unsure: Unsure, lexicon: Lexicon, vetted: string[]): BuiltInAnswer {
  const { question, table, candidates, ambiguous } = unsure;
  const unknown = phrasesOf(unsure.unknown, question);
  const [word, another] = unknown;
  const canLearn = word && !another && table && table.kind !== 'result' && word.split(' ').length <= LONGEST_LEARNT;
  const toLearn = { unknown: canLearn ? { word, table: table.id } : undefined };
  const meaning = word && `what ${listed(unknown.map(quoted), 4, 'or')} means in this data`;
  const offers = offersOf(candidates, lexicon);
  if (offers.length) {
    const inGeneral = ambiguous ? 'That could mean more than one thing' : 'I am not sure that I read that rightly';
    const doubt = meaning ? `I am not sure ${meaning}` : inGeneral;
    return {
      ...offering(`${doubt}: did you mean ${offers.length > 1 ? 'one of these' : 'this'}?`, offers),
      ...toLearn,
    };
  }
  const nearest = [...vetted, ...nearestQuestions(question, lexicon)].slice(0, MOST_OFFERS);
  const cause = meaning ? `I do not know ${meaning}.` : 'I cannot read that without a model.';
  return { ...declined(cause, nearest), ...toLearn };
}
