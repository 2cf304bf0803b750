import { checkResult } from '../analysis/checks/checks';
import { readRows } from '../catalog/rows';
import type { Result, Table } from '../catalog/table';
import { runVerified } from '../knowledge/verified-queries';
import type { Finder } from '../search/finder';
import { listed, quoted } from '../text/wording';
import { folded } from '../text/words';
import { followUp } from './follow-up';
import type { Lexicon } from './lexicon';
import { lexiconFor } from './load-lexicon';
import { fieldsOf, type Reading } from './reading';
import { hasTies, runReading } from './run-reading';
import { nearestQuestions } from './suggestions';
import { understand, type Understanding } from './understand';
import { Labels } from './wording/labels';

export interface Previous {
  result?: Table;
  /** How the last built-in answer was read. A fragment such as "by month" changes it. */
  plan?: Reading;
  /** The readings that the last turn offered. */
  choices?: Reading[];
}

/** A result and how the question was read, or else what could be answered instead. */
export interface BuiltInAnswer extends Previous {
  text: string;
  reading?: string;
  result?: Result;
  offers?: string[];
}

/** A reading outlives the tables and columns that it names. */
const stillFits = (reading: Reading, lexicon: Lexicon) =>
  lexicon.tables.some(({ id }) => id === reading.table) &&
  fieldsOf(reading).every((field) => lexicon.all.some((ref) => ref.field === field));

/** A chosen title becomes the user's question, which a model may later be sent. */
const mayOffer = ({ conditions, part = [] }: Reading, lexicon: Lexicon) =>
  [...conditions, ...part].every(
    (one) => (one.kind !== 'values' && one.kind !== 'text') || lexicon.sources.mayQuote(lexicon.ref(one.field)),
  );

function read(question: string, lexicon: Lexicon, { plan, choices = [] }: Previous): Understanding {
  const reading =
    choices.find((choice) => stillFits(choice, lexicon) && new Labels(choice, lexicon).title === question) ??
    (plan && stillFits(plan, lexicon) ? followUp(question, plan, lexicon) : undefined);
  return reading
    ? { candidates: [{ reading, assumptions: [], asksWhy: false, cost: 0 }], unknown: [] }
    : understand(question, lexicon);
}

/** Answers without a model, if every word of the question is accounted for and it has one reading. Otherwise it says so. */
export async function answerBuiltIn(
  { question, conversationId }: { question: string; conversationId: string },
  finder: Finder,
  previous: Previous,
  signal?: AbortSignal,
): Promise<BuiltInAnswer> {
  const { catalog, knowledge } = finder;
  const authorship = { author: 'builtin' as const, question, conversationId };
  const decline = (text: string, offers: string[]) => ({ text: `[cannot] ${text}`, offers });
  async function conclude(result: Result, reading: string, finding: string, assumptions: string[]) {
    await checkResult(catalog, result, signal);
    return {
      text: [finding, ...assumptions.map((assumption) => `Assumed: ${assumption}`)].join('\n'),
      reading,
      result,
    };
  }

  const runnable = knowledge.verified.all.filter((query) =>
    query.parameters.every((parameter) => parameter.default !== undefined),
  );
  // An example question may be about other values than the defaults, so only a query with no parameters goes by those.
  const verified = runnable.find((query) =>
    [query.name, ...(query.parameters.length ? [] : query.questions)].some((text) => folded(text) === folded(question)),
  );
  if (verified) {
    const defaults = verified.parameters.map(({ name, default: value }) => `${name} is ${value}.`);
    const result = await runVerified(catalog, verified, {}, authorship, signal);
    const title = `The verified query ${quoted(verified.name)}`;
    const [[value] = []] =
      result.rowCount === 1 && result.columns.length === 1 ? await readRows(catalog, result, 0, 1) : [];
    return conclude(result, title, value ? `${title}: ${value}` : `${title}.`, defaults);
  }
  const vetted = (await finder.verified(question, false))
    .filter((query) => runnable.includes(query))
    .slice(0, 2)
    .map((query) => query.name);
  if (knowledge.settings.getState().verifiedOnly)
    return decline('This workspace answers with verified queries only, and none has that name.', vetted);
  if (!catalog.all.length) return decline('There is no data yet. Add a file first.', []);

  const lexicon = await lexiconFor(finder, previous.result);

  const metric = knowledge.notes.all.find(
    (note) => note.kind === 'metric' && note.title && ` ${folded(question)} `.includes(` ${folded(note.title)} `),
  );
  if (metric)
    return decline(
      `Your notes give ${quoted(metric.title!)} a meaning of its own, which takes a model to apply.`,
      vetted,
    );
  const { candidates, unknown } = read(question, lexicon, previous);
  const [candidate] = candidates;
  if (!candidate || candidate.asksWhy) {
    const cause = unknown.length
      ? `I do not know what ${listed(unknown.map(quoted), 4, 'or')} means in this data`
      : 'Without a model I cannot account for every word of that';
    return decline(`${cause}, and I will not guess.`, [...vetted, ...nearestQuestions(question, lexicon)].slice(0, 4));
  }
  if (candidates.length > 1 || candidate.unsure) {
    const titled = new Map(
      candidates
        .filter(({ reading }) => mayOffer(reading, lexicon))
        .toReversed()
        .map(({ reading }) => [new Labels(reading, lexicon).title, reading]),
    );
    const offered = [...titled].toReversed().slice(0, 3);
    return {
      ...decline(
        `${candidates.length > 1 ? 'That could mean more than one thing' : 'I am not sure that I read that rightly'}, and I will not guess.`,
        offered.length ? offered.map(([title]) => title) : nearestQuestions(question, lexicon),
      ),
      choices: offered.map(([, reading]) => reading),
    };
  }

  // Tied rows are all shown, but only to someone who asked for a ranking.
  const ties = await hasTies(candidate.reading, lexicon, catalog, signal);
  if (ties && !/\b(top|bottom|(latest|first) \d+)\b/i.test(question)) {
    const choices = [candidate.reading].filter((reading) => mayOffer(reading, lexicon));
    return {
      ...decline(
        'That has no single answer: several rows tie. Ask for the ranking to see them all.',
        choices.map((reading) => new Labels(reading, lexicon).title),
      ),
      choices,
    };
  }
  const { result, title, finding, assumptions } = await runReading(
    candidate.reading,
    ties,
    lexicon,
    catalog,
    authorship,
    signal,
  );
  const rules = knowledge.notes.all.some((note) => note.kind === 'rule')
    ? ['the rules in your notes are not applied; that takes a model.']
    : [];
  return {
    ...(await conclude(result, title, finding, [...candidate.assumptions, ...assumptions, ...rules])),
    plan: candidate.reading,
  };
}
