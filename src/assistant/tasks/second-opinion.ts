import { compareResults } from '../../analysis/compare-results';
import type { Result } from '../../catalog/table';
import { Stopped } from '../../engine/errors';
import { Disclosure } from '../../privacy/disclosure';
import { newId } from '../../storage/ids';
import { asData } from '../../text/as-data';
import { blankTurn, lastResultId, type SecondOpinion, type Turn } from '../conversation';
import { answer, type Asking } from '../loop';

const JUDGE = `Now review someone else's answer to the same question. Without running anything, judge whether its SQL and result answer the question that was asked. Start with the English word YES or NO, then give the reason in one or two sentences in the user's language.`;

/**
 * Has the model answer a question again on a branch of the conversation that has not seen the first answer, then judge
 * that first answer. Whether the two results agree is computed, not asked. In review mode, `review` resolves
 * when the user lets a query run.
 */
export async function secondOpinion(
  asking: Omit<Asking, 'changed'>,
  first: Result,
  review: (sql: string) => Promise<void>,
): Promise<SecondOpinion> {
  const {
    finder: { catalog, privacy },
    model,
    turn,
  } = asking;
  const conversation = { ...asking.conversation };
  const earlier = [...asking.earlier];
  async function branch(question: string): Promise<Turn> {
    const aside = blankTurn(newId(), turn.conversationId, question);
    const carryOn = () => answer({ ...asking, conversation, earlier, turn: aside, aside: turn.id, changed() {} });
    await carryOn();
    while (aside.waiting?.kind === 'review') {
      await review(aside.waiting.sql);
      aside.decision = { kind: 'approve' };
      await carryOn();
    }
    if (aside.status === 'stopped') throw new Stopped();
    if (aside.problem && aside.problem.remedy !== 'edit') throw new Error(aside.problem.message);
    earlier.push(aside);
    return aside;
  }

  const clarified = turn.steps.filter((step) => step.tool === 'ask_user').map((step) => step.title);
  const again = await branch(
    [
      turn.question,
      ...clarified,
      'Answer with run_sql. This is a cross-check, so prefer a different way of writing the query than the most obvious one.',
    ].join('\n\n'),
  );
  const second = catalog.result(lastResultId(again));
  const disclosure = new Disclosure(privacy, model.signal);
  const rows = asData(await disclosure.result(first));
  const { text } = await branch(
    `<context>\nIts SQL: ${asData(disclosure.sql(first.origin.sql, disclosure.isRestricted(first)))}\nIts result: ${rows}\n</context>\n\n${JUDGE}`,
  );
  const [, word, reason = text] = /^\W*(yes|no)\b[\s*.,:–—-]*([^]*)/i.exec(text) ?? [];
  return {
    fits: word ? word.toLowerCase() === 'yes' : undefined,
    reason,
    resultId: second?.id,
    comparison: second && (await compareResults(catalog, first, second, model.signal)),
  };
}
