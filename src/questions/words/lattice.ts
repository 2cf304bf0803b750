import { quoted } from '../../text/wording';
import { nameWords } from '../../text/words';
import { Adjective, Code, Column, Rows, Text, Value } from '../grammar/categories';
import type { Lattice, Stretch } from '../grammar/chart';
import type { Scope } from '../grammar/rule';
import { costOf, isTrusted, type Guess, type GuessKind } from '../guesses';
import { isMeasure } from '../lexicon';
import { rowsCalled } from '../wording/names';
import { isA, mention, type Mention } from './mention';
import { SECOND_BEST } from './names';
import {
  DATA_WORDS,
  EVENT_VERBS,
  FILLERS,
  JOINING_WORDS,
  LIGHT_PHRASES,
  LIGHT_WORDS,
  MOVING_VERBS,
  PEOPLE,
  PRESENT,
  ROLES,
} from './small-words';
import { after, isShortName, typed, type Word } from './tokens';
import { unitCalled } from './unit-words';

/** What each step along a key adds, so that a table's own column goes before another's of the same name. */
const JOIN_COST = 0.6;
/** The most columns that an unknown word is tried as. */
const MOST_UNNAMED = 4;
/** What it adds to leave out a word that means something, against one that means nothing to Quern. */
const MEANINGFUL_COST = 2;

/** What it adds to let a small word vanish where it starts a phrase. "At least" is never "least". */
const PART_OF_PHRASE = new Map([
  ['at', 3],
  ['on', SECOND_BEST],
  ['in', SECOND_BEST],
]);
/** Small words that tell readings apart, so that a rule which uses one goes before a rule which passes over it. */
const TELLING = new Map([
  ['where', SECOND_BEST],
  ['there', SECOND_BEST],
]);

const covers = (at: number) => (one: Stretch) => one.from <= at && at < one.to;
const gap = (from: number, to: number, guesses: Guess[] = [], cost = 0): Stretch => ({
  from,
  to,
  guesses,
  cost: cost + costOf(guesses),
});

/** The mentions that a question about one table can use: its own, and those of the tables that it points at. */
export function mentionsFor({ lexicon, table }: Scope, mentions: Mention[]): Mention[] {
  return mentions.flatMap((one) => {
    const hops = one.owner ? lexicon.path(table, one.owner)?.length : 0;
    return hops === undefined || (hops > 0 && one.local) ? [] : { ...one, cost: one.cost + hops * JOIN_COST };
  });
}

/** The places of the words that nothing accounts for, or nothing better than a guess that could not answer. */
export function unknownPlaces(words: Word[], mentions: Mention[]): number[] {
  const sure = mentions.filter(({ category, guesses }) => category !== Text && guesses.every(isTrusted));
  return [...words.entries()].flatMap(([at, word]) =>
    word.common || word.meant || sure.some(covers(at)) || (unitCalled(word.text) && words[at - 1]?.text === 'in')
      ? []
      : at,
  );
}

const textsOf = (words: Word[]) => words.map(({ text }) => text);

/** A small word that names something here. */
function isMeant(words: Word[], at: number, { text, raw, quoted }: Word, isValue: boolean): boolean {
  // "A" and "IT" are values when they are written as codes are.
  const isCode = at > 0 && /^\p{Lu}+$/u.test(raw) && raw !== 'I';
  // "In it" may be a department.
  const isPlace = /^(it|us|me)$/.test(text) && words[at - 1]?.text === 'in';
  // To open with "any" is to ask whether there are, and "are all…" is about each one, never about their total.
  const asksWhether = /^(any|(is|are|was|were)( there)? (any|all))$/.test(textsOf(words.slice(0, at + 1)).join(' '));
  return Boolean(quoted) || asksWhether || (isValue && (isCode || isPlace)) || isShortName(words, at);
}

/** "In the top 10", with no noun, narrows the rows before anything else is asked of them. */
const narrowsToTop = (rest: Word[]) => /^(in|among|within) the (top|bottom) \d+$/.test(textsOf(rest).join(' '));

/** The guess that it takes to pass over a light word. */
function lightGuess(words: Word[], at: number, { lexicon, table }: Scope): GuessKind {
  const [text = '', particle = '', next = ''] = textsOf(words.slice(at, at + 3));
  // A verb with a particle means more than the verb: money that "came in" is not all money.
  const hasParticle = /^(in|out|off)$/.test(particle) && /^(|in|on|at|to|for|from|during|by|last|this)$/.test(next);
  if (hasParticle && MOVING_VERBS.has(text)) return 'loose wording';
  if (!EVENT_VERBS.has(text)) return 'light word';
  // "Products that we sold" may be about the rows of another table, and "that we did not sell" about their absence.
  const isPointedAt = lexicon.tables.some((other) => other !== table && lexicon.path(other, table));
  const isDenied = lexicon.tables.length > 1 && /^(not|never)$/.test(words[at - 1]?.text ?? '');
  return isPointedAt || isDenied ? 'verb among linked tables' : 'light verb';
}

/** The words that may vanish with no guess, or with a slight one. */
function smallWords(words: Word[], mentions: Mention[], scope: Scope): Stretch[] {
  const saysState = mentions.some(({ category, local, cost }) => category === Adjective && local && cost < 0);
  const mayEnd = !saysState && scope.lexicon.times(scope.table).some(({ profile }) => profile?.nulls);
  const firstContent = words.findIndex(({ text }) => !FILLERS.has(text));
  return words.flatMap((word, at) => {
    const { text, raw, startsPhrase } = word;
    const exact = mentions.filter((one) => one.from === at && one.to === at + 1 && !one.guesses.length);
    const names = (...categories: unknown[]) => exact.some(({ category }) => categories.includes(category));
    if (isMeant(words, at, word, names(Value, Code))) return [];
    if (narrowsToTop(words.slice(at))) return gap(at, at + 1, [{ kind: 'loose wording', words: raw }]);
    if (FILLERS.has(text) || (JOINING_WORDS.has(text) && at > firstContent))
      return gap(at, at + 1, [], TELLING.get(text) ?? ((startsPhrase && PART_OF_PHRASE.get(text)) || 0));
    const data = after(words, at, DATA_WORDS).map((to) => gap(at, to, [], names(Column, Value, Rows) ? 2 : 0.1));
    const isLight = (LIGHT_WORDS.has(text) || (PRESENT.has(text) && !mayEnd)) && !names(Column, Value, Code);
    const ends = [...(isLight ? [at + 1] : []), ...after(words, at, LIGHT_PHRASES)];
    return [...data, ...ends.map((to) => gap(at, to, [{ kind: lightGuess(words, at, scope), words: raw }]))];
  });
}

/** Runs of up to three of these places. */
const runsOf = (places: number[]) =>
  places.flatMap((from) =>
    [1, 2, 3]
      .filter((length, _, all) => all.slice(0, length).every((step) => places.includes(from + step - 1)))
      .map((length): [number, number] => [from, from + length]),
  );

/**
 * A noun that Quern does not know may be what the rows are called. Where they are called something else already, it more
 * likely means some of them, as "engineers" does among employees.
 */
function unknownNouns(words: Word[], unknown: number[], mentions: Mention[], scope: Scope): Mention[] {
  const { lexicon, table } = scope;
  const isNameless =
    lexicon.tables.length === 1 &&
    rowsCalled(table, lexicon) === 'rows' &&
    !nameWords(table.name).some((word) => ROLES.has(word));
  // In a table that joins two others, a verb may be what its rows record: "borrowed" for loans.
  const isLink = lexicon.tables.some((other) => other !== table && lexicon.path(table, other));
  const isVerb = ({ text }: Word) => text.endsWith('ed');
  const isOnlyNoun =
    unknown.length === 1 && !mentions.some(({ category, guesses }) => category === Rows && !guesses.length);
  return unknown.flatMap((at) => {
    const word = words[at];
    if (
      !word ||
      word.quoted ||
      unitCalled(word.text) ||
      /\d|(ing|est|ly)$/.test(word.text) ||
      (isVerb(word) && !isLink) ||
      (at > 0 && /^\p{Lu}/u.test(word.raw))
    )
      return [];
    // Before a name or a value, it is more likely an adjective.
    const isFree = !mentions.some(
      (one) =>
        one.category !== Text && (covers(at)(one) || (one.from === at + 1 && one.owner && word.stem === word.text)),
    );
    const lead = words.slice(0, at).findLast(({ text }) => !/^(the|a|an|our|my)$/.test(text));
    const guess: Guess = {
      kind:
        isNameless &&
        isOnlyNoun &&
        isFree &&
        words[at + 1]?.text !== 'of' &&
        !ROLES.has(word.stem) &&
        !PEOPLE.has(word.stem) &&
        !/^(on|for|in|at|from|to|with)$/.test(lead?.text ?? '')
          ? 'unknown noun'
          : 'another noun',
      words: word.raw,
      assumes: `${quoted(word.raw)} means any row of ${table.name}.`,
      // A word that is not a plural may only describe the rows, as "organic" does.
      lesson: word.stem === word.text ? undefined : { word: word.raw, table: table.id },
    };
    return mention(Rows, { plural: word.stem !== word.text || undefined, unknown: true }, [at, at + 1], {
      guesses: [guess],
    });
  });
}

/** Unknown words as a column that the question has not named otherwise. */
function unnamedColumns(words: Word[], unknown: number[], mentions: Mention[], { lexicon, table }: Scope): Mention[] {
  const named = mentions.flatMap((one) => (isA(Column, one) && !one.guesses.length ? one.meaning.field : []));
  const free = lexicon.columnsOf(table).filter(({ field }) => !named.includes(field));
  const amounts = [...new Set([...lexicon.amounts(table), ...free.filter(isMeasure)])]
    .filter((ref) => free.includes(ref))
    .slice(0, MOST_UNNAMED);
  const kinds = free.filter(({ meaning }) => meaning.role === 'category').slice(0, MOST_UNNAMED);
  return runsOf(unknown).flatMap((span) =>
    (/^(by|per|each|which|different|common)$/.test(words[span[0] - 1]?.text ?? '')
      ? [...kinds, ...amounts]
      : [...amounts, ...kinds]
    ).map(({ field }, i) => {
      const word = typed(words.slice(...span));
      const guesses: Guess[] = [{ kind: 'unnamed column', words: word, lesson: { word, table: table.id, field } }];
      return mention(Column, { field }, span, { guesses, cost: i / 100 + (span[1] - span[0] - 1) });
    }),
  );
}

/** Any word may be left out, and so may all the sentences after the first. Words that mean nothing to Quern go first. */
function leftOut(words: Word[], unknown: number[], mentions: Mention[]): Stretch[] {
  const first = words.findIndex(({ text }) => !FILLERS.has(text));
  const singles = words.map(({ raw, text }, at) => {
    const namesData = mentions.some((one) => covers(at)(one) && one.category !== Text && one.cost < 1);
    // The opening word says what kind of answer is wanted, and "not" turns an answer round.
    const isVital = (at === first && JOINING_WORDS.has(text)) || /^(not|no|without|never|except|excluding)$/.test(text);
    const cost = unknown.includes(at)
      ? 0
      : isVital
        ? 2 * MEANINGFUL_COST
        : namesData
          ? MEANINGFUL_COST
          : MEANINGFUL_COST / 4;
    return gap(at, at + 1, [{ kind: 'left out', words: raw }], cost - at / 1000);
  });
  const second = words.findIndex(({ startsSentence }) => startsSentence);
  return second < 0
    ? singles
    : [...singles, gap(second, words.length, [{ kind: 'left out', words: typed(words.slice(second)) }], 1)];
}

/** The ways to take a question's words as about one table. If `loosely`, words may be left out or taken for any column. */
export function latticeFor(scope: Scope, words: Word[], all: Mention[], loosely: boolean): Lattice {
  const mentions = mentionsFor(scope, all);
  const unknown = unknownPlaces(words, all);
  const nouns = scope.lexicon.tables.length === 1 || loosely ? unknownNouns(words, unknown, mentions, scope) : [];
  const gaps = smallWords(words, mentions, scope);
  if (!loosely) return { words, mentions: [...mentions, ...nouns], gaps, beam: { ways: 10, cost: 3, work: 6000 } };
  return {
    words,
    mentions: [...mentions, ...nouns, ...unnamedColumns(words, unknown, mentions, scope)],
    gaps: [...gaps, ...leftOut(words, unknown, mentions)],
    beam: { ways: 4, cost: 2, work: 1500 },
  };
}
