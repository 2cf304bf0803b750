import { bindQuery } from '../../catalog/run-query';
import type { Table } from '../../catalog/table';
import { EngineFailure, Stopped } from '../../engine/errors';
import { explainMistake, type Mistake } from '../../learn/editor/mistakes';
import { lex } from '../../sql/lexer';
import { quoteName, quoteText } from '../../sql/quote';
import { messageOf } from '../../text/errors';
import { openLine } from '../models/model-requests';
import { catalog, loadFinder } from '../workspace';
import { editor, setSql } from './editor';

/** What is wrong with a query, found by binding it. No row is read. */
export async function findMistake(sql: string): Promise<(Mistake & { error: string }) | undefined> {
  if (!lex(sql).length) return undefined;
  try {
    await bindQuery(catalog, sql, { background: true });
    return undefined;
  } catch (thrown) {
    if (thrown instanceof Stopped || thrown instanceof EngineFailure) return undefined;
    const error = messageOf(thrown);
    return { ...explainMistake(sql, error, catalog.all), error };
  }
}

export async function formatEditor(): Promise<void> {
  const { formatDialect, duckdb } = await import('sql-formatter');
  try {
    setSql(formatDialect(editor.getState().text, { dialect: duckdb, keywordCase: 'upper' }));
  } catch {
    throw new Error('This SQL cannot be formatted until its brackets and quotes are complete.');
  }
}

export interface FunctionHelp {
  name: string;
  signature: string;
  description: string;
}

const OWN_FUNCTIONS: Record<string, string> = {
  semantic_rank: "How nearly a text column means the given text, from 0 to 1: semantic_rank(comment, 'late delivery').",
  semantic_match: 'Whether semantic_rank reaches a threshold, given as a third argument or else 0.5.',
};

let functions: Promise<FunctionHelp[]> | undefined;

/** The engine's own list of its functions. */
export function functionHelp(): Promise<FunctionHelp[]> {
  const sql = `SELECT function_name, array_to_string(arg_min(parameters, len(parameters)), ', '), coalesce(max(description), '') FROM duckdb_functions()
    WHERE function_type IN ('scalar', 'aggregate', 'macro') AND regexp_matches(function_name, '^(?:[a-z][a-z0-9_]*)$') AND NOT regexp_matches(function_name, '^(pg|has|duckdb|internal)_') GROUP BY 1 ORDER BY 1`;
  functions ??= catalog.engine
    .task((session) => session.rows<[string, string, string]>(sql), { background: true })
    .then(
      (rows) =>
        rows.map(([name, parameters, description]) => ({
          name,
          signature: `${name}(${parameters ?? ''})`,
          description: OWN_FUNCTIONS[name] ?? description,
        })),
      () => ((functions = undefined), []),
    );
  return functions;
}

/** A text column's commonest values among those that hold what has been typed. */
export const valuesLike = (table: Table, column: string, typed: string) =>
  catalog.with(table, async (session, { name }) => {
    const sql = `SELECT value FROM (SELECT ${quoteName(column)} AS value FROM ${quoteName(name)} LIMIT 500000)
      WHERE contains(lower(value), ${quoteText(typed.toLowerCase())}) AND length(value) <= 100 GROUP BY value ORDER BY count(*) DESC, value LIMIT 50`;
    return (await session.rows<[string]>(sql)).flat();
  });

export async function explainWithModel(sql: string, selection: string, signal: AbortSignal): Promise<string> {
  return (await import('../../assistant/tasks/explain-and-fix')).explain(
    sql,
    selection,
    navigator.language,
    await loadFinder(),
    await openLine('Explaining SQL', signal),
  );
}

export async function fixWithModel(sql: string, error: string, signal: AbortSignal) {
  return (await import('../../assistant/tasks/explain-and-fix')).repair(
    sql,
    error,
    await loadFinder(),
    await openLine('Fixing SQL', signal),
  );
}
