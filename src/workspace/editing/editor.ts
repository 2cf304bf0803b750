import { createStore } from 'zustand/vanilla';
import { isResult, type Result, type Table } from '../../catalog/table';
import type { Warning } from '../../catalog/warning';
import { Stopped } from '../../engine/errors';
import { plainName } from '../../sql/quote';
import type { Span } from '../../sql/tree';
import { messageOf } from '../../text/errors';
import { conversations } from '../asking/conversations';
import { credit, hides, learning } from '../learning/progress';
import { launch } from '../status';
import { catalog, store } from '../workspace';

interface Desk {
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

export const editor = createStore<Desk & { running: boolean; error?: string }>(() => ({ text: '', running: false }));

function change(next: Partial<Desk> & { error?: string }): void {
  editor.setState(next);
  const { running, error, ...desk } = editor.getState();
  store.write(['state', 'editor', desk]);
}

export async function openEditor(): Promise<void> {
  editor.setState({ text: '', running: false, ...(await store.get<Desk>('state', 'editor')) }, true);
}

export const setSql = (text: string) => text !== editor.getState().text && change({ text });

/** Replaces the editor's text without losing anything that the user typed. */
export function offerSql(text: string, rest: Partial<Desk> & { error?: string } = {}): void {
  const { text: typed, offered, displaced } = editor.getState();
  const unsent = typed.trim() && typed !== offered && typed !== text;
  change({ text, offered: text, baseId: undefined, error: undefined, displaced: unsent ? typed : displaced, ...rest });
}

export const offerFailedSql = (sql: string, error: string) => offerSql(sql, { error });

export function restoreDisplaced(): void {
  const { displaced = '', text, offered } = editor.getState();
  change({ text: displaced, displaced: text === offered ? undefined : text, baseId: undefined });
}

export const forgetDisplaced = () => change({ displaced: undefined });

/** Shows a result with its SQL, or a table with the query that would list it. */
export function showResult(id: string): void {
  const table = catalog.get(id);
  if (!table) return;
  if (!isResult(table)) offerSql(`SELECT *\nFROM ${plainName(table.name)}`, { shownId: id });
  else if (hides(learning.getState(), id)) change({ shownId: id, error: undefined });
  else {
    offerSql(table.origin.sql, { baseId: id, shownId: id });
    launch(credit(table, table.origin.sql));
  }
}

/** Shows a table's rows and leaves the editor alone, unless that is empty. */
export const preview = (id: string) =>
  editor.getState().text.trim() || learning.getState().challenge
    ? change({ shownId: id, error: undefined })
    : showResult(id);

/** The latest result that the user made from the editor. */
export const attempts = createStore(() => ({ latest: undefined as Result | undefined }));

/** The part of the editor's text that a step or a mistake is about. */
export const spotlight = createStore(() => ({ span: undefined as Span | undefined }));

let controller: AbortController | undefined;

export const stopQuery = () => controller?.abort();

/** Makes a result and shows it, or shows the error and returns nothing. Its checks follow, once its rows are on screen. */
export async function runAndShow(
  run: (signal: AbortSignal) => Promise<Result>,
  show = (result: Result) => showResult(result.id),
): Promise<Result | undefined> {
  stopQuery();
  const mine = (controller = new AbortController());
  editor.setState({ running: true, error: undefined });
  try {
    const result = await run(mine.signal);
    show(result);
    launch(checked(result));
    return result;
  } catch (error) {
    if (controller === mine) editor.setState({ error: error instanceof Stopped ? 'Stopped.' : messageOf(error) });
    return undefined;
  } finally {
    if (controller === mine) editor.setState({ running: false });
  }
}

const checking = new Map<string, Promise<Warning[]>>();

/** A result's warnings, found now if they have not been. */
export async function checked(result: Result): Promise<Warning[]> {
  const known = catalog.get(result.id)?.warnings ?? checking.get(result.id);
  if (known) return known;
  const work = import('../../analysis/checks/checks')
    .then(({ checkResult }) => checkResult(catalog, result))
    .finally(() => checking.delete(result.id));
  checking.set(result.id, work);
  return work;
}

/** What the user started from, or nothing if they wrote it all themselves. An outline counts as a start. */
function givenSql(text: string, offered: string | undefined, base: Table | undefined): string | undefined {
  const { challenge } = learning.getState();
  if (challenge) return [undefined, undefined, '', challenge.solution][challenge.hints];
  if (text === offered) return text;
  return base?.origin?.author !== 'user' || base.origin.editedFrom ? base?.origin?.sql : undefined;
}

/** Runs the editor's SQL as a new result. */
export function runEditor(): Promise<Result | undefined> {
  const { text, baseId, offered } = editor.getState();
  const { challenge } = learning.getState();
  const base = catalog.get(baseId);
  // A query on other tables altogether is a new one, not an edit.
  const sharesSource = base?.origin?.sources.some((source) =>
    catalog.mentionedIn(text).some(({ id }) => id === source.id),
  );
  const edit = base && sharesSource && !challenge ? { editedFrom: base.id, question: base.origin?.question } : {};
  const authorship = { author: 'user' as const, conversationId: conversations.getState().current.id, ...edit };
  return runAndShow(
    async (signal) => (await import('../../catalog/run-query')).runQuery(catalog, text, authorship, signal),
    (result) => {
      change({ baseId: result.id, shownId: result.id, offered: text });
      launch(credit(result, givenSql(text, offered, sharesSource ? base : undefined)));
      attempts.setState({ latest: result });
    },
  );
}
