import { chartOf } from '../../analysis/charts/choose-chart';
import { lastResultId } from '../../assistant/conversation';
import { parseReply } from '../../assistant/reply';
import { remarksOf } from '../../catalog/sources';
import { isDataTable, isResult, type Result, type Table } from '../../catalog/table';
import { problemsOf } from '../../catalog/tidying';
import { STOPPED } from '../../engine/errors';
import type { Settings } from '../../knowledge/knowledge';
import { DEFAULT_CONNECTION } from '../../models/model';
import type { Connection } from '../../models/providers';
import { findByName } from '../../sql/names';
import type { Role } from '../models/connections';
import type { Workspace } from '../workspace';

interface Limit {
  maxRows?: number;
  sendText?: boolean;
}

const NOTHING = { name: null, rowCount: 0, columns: [], rows: [], chart: null };

/** `window.quern`: the same use cases that the buttons call. docs/scripting.md is its contract. */
export function scripting(workspace: Workspace, ready: Promise<void>) {
  const { imports, tables, rows, results, answers, editor, consent, diagnostics, lifecycle, device, reports } =
    workspace;

  /** A script cannot answer a dialog, so it has said beforehand what may be sent and downloaded. */
  const unasked = <T>({ sendText = false }: Limit, work: () => Promise<T>) =>
    consent.answering(sendText, () => workspace.encoder.unasked(work));

  function columnOf(tableName: string, columnName: string) {
    const table = findByName(tables.all.filter(isDataTable), tableName);
    const column = findByName(table?.columns ?? [], columnName);
    if (!table || !column) throw new Error(`There is no column ${columnName} in a table ${tableName}.`);
    return { table, column: column.name };
  }

  function chartFor(result: Result) {
    const chart = chartOf(tables.all, tables.all.find(({ id }) => id === result.id) ?? result);
    return chart ? { kind: chart.kind, x: chart.x ?? null, y: chart.y, series: chart.series ?? null } : null;
  }

  function currentReport() {
    if (!reports.current) throw new Error('There is no report yet. Add a result to one first.');
    return reports.current;
  }

  async function printed(table: Table, { maxRows = 100 }: Limit) {
    return {
      name: table.name,
      rowCount: table.rowCount,
      columns: table.columns,
      rows: await rows.page(table, 0, maxRows),
      ...(isResult(table) && { chart: chartFor(table) }),
    };
  }

  async function messages() {
    const { tables: read, errors } = await imports.finished();
    const notices = read.flatMap((table) => [
      ...table.sources.flatMap(({ fileName, report }) => {
        const whose = table.sources.length > 1 ? fileName : read.length > 1 && table.name;
        return report.notices.map(({ text }) => (whose ? `${whose}: ${text}` : text));
      }),
      ...remarksOf(table).map(({ text }) => text),
      ...problemsOf(table),
    ]);
    return { notices, errors };
  }

  function connectAs(role: Role, model: Partial<Connection> | null): void {
    if (!model) return device.connections.disconnect(role);
    device.connections.choose(role, {
      ...DEFAULT_CONNECTION,
      ...(model.provider === 'openai' && { baseUrl: 'https://api.openai.com/v1' }),
      ...model,
    });
  }

  return {
    ready,
    addFiles: (files: Iterable<File>, { replace = false, append = false } = {}) =>
      workspace.encoder.unasked(() =>
        imports.addFiles([...files], append ? 'append' : replace ? 'replace' : 'ask').then(messages),
      ),
    addUrl: (address: string) => workspace.origins.addAddress(address).then(messages),
    addSample: (kind?: Parameters<typeof workspace.sample.add>[0]) => workspace.sample.add(kind),
    imported: messages,
    tables: (limit: Limit = {}) => Promise.all(tables.all.filter(isDataTable).map((table) => printed(table, limit))),
    connect: (model: Partial<Connection> | null) => connectAs('model', model),
    connectEmbeddings: (model: Partial<Connection> | null) =>
      connectAs('embeddings', model && { provider: 'openai', ...model }),
    useEncoder: () => workspace.encoder.use(),
    newConversation: () => workspace.conversations.switchTo(),

    async ask(question: string, limit: Limit = {}) {
      const turn = await unasked(limit, () => answers.ask(question));
      const reply = parseReply(turn.text);
      const answered = turn.status === 'done' && !reply.cannot;
      const result = tables.all.filter(isResult).find(({ id }) => answered && id === lastResultId(turn));
      return {
        text: [
          turn.waiting?.kind === 'choice'
            ? `${turn.waiting.question} (${turn.waiting.choices.join(' / ')})`
            : reply.answer,
          ...reply.assumptions.map((assumption) => `Assumed: ${assumption}`),
        ].join('\n'),
        sql: result?.origin.sql ?? null,
        ...(result ? await printed(result, limit) : NOTHING),
        error: turn.problem ? [turn.problem.message, turn.problem.detail].filter(Boolean).join('\n') : null,
        warnings: result?.warnings?.map(({ text }) => text) ?? [],
        unverified: turn.unverified ?? [],
        verified: result?.origin.verified ?? null,
        suggestions: turn.offers ?? [],
        repairs: turn.steps.filter((step) => step.error).length,
        usage: turn.usage ?? null,
      };
    },

    async run(sql: string, limit: Limit = {}) {
      editor.offer(sql, { baseId: editor.state.getState().baseId });
      const result = await unasked(limit, () => editor.run());
      const plan = editor.state
        .getState()
        .plan?.trimEnd()
        .split('\n')
        .map((line) => [line]);
      if (plan)
        return {
          ...NOTHING,
          rowCount: plan.length,
          columns: [{ name: 'plan', type: 'VARCHAR' }],
          rows: plan,
          error: null,
          warnings: [],
        };
      if (!result) return { ...NOTHING, error: editor.state.getState().error ?? STOPPED, warnings: [] };
      return {
        ...(await printed(result, limit)),
        error: null,
        warnings: (await results.checked(result)).map(({ text }) => text),
      };
    },

    async addToReport(resultName: string) {
      const result = tables.find(resultName);
      if (!isResult(result)) throw new Error(`There is no result ${resultName}.`);
      await reports.add(result);
    },
    refreshReport: async () => workspace.encoder.unasked(() => reports.refreshWithSources(currentReport())),
    reportHtml: async ({ sql = false } = {}) => workspace.reportExports.html(currentReport(), sql),

    retrieve: (question: string) => diagnostics.retrieve(question),
    read: (question: string) => diagnostics.read(question),
    inspect: (sql: string, limit: Limit & { steps?: boolean } = {}) =>
      workspace.encoder.unasked(() => diagnostics.inspect(sql, limit)),
    configure: (settings: Partial<Settings>) => workspace.modelSettings.configure(settings),

    async setPrivate(tableName: string, columnName: string, secret = true) {
      const { table, column } = columnOf(tableName, columnName);
      tables.setPrivate(table, column, secret);
    },

    async sortByMeaning(tableName: string, columnName: string, examples: Record<string, string[]>, name = 'Group') {
      const { table, column } = columnOf(tableName, columnName);
      const groups = Object.entries(examples).map(([group, texts]) => ({ name: group, examples: texts }));
      await workspace.encoder.unasked(() => workspace.tidy.save(table, { kind: 'sort', column, name, groups }));
    },

    async stop() {
      editor.stop();
      workspace.encoder.stop();
      await answers.stop();
    },

    reset: () => lifecycle.empty(),
    exportWorkspace: () => lifecycle.file(),
    threads: () => diagnostics.threads(),
    saved: () => lifecycle.saved(),
  };
}

declare global {
  interface Window {
    quern: ReturnType<typeof scripting>;
  }
}
