import { compareQueries } from '../../analysis/compare-results';
import { COURSE } from '../../learn/course';
import type { Result } from '../../catalog/table';
import { withTables } from '../../sql/rename-tables';
import { findByName } from '../../sql/names';
import { parse } from '../../sql/parse';
import { quoteName } from '../../sql/quote';
import { withoutDirection } from '../../sql/scopes';
import { asReference, split, textAt } from '../../sql/tree';
import type { Column } from '../../sql/types';
import { attempts, offerSql } from '../editing/editor';
import { learning, updateLearning, type Challenge } from './progress';
import { addSample, SAMPLE_TABLES, sampleTable } from '../data/sample';
import { launch } from '../status';
import { catalog } from '../workspace';

const ASKS_FOR_ORDER =
  /\b(sort\w*|order(ed)? (them )?by|in \w* ?order|rank\w*|ascending|descending|alphabetical\w*|chronological\w*|top \w+|\w+est first|\w+est to \w+est)\b/i;

function begin(challenge: Omit<Challenge, 'hints'>): void {
  updateLearning({ challenge: { ...challenge, hints: 0 } });
  offerSql('', { shownId: challenge.resultId });
}

/** Hides an answer's SQL, for the learner to write their own. */
export function tryYourself({ id, name, origin: { sql, question } }: Result): void {
  begin({
    task: question ?? `Get the same rows as ${name}.`,
    solution: sql,
    resultId: id,
    ordered: parse(sql).order !== undefined && ASKS_FOR_ORDER.test(question ?? ''),
  });
}

export async function startExercise(exercise: number): Promise<void> {
  await addSample();
  const { task, solution, ordered = false } = COURSE[exercise]!;
  const nameOf = (name: string) => sampleTable(name)?.name ?? name;
  begin({
    task: task.replace(/\{(\w+)\}/g, (_, name: string) => nameOf(name)),
    solution: withTables(
      solution,
      SAMPLE_TABLES.map((name) => [name, nameOf(name)]),
    ),
    exercise,
    ordered,
  });
}

export function nextHint(): void {
  const challenge = learning.getState().challenge!;
  updateLearning({ challenge: { ...challenge, hints: challenge.hints + 1 } });
}

export const endChallenge = () => updateLearning({ challenge: undefined });

/** The columns that a query sorts by, if they are all in its result. Rows that tie on them may come in any order. */
function sortColumns(sql: string, columns: Column[]): string[] | undefined {
  const { body, order } = parse(sql);
  const names = split(order?.nodes ?? [], ',')
    .map(withoutDirection)
    .map((key) => {
      const same =
        body.kind === 'select'
          ? body.items.findIndex(({ expression }) => textAt(sql, expression) === textAt(sql, key))
          : -1;
      return (
        findByName(columns, asReference(key)?.name ?? '') ??
        columns[key[0]?.kind === 'number' ? Number(key[0].value) - 1 : same]
      )?.name;
    });
  return names.every((name) => name !== undefined) ? names : undefined;
}

/** Judges an attempt by its rows, however its SQL got them. */
async function judge(attempt: Result): Promise<void> {
  const { challenge, solved } = learning.getState();
  if (!challenge) return;
  const target = catalog.get(challenge.resultId);
  // Selecting from the answer would match it without answering anything.
  if (target && attempt.origin.sources.some(({ id }) => id === target.id))
    return updateLearning({ challenge: { ...challenge, verdict: undefined } });
  const [expected, given] = [
    target ? `FROM ${quoteName(target.name)}` : challenge.solution,
    `FROM ${quoteName(attempt.name)}`,
  ];
  const comparison = await catalog.use(`${expected}\n${given}`, async (session) =>
    compareQueries(session, expected, given, sortColumns(challenge.solution, await session.describe(expected))),
  );
  const sameRows = comparison.same && !comparison.missingColumns.length && !comparison.extraColumns.length;
  const wrongOrder = sameRows && challenge.ordered && !comparison.sameOrder;
  const right = sameRows && !wrongOrder;
  if (learning.getState().challenge?.task !== challenge.task) return;
  const done = right && challenge.exercise !== undefined ? [...new Set([...solved, challenge.exercise])] : solved;
  updateLearning({ challenge: { ...challenge, verdict: { right, wrongOrder, comparison } }, solved: done });
}

attempts.subscribe(({ latest }) => latest && launch(judge(latest)));
