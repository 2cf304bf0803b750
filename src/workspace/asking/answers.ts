import { createStore } from 'zustand/vanilla';
import { lastResultId, type Decision, type Turn } from '../../assistant/conversation';
import { isResult } from '../../catalog/table';
import { messageOf } from '../../text/errors';
import { dismissQuietImports, imported } from '../data/imports';
import { studied } from '../data/profiling';
import { offerFailedSql, offerSql, showResult } from '../editing/editor';
import { endChallenge, tryYourself } from '../learning/practice';
import { learning } from '../learning/progress';
import { connection } from '../models/connections';
import { openLine } from '../models/model-requests';
import { sendingFor } from '../models/text-consent';
import { catalog, loadFinder } from '../workspace';
import { conversations, saveConversation, saveTurn, startTurn } from './conversations';

/** The turn being worked on, and the model's words so far. */
export const asking = createStore(() => ({ turnId: undefined as string | undefined, streamed: '' }));

let controller: AbortController | undefined;

/** Resolves once the stopped turn is recorded. */
export async function stopAsking(): Promise<void> {
  controller?.abort();
  while (asking.getState().turnId) await new Promise((resume) => setTimeout(resume, 10));
}

/** Does one thing at a time to a turn, and saves it afterwards. */
export async function workOn(turn: Turn, work: (signal: AbortSignal) => Promise<void>): Promise<Turn> {
  requireIdle();
  controller = new AbortController();
  asking.setState({ turnId: turn.id, streamed: '' });
  try {
    await work(controller.signal);
    return turn;
  } finally {
    saveTurn(turn);
    asking.setState({ turnId: undefined, streamed: '' });
  }
}

async function setting(turn: Turn, purpose: string, signal: AbortSignal) {
  const { current, turns } = conversations.getState();
  const [finder, model] = await Promise.all([loadFinder(), openLine(purpose, signal, turn)]);
  return {
    finder,
    model,
    sending: sendingFor(model),
    turn,
    conversation: { ...current },
    earlier: turns.filter(({ id }) => id < turn.id),
  };
}

/** Shows an answer's result and SQL or, for a learner who wants to try first, its result alone. */
export function present(id: string): void {
  const result = catalog.get(id);
  if (learning.getState().tryFirst && result && isResult(result)) tryYourself(result);
  else {
    endChallenge();
    showResult(id);
  }
}

async function askModel(turn: Turn, signal: AbortSignal): Promise<void> {
  const [{ answer }, given] = await Promise.all([import('../../assistant/loop'), setting(turn, turn.question, signal)]);
  Object.assign(turn, { by: undefined, text: '', offers: undefined, steps: turn.by ? [] : turn.steps });
  let shown = lastResultId(turn);
  const changed = () => {
    const { prompt, plainUntil, forgottenUntil } = given.conversation;
    saveConversation({ ...conversations.getState().current, prompt, plainUntil, forgottenUntil });
    saveTurn(turn);
    if (shown !== lastResultId(turn)) present((shown = lastResultId(turn))!);
  };
  await answer({ ...given, changed, onText: (streamed) => asking.setState({ streamed }) });
  const last = turn.steps.at(-1);
  if (turn.waiting?.kind === 'review') offerSql(turn.waiting.sql, { shownId: undefined });
  else if (last?.error && last.sql && turn.status !== 'stopped') offerFailedSql(last.sql, last.error);
}

/** The result that "those" means: the newest that this conversation has made, whoever made it. */
const latestResult = () =>
  catalog.all.findLast((table) => table.origin?.conversationId === conversations.getState().current.id);

async function askBuiltIn(turn: Turn, signal: AbortSignal): Promise<void> {
  const started = performance.now();
  const [{ answerBuiltIn }, finder] = await Promise.all([import('../../questions/answer'), loadFinder()]);
  const result = latestResult();
  const reading = conversations
    .getState()
    .turns.find((earlier) => result && lastResultId(earlier) === result.id)?.reading;
  Object.assign(turn, { status: 'running', problem: undefined, waiting: undefined, messages: [], steps: [] });
  await answerBuiltIn(turn, finder, { result, reading: reading?.includes('those') ? undefined : reading }, signal);
  turn.milliseconds = Math.round(performance.now() - started);
  if (lastResultId(turn)) present(lastResultId(turn)!);
}

const answerTurn = (turn: Turn) =>
  workOn(turn, async (signal) => {
    try {
      await imported(signal);
      await studied(signal);
      if (connection.getState().current) await askModel(turn, signal);
      else await askBuiltIn(turn, signal);
    } catch (error) {
      turn.status = signal.aborted ? 'stopped' : 'failed';
      turn.problem = { message: messageOf(error), remedy: 'retry' };
    }
  });

function requireIdle(): void {
  if (asking.getState().turnId) throw new Error('Another question is still being answered.');
}

const lastTurn = () => conversations.getState().turns.at(-1);

/** Gives the last turn what it is waiting for. */
export async function decide(decision: Decision): Promise<Turn> {
  requireIdle();
  const turn = lastTurn();
  if (turn?.status !== 'waiting') throw new Error('Nothing is waiting for a reply.');
  return answerTurn({ ...structuredClone(turn), decision });
}

/** Ends a turn that is waiting, so that the next message is a new question. */
export const abandon = (turn: Turn) =>
  saveTurn({ ...turn, status: 'stopped', waiting: undefined, problem: { message: 'Stopped.', remedy: 'retry' } });

/** Asks in the current conversation, or replies if the model is waiting. Whatever goes wrong is recorded in the turn. */
export async function ask(question: string): Promise<Turn> {
  requireIdle();
  if (!question.trim()) throw new Error('Type a question first.');
  dismissQuietImports();
  if (lastTurn()?.waiting?.kind === 'relay') abandon(lastTurn()!);
  return lastTurn()?.status === 'waiting'
    ? decide({ kind: 'reply', text: question.trim() })
    : answerTurn(startTurn(question.trim()));
}

/** Carries on with the last turn from where it broke off. An older one is asked afresh, since history only grows. */
export async function retry(turn: Turn): Promise<Turn> {
  requireIdle();
  const last = lastTurn()!;
  if (last.id === turn.id) return answerTurn(structuredClone(turn));
  if (last.status === 'waiting') abandon(last);
  return ask(turn.question);
}

export async function doubleCheck(original: Turn): Promise<Turn> {
  requireIdle();
  const turn = structuredClone(original);
  const result = catalog.get(lastResultId(turn));
  if (!result || !isResult(result)) throw new Error("This answer's result has been deleted.");
  return workOn(turn, async (signal) => {
    const { secondOpinion } = await import('../../assistant/tasks/second-opinion');
    turn.secondOpinion = await secondOpinion(await setting(turn, `Double-check: ${turn.question}`, signal), result);
  });
}
