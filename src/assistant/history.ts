import type { Message } from '../models/model';
import type { Conversation, Turn } from './conversation';

/** Earlier turns that the model still sees. One that broke off is left out whole, which keeps the rest valid. */
export const rememberedTurns = (earlier: Turn[]) =>
  earlier.filter((turn) => turn.messages.length > 0 && (turn.status === 'done' || turn.problem?.remedy === 'edit'));

export const withoutThinking = (message: Message): Message =>
  message.role === 'assistant' ? { ...message, original: undefined } : message;

export const historyOf = ({ plainUntil = '' }: Conversation, turns: Turn[]): Message[] =>
  turns.flatMap((turn) => (turn.id <= plainUntil ? turn.messages.map(withoutThinking) : turn.messages));
