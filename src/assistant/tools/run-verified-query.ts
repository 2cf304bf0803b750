import { z } from 'zod';
import { runVerified } from '../../knowledge/verified-queries';
import { findByName } from '../../sql/names';
import { bind } from '../../sql/rewrite/parameters';
import { asData } from '../../text/as-data';
import { messageOf } from '../../text/errors';
import { quoted } from '../../text/wording';
import { queryOutcome } from './query-outcome';
import { defineTool } from './tool';

/** A conversation from format version 1 keeps a schema in which the values are an object. Any model may give a number. */
function withValueList(input: unknown): unknown {
  const { values } = (input ?? {}) as { values?: unknown };
  if (typeof values !== 'object' || values === null) return input;
  const list = Array.isArray(values)
    ? (values as { name?: unknown; value?: unknown }[])
    : Object.entries(values).map(([name, value]) => ({ name, value: value as unknown }));
  const asText = (value: unknown) => (typeof value === 'number' || typeof value === 'boolean' ? String(value) : value);
  return { ...(input as object), values: list.map((entry) => ({ name: entry?.name, value: asText(entry?.value) })) };
}

export const runVerifiedQuery = defineTool(
  'run_verified_query',
  "Runs one of the team's verified queries unchanged, with values for its parameters. Returns what run_sql returns.",
  {
    name: z.string(),
    values: z
      .array(z.object({ name: z.string(), value: z.string() }))
      .optional()
      .describe('A value for each parameter. Dates are YYYY-MM-DD.'),
  },
  async ({ name, values: given = [] }, context) => {
    const { all } = context.finder.knowledge.verified;
    const query = findByName(all, name);
    if (!query)
      return {
        content: `No verified query has that name. There are: ${asData(all.slice(0, 50).map((other) => other.name))}`,
        failed: true,
      };
    const values = Object.fromEntries(given.map(({ name, value }) => [name, value]));
    // An error would repeat SQL and default values that the model may not see.
    const hidden = { content: 'The verified query could not run with those values.', failed: true };
    const restricted = context.disclosure.restricts(query.sql);
    let sql: string;
    try {
      sql = bind(query.sql, query.parameters, values);
    } catch (error) {
      return restricted ? hidden : { content: messageOf(error), failed: true };
    }
    const outcome = await queryOutcome(context, `Ran the verified query ${quoted(query.name)}`, sql, (authorship) =>
      runVerified(context.catalog, query, values, authorship, context.model.signal),
    );
    return outcome.failed && restricted ? { ...outcome, ...hidden } : outcome;
  },
  withValueList,
);
