import type { Chart } from '../../catalog/chart';
import { isResult, type Table } from '../../catalog/table';
import { scopesOf } from '../../sql/scopes';
import { kindOf } from '../../sql/types';
import { capitalised, inWords, listed, midSentence, quoted } from '../../text/wording';
import { MOST_VALUES, suggestChart } from './suggest-chart';

/** Why a chart cannot be drawn from these rows, if it cannot. */
export function chartProblem(
  { kind, x, y, series }: Chart,
  { columns, rowCount }: Pick<Table, 'columns' | 'rowCount'>,
): string | undefined {
  const typeOf = (name: string) => columns.find((column) => column.name === name)?.type;
  const missing = [x, ...y, series].find((name) => name !== undefined && !typeOf(name));
  if (missing !== undefined) return `There is no column ${quoted(missing)}.`;
  const notNumber = y.find((name) => kindOf(typeOf(name)!) !== 'number');
  if (notNumber) return `${quoted(notNumber)} does not hold numbers.`;
  if (rowCount === 0) return 'There are no rows to draw.';
  if (kind === 'number' && !y.length) return 'Choose a value.';
  if (kind === 'number')
    return rowCount > 1 && x === undefined ? 'Headline figures need one row, or a column of periods.' : undefined;
  if (x === undefined) return 'Choose a column for the axis.';
  if ((kind === 'histogram' || kind === 'scatter') && kindOf(typeOf(x)!) !== 'number')
    return `A ${kind} needs numbers along its axis.`;
  if (kind === 'scatter' && y.length !== 1) return 'A scatter needs exactly one value.';
  if (kind === 'donut' && (y.length > 1 || series !== undefined)) return 'A donut shows one value, and is not split.';
  if ((kind === 'share' || kind === 'diverging') && y.length < 2 && series === undefined)
    return 'Choose several values, or a column to split by.';
  const most = kind === 'heatmap' || kind === 'pivot' ? MOST_VALUES : 8;
  return y.length > most ? `Choose at most ${most} values.` : undefined;
}

/** The chart that someone chose for a table if it still fits, or else the suggested one. */
export const chartOf = (tables: Table[], table: Table, chosen = table.chart) =>
  chosen && !chartProblem(chosen, table) ? chosen : suggestChart(tables, table);

/** What a table or result is called on the screen and on paper. */
export function titleOf(tables: Table[], table: Table): string {
  if (table.chart?.title || !isResult(table)) return table.chart?.title || table.name;
  if (!/^(result|report)_\w+$/.test(table.name)) return table.name;
  const { title, question, verified, editedFrom, author, followsUp, change } = table.origin;
  const asked = followsUp || change || (author === 'user' && editedFrom) ? undefined : question;
  // A model's question may lean on the conversation, and its own title does not.
  const given = author === 'builtin' && !verified ? (asked ?? title) : (title ?? verified ?? asked);
  if (given) return capitalised(given);
  const { kind, x, y = [], series } = suggestChart(tables, table) ?? {};
  const words = (names: string[]) =>
    listed(
      names.map((name) => midSentence(inWords(name))),
      3,
    );
  const inputs = table.lineage.roots.map(({ name }) => name);
  if (kind === 'histogram' && table.columns.length === 1) return inWords(x!);
  if (!y.length || (table.columns.length > 5 && inputs.length))
    return inputs.length ? `Rows of ${listed(inputs, 2)}` : capitalised(words(table.columns.map(({ name }) => name)));
  return capitalised(words(y) + (x ? ` by ${words([x, series ?? []].flat())}` : ''));
}

/** Whether a result only lists records, which a table shows better than any picture. */
export const listsRecords = (table: Table) =>
  !table.chart &&
  table.columns.length > 3 &&
  isResult(table) &&
  scopesOf(table.origin.sql).every(({ query: { body } }) => body.kind !== 'select' || !body.group) &&
  table.lineage.trace !== 'unknown' &&
  table.lineage.trace.columns.filter(({ copied }) => copied).length > 3;
