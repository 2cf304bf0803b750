import { createStore } from 'zustand/vanilla';
import type { Table } from '../../catalog/table';
import type { Exercise, Lesson } from '../../learn/course/lessons';
import type { Output, Playground } from '../../learn/course/playground';
import type { Verdict } from '../../learn/judge/task';
import { chosenPart } from '../../sql/statements';
import { textAt, type Span } from '../../sql/tree';
import { messageOf } from '../../text/errors';
import type { Device } from '../device';
import type { Learning, Progress } from './progress';

const fresh = () => ({
  lessons: [] as Lesson[],
  tables: [] as Table[],
  isChanged: false,
  /** What is in the course's editor. */
  text: '',
  running: false,
  judging: false,
  /** The last run, and the text that it was of. */
  output: undefined as (Output & { text: string }) | undefined,
  verdict: undefined as Verdict | undefined,
});

interface Parts {
  device: Device;
  progress: Progress;
}

/** The course and its playground. They have an engine of their own, and reach nothing of the workspace but the learner's progress. */
export class Course {
  readonly state = createStore(fresh);
  private playground?: Promise<Playground>;
  private controller?: AbortController;

  constructor(private readonly parts: Pick<Parts, 'device' | 'progress'>) {}

  get exercise(): Exercise | undefined {
    const { lesson, exercise } = this.parts.progress.state.getState().page;
    return this.state.getState().lessons[lesson ?? -1]?.exercises.find(({ id }) => id === exercise);
  }

  /** Shows the page that was last open, and starts the engine. */
  async open(): Promise<void> {
    if (this.state.getState().lessons.length) return;
    this.state.setState({ lessons: (await import('../../learn/course/lessons')).LESSONS });
    this.turnTo(this.parts.progress.state.getState().page);
    await this.withPlayground((playground) => playground.start());
  }

  async close(): Promise<void> {
    const { playground } = this;
    this.stop();
    this.playground = undefined;
    this.state.setState(fresh());
    await (await playground)?.close();
  }

  turnTo(page: Learning['page']): void {
    const { progress } = this.parts;
    this.stop();
    progress.update({ page });
    const { exercises, playgroundDraft } = progress.state.getState();
    const example = this.state.getState().lessons[page.lesson ?? -1]?.example.sql;
    const text = page.exercise ? (exercises[page.exercise]?.draft ?? '') : (example ?? playgroundDraft);
    this.state.setState({ text, output: undefined, verdict: undefined });
  }

  /** Goes on to the next exercise, the next lesson, or after the last, the playground. */
  next(): void {
    const pages = this.state
      .getState()
      .lessons.flatMap(({ exercises }, lesson) => [
        { lesson, exercise: undefined },
        ...exercises.map(({ id }) => ({ lesson, exercise: id })),
      ]);
    const { lesson, exercise } = this.parts.progress.state.getState().page;
    this.turnTo(pages[pages.findIndex((page) => page.lesson === lesson && page.exercise === exercise) + 1] ?? {});
  }

  setSql(text: string): void {
    const { progress } = this.parts;
    this.state.setState({ text });
    if (this.exercise) this.note(this.exercise, { draft: text });
    else if (progress.state.getState().page.lesson === undefined) progress.update({ playgroundDraft: text });
  }

  nextHint(): void {
    this.note(this.exercise!, { hints: (this.recordOf(this.exercise!).hints ?? 0) + 1 });
  }

  /** Runs the selection, or else every statement in turn. An exercise is then judged, unless only a part of it ran. */
  async run(cursor?: Span): Promise<void> {
    const { exercise } = this;
    const { text } = this.state.getState();
    const part = cursor && chosenPart(text, cursor) === cursor ? cursor : { start: 0, end: text.length };
    const judged = textAt(text, part).trim() === text.trim() ? exercise : undefined;
    this.stop();
    const { signal } = (this.controller = new AbortController());
    const show = (change: Partial<ReturnType<typeof fresh>>) =>
      this.controller?.signal === signal && this.state.setState(change);
    show({ running: true, verdict: undefined });
    try {
      await this.withPlayground(async (playground) => {
        // An earlier try would get in the way of this one.
        if (judged?.check) await playground.reset();
        const output = await playground.run(text, part, signal);
        if (signal.aborted) return;
        show({ output: { ...output, text } });
        if (!judged || output.error || output.plan) return;
        show({ judging: true });
        await this.record(judged, text, await playground.verdictOn(judged, text, signal), show);
      });
    } catch (error) {
      if (this.state.getState().text === text)
        show({
          output: { text, done: [], warnings: [], error: messageOf(error) },
        });
    } finally {
      show({ running: false, judging: false });
    }
  }

  stop(): void {
    this.controller?.abort();
  }

  async reset(): Promise<void> {
    this.stop();
    await this.withPlayground((playground) => playground.reset());
    this.state.setState({
      output: { text: '', done: ['The data is as it was at the start.'], warnings: [] },
      verdict: undefined,
    });
  }

  /** Shows a table's rows, and leaves the editor alone. */
  async preview({ name }: Table): Promise<void> {
    const shown = await this.withPlayground((playground) => playground.rowsOf(name));
    this.state.setState({ output: { text: '', done: [], warnings: [], shown }, verdict: undefined });
  }

  tables(): Table[] {
    return this.state.getState().tables;
  }

  functions() {
    return this.withPlayground((playground) => playground.functions()).catch(() => []);
  }

  valuesLike(table: Table, column: string, typed: string): Promise<string[]> {
    return this.withPlayground((playground) => playground.valuesLike(table, column, typed));
  }

  private async record(
    exercise: Exercise,
    attempt: string,
    verdict: Verdict,
    show: (change: { verdict: Verdict }) => void,
  ): Promise<void> {
    const { hints = 0, isSolved } = this.recordOf(exercise);
    if (!isSolved && !exercise.check)
      await this.parts.progress.creditAttempt(attempt, exercise.solution, verdict.right, hints);
    if (verdict.right) this.note(exercise, { isSolved: true });
    if (this.exercise === exercise) show({ verdict });
  }

  private recordOf({ id }: Exercise) {
    return this.parts.progress.state.getState().exercises[id] ?? {};
  }

  private note(exercise: Exercise, change: Learning['exercises'][string]): void {
    const { progress } = this.parts;
    progress.update({
      exercises: { ...progress.state.getState().exercises, [exercise.id]: { ...this.recordOf(exercise), ...change } },
    });
  }

  private async withPlayground<T>(use: (playground: Playground) => Promise<T>): Promise<T> {
    const playground = await (this.playground ??= import('../../learn/course/playground').then(
      ({ Playground }) => new Playground(this.parts.device.newEngine()),
    ));
    try {
      return await use(playground);
    } finally {
      this.state.setState({ tables: playground.tables, isChanged: playground.isChanged });
    }
  }
}
