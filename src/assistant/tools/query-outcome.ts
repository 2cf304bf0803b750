import { chartProblem } from '../../analysis/charts/choose-chart';
import { checkResult } from '../../analysis/checks/checks';
import type { Chart } from '../../catalog/chart';
import { runQuery, type Authorship } from '../../catalog/run-query';
import type { Result } from '../../catalog/table';
import { Stopped } from '../../engine/errors';
import { asData } from '../../text/as-data';
import { messageOf } from '../../text/errors';
import { resultItem, resultKey } from '../facts';
import { Pause, type Outcome, type ToolContext } from './tool';

export const UNTITLED = 'Ran a query';

/**
 * What every tool that runs a query shares: the pause in review mode, the checks, and the report to the model.
 * `run` is used unless the user edits the SQL.
 */
export async function queryOutcome(
  context: ToolContext,
  title: string,
  proposed: string,
  run: (authorship: Authorship) => Promise<Result>,
  chart?: Chart,
): Promise<Outcome> {
  const {
    catalog,
    finder,
    disclosure,
    turn,
    decision,
    model: { signal },
  } = context;
  if (finder.knowledge.settings.getState().review && !decision) throw new Pause({ kind: 'review', sql: proposed });
  if (decision?.kind === 'reply') {
    return {
      content: `The query was not run. The user reviewed it and replied: ${asData(decision.text)}`,
      step: { title: `You replied: ${decision.text}`, sql: proposed },
    };
  }
  const edited = decision?.kind === 'edit' && decision.text.trim() !== proposed.trim();
  const sql = edited ? decision.text : proposed;
  const authorship = { question: turn.question, conversationId: context.unattended ? undefined : turn.conversationId };
  const preface = edited ? { user_edited_the_sql_to: disclosure.sql(sql) } : {};
  try {
    const result = await (edited
      ? runQuery(catalog, sql, { ...authorship, author: 'user' }, signal)
      : run({ ...authorship, author: 'model', title: title === UNTITLED ? undefined : title }));
    await checkResult(catalog, result, signal);
    const chartError = chart && chartProblem(chart, result);
    if (chart && !chartError) catalog.update(result, { chart });
    const told = await disclosure.result(result);
    const complaint = !disclosure.isRestricted(result) && chartError;
    const content = asData({ ...preface, ...(complaint && { chart_error: complaint }), ...told });
    turn.told[resultKey(result)] = result.name;
    return {
      content,
      holds: [resultItem(told, preface.user_edited_the_sql_to, complaint)],
      step: { title: edited ? 'Ran your version' : title, sql: result.origin.sql, resultId: result.id },
    };
  } catch (error) {
    if (error instanceof Stopped || error instanceof Pause) throw error;
    // The engine's message repeats a line of the SQL, which is news to the model only if the user wrote it.
    const message = await disclosure.error(sql, error);
    const content = edited
      ? asData({ ...preface, error: disclosure.restricts(sql) ? "The user's version failed." : message })
      : message;
    return { content, failed: true, step: { title, sql, error: messageOf(error) } };
  }
}
