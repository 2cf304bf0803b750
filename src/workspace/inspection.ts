import { checkResult } from '../catalog/checks/checks';
import { runQuery } from '../catalog/results';
import { readRows } from '../catalog/rows';
import { messageOf } from '../sql/words';
import { studied } from './background';
import { catalog, loadFinder } from './workspace';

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

/** Runs and checks a query without keeping or showing its result. */
export async function inspect(sql: string, { maxRows = 0 } = {}) {
  try {
    const result = await runQuery(catalog, sql, { author: 'user' });
    try {
      return {
        error: null,
        rowCount: result.rowCount,
        rows: await readRows(catalog, result, 0, maxRows),
        warnings: await checkResult(catalog, result),
      };
    } finally {
      catalog.remove(result.id);
    }
  } catch (error) {
    return { error: messageOf(error), rowCount: 0, rows: [], warnings: [] };
  }
}
