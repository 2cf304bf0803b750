import { lastResultId } from '../assistant/conversation';
import { parseReply } from '../assistant/reply';
import { readRows } from '../catalog/rows';
import type { Table } from '../catalog/table';
import { DEFAULT_CONNECTION, type Connection } from '../models/model';
import { ask, stopAsking } from './ask';
import { chooseModel, disconnect } from './connection';
import { switchConversation } from './conversations';
import { editor, offerSql, runEditor, stopQuery } from './editor';
import { addFiles, imported } from './files';
import { emptyWorkspace, saved } from './open';
import { addSample } from './sample';
import { catalog } from './workspace';

interface Limit {
  maxRows?: number;
}

const NOTHING = { name: null, rowCount: 0, columns: [], rows: [] };

async function printed(table: Table, { maxRows = 100 }: Limit) {
  return {
    name: table.name,
    rowCount: table.rowCount,
    columns: table.columns,
    rows: await readRows(catalog, table, 0, maxRows),
  };
}

async function messages() {
  const { tables, errors } = await imported();
  const notices = tables.flatMap(
    (table) =>
      table.source?.report.notices.map(({ text }) => (tables.length > 1 ? `${table.name}: ${text}` : text)) ?? [],
  );
  return { notices, errors };
}

/** `window.quern`: the same use cases that the buttons call. docs/scripting.md is its contract. */
export const scripting = (ready: Promise<void>) => ({
  ready,
  addFiles: (files: Iterable<File>, { replace = false } = {}) =>
    addFiles([...files], replace ? 'replace' : 'keep').then(messages),
  addSample,
  imported: messages,
  tables: (limit: Limit = {}) => Promise.all(catalog.imported.map((table) => printed(table, limit))),
  connect: (model: Partial<Connection> | null) =>
    model ? chooseModel({ ...DEFAULT_CONNECTION, ...model }) : disconnect(),
  newConversation: () => switchConversation(),
  async ask(question: string, limit: Limit = {}) {
    const turn = await ask(question);
    const reply = parseReply(turn.text);
    const result = turn.status === 'done' && !reply.cannot ? catalog.get(lastResultId(turn)) : undefined;
    return {
      text: [reply.answer, ...reply.assumptions.map((assumption) => `Assumed: ${assumption}`)].join('\n'),
      sql: result?.origin?.sql ?? null,
      ...(result ? await printed(result, limit) : NOTHING),
      error: turn.problem ? [turn.problem.message, turn.problem.detail].filter(Boolean).join('\n') : null,
      usage: turn.usage ?? null,
    };
  },
  async run(sql: string, limit: Limit = {}) {
    offerSql(sql, { baseId: editor.getState().baseId });
    const result = await runEditor();
    return result
      ? { ...(await printed(result, limit)), error: null }
      : { ...NOTHING, error: editor.getState().error ?? 'Stopped.' };
  },
  async stop() {
    stopQuery();
    await stopAsking();
  },
  reset: emptyWorkspace,
  saved,
});

declare global {
  interface Window {
    quern: ReturnType<typeof scripting>;
  }
}
