import { z } from 'zod';
import { runQuery } from '../../catalog/results';
import { Stopped } from '../../engine/errors';
import { messageOf } from '../../sql/words';
import { resultKey } from '../context';
import { asData } from '../disclosure';
import { defineTool } from './tool';

export const runSql = defineTool(
  'run_sql',
  'Runs one read-only DuckDB query and keeps its rows as a named result that later queries can use like a table. Returns the name, columns and row count, with all the rows of a small result or three sample rows of a larger one.',
  {
    sql: z.string().describe('One SELECT statement.'),
    title: z.string().optional().describe("A few words, in the user's language, on what the query finds."),
  },
  async ({ sql, title = 'Ran a query' }, { catalog, disclosure, turn, signal }) => {
    try {
      const result = await runQuery(
        catalog,
        sql,
        { author: 'model', question: turn.question, conversationId: turn.conversationId },
        signal,
      );
      const content = asData(await disclosure.result(result));
      turn.told[resultKey(result)] = result.name;
      return { content, step: { title, sql: result.origin.sql, resultId: result.id } };
    } catch (error) {
      if (error instanceof Stopped) throw error;
      return { content: disclosure.error(error), failed: true, step: { title, sql, error: messageOf(error) } };
    }
  },
);
