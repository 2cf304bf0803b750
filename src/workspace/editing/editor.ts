import { createStore } from 'zustand/vanilla';
import type { Mark } from '../../analysis/charts/drawing';
import { isResult, type Result, type Table } from '../../catalog/table';
import { Stopped, unlessStopped } from '../../engine/errors';
import { plainName } from '../../sql/quote';
import type { SortAndFilter } from '../../sql/sort-and-filter';
import type { Span } from '../../sql/tree';
import { messageOf } from '../../text/errors';
import { hides } from '../learning/progress';
import type { Parts } from '../workspace';

interface EditorContent {
  text: string;
  /** The result whose SQL the text began as. */
  baseId?: string;
  /** The table or result in the grid. */
  shownId?: string;
  /** What Quern last put in the editor, to tell the user's own typing from it. */
  offered?: string;
  /** Typing that was never run, kept when something else took its place. */
  displaced?: string;
}

type EditorChange = Partial<EditorContent> & { error?: string };

/** The SQL in the editor, running it, and the rows on show. */
export class Editor {
  readonly state = createStore<EditorContent & { running: boolean; error?: string }>(() => ({
    text: '',
    running: false,
  }));
  /** The part of the text that a step is about. */
  readonly spotlight = createStore(() => ({ span: undefined as Span | undefined }));
  private controller?: AbortController;

  constructor(private readonly parts: Parts) {}

  async open(): Promise<void> {
    this.state.setState(
      { text: '', running: false, ...(await this.parts.store.get<EditorContent>('state', 'editor')) },
      true,
    );
  }

  setSql(text: string): void {
    if (text !== this.state.getState().text) this.change({ text });
  }

  /** Replaces the text without losing anything that the user typed. */
  offer(text: string, rest: EditorChange = {}): void {
    const { text: typed, offered, displaced } = this.state.getState();
    const unsent = typed.trim() && typed !== offered && typed !== text;
    this.change({
      text,
      offered: text,
      baseId: undefined,
      error: undefined,
      displaced: unsent ? typed : displaced,
      ...rest,
    });
  }

  restoreDisplaced(): void {
    const { displaced = '', text, offered } = this.state.getState();
    this.change({ text: displaced, displaced: text === offered ? undefined : text, baseId: undefined });
  }

  forgetDisplaced(): void {
    this.change({ displaced: undefined });
  }

  /** Shows a result with its SQL, or a table with the query that would list it. */
  show(id: string): void {
    const { catalog, progress, status } = this.parts;
    const table = catalog.get(id);
    if (!table) return;
    if (!isResult(table)) return this.offer(`SELECT *\nFROM ${plainName(table.name)}`, { shownId: id });
    if (hides(progress.state.getState(), id)) return this.change({ shownId: id, error: undefined });
    this.offer(table.origin.sql, { baseId: id, shownId: id });
    status.launch(progress.credit(table, table.origin.sql));
  }

  /** Shows a table with the query that lists it. An exercise's attempt stays in the editor. */
  preview(id: string): void {
    if (this.parts.progress.challenge) this.change({ shownId: id, error: undefined });
    else this.show(id);
  }

  /** Shows a table that has just arrived, unless that would take the editor from someone who is typing. */
  introduce(id: string): void {
    const { text, offered } = this.state.getState();
    if (!text.trim() || text === offered) this.preview(id);
  }

  /** Runs the query for the rows behind a chart's bar, point or total. */
  async showRowsBehind(table: Table, mark: Mark): Promise<void> {
    const { rowsBehind } = await import('../../analysis/charts/rows-behind');
    this.offer(await rowsBehind(this.parts.catalog, table, mark));
    await this.run();
  }

  /** Runs the text as a new result. */
  run(): Promise<Result | undefined> {
    const { catalog, conversations, progress, practice, status } = this.parts;
    const { text, baseId, offered } = this.state.getState();
    const earlier = catalog.result(baseId);
    // A query on other tables altogether is a new one, not an edit.
    const mentioned = catalog.mentionedIn(text).map(({ id }) => id);
    const base = earlier?.lineage.inputs.some(({ id }) => mentioned.includes(id)) ? earlier : undefined;
    const edit = base && !progress.challenge ? { editedFrom: base.id, question: base.origin.question } : {};
    const authorship = { author: 'user' as const, conversationId: conversations.current.id, ...edit };
    return this.runAndShow(
      async (signal) => (await import('../../catalog/run-query')).runQuery(catalog, text, authorship, signal),
      (result) => {
        this.change({ baseId: result.id, shownId: result.id, offered: text });
        status.launch(progress.credit(result, this.givenSql(text, offered, base)));
        status.launch(practice.judge(result));
      },
    );
  }

  /** Makes a grid's sort and filter part of its query, and runs that. */
  async runWith(table: Table, grid: SortAndFilter): Promise<Result | undefined> {
    const { queryForGrid } = await import('../../analysis/grid-query');
    this.show(table.id);
    this.setSql(await queryForGrid(this.parts.catalog, this.state.getState().text, table.columns, grid));
    return this.run();
  }

  /** Makes a result and shows it, or shows the error and returns nothing. Its checks follow, once its rows are on screen. */
  async runAndShow(
    run: (signal: AbortSignal) => Promise<Result>,
    show = (result: Result) => this.show(result.id),
  ): Promise<Result | undefined> {
    this.stop();
    const mine = (this.controller = new AbortController());
    this.state.setState({ running: true, error: undefined });
    try {
      await unlessStopped(this.parts.following.upToDate, mine.signal);
      const result = await run(mine.signal);
      show(result);
      this.parts.status.launch(this.parts.results.checked(result));
      return result;
    } catch (error) {
      if (this.controller === mine)
        this.state.setState({ error: error instanceof Stopped ? 'Stopped.' : messageOf(error) });
      return undefined;
    } finally {
      if (this.controller === mine) this.state.setState({ running: false });
    }
  }

  stop(): void {
    this.controller?.abort();
  }

  private change(next: EditorChange): void {
    this.state.setState(next);
    const { running, error, ...content } = this.state.getState();
    this.parts.store.write(['state', 'editor', content]);
  }

  /** What the user started from, or nothing if they wrote it all themselves. An outline counts as a start. */
  private givenSql(text: string, offered: string | undefined, base: Result | undefined): string | undefined {
    const { challenge } = this.parts.progress;
    if (challenge) return [undefined, undefined, '', challenge.solution][challenge.hints];
    if (text === offered) return text;
    return base?.origin.author !== 'user' || base.origin.editedFrom ? base?.origin.sql : undefined;
  }
}
