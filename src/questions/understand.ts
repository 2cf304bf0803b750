import type { Table } from '../catalog/table';
import type { Encode } from '../models/encoder/encoder';
import { changeStated } from './change/change-reading';
import { Question, Text } from './grammar/categories';
import type { Phrase } from './grammar/chart';
import type { Sketch } from './grammar/sketch';
import { costOf, isTrusted, type Guess } from './guesses';
import { readingsOf } from './layouts/layouts';
import type { Lexicon } from './lexicon';
import { likelyTables, parses, phrasesIn, type Mentioned } from './parse';
import { same, sameReading, type Reading } from './reading';
import { sqlOf } from './sql/write-sql';
import { unknownPlaces } from './words/lattice';
import { mentionsIn } from './words/mentions';
import { isSilent } from './words/names';
import { nearestMentions } from './words/nearest-mentions';
import type { Word } from './words/tokens';

export interface Candidate {
  reading: Reading;
  guesses: Guess[];
  /** Whether the reading is a total over time, whose change is asked about. */
  asksWhy: boolean;
  cost: number;
  /** The parse that it came from. */
  phrase?: Phrase<Sketch>;
}

export interface Understanding {
  /** The reading that the words prove, if there is one. */
  sure?: Candidate;
  /** Every reading, the likeliest first. */
  candidates: Candidate[];
  /** Whether the first of them have rivals that are as good. */
  ambiguous: boolean;
  /** The words that nothing accounts for. */
  unknown: Word[];
  /** The table that the others point to. */
  table?: Table;
}

/** Readings whose costs differ by less than this are equally good. */
const MARGIN = 0.55;
/** Beyond this many words, leaving some out gives too many ways to try, and none worth offering. */
const LONGEST_LOOSE = 28;

/** Whether a question is about the last result. */
export const pointsBack = (question: string) =>
  /\b(those|these|them)\b(?!\s+(who|that|which|with|whose)\b)/i.test(question);

/** Whether one reading is another with more columns or without repeats, and so answers both. */
function showsMore(one: Reading, other: Reading): boolean {
  const rest = (reading: Reading) => ({ ...reading, figures: [], distinct: undefined });
  const isWholeRows = !other.figures.length && !other.groups.length && one.figures.every(({ aggregate }) => !aggregate);
  if (sameReading(one, { ...other, distinct: true })) return !other.distinct;
  return (
    one.figures.length > other.figures.length &&
    (isWholeRows ||
      (other.figures.length > 0 && other.figures.every((figure) => one.figures.some((mine) => same(mine, figure))))) &&
    sameReading(rest(one), rest(other))
  );
}

/** Of one list at two times, a question is about the later unless it says otherwise. */
const isEarlierList = ({ id }: Table, lexicon: Lexicon) =>
  lexicon.tables.some((table) => lexicon.shape(table, 'later')?.other.id === id);

function candidatesIn(mentioned: Mentioned, tables: Table[], lexicon: Lexicon, loosely: boolean): Candidate[] {
  return tables.flatMap((table) =>
    parses(Question, mentioned, { lexicon, table }, loosely).flatMap((phrase) =>
      readingsOf(phrase.meaning, { lexicon, table }).map(({ value, guesses }): Candidate => {
        const stated = phrase.meaning.why && changeStated(value, lexicon);
        return {
          reading: stated || value,
          asksWhy: Boolean(phrase.meaning.why) && !stated,
          guesses: [...phrase.guesses, ...guesses],
          cost: phrase.cost + costOf(guesses) + (isEarlierList(table, lexicon) ? MARGIN + 0.1 : 0),
          phrase,
        };
      }),
    ),
  );
}

/** The cheapest way to each different query, cheapest first. */
export function distinctCandidates(candidates: Candidate[], lexicon: Lexicon): Candidate[] {
  const bySql = new Map<string, Candidate>();
  for (const candidate of candidates.toSorted((a, b) => a.cost - b.cost)) {
    const { reading } = candidate;
    const conditions = reading.conditions.toSorted((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));
    // A change has no query until it is known what to split it by.
    const sql = reading.change ? JSON.stringify(reading) : sqlOf({ ...reading, conditions }, lexicon);
    if (!bySql.has(sql)) bySql.set(sql, candidate);
  }
  return [...bySql.values()];
}

/** An offer must rest on something that the question names, and keep most of what it says. */
function isWorthOffering({ phrase, guesses }: Candidate, { words }: Mentioned): boolean {
  const names =
    phrase &&
    phrasesIn(phrase).some(
      (part) => !part.rule && part.category !== Text && 'owner' in part && part.owner && part.cost < 2.5,
    );
  const leftOut = guesses.filter(({ kind }) => kind === 'left out').length;
  // To list a column that was never named is a shot in the dark.
  const isBlind =
    !names &&
    guesses.some(({ kind }) => kind === 'unnamed column') &&
    !phrase?.meaning.rank &&
    !phrase?.meaning.figures.some(({ of, aggregate }) => aggregate && of.kind !== 'rows');
  if (isBlind) return false;
  return leftOut ? Boolean(names) && leftOut <= words.filter(({ text }) => !isSilent(text)).length * 0.6 : true;
}

/** Readings that all rest on one doubtful guess are wrong together, so each after the first moves down the list. */
function varied(candidates: Candidate[]): Candidate[] {
  const uses = new Map<string, number>();
  const placed = candidates.map((candidate) => {
    const doubts = candidate.guesses
      .filter((guess) => !isTrusted(guess) && guess.kind !== 'left out')
      .map(({ kind, words }) => `${kind} ${words}`);
    const before = Math.max(0, ...doubts.map((doubt) => uses.get(doubt) ?? 0));
    for (const doubt of doubts) uses.set(doubt, (uses.get(doubt) ?? 0) + 1);
    return { candidate, place: candidate.cost + before * MARGIN };
  });
  return placed.sort((a, b) => a.place - b.place).map(({ candidate }) => candidate);
}

/** The one of these that may answer by itself, and whether rivals stand in its way. */
export function judged(candidates: Candidate[]): Pick<Understanding, 'sure' | 'ambiguous'> {
  const least = candidates[0]?.cost ?? 0;
  const rivals = candidates.filter(({ cost }) => cost < least + MARGIN);
  const [best, other] = rivals.filter(({ reading }) => !rivals.some((one) => showsMore(one.reading, reading)));
  return { sure: !other && best?.guesses.every(isTrusted) ? best : undefined, ambiguous: other !== undefined };
}

/** Reads a question against each table that it might be about. Unless `strictly`, it also finds readings to offer. */
export const understand = (question: string, lexicon: Lexicon, strictly = false) =>
  understanding(question, mentionsIn(question, lexicon), lexicon, strictly);

/** The readings to offer once unknown words may be the columns and values that are nearest to them in meaning. */
export async function byMeaning(
  question: string,
  table: Table,
  lexicon: Lexicon,
  encode: Encode,
): Promise<Candidate[]> {
  const { words, mentions } = mentionsIn(question, lexicon);
  const nearest = await nearestMentions({ words, mentions }, table, lexicon, encode);
  return understanding(question, { words, mentions: [...mentions, ...nearest] }, lexicon, false).candidates;
}

function understanding(question: string, mentioned: Mentioned, lexicon: Lexicon, strictly: boolean): Understanding {
  const { last } = lexicon.sources;
  const tables = last && pointsBack(question) ? [last] : likelyTables(mentioned, lexicon);
  const places = unknownPlaces(mentioned.words, mentioned.mentions);
  const unknown = mentioned.words.filter((_, at) => places.includes(at));
  const whole = distinctCandidates(candidatesIn(mentioned, tables, lexicon, false), lexicon);
  const verdict = judged(whole);
  if (
    verdict.sure ||
    strictly ||
    whole.filter(({ guesses }) => guesses.every(isTrusted)).length >= 3 ||
    mentioned.words.length > LONGEST_LOOSE
  )
    return { ...verdict, candidates: whole, unknown, table: tables[0] };
  const loose = candidatesIn(mentioned, tables.slice(0, 2), lexicon, true).filter((one) =>
    isWorthOffering(one, mentioned),
  );
  return {
    ...verdict,
    candidates: varied(distinctCandidates([...whole, ...loose], lexicon)),
    unknown,
    table: tables[0],
  };
}
