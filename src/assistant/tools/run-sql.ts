import { z } from 'zod';
import { CHART_KINDS } from '../../catalog/chart';
import { runQuery } from '../../catalog/run-query';
import { queryOutcome, UNTITLED } from './query-outcome';
import { defineTool } from './tool';

export const runSql = defineTool(
  'run_sql',
  'Runs one read-only DuckDB query and keeps its rows as a named result that later queries can use like a table. Returns the name, columns and row count, all the rows of a small result or three sample rows of a larger one, and any warnings from checks against the real data.',
  {
    sql: z.string().describe('One SELECT statement.'),
    title: z.string().optional().describe("A few words, in the user's language, on what the query finds."),
    chart: z
      .object({
        kind: z.enum(CHART_KINDS),
        x: z.string().optional().describe('The column along the axis.'),
        y: z.array(z.string()).default([]).describe('Number columns to draw.'),
        series: z.string().optional().describe('A column to split by.'),
      })
      .optional()
      .catch(undefined)
      .describe('Only when the user asks for a particular picture; otherwise one is chosen for you.'),
  },
  async ({ sql, title = UNTITLED, chart }, context) => {
    if (context.finder.knowledge.settings.getState().verifiedOnly) {
      return {
        content: 'Not run: this workspace allows only verified queries. Use run_verified_query, or say that none fits.',
        step: { title: 'Did not run SQL that is not verified' },
      };
    }
    return queryOutcome(
      context,
      title,
      sql,
      (authorship) => runQuery(context.catalog, sql, authorship, context.model.signal),
      chart,
    );
  },
);
