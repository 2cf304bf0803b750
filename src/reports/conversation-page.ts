import { chartOf, listsRecords, titleOf } from '../analysis/charts/choose-chart';
import type { Turn } from '../assistant/conversation';
import { parseReply } from '../assistant/reply';
import { changedSources } from '../catalog/ancestry';
import { Catalog } from '../catalog/catalog';
import { rootsOf } from '../catalog/lineage';
import type { Result } from '../catalog/table';
import { forOthers } from '../catalog/warning';
import { listed } from '../text/wording';
import { assumedHtml, chartHtml, pageHtml, rowsHtml, warningsHtml, wordsHtml } from './page-html';
import { tag, textTag } from './pictures/markup';
import { filesBehind } from './run-item';

async function resultHtml(catalog: Catalog, result: Result): Promise<string> {
  const chart = listsRecords(result) ? undefined : chartOf(catalog.all, result);
  const changed = changedSources(catalog.all, result);
  return [
    warningsHtml([
      changed.length ? `Out of date: ${listed(changed)} changed since.` : undefined,
      ...(result.warnings ?? []).map(forOthers),
    ]),
    chart ? await chartHtml(catalog, result, chart) : '',
    chart?.kind === 'number' && chart.y.length === result.columns.length ? '' : await rowsHtml(catalog, result),
    tag('details', {}, textTag('summary', 'SQL'), textTag('pre', result.origin.sql)),
  ].join('\n');
}

/** A conversation's answers, with the user's own queries in their places. What was refused or failed is left out. */
export async function conversationHtml(
  catalog: Catalog,
  title: string,
  turns: Turn[],
  results: Result[],
): Promise<string> {
  const answered = turns.filter(({ status, text }) => status === 'done' && !parseReply(text).cannot);
  const own = results.filter(
    ({ id, origin }) =>
      !turns.some((turn) => turn.steps.some((step) => step.resultId === id)) &&
      !(
        origin.author === 'builtin' &&
        results.some((later) => later.origin.editedFrom === id && later.origin.author === 'builtin')
      ),
  );
  const shown: Result[] = [];
  const sections: string[] = [];
  for (const entry of [...answered, ...own].sort((a, b) => (a.id < b.id ? -1 : 1))) {
    const isTurn = 'question' in entry;
    const { answer, assumptions } = parseReply(isTurn ? entry.text : '');
    const tables = isTurn ? entry.steps.flatMap((step) => catalog.result(step.resultId) ?? []) : [entry];
    const parts = [textTag('h2', isTurn ? entry.question : titleOf(catalog.all, entry)), wordsHtml(answer)];
    if (isTurn && entry.unverified?.length)
      parts.push(warningsHtml([`Unverified: ${listed(entry.unverified)} in the words above.`]));
    for (const table of tables) parts.push(await resultHtml(catalog, table));
    sections.push(tag('section', { class: 'long' }, ...parts, assumedHtml(assumptions)));
    shown.push(...tables);
  }
  return pageHtml(title, [], sections, filesBehind(catalog, rootsOf(shown)));
}
