import type { Catalog } from '../../catalog/catalog';
import { loadAhead } from '../../catalog/load-ahead';
import type { Table } from '../../catalog/table';
import type { Engine } from '../../engine/engine';
import { EngineFailure, Stopped } from '../../engine/errors';
import { listFunctions, type FunctionHelp } from '../../learn/editor/functions';
import type { Mistake } from '../../learn/mistakes/mistake';
import { lex } from '../../sql/lexer';
import { quoteName, quoteText } from '../../sql/quote';
import { chosenPart, explained } from '../../sql/statements';
import { textAt, type Span } from '../../sql/tree';
import { messageOf } from '../../text/errors';
import type { Device } from '../device';
import type { ModelRequests } from '../models/model-requests';
import type { Search } from '../models/search';
import type { Editor } from './editor';

const loadTutor = () => import('../../assistant/tasks/explain-and-fix');

interface Parts {
  engine: Engine;
  device: Device;
  catalog: Catalog;
  search: Search;
  requests: ModelRequests;
  editor: Editor;
}

/** What the editor can say about the SQL in it. */
export class EditorHelp {
  private functionList?: Promise<FunctionHelp[]>;

  constructor(private readonly parts: Parts) {}

  /** What is wrong with a query, or with the statement at the cursor, found by binding it or from the error that running it gave. No row is read. */
  async findMistake(
    text: string,
    cursor?: Span,
    runError?: string,
  ): Promise<(Mistake & { error: string }) | undefined> {
    const { catalog } = this.parts;
    const part = chosenPart(text, cursor && { start: cursor.start, end: cursor.start });
    const start = part.start + (explained(textAt(text, part))?.start ?? 0);
    const sql = text.slice(start, part.end);
    if (!lex(sql).length) return undefined;
    const [{ bindQuery }, { explainMistake }] = await Promise.all([
      import('../../catalog/run-query'),
      import('../../learn/mistakes/advise'),
    ]);
    const isEnding = (thrown: unknown) => thrown instanceof Stopped || thrown instanceof EngineFailure;
    const bind = (query: string) =>
      bindQuery(catalog, query, { background: true, patience: 3000 }).then(
        () => undefined,
        (thrown: unknown) => (isEnding(thrown) ? Promise.reject(thrown) : messageOf(thrown)),
      );
    try {
      // Binding works out constant expressions, which can run away. Only ending the engine stops that, so nothing may exist only there.
      await catalog.safeToStop();
      const error = (await bind(sql)) ?? runError;
      if (!error) return undefined;
      const { span, explanation, fixes } = await explainMistake(sql, error, catalog.all, bind);
      return {
        error,
        explanation,
        span: { start: span.start + start, end: span.end + start },
        fixes: fixes.map((one) => ({ ...one, sql: text.slice(0, start) + one.sql + text.slice(part.end) })),
      };
    } catch (thrown) {
      if (isEnding(thrown)) return undefined;
      throw thrown;
    }
  }

  /** Readies the engine for a query that the user is writing. */
  anticipate(sql: string): Promise<void> {
    return loadAhead(this.parts.catalog, sql);
  }

  async format(): Promise<void> {
    const { editor } = this.parts;
    const { formatDialect, duckdb } = await import('sql-formatter');
    try {
      editor.setSql(formatDialect(editor.state.getState().text, { dialect: duckdb, keywordCase: 'upper' }));
    } catch {
      throw new Error('This SQL cannot be formatted until its brackets and quotes are complete.');
    }
  }

  tables(): Table[] {
    return this.parts.catalog.all;
  }

  async functions(): Promise<FunctionHelp[]> {
    this.functionList ??= this.parts.engine.task(listFunctions, { background: true });
    return this.functionList.catch(() => {
      this.functionList = undefined;
      return [];
    });
  }

  /** A text column's commonest values among those that hold what has been typed. */
  valuesLike(table: Table, column: string, typed: string): Promise<string[]> {
    return this.parts.catalog.with(table, async (session, { name }) => {
      const sql = `SELECT value FROM (SELECT ${quoteName(column)} AS value FROM ${quoteName(name)} LIMIT 500000)
        WHERE contains(lower(value), ${quoteText(typed.toLowerCase())}) AND length(value) <= 100 GROUP BY value ORDER BY count(*) DESC, value LIMIT 50`;
      return (await session.rows<[string]>(sql)).flat();
    });
  }

  async explainWithModel(sql: string, selection: string, signal?: AbortSignal): Promise<string> {
    const { device, search, requests } = this.parts;
    return (await loadTutor()).explain(
      sql,
      selection,
      device.locale,
      await search.finder(),
      await requests.model('Explaining SQL', signal),
    );
  }

  async fixWithModel(sql: string, error: string, signal?: AbortSignal) {
    const { search, requests } = this.parts;
    return (await loadTutor()).repair(sql, error, await search.finder(), await requests.model('Fixing SQL', signal));
  }
}
