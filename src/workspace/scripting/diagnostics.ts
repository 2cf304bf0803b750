import { checkResult } from '../../analysis/checks/checks';
import { compareQueries } from '../../analysis/compare-results';
import { readRows } from '../../catalog/rows';
import { runQuery } from '../../catalog/run-query';
import type { Result } from '../../catalog/table';
import { stepsOf } from '../../learn/steps/count-steps';
import { quoteName } from '../../sql/quote';
import { messageOf } from '../../text/errors';
import { studied } from '../data/profiling';
import { catalog, loadFinder } from '../workspace';

/** What retrieval finds for a question, with no model. */
export async function retrieve(question: string) {
  await studied();
  const finder = await loadFinder();
  const started = performance.now();
  const matches = await finder.values(question);
  const tables = (await finder.tables(question, matches)).slice(0, 15);
  return {
    milliseconds: performance.now() - started,
    tables: tables.map(({ name, source, declared }) => ({
      name,
      file: declared?.script ?? source?.fileName,
      part: declared?.name ?? source?.part,
    })),
    values: matches.map(({ table, column, value, how }) => ({ table: table.name, column, value, how })),
  };
}

/** Whether a query splits, and whether its last step, worked out afresh, gives the result's rows. */
async function inspectSteps(result: Result) {
  const { steps, split, lastSql } = await stepsOf(catalog, result);
  const frozen = `FROM ${quoteName(result.name)}`;
  const again = lastSql ?? frozen;
  const { same, missingColumns, extraColumns } = await catalog.use(`${frozen}\n${again}`, (session) =>
    compareQueries(session, frozen, again),
  );
  return {
    split,
    endsInResult: same && !missingColumns.length && !extraColumns.length,
    list: steps.map(({ clause, sentence, before, after }) => ({ clause, sentence, before, after })),
  };
}

/** Runs and checks a query without keeping or showing its result. */
export async function inspect(sql: string, { maxRows = 0, steps = false } = {}) {
  try {
    const result = await runQuery(catalog, sql, { author: 'user' });
    try {
      return {
        error: null,
        rowCount: result.rowCount,
        rows: await readRows(catalog, result, 0, maxRows),
        warnings: await checkResult(catalog, result),
        steps: steps ? await inspectSteps(result) : undefined,
      };
    } finally {
      catalog.remove(result.id);
    }
  } catch (error) {
    return { error: messageOf(error), rowCount: 0, rows: [], warnings: [] };
  }
}
