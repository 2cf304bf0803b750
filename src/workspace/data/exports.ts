import { parseReply } from '../../assistant/reply';
import { readRows } from '../../catalog/rows';
import { isResult, type Table } from '../../catalog/table';
import { delimitedLine } from '../../formats/export/csv';
import { writeMarkdown } from '../../formats/export/markdown';
import { withWriter } from '../../formats/worker';
import { writeReport, type ReportEntry } from '../../reports/conversation-page';
import { exportTable, type FileFormat } from '../../reports/export-table';
import { scriptOf } from '../../reports/sql-script';
import { counted, listed } from '../../text/wording';
import { conversations } from '../asking/conversations';
import { download } from '../page/download';
import { announce } from '../status';
import { catalog } from '../workspace';

const MOST_COPIED_CELLS = 200_000;
const REPORT_ROWS = 100;

export async function downloadTable(table: Table, format: FileFormat): Promise<void> {
  if (table.rowCount * table.columns.length > 200_000) announce(`Preparing ${table.name}.${format}…`);
  download(await withWriter((writer) => exportTable(catalog, table, format, writer)), `${table.name}.${format}`);
}

export async function copyTable(table: Table, as: 'cells' | 'markdown'): Promise<void> {
  const { columns, rowCount } = table;
  if (rowCount * columns.length > MOST_COPIED_CELLS)
    throw new Error('That is too much for the clipboard. Export it as a file instead.');
  const rows = await readRows(catalog, table, 0, rowCount);
  const cells = () =>
    delimitedLine(
      columns.map(({ name }) => name),
      undefined,
      '\t',
    ) + rows.map((row) => delimitedLine(row, columns, '\t')).join('');
  await navigator.clipboard.writeText(as === 'cells' ? cells() : writeMarkdown(columns, rows));
  announce(`Copied ${counted(rowCount, 'row')}.`);
}

const ownResults = () =>
  catalog.all.filter(isResult).filter(({ origin }) => origin.conversationId === conversations.getState().current.id);

export function downloadScript(): void {
  const title = conversations.getState().current.title || 'Queries';
  download(new Blob([scriptOf(catalog, title, ownResults())]), `${title}.sql`);
}

/** The conversation, with the user's own queries in their places, as one page. */
export async function downloadReport(
  chartOf: (table: Table) => Promise<ReportEntry['results'][0]['chart']>,
): Promise<void> {
  const { current, turns } = conversations.getState();
  const inTurns = new Set(turns.flatMap((turn) => turn.steps.map((step) => step.resultId)));
  const items = [
    ...turns.map((turn) => ({
      id: turn.id,
      question: turn.question,
      text: turn.text || (turn.problem?.message ?? ''),
      doubts: turn.unverified?.length ? [`Unverified: ${listed(turn.unverified)} in the words above.`] : [],
      tables: turn.steps.flatMap((step) => catalog.get(step.resultId) ?? []),
    })),
    ...ownResults()
      .filter(({ id }) => !inTurns.has(id))
      .map((result) => ({
        id: result.id,
        question: result.origin.question
          ? `${result.origin.question}${result.origin.editedFrom ? ' (edited)' : ''}`
          : result.name,
        text: '',
        doubts: [],
        tables: [result],
      })),
  ].sort((a, b) => (a.id < b.id ? -1 : 1));
  const entries: ReportEntry[] = [];
  for (const { question, text, doubts, tables } of items) {
    const results = tables.map(async (table) => ({
      ...table,
      sql: table.origin!.sql,
      rows: await readRows(catalog, table, 0, REPORT_ROWS),
      chart: await chartOf(table),
    }));
    const warnings = [
      ...doubts,
      ...tables.flatMap((table) => table.warnings?.map((warning) => `${table.name}: ${warning.text}`) ?? []),
    ];
    entries.push({ question, ...parseReply(text), warnings, results: await Promise.all(results) });
  }
  const title = current.title || 'Report';
  download(new Blob([writeReport(title, entries)], { type: 'text/html' }), `${title}.html`);
}
