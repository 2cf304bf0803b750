import { chartProblem } from '../analysis/charts/choose-chart';
import type { Catalog } from '../catalog/catalog';
import type { Chart } from '../catalog/chart';
import { tableKeys } from '../catalog/keys';
import { readRows } from '../catalog/rows';
import { runQuery, type Authorship } from '../catalog/run-query';
import type { Result } from '../catalog/table';
import type { Hop, Lexicon } from './lexicon';
import type { Reading } from './reading';
import { Terms } from './sql/terms';
import { sqlOf } from './sql/write-sql';
import { findingOf, SAID_ROWS } from './wording/finding';
import { Labels } from './wording/labels';

/** The chart that a question named, on the result's own columns. */
function namedChart({ chart: kind, groups, figures }: Reading, { columns }: Result): Chart | undefined {
  const names = columns.map(({ name }) => name);
  if (kind === 'scatter') return { kind, x: names[0], y: names.slice(1, 2) };
  if (!kind || !groups.length) return undefined;
  return {
    kind,
    x: names[0],
    y: names.slice(groups.length, groups.length + (groups.length > 1 ? 1 : figures.length)),
    series: groups.length > 1 ? names[1] : undefined,
  };
}

/** Whether LIMIT would choose by chance among rows that tie. */
export async function hasTies(
  reading: Reading,
  lexicon: Lexicon,
  catalog: Catalog,
  signal?: AbortSignal,
): Promise<boolean> {
  if (!reading.limit || reading.within) return false;
  const sql = sqlOf(reading, lexicon, true);
  return (await catalog.use(sql, (session) => session.count(sql), { signal })) > reading.limit;
}

/** Runs a reading, and says what it found and what that takes for granted. With `ties`, rows that tie for the last place are all kept. */
export async function runReading(
  reading: Reading,
  ties: boolean,
  lexicon: Lexicon,
  catalog: Catalog,
  authorship: Authorship,
  signal?: AbortSignal,
) {
  const result = await runQuery(catalog, sqlOf(reading, lexicon, ties), authorship, signal);
  const chart = namedChart(reading, result);
  if (chart && !chartProblem(chart, result)) catalog.update(result, { chart });
  const labels = new Labels(reading, lexicon);
  const rows = await readRows(catalog, result, 0, result.rowCount > SAID_ROWS ? 1 : SAID_ROWS);
  const isInferred = ({ from, to }: Hop) =>
    tableKeys(from).foreignKeys.some((key) => key.status === 'inferred' && key.tableId === to.id);
  const assumptions = [
    ...(ties ? ['rows that tie for the last place are all shown.'] : []),
    ...(reading.limit && reading.groups.length && !reading.order?.descending
      ? ['only those that have any rows are ranked.']
      : []),
    ...reading.groups
      .filter(({ field }) => reading.limit && lexicon.ref(field).profile?.nulls)
      .map(({ field }) => `rows with no ${labels.column(field)} are not ranked.`),
    ...(new Terms(reading, lexicon).hops.some(isInferred)
      ? ['the tables join on a key that Quern inferred; see the SQL.']
      : []),
  ];
  return { result, title: labels.title, finding: findingOf(labels, rows, result.rowCount), assumptions };
}
