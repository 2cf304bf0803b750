import { z } from 'zod';
import { runQuery } from '../../catalog/results';
import { queryStep } from './querying';
import { defineTool } from './tool';

export const runSql = defineTool(
  'run_sql',
  'Runs one read-only DuckDB query and keeps its rows as a named result that later queries can use like a table. Returns the name, columns and row count, all the rows of a small result or three sample rows of a larger one, and any warnings from checks against the real data.',
  {
    sql: z.string().describe('One SELECT statement.'),
    title: z.string().optional().describe("A few words, in the user's language, on what the query finds."),
  },
  async ({ sql, title = 'Ran a query' }, context) => {
    if (context.finder.knowledge.settings.getState().verifiedOnly) {
      return {
        content: 'Not run: this workspace allows only verified queries. Use run_verified_query, or say that none fits.',
        step: { title: 'Did not run SQL that is not verified' },
      };
    }
    return queryStep(context, title, sql, (authorship) =>
      runQuery(context.catalog, sql, authorship, context.line.signal),
    );
  },
);
