import { lastResultId } from '../../assistant/conversation';
import { parseReply } from '../../assistant/reply';
import type { Settings } from '../../knowledge/knowledge';
import { readRows } from '../../catalog/rows';
import type { Table } from '../../catalog/table';
import { DEFAULT_CONNECTION, type Connection } from '../../models/model';
import { findByName } from '../../sql/names';
import { ask, stopAsking } from '../asking/answers';
import { choose, disconnect, type Role } from '../models/connections';
import { switchConversation } from '../asking/conversations';
import { checked, editor, offerSql, runEditor, stopQuery } from '../editing/editor';
import { addFiles, imported } from '../data/imports';
import { emptyWorkspace, saved } from '../lifecycle';
import { addSample } from '../data/sample';
import { sending } from '../models/text-consent';
import { catalog, engine, knowledge } from '../workspace';
import { workspaceFile } from '../page/page';

interface Limit {
  maxRows?: number;
  sendText?: boolean;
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

function connectAs(role: Role, model: Partial<Connection> | null): void {
  if (!model) return disconnect(role);
  choose(role, {
    ...DEFAULT_CONNECTION,
    ...(model.provider === 'openai' && { baseUrl: 'https://api.openai.com/v1' }),
    ...model,
  });
}

/** A script cannot answer a dialog, so it says beforehand whether a column's text may be sent. */
async function unattended<T>(work: () => Promise<T>, { sendText = false }: Limit): Promise<T> {
  sending.setState({ scripted: sendText });
  return work().finally(() => sending.setState({ scripted: undefined }));
}

/** `window.quern`: the same use cases that the buttons call. docs/scripting.md is its contract. */
export const scripting = (ready: Promise<void>) => ({
  ready,
  addFiles: (files: Iterable<File>, { replace = false } = {}) =>
    addFiles([...files], replace ? 'replace' : 'keep').then(messages),
  addSample,
  imported: messages,
  tables: (limit: Limit = {}) => Promise.all(catalog.dataTables.map((table) => printed(table, limit))),
  connect: (model: Partial<Connection> | null) => connectAs('model', model),
  connectEmbeddings: (model: Partial<Connection> | null) =>
    connectAs('embeddings', model && { provider: 'openai', ...model }),
  newConversation: () => switchConversation(),
  async ask(question: string, limit: Limit = {}) {
    const turn = await unattended(() => ask(question), limit);
    const reply = parseReply(turn.text);
    const result = turn.status === 'done' && !reply.cannot ? catalog.get(lastResultId(turn)) : undefined;
    return {
      text: [
        turn.waiting?.kind === 'choice'
          ? `${turn.waiting.question} (${turn.waiting.choices.join(' / ')})`
          : reply.answer,
        ...reply.assumptions.map((assumption) => `Assumed: ${assumption}`),
      ].join('\n'),
      sql: result?.origin?.sql ?? null,
      ...(result ? await printed(result, limit) : NOTHING),
      error: turn.problem ? [turn.problem.message, turn.problem.detail].filter(Boolean).join('\n') : null,
      warnings: result?.warnings?.map(({ text }) => text) ?? [],
      unverified: turn.unverified ?? [],
      verified: result?.origin?.verified ?? null,
      suggestions: turn.offers ?? [],
      repairs: turn.steps.filter((step) => step.error).length,
      usage: turn.usage ?? null,
    };
  },
  async run(sql: string, limit: Limit = {}) {
    offerSql(sql, { baseId: editor.getState().baseId });
    const result = await unattended(runEditor, limit);
    if (!result) return { ...NOTHING, error: editor.getState().error ?? 'Stopped.', warnings: [] };
    return {
      ...(await printed(result, limit)),
      error: null,
      warnings: (await checked(result)).map(({ text }) => text),
    };
  },
  retrieve: async (question: string) => (await import('./diagnostics')).retrieve(question),
  inspect: async (sql: string, limit: Limit & { steps?: boolean } = {}) =>
    (await import('./diagnostics')).inspect(sql, limit),
  configure: (settings: Partial<Settings>) => knowledge.configure(settings),
  async setPrivate(tableName: string, columnName: string, secret = true) {
    const table = findByName(catalog.dataTables, tableName);
    const column = findByName(table?.columns ?? [], columnName);
    if (!table || !column) throw new Error(`There is no column ${columnName} in a table ${tableName}.`);
    (await import('../../privacy/marks')).setPrivate(catalog, knowledge, table, column.name, secret);
  },
  async stop() {
    stopQuery();
    await stopAsking();
  },
  reset: emptyWorkspace,
  exportWorkspace: workspaceFile,
  threads: () =>
    engine.task(async (session) => (await session.rows<[number]>("SELECT current_setting('threads')"))[0]![0]),
  saved,
});

declare global {
  interface Window {
    quern: ReturnType<typeof scripting>;
  }
}
