import { createStore } from 'zustand/vanilla';
import type { Mark } from '../../analysis/charts/drawing';
import type { Catalog } from '../../catalog/catalog';
import { isResult, type Result, type Table } from '../../catalog/table';
import { Stopped, unlessStopped } from '../../engine/errors';
import { plainName } from '../../sql/quote';
import type { SortAndFilter } from '../../sql/sort-and-filter';
import { chosenPart, explained } from '../../sql/statements';
import { textAt, type Span } from '../../sql/tree';
import type { Store } from '../../storage/store';
import { messageOf } from '../../text/errors';
import type { Conversations } from '../asking/conversations';
import { hides, type Progress } from '../learning/progress';
import type { Status } from '../status';

interface EditorContent {
  text: string;
  /** The result whose SQL the text began as. */
  baseId?: string;
  /** The table or result in view. */
  shownId?: string;
  /** The question in view. Showing anything else ends that. */
  turnId?: string;
  /** What Quern last put in the editor, to tell the user's own typing from it. */
  offered?: string;
  /** Typing that was never run, kept when something else took its place. */
  displaced?: string;
}

/** What stands in place of rows after a run. */
interface Outcome {
  error?: string;
  /** The SQL that gave the error. */
  failed?: string;
  plan?: string;
}

type EditorChange = Partial<EditorContent> & Outcome;

interface Parts {
  store: Store;
  catalog: Catalog;
  status: Status;
  conversations: Conversations;
  progress: Progress;
  /** Resolves once no table is behind its sources. */
  tablesUpToDate(): Promise<unknown>;
  check(result: Result): Promise<unknown>;
  /** Marks an attempt at an exercise. */
  judge(result: Result): Promise<void>;
}

/** The SQL in the editor, running it, and the rows on show. */
export class Editor {
  readonly state = createStore<EditorContent & Outcome & { running: boolean }>(() => ({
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
    status.launch(progress.credit(table.origin.sql, table.origin.sql));
  }

  /** Puts a question in view, over whatever is on show. */
  follow(turnId: string): void {
    this.change({ turnId });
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

  /** Runs a result's query as a warning has mended it, in its place if the editor still holds it. */
  runMended({ id, origin: { sql } }: Result, mended: string): Promise<Result | undefined> {
    if (!this.state.getState().text.includes(sql)) this.offer(sql, { baseId: id });
    const { text } = this.state.getState();
    const start = text.indexOf(sql);
    this.setSql(text.slice(0, start) + mended + text.slice(start + sql.length));
    return this.run({ start, end: start });
  }

  /** Runs the text as a new result: with a cursor, only what is selected or the statement that it is in. */
  run(cursor?: Span): Promise<Result | undefined> {
    const { catalog, conversations, progress, status } = this.parts;
    const { text: whole, baseId, offered } = this.state.getState();
    const text = textAt(whole, chosenPart(whole, cursor));
    const asked = explained(text);
    if (asked) return this.showPlan(asked);
    const earlier = catalog.result(baseId);
    // A query on other tables altogether is a new one, not an edit.
    const mentioned = catalog.mentionedIn(text).map(({ id }) => id);
    const base = earlier?.lineage.inputs.some(({ id }) => mentioned.includes(id)) ? earlier : undefined;
    const edit = base && !progress.challenge ? { editedFrom: base.id, question: base.origin.question } : {};
    const authorship = { author: 'user' as const, conversationId: conversations.current.id, ...edit };
    return this.runAndShow(
      async (signal) =>
        (await import('../../catalog/run-query'))
          .runQuery(catalog, text, authorship, signal)
          .catch((error: unknown) => {
            if (!(error instanceof Stopped)) this.state.setState({ failed: text });
            throw error;
          }),
      (result) => {
        // The rest of a script has not run, so it is still the user's own typing.
        this.change({
          shownId: result.id,
          ...(text === whole ? { baseId: result.id, offered: text } : { baseId: undefined }),
        });
        status.launch(
          progress.challenge
            ? this.parts.judge(result)
            : progress.credit(text, text === offered ? text : base?.origin.sql),
        );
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
  runAndShow(
    run: (signal: AbortSignal) => Promise<Result>,
    show = (result: Result) => this.show(result.id),
  ): Promise<Result | undefined> {
    return this.attempt(async (signal) => {
      const result = await run(signal);
      show(result);
      this.parts.status.launch(this.parts.check(result));
      return result;
    });
  }

  stop(): void {
    this.controller?.abort();
  }

  private showPlan(asked: { query: string; analyse: boolean }): Promise<undefined> {
    const { catalog } = this.parts;
    return this.attempt(async (signal) => {
      const { planOf } = await import('../../engine/query-plan');
      await catalog.safeToStop();
      this.change({
        plan: await catalog.use(asked.query, (session) => planOf(session, asked), { signal }),
        turnId: undefined,
      });
      return undefined;
    });
  }

  private async attempt<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T | undefined> {
    this.stop();
    const mine = (this.controller = new AbortController());
    this.state.setState({ running: true, error: undefined, failed: undefined, plan: undefined });
    try {
      await unlessStopped(this.parts.tablesUpToDate(), mine.signal);
      return await work(mine.signal);
    } catch (error) {
      if (this.controller === mine) this.change({ error: messageOf(error), turnId: undefined });
      return undefined;
    } finally {
      if (this.controller === mine) this.state.setState({ running: false });
    }
  }

  private change(next: EditorChange): void {
    this.state.setState({
      ...('error' in next && { plan: undefined }),
      ...('shownId' in next && { turnId: undefined }),
      ...next,
    });
    const { running, error, failed, plan, ...content } = this.state.getState();
    this.parts.store.write(['state', 'editor', content]);
  }
}
