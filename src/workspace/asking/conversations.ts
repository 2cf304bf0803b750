import { createStore } from 'zustand/vanilla';
import { blankTurn, type Conversation, type Turn } from '../../assistant/conversation';
import { addUsage } from '../../models/prices';
import { clipped } from '../../text/wording';
import { newId } from '../../storage/ids';
import { store } from '../workspace';

const blank = (): Conversation => ({ id: newId(), title: '' });

export const conversations = createStore(() => ({
  /** Those that have a question. */
  saved: [] as Conversation[],
  current: blank(),
  turns: [] as Turn[],
  draft: '',
}));

const turnKey = (turn: Turn) => `${turn.conversationId}/${turn.id}`;

/** A turn that was running when the page closed can be carried on. */
const afterInterruption = (turn: Turn): Turn =>
  turn.status === 'running'
    ? {
        ...turn,
        status: 'stopped',
        problem: { message: 'The page was closed before this was answered.', remedy: 'retry' },
      }
    : turn;

export async function switchConversation(id?: string): Promise<void> {
  const current = conversations.getState().saved.find((other) => other.id === id) ?? { ...blank(), ...(id && { id }) };
  const turns = id ? await store.all<Turn>('turns', `${id}/`) : [];
  conversations.setState({ current, turns: turns.map(afterInterruption) });
  store.write(['state', 'conversation', current.id]);
}

export async function openConversations(): Promise<void> {
  const [saved, id, draft] = await Promise.all([
    store.all<Conversation>('conversations'),
    store.get<string>('state', 'conversation'),
    store.get<string>('state', 'question'),
  ]);
  conversations.setState({ saved, draft: draft ?? '' });
  await switchConversation(id);
}

export function setDraft(draft: string): void {
  conversations.setState({ draft });
  store.write(['state', 'question', draft]);
}

export function saveConversation(conversation: Conversation): void {
  const copy = { ...conversation };
  conversations.setState(({ saved, current }) => ({
    saved: [...saved.filter(({ id }) => id !== copy.id), copy].sort((a, b) => (a.id < b.id ? -1 : 1)),
    current: current.id === copy.id ? copy : current,
  }));
  store.write(['conversations', copy.id, copy]);
}

/** Saves a copy of a turn as it stands, and shows it. */
export function saveTurn(turn: Turn): void {
  const copy = structuredClone(turn);
  const { current, turns } = conversations.getState();
  if (current.id === turn.conversationId) {
    conversations.setState({
      turns: turns.some(({ id }) => id === turn.id)
        ? turns.map((old) => (old.id === turn.id ? copy : old))
        : [...turns, copy],
    });
  }
  store.write(['turns', turnKey(turn), copy]);
}

/** Records a question before anything is done about it, so that it cannot be lost. */
export function startTurn(question: string): Turn {
  const { current } = conversations.getState();
  if (!current.title) saveConversation({ ...current, title: clipped(question, 80) });
  const turn = blankTurn(newId(), current.id, question);
  saveTurn(turn);
  return turn;
}

/** Its results stay. */
export async function deleteConversation(id: string): Promise<void> {
  for (const collection of ['turns', 'requests'] as const) {
    for (const [key] of await store.entries(collection, `${id}/`)) store.write([collection, key]);
  }
  store.write(['conversations', id]);
  conversations.setState(({ saved }) => ({ saved: saved.filter((other) => other.id !== id) }));
  if (conversations.getState().current.id === id) await switchConversation();
}

export const totalUsage = ({ current, turns }: { current: Conversation; turns: Turn[] }) =>
  turns.reduce((sum, turn) => (turn.usage ? addUsage(sum, turn.usage) : sum), current.usage);
