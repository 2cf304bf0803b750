import { createStore } from 'zustand/vanilla';
import type { Catalog } from '../../catalog/catalog';
import type { Result } from '../../catalog/table';
import { Stopped } from '../../engine/errors';
import { parse } from '../../sql/parse';
import type { Profiling } from '../data/profiling';
import type { Editor } from '../editing/editor';
import type { Status } from '../status';
import type { Challenge, Progress } from './progress';

const ASKS_FOR_ORDER =
  /\b(sort\w*|order(ed)? (them )?by|in \w* ?order|rank\w*|ascending|descending|alphabetical\w*|chronological\w*|top \w+|\w+est first|\w+est to \w+est)\b/i;

interface Parts {
  catalog: Catalog;
  status: Status;
  profiling: Profiling;
  editor: Editor;
  progress: Progress;
}

/** Exercises on the user's own tables, and writing an answer's SQL for oneself. */
export class Practice {
  readonly state = createStore(() => ({ judging: 0 }));

  private latest?: Result;

  constructor(private readonly parts: Parts) {}

  /** Hides an answer's SQL, for the learner to write their own. */
  tryYourself({ id, name, origin: { sql, question } }: Result): void {
    const ordered = parse(sql).order !== undefined && ASKS_FOR_ORDER.test(question ?? '');
    this.begin({ task: question ?? `Get the same rows as ${name}.`, solution: sql, resultId: id, ordered });
  }

  /** Sets an exercise in the concept that is most due, among those that the tables allow. */
  async onMyData(): Promise<void> {
    const { catalog, progress, profiling, status } = this.parts;
    const { conceptsDue, tasksFor } = await import('../../learn/practice-tasks');
    await profiling.finished();
    const { uses, practised } = progress.state.getState();
    const { concept: unsolved } =
      (!progress.challenge?.wasSolved && !progress.challenge?.verdict && progress.challenge) || {};
    const waiting = [...(practised.skipped ?? []), ...(unsolved ? [unsolved] : [])];
    for (const concept of conceptsDue(uses, practised.concept, waiting))
      for (const task of tasksFor(concept, catalog.all, catalog.dataTables, practised.count)) {
        if (!(await catalog.use(task.solution, (session) => session.count(`FROM (${task.solution}) LIMIT 1`))))
          continue;
        progress.update({
          practised: { count: practised.count + 1, concept, skipped: waiting.filter((one) => one !== concept) },
        });
        this.begin({ ...task, concept });
        return status.go('Ask');
      }
    throw new Error(
      'Exercises need a table with a few rows, and a column of numbers, dates or categories. Add a file first.',
    );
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
    const { challenge } = progress;
    if (!challenge) return;
    progress.update({ challenge: { ...challenge, verdict: undefined } });
    this.latest = attempt;
    this.state.setState(({ judging }) => ({ judging: judging + 1 }));
    try {
      const { judgeResult } = await import('../../learn/judge/judge-result');
      const verdict = await judgeResult(
        catalog,
        attempt,
        challenge,
        catalog.result(challenge.resultId),
        challenge.startedAt,
      );
      if (progress.challenge?.task !== challenge.task || this.latest !== attempt) return;
      // Once it is solved the answer is on show, so later tries say nothing new.
      if (!challenge.wasSolved)
        await progress.creditAttempt(
          attempt.origin.sql,
          challenge.solution,
          verdict.right,
          challenge.hints,
          challenge.concept,
        );
      progress.update({
        challenge: { ...progress.challenge, verdict, wasSolved: challenge.wasSolved || verdict.right },
      });
    } catch (error) {
      throw error instanceof Stopped ? new Error('Checking that query took too long, so it has no verdict.') : error;
    } finally {
      this.state.setState(({ judging }) => ({ judging: judging - 1 }));
    }
  }

  private begin(challenge: Omit<Challenge, 'hints'>): void {
    this.parts.progress.update({ challenge: { ...challenge, hints: 0, startedAt: Date.now() } });
    this.parts.editor.offer('', { shownId: challenge.resultId });
  }
}
