import { z } from 'zod';
import { runQuery } from '../../catalog/run-query';
import { isResult } from '../../catalog/table';
import { Stopped } from '../../engine/errors';
import { mostTellingFirst } from '../../questions/change/breakdown';
import { ChangeInResult } from '../../questions/change/change-in-result';
import { asData } from '../../text/as-data';
import { messageOf } from '../../text/errors';
import { wordsOf } from '../../text/words';
import { queryOutcome } from './query-outcome';
import { defineTool } from './tool';

const refusal = (content: string) => ({ content, failed: true });

export const explainChange = defineTool(
  'explain_change',
  'For "why did it change?". Takes a result that is a sum or count grouped by a period, and splits the difference between two of its periods by the column that accounts for most of it. The parts add up to the difference. They show where it changed: claim no cause. Returns what run_sql returns, and the other columns that it could be split by.',
  {
    result: z.string().describe('Its name, such as result_3.'),
    before: z.string().describe("The earlier period, as the result's column has it."),
    after: z.string(),
    by: z.string().optional().describe('A column to split by, in place of the most telling one.'),
  },
  async ({ result: name, before, after, by }, context) => {
    const {
      catalog,
      disclosure,
      finder,
      model: { signal },
    } = context;
    const result = catalog.find(name);
    if (finder.knowledge.settings.getState().verifiedOnly)
      return refusal('This workspace allows verified queries only.');
    if (!isResult(result))
      return refusal('There is no result of that name. Get the total by period with run_sql first.');
    // Which column comes first, and which periods exist, would tell of the rows.
    await disclosure.outline(result);
    if (disclosure.isRestricted(result))
      return refusal('Some of the data behind that result is withheld from you. Write the breakdown with run_sql.');
    let ranked;
    try {
      const change = new ChangeInResult(result, catalog);
      const periods = await change.periods(signal);
      const [first, second] = [before, after].map((given) =>
        periods.find(({ value }) => value === given.replace(/[ T]00:00:00$/, '')),
      );
      if (!first || !second)
        return refusal(
          `Give two of its periods. The latest are ${asData(periods.slice(-6).map(({ value }) => value))}.`,
        );
      ranked = await mostTellingFirst(
        change.breakdowns(first, second, (table, column) => disclosure.allows(table, column)),
        catalog,
        signal,
      );
    } catch (error) {
      if (error instanceof Stopped) throw error;
      return refusal(messageOf(error));
    }
    const chosen = ranked.find((one) => !by || one.by === wordsOf(by).join(' '));
    const others = ranked.filter((one) => one !== chosen).map((one) => one.by);
    if (!chosen)
      return refusal(`Its query can be split only by ${asData(others)}. Write any other breakdown with run_sql.`);
    const outcome = await queryOutcome(context, `Split the change by ${chosen.by}`, chosen.sql, (authorship) =>
      runQuery(catalog, chosen.sql, authorship, signal),
    );
    return { ...outcome, content: `${outcome.content}\nOther columns, the most telling first: ${asData(others)}` };
  },
);
