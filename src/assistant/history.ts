import type { Message } from '../models/model';
import type { Conversation, Turn } from './conversation';

/** Earlier turns that the model still sees. One that broke off is left out whole, which keeps the rest valid. */
export const rememberedTurns = ({ forgottenUntil = '' }: Conversation, earlier: Turn[]) =>
  earlier.filter(
    (turn) =>
      turn.id > forgottenUntil &&
      turn.messages.length > 0 &&
      (turn.status === 'done' || turn.problem?.remedy === 'edit'),
  );

export const withoutThinking = (message: Message): Message =>
  message.role === 'assistant' ? { ...message, original: undefined } : message;

export const historyOf = ({ plainUntil = '' }: Conversation, turns: Turn[]): Message[] =>
  turns.flatMap((turn) => (turn.id <= plainUntil ? turn.messages.map(withoutThinking) : turn.messages));

export const knownFrom = (turns: Turn[]): Turn['told'] => Object.assign({}, ...turns.map((turn) => turn.told));

/** Whether a turn may hold a value that has since been made private. */
export const saidTooMuch = (turn: Turn, tightenings: number) => (turn.tightenings ?? 0) < tightenings;

const tokensOf = (turn: Turn) =>
  JSON.stringify(turn.messages.map(withoutThinking), (key, value: unknown) => (key === 'holds' ? undefined : value))
    .length / 3;

/**
 * Drops the oldest turns when privacy has tightened or the history has outgrown its share of the window. It drops to
 * half that share, so that the cache is lost rarely. What remains loses its thinking, whose signatures cover what went.
 */
export function trim(conversation: Conversation, earlier: Turn[], tightenings: number, contextTokens: number): void {
  const turns = rememberedTurns(conversation, earlier);
  const share = Math.min(120_000, contextTokens * (contextTokens < 10_000 ? 0.4 : 0.55));
  let keepFrom = turns.findLastIndex((turn) => saidTooMuch(turn, tightenings)) + 1;
  const size = () => turns.slice(keepFrom).reduce((sum, turn) => sum + tokensOf(turn), 0);
  if (size() > share) while (size() > share / 2) keepFrom++;
  if (keepFrom === 0) return;
  conversation.forgottenUntil = turns[keepFrom - 1]!.id;
  conversation.plainUntil = turns.at(-1)!.id;
}
