import { createStore } from 'zustand/vanilla';
import { lastResultId, type Turn } from '../assistant/conversation';
import { connect } from '../models/model';
import { messageOf } from '../sql/words';
import { connection } from './connection';
import { conversations, saveConversation, saveTurn, startTurn } from './conversations';
import { offerFailedSql, showResult } from './editor';
import { dismissQuietImports, imported } from './files';
import { catalog } from './workspace';

/** The turn being answered, and the model's words so far. */
export const asking = createStore(() => ({ turnId: undefined as string | undefined, streamed: '' }));

let controller: AbortController | undefined;

/** Resolves once the stopped turn is recorded. */
export async function stopAsking(): Promise<void> {
  controller?.abort();
  while (asking.getState().turnId) await new Promise((resume) => setTimeout(resume, 10));
}

async function askModel(turn: Turn, signal: AbortSignal): Promise<void> {
  const chosen = connection.getState().current;
  if (!chosen) {
    turn.status = 'failed';
    turn.problem = {
      message: 'Connect a model to ask in plain language. Writing SQL yourself needs none.',
      remedy: 'settings',
    };
    return;
  }
  const { current, turns } = conversations.getState();
  const conversation = { ...current };
  const [{ answer }, model] = await Promise.all([import('../assistant/loop'), connect(chosen)]);
  let shown = lastResultId(turn);
  const changed = () => {
    saveConversation(conversation);
    saveTurn(turn);
    if (shown !== lastResultId(turn)) showResult((shown = lastResultId(turn))!);
  };
  const earlier = turns.filter(({ id }) => id < turn.id);
  await answer({
    catalog,
    model,
    conversation,
    turn,
    earlier,
    signal,
    changed,
    onText: (streamed) => asking.setState({ streamed }),
  });
  const failed = turn.steps.at(-1);
  if (failed?.error && failed.sql && turn.status !== 'stopped') offerFailedSql(failed.sql, failed.error);
}

async function work(turn: Turn): Promise<Turn> {
  controller = new AbortController();
  asking.setState({ turnId: turn.id, streamed: '' });
  try {
    await imported(controller.signal);
    await askModel(turn, controller.signal);
  } catch (error) {
    turn.status = controller.signal.aborted ? 'stopped' : 'failed';
    turn.problem = { message: messageOf(error), remedy: 'retry' };
  }
  saveTurn(turn);
  asking.setState({ turnId: undefined, streamed: '' });
  return turn;
}

function requireIdle(): void {
  if (asking.getState().turnId) throw new Error('Another question is still being answered.');
}

/** Asks in the current conversation. Whatever goes wrong is recorded in the turn. */
export async function ask(question: string): Promise<Turn> {
  requireIdle();
  if (!question.trim()) throw new Error('Type a question first.');
  dismissQuietImports();
  return work(startTurn(question.trim()));
}

/** Carries on with the last turn from where it broke off. An older one is asked afresh, since history only grows. */
export async function retry(turn: Turn): Promise<Turn> {
  requireIdle();
  return conversations.getState().turns.at(-1)?.id === turn.id ? work(structuredClone(turn)) : ask(turn.question);
}
