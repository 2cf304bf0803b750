import { totalOverTime } from '../analysis/total-over-time';
import { readRows } from '../catalog/rows';
import type { Result } from '../catalog/table';
import { runVerified } from '../knowledge/verified-queries';
import type { Finder } from '../search/finder';
import { quoted } from '../text/wording';
import { folded } from '../text/words';
import { answerPicked } from './answer-picked';
import {
  answerReading,
  asLatest,
  concluded,
  declined,
  placedRows,
  type Asking,
  type BuiltInAnswer,
} from './answer-reading';
import { offering, offerOrDecline, withoutCategories } from './answer-unsure';
import { ChangeInResult } from './change/change-in-result';
import { changeAsked } from './change/change-reading';
import { asksWhyAlone, followUps } from './follow-up';
import type { Lexicon } from './lexicon';
import { lexiconFor } from './load-lexicon';
import { offersOf, type Offer } from './offers';
import type { Reading } from './reading';
import { byMeaning, judged, pointsBack, understand, type Candidate, type Understanding } from './understand';
import { verifiedFit, type VerifiedFit } from './verified-fit';

/** How many readings are weighed as offers. */
const MOST_WEIGHED = 12;
export interface Previous {
  result?: Result;
  /** How the last built-in answer was read. A fragment such as "by month" changes it. */
  plan?: Reading;
  /** What earlier turns offered, the latest first. */
  offered?: Pick<Offer, 'question' | 'reading'>[];
}

/** A question as one of the offers before it, as a change to the reading before it, or else by itself. */
function read(
  question: string,
  lexicon: Lexicon,
  { plan, offered = [] }: Previous,
): Understanding & { isFragment?: true } {
  const chosen = offered.find((offer) => offer.question === question && lexicon.fits(offer.reading));
  if (chosen) {
    const sure = { reading: chosen.reading, guesses: [], asksWhy: false, cost: 0 };
    return { sure, candidates: [sure], ambiguous: false, unknown: [] };
  }
  const alone = understand(question, lexicon);
  const changes = plan && lexicon.fits(plan) ? followUps(question, plan, lexicon) : [];
  const [change] = changes;
  // "North orders" is a question of its own, though it could be read as a filter.
  const isFragment = change && (!alone.sure || change.cost < alone.sure.cost);
  return isFragment ? { ...alone, ...judged(changes), candidates: changes, isFragment: true } : alone;
}

async function answerVerified({ query, values }: VerifiedFit, asking: Asking): Promise<BuiltInAnswer> {
  const { catalog, authorship, signal } = asking;
  const result = await runVerified(catalog, query, values, authorship, signal);
  const title = `The verified query ${quoted(query.name)}`;
  const [[value] = []] =
    result.rowCount === 1 && result.columns.length === 1 ? await readRows(catalog, result, 0, 1) : [];
  const used = query.parameters.map(
    (parameter) => `${parameter.name} is ${values[parameter.name] ?? parameter.default}.`,
  );
  return concluded(result, title, value ? `${title}: ${value}` : `${title}.`, used, asking);
}

/** Answers a reading that the words prove. Where groups tie for one place, or ties outnumber the places, all are offered as a ranking. */
async function answerSure({ reading, guesses }: Candidate, lexicon: Lexicon, asking: Asking, wasChosen: boolean) {
  const placed = await placedRows(reading, lexicon, asking);
  const ties = placed > (reading.limit ?? Infinity);
  const isOpen = ties && ((reading.limit === 1 && reading.groups.length > 0) || placed > 2 * (reading.limit ?? 0));
  const ranking = { reading: { ...reading, limit: placed }, guesses: [], asksWhy: false, cost: 0 };
  const offers = isOpen && !wasChosen ? offersOf([ranking], lexicon) : [];
  if (offers.length) return offering('Several tie for that place, so it has no single answer.', offers);
  return answerReading(reading, lexicon, asking, [...new Set(guesses.flatMap(({ assumes }) => assumes ?? []))], ties);
}

/** Why-questions become changes between two periods, or else drop out. */
async function withChanges(
  candidates: Candidate[],
  lexicon: Lexicon,
  { catalog, signal }: Asking,
): Promise<Candidate[]> {
  const all: Candidate[] = [];
  for (const candidate of candidates) {
    const reading = candidate.asksWhy
      ? await changeAsked(candidate.reading, lexicon, catalog, signal)
      : candidate.reading;
    if (reading) all.push({ ...candidate, reading });
  }
  return all;
}

/** "Why did it change?", asked of a result that has no reading. */
async function whyOf(result: Result, finder: Finder, asking: Asking): Promise<BuiltInAnswer | undefined> {
  const { catalog, signal } = asking;
  if (!totalOverTime(result, catalog.all))
    return declined(`${result.name} is not a sum or count over time, so I cannot break its change down.`);
  const [before, after] = (await new ChangeInResult(result, catalog).periods(signal)).slice(-2);
  if (!before || !after) return undefined;
  return answerPicked(
    { kind: 'change', resultId: result.id, before: before.value, after: after.value, latest: true },
    finder,
    asking,
  );
}

/** Answers without a model if the words prove one reading. Otherwise it offers the readings that it can guess, or declines. */
export async function answerBuiltIn(
  { question, conversationId }: { question: string; conversationId: string },
  finder: Finder,
  previous: Previous,
  signal?: AbortSignal,
): Promise<BuiltInAnswer> {
  const { catalog, knowledge } = finder;
  const asking: Asking = { catalog, authorship: { author: 'builtin', question, conversationId }, signal };
  const lexicon = await lexiconFor(
    finder,
    pointsBack(question) ? previous.result : catalog.result(previous.plan?.table),
  );
  const fit = await verifiedFit(question, knowledge.verified.all, lexicon, asking);
  if (fit) return answerVerified(fit, asking);
  const vetted = (await finder.verified(question, false))
    .filter(({ parameters }) => parameters.every((parameter) => parameter.default !== undefined))
    .slice(0, 2)
    .map((query) => query.name);
  if (knowledge.settings.getState().verifiedOnly)
    return declined('This workspace answers with verified queries only, and none fits that.', vetted);
  if (!catalog.all.length) return declined('There is no data yet. Add a file first.');
  const metric = knowledge.notes.all.find(
    (note) => note.kind === 'metric' && note.title && ` ${folded(question)} `.includes(` ${folded(note.title)} `),
  );
  if (metric)
    return declined(
      `Your notes give ${quoted(metric.title!)} a meaning of its own, which takes a model to apply.`,
      vetted,
    );

  const ofResult =
    previous.result && !previous.plan && asksWhyAlone(question) && (await whyOf(previous.result, finder, asking));
  if (ofResult) return ofResult;
  const { sure, ambiguous, table, ...understood } = read(question, lexicon, previous);
  const encode =
    !sure && !understood.isFragment && understood.unknown.length > 0 && (await catalog.encoder(undefined, signal));
  const guessed =
    table && typeof encode === 'function' ? await byMeaning(question, table, lexicon, encode) : understood.candidates;
  const candidates = await withChanges(sure ? [sure] : guessed.slice(0, MOST_WEIGHED), lexicon, asking);
  const wasChosen = previous.offered?.some((offer) => offer.question === question) ?? false;
  if (sure && candidates[0]) {
    const authorship = { ...asking.authorship, followsUp: understood.isFragment };
    const answer = await answerSure(candidates[0], lexicon, { ...asking, authorship }, wasChosen);
    const isUndated = sure.asksWhy && !sure.reading.conditions.some(({ kind }) => kind === 'periods');
    return isUndated ? asLatest(answer, asking) : answer;
  }
  if (sure) return declined('I can break down a change only in a sum or count, between two periods of the calendar.');

  const unsure = { question, table, candidates, ambiguous, unknown: understood.unknown };
  return withoutCategories(unsure, lexicon) ?? offerOrDecline(unsure, lexicon, vetted);
}
