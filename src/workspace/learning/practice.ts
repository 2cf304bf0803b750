import type { Result } from '../../catalog/table';
import { parse } from '../../sql/parse';
import { withTables } from '../../sql/rename-tables';
import { SAMPLE_TABLES } from '../data/sample';
import type { Parts } from '../workspace';
import type { Challenge } from './progress';

const ASKS_FOR_ORDER =
  /\b(sort\w*|order(ed)? (them )?by|in \w* ?order|rank\w*|ascending|descending|alphabetical\w*|chronological\w*|top \w+|\w+est first|\w+est to \w+est)\b/i;

/** Exercises, and writing an answer's SQL for oneself. */
export class Practice {
  constructor(private readonly parts: Parts) {}

  /** Hides an answer's SQL, for the learner to write their own. */
  tryYourself({ id, name, origin: { sql, question } }: Result): void {
    const ordered = parse(sql).order !== undefined && ASKS_FOR_ORDER.test(question ?? '');
    this.begin({ task: question ?? `Get the same rows as ${name}.`, solution: sql, resultId: id, ordered });
  }

  async startExercise(exercise: number): Promise<void> {
    const { sample } = this.parts;
    await sample.add();
    const { task, solution, ordered = false } = (await import('../../learn/course')).COURSE[exercise]!;
    const nameOf = (name: string) => sample.table(name)?.name ?? name;
    this.begin({
      task: task.replace(/\{(\w+)\}/g, (_, name: string) => nameOf(name)),
      solution: withTables(
        solution,
        SAMPLE_TABLES.map((name) => [name, nameOf(name)]),
      ),
      exercise,
      ordered,
    });
  }

  nextHint(): void {
    const { progress } = this.parts;
    progress.update({ challenge: { ...progress.challenge!, hints: progress.challenge!.hints + 1 } });
  }

  end(): void {
    this.parts.progress.update({ challenge: undefined });
  }

  /** Gives the verdict on a result from the editor, if the learner is trying something. */
  async judge(attempt: Result): Promise<void> {
    const { catalog, progress } = this.parts;
    const { challenge, solved } = progress.state.getState();
    if (!challenge) return;
    const answer = catalog.get(challenge.resultId);
    // Selecting from the answer would match it without answering anything.
    if (answer && attempt.lineage.inputs.some(({ id }) => id === answer.id))
      return progress.update({ challenge: { ...challenge, verdict: undefined } });
    const verdict = await (await import('../../learn/judge')).judgeAttempt(catalog, attempt, challenge, answer);
    if (progress.challenge?.task !== challenge.task) return;
    const done =
      verdict.right && challenge.exercise !== undefined ? [...new Set([...solved, challenge.exercise])] : solved;
    progress.update({ challenge: { ...challenge, verdict }, solved: done });
  }

  private begin(challenge: Omit<Challenge, 'hints'>): void {
    this.parts.progress.update({ challenge: { ...challenge, hints: 0 } });
    this.parts.editor.offer('', { shownId: challenge.resultId });
  }
}
