import { totalOverTime } from '../analysis/total-over-time';
import { readRows } from '../catalog/rows';
import type { Result } from '../catalog/table';
import { runVerified } from '../knowledge/verified-queries';
import type { Finder } from '../search/finder';
import { listed, quoted } from '../text/wording';
import { folded } from '../text/words';
import { answerPicked } from './answer-picked';
import { answerReading, concluded, declined, hasTies, type Asking, type BuiltInAnswer } from './answer-reading';
import { ChangeInResult } from './change/change-in-result';
import { changeAsked } from './change/change-reading';
import { asksWhyAlone, followUp } from './follow-up';
import type { Lexicon } from './lexicon';
import { lexiconFor } from './load-lexicon';
import type { Reading } from './reading';
import { nearestQuestions } from './suggestions';
import { pointsBack, understand, type Candidate, type Understanding } from './understand';
import { verifiedFit, type VerifiedFit } from './verified-fit';
import { Labels } from './wording/labels';

export interface Previous {
  result?: Result;
  /** How the last built-in answer was read. A fragment such as "by month" changes it. */
  plan?: Reading;
  /** The readings that earlier turns offered. */
  choices?: Reading[];
}

function read(question: string, lexicon: Lexicon, { plan, choices = [] }: Previous): Understanding {
  const chosen = choices.find((choice) => lexicon.fits(choice) && new Labels(choice, lexicon).title === question);
  const candidate = chosen
    ? { reading: chosen, asksWhy: false }
    : plan && lexicon.fits(plan) && followUp(question, plan, lexicon);
  return candidate
    ? { candidates: [{ ...candidate, assumptions: [], cost: 0 }], unknown: [] }
    : understand(question, lexicon);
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

function offering(readings: Reading[], text: string, question: string, lexicon: Lexicon): BuiltInAnswer {
  const labels = readings.map((reading) => new Labels(reading, lexicon)).filter((one) => one.mayBeQuoted);
  const offered = labels.filter(({ title }, i) => labels.findIndex((other) => other.title === title) === i).slice(0, 3);

  return {
    ...declined(text, offered.length ? offered.map(({ title }) => title) : nearestQuestions(question, lexicon)),
    choices: offered.map(({ reading }) => reading),
  };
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

/** Answers without a model, if every word of the question is accounted for and it has one reading. Otherwise it says so. */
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

  const { result, plan } = previous;
  if (result && !plan && asksWhyAlone(question)) {
    if (!totalOverTime(result, catalog.all))
      return declined(`${result.name} is not a sum or count over time, so I cannot break its change down.`);
    const [before, after] = (await new ChangeInResult(result, catalog).periods(signal)).slice(-2);
    if (before && after)
      return answerPicked(
        { kind: 'change', resultId: result.id, before: before.value, after: after.value },
        finder,
        asking,
      );
  }
  const { unknown, table, ...understood } = read(question, lexicon, previous);
  const candidates = await withChanges(understood.candidates, lexicon, asking);
  const [candidate] = candidates;
  if (candidate && (candidates.length > 1 || candidate.unsure)) {
    const doubt =
      candidates.length > 1 ? 'That could mean more than one thing' : 'I am not sure that I read that rightly';
    return offering(
      candidates.map(({ reading }) => reading),
      `${doubt}, and I will not guess.`,
      question,
      lexicon,
    );
  }
  if (candidate) {
    const { reading, assumptions } = candidate;
    const ties = await hasTies(reading, lexicon, asking);
    // Rows that tie are all shown. Groups that tie are shown only to someone who asked for a ranking.
    if (!ties || !reading.groups.length || /\b(top|bottom|(latest|first) \d+)\b/i.test(question))
      return answerReading(reading, lexicon, asking, assumptions, ties);
    return offering(
      [reading],
      'That has no single answer: several tie. Ask for the ranking to see them all.',
      question,
      lexicon,
    );
  }

  let cause = 'Without a model I cannot account for every word of that';
  if (understood.candidates.length)
    cause = 'I can break down a change only in a sum or count, between two periods of the calendar';
  if (unknown.length) cause = `I do not know what ${listed(unknown.map(quoted), 4, 'or')} means in this data`;
  const canLearn = unknown.length === 1 && table && table.kind !== 'result' && unknown[0]!.split(' ').length <= 3;
  return {
    ...declined(`${cause}, and I will not guess.`, [...vetted, ...nearestQuestions(question, lexicon)].slice(0, 4)),
    unknown: canLearn ? { word: unknown[0]!, table: table.id } : undefined,
  };
}
