import { checkResult } from '../analysis/checks/checks';
import { tableKeys } from '../catalog/keys';
import { readRows } from '../catalog/rows';
import { runQuery } from '../catalog/run-query';
import type { Result, Table } from '../catalog/table';
import { runVerified } from '../knowledge/verified-queries';
import type { Finder } from '../search/finder';
import { quoted } from '../text/wording';
import { folded } from '../text/words';
import type { Lexicon } from './lexicon';
import { lexiconFor } from './load-lexicon';
import type { Reading } from './reading';
import { sqlOf } from './sql/write-sql';
import { nearestQuestions } from './suggestions';

export interface Previous {
  result?: Table;
  /** The reading of the last built-in answer, which a fragment such as "by month" extends. */
  reading?: string;
}

/** A result and how the question was read, or else the questions that could be answered instead. */
export interface BuiltInAnswer {
  text: string;
  reading?: string;
  result?: Result;
  offers?: string[];
}

const FRAGMENT =
  /^\s*(?:(?:and|now|but|only|just)\s+)*(?=(?:by|per|for|in|where|with|since|before|after|last|this)\b)|^\s*(?:only|just)\s+/i;

function understand(question: string, lexicon: Lexicon, previous: Previous): Reading[] {
  const direct = readingsOf(question, lexicon);
  if (direct.length || !previous.reading || !FRAGMENT.test(question)) return direct;
  const rest = question.replace(FRAGMENT, '');
  const start =
    /^(by|per) /i.test(rest) && !/^(Top|Bottom) /.test(previous.reading)
      ? previous.reading.replace(/ by [^“”]*$/, '')
      : previous.reading;
  return readingsOf(`${start} ${rest}`, lexicon);
}

/** An average's endless digits, cut to what a sentence needs. The result has them all. */
function shortened(value: string, { columns }: Result): string {
  const endless = columns[0]!.type === 'DOUBLE' && /^-?\d+\.\d{5,}$/.test(value);
  return endless
    ? `about ${Number(value).toLocaleString('en-US', { maximumSignificantDigits: Math.max(4, value.indexOf('.') + 2) })}`
    : value;
}

/** Whether LIMIT would choose by chance among rows that tie. */
async function hasTies(plan: Plan, { catalog }: Finder, signal?: AbortSignal): Promise<boolean> {
  if (plan.limit === undefined) return false;
  const sql = sqlOf(plan, true);
  return (await catalog.use(sql, (session) => session.count(sql), { signal })) > plan.limit;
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
  async function conclude(result: Result, reading: string, assumptions: string[] = []) {
    await checkResult(catalog, result, signal);
    const [[value] = []] =
      result.rowCount === 1 && result.columns.length === 1 ? await readRows(catalog, result, 0, 1) : [];
    const text = [
      value ? `${reading}: ${shortened(value, result)}` : `${reading}.`,
      ...assumptions.map((assumption) => `Assumed: ${assumption}`),
    ].join('\n');
    return { text, reading, result };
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
    return conclude(
      await runVerified(catalog, verified, {}, authorship, signal),
      `The verified query ${quoted(verified.name)}`,
      defaults,
    );
  }
  const vetted = (await finder.verified(question, false))
    .filter((query) => runnable.includes(query))
    .slice(0, 2)
    .map((query) => query.name);
  if (knowledge.settings.getState().verifiedOnly)
    return decline('This workspace answers with verified queries only, and none has that name.', vetted);
  if (!catalog.all.length) return decline('There is no data yet. Add a file first.', []);

  const lexicon = await lexiconFor(finder, previous.result);
  const readings = understand(question, lexicon, previous);
  const metric = knowledge.notes.all.find(
    (note) => note.kind === 'metric' && note.title && ` ${folded(question)} `.includes(` ${folded(note.title)} `),
  );
  if (metric)
    return decline(
      `Your notes give ${quoted(metric.title!)} a meaning of its own, which takes a model to apply.`,
      vetted,
    );
  if (readings.length > 1) {
    const choices = readings.map(({ text }) => text).filter((text) => readingsOf(text, lexicon).length === 1);
    return decline(
      'That could mean more than one thing, and I will not guess.',
      choices.length ? choices.slice(0, 4) : nearestQuestions(question, lexicon),
    );
  }
  if (!readings[0])
    return decline(
      'Without a model I cannot account for every word of that, and I will not guess.',
      [...vetted, ...nearestQuestions(question, lexicon)].slice(0, 4),
    );

  const { plan, text } = readings[0];
  const ties = await hasTies(plan, finder, signal);
  if (ties && !/\b(top|bottom)\b/i.test(question))
    return decline(
      'That has no single answer: several rows tie. Ask for the ranking to see them all.',
      readingsOf(text, lexicon).length === 1 ? [text] : [],
    );
  const assumptions = [
    ...(ties ? ['rows that tie for the last place are all shown.'] : []),
    ...(plan.limit && plan.keys.length && !plan.order?.descending ? ['only those that have any rows are ranked.'] : []),
    ...(plan.hops.some((hop) =>
      tableKeys(hop.from).foreignKeys.some((key) => key.status === 'inferred' && key.tableId === hop.to.id),
    )
      ? ['the tables join on a key that Quern inferred; see the SQL.']
      : []),
    ...(knowledge.notes.all.some((note) => note.kind === 'rule')
      ? ['the rules in your notes are not applied; that takes a model.']
      : []),
  ];
  return conclude(await runQuery(catalog, sqlOf(plan, ties), authorship, signal), text, assumptions);
}
