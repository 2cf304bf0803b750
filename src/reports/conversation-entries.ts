import type { Turn } from '../assistant/conversation';
import { parseReply } from '../assistant/reply';
import type { Catalog } from '../catalog/catalog';
import { readRows } from '../catalog/rows';
import type { Result, Table } from '../catalog/table';
import { listed } from '../text/wording';
import type { ReportEntry } from './conversation-page';

const SHOWN_ROWS = 100;

/** Draws a table's chart as markup, if it has one. */
export type ChartDrawer = (table: Table) => Promise<string | undefined>;

/** A conversation's questions, with the user's own queries in their places. */
export async function conversationEntries(
  catalog: Catalog,
  turns: Turn[],
  results: Result[],
  chartOf: ChartDrawer,
): Promise<ReportEntry[]> {
  const inTurns = new Set(turns.flatMap((turn) => turn.steps.map((step) => step.resultId)));
  const asked = turns.map((turn) => ({
    id: turn.id,
    question: turn.question,
    text: turn.text || (turn.problem?.message ?? ''),
    doubts: turn.unverified?.length ? [`Unverified: ${listed(turn.unverified)} in the words above.`] : [],
    tables: turn.steps.flatMap((step) => catalog.result(step.resultId) ?? []),
  }));
  const titleOf = ({ name, origin: { question, editedFrom } }: Result) =>
    question && editedFrom ? `${question} (edited)` : (question ?? name);
  const own = results
    .filter(({ id }) => !inTurns.has(id))
    .map((result) => ({ id: result.id, question: titleOf(result), text: '', doubts: [], tables: [result] }));

  const entries: ReportEntry[] = [];
  for (const { question, text, doubts, tables } of [...asked, ...own].sort((a, b) => (a.id < b.id ? -1 : 1))) {
    const shown = tables.map(async (table) => ({
      ...table,
      sql: table.origin.sql,
      rows: await readRows(catalog, table, 0, SHOWN_ROWS),
      chart: await chartOf(table),
    }));
    const warnings = [
      ...doubts,
      ...tables.flatMap((table) => table.warnings?.map((warning) => `${table.name}: ${warning.text}`) ?? []),
    ];
    entries.push({ question, ...parseReply(text), warnings, results: await Promise.all(shown) });
  }
  return entries;
}
