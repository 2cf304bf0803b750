import { standaloneSql, withAncestors } from '../../catalog/ancestry';
import type { Catalog } from '../../catalog/catalog';
import type { Result } from '../../catalog/table';
import { quoteName } from '../../sql/quote';
import { Judge } from './judge';
import { orNothing } from './samples';
import type { Task, Verdict } from './task';

const TIME_LIMIT_MS = 60_000;

/** Judges a result in the workspace. `answer` is the result to match, if the task came from one; `since` is when the learner began. */
export async function judgeResult(
  catalog: Catalog,
  attempt: Result,
  task: Task,
  answer: Result | undefined,
  since = 0,
): Promise<Verdict> {
  const given = answer ? withAncestors(catalog, [answer]).filter((result) => result !== answer) : [];
  const borrowed = withAncestors(catalog, [attempt]).find(
    (result) =>
      result.id === answer?.id ||
      (!given.includes(result) && (result.origin.author !== 'user' || result.createdAt < since)),
  );
  if (borrowed)
    return {
      right: false,
      wrongOrder: false,
      hint: `That reads ${borrowed.name}, which was already worked out. Start from the tables.`,
    };
  const sqlOf = (result: Result) => orNothing(standaloneSql(catalog, result));
  const [solution, written] = [answer ? await sqlOf(answer) : task.solution, await sqlOf(attempt)];
  // Once a source is gone, only the frozen rows are left to compare.
  const judged = { ...task, solution: solution ?? `FROM ${quoteName(answer!.name)}` };
  const sql = written ?? attempt.origin.sql;
  await catalog.safeToStop();
  return catalog.use(
    `${judged.solution}\n${sql}`,
    (session, loaded) => new Judge(session, solution ? loaded.synced : [], judged).verdictOn(sql),
    {
      signal: AbortSignal.timeout(TIME_LIMIT_MS),
    },
  );
}
