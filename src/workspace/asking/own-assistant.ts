import { lastResultId, type Turn } from '../../assistant/conversation';
import { present, workOn } from './answers';
import { saveTurn } from './conversations';
import { recordRequest } from '../models/model-requests';
import { announce } from '../status';
import { loadFinder } from '../workspace';

/** Hands a question to the user's own chat assistant. */
export const startRelay = (turn: Turn) =>
  saveTurn({
    ...turn,
    by: 'relay',
    status: 'waiting',
    waiting: { kind: 'relay' },
    text: '',
    offers: undefined,
    problem: undefined,
  });

export const promptFor = async (turn: Turn, signal: AbortSignal) =>
  (await import('../../assistant/tasks/copy-paste-prompt')).promptToCopy(turn, await loadFinder(), signal);

export async function copyPrompt(turn: Turn, prompt: string): Promise<void> {
  await navigator.clipboard.writeText(prompt);
  recordRequest(turn.question, 'the clipboard', prompt, turn.id);
  announce('Copied. Paste it into your assistant.');
}

export function pasteReply(waiting: Turn, reply: string): Promise<Turn> {
  const turn = structuredClone(waiting);
  return workOn(turn, async (signal) => {
    await (await import('../../assistant/tasks/copy-paste-prompt')).takeReply(turn, reply, await loadFinder(), signal);
    if (turn.status === 'done') present(lastResultId(turn)!);
  });
}
