import { createStore } from 'zustand/vanilla';
import { blankTurn, type Conversation, type Turn } from '../../assistant/conversation';
import { addUsage } from '../../models/prices';
import { newId } from '../../storage/ids';
import type { Store } from '../../storage/store';
import { clipped } from '../../text/wording';

const blank = (): Conversation => ({ id: newId(), title: '' });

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

export const totalUsage = ({ current, turns }: { current: Conversation; turns: Turn[] }) =>
  turns.reduce((sum, turn) => (turn.usage ? addUsage(sum, turn.usage) : sum), current.usage);

/** The conversations, the turns of the current one, and the question being typed. */
export class Conversations {
  readonly state = createStore(() => ({
    /** Those that have a question. */
    saved: [] as Conversation[],
    current: blank(),
    turns: [] as Turn[],
    draft: '',
  }));

  constructor(private readonly store: Store) {}

  get current(): Conversation {
    return this.state.getState().current;
  }

  get turns(): Turn[] {
    return this.state.getState().turns;
  }

  async open(): Promise<void> {
    const [saved, id, draft] = await Promise.all([
      this.store.all<Conversation>('conversations'),
      this.store.get<string>('state', 'conversation'),
      this.store.get<string>('state', 'question'),
    ]);
    this.state.setState({ saved, draft: draft ?? '' });
    await this.switchTo(id);
  }

  /** With no id, starts a new one. */
  async switchTo(id?: string): Promise<void> {
    const current = this.state.getState().saved.find((other) => other.id === id) ?? { ...blank(), ...(id && { id }) };
    const turns = id ? await this.store.all<Turn>('turns', `${id}/`) : [];
    this.state.setState({ current, turns: turns.map(afterInterruption) });
    this.store.write(['state', 'conversation', current.id]);
  }

  setDraft(draft: string): void {
    this.state.setState({ draft });
    this.store.write(['state', 'question', draft]);
  }

  save(conversation: Conversation): void {
    const copy = { ...conversation };
    this.state.setState(({ saved, current }) => ({
      saved: [...saved.filter(({ id }) => id !== copy.id), copy].sort((a, b) => (a.id < b.id ? -1 : 1)),
      current: current.id === copy.id ? copy : current,
    }));
    this.store.write(['conversations', copy.id, copy]);
  }

  /** Saves a copy of a turn as it stands, and shows it. */
  saveTurn(turn: Turn): void {
    const copy = structuredClone(turn);
    const { current, turns } = this;
    if (current.id === turn.conversationId) {
      this.state.setState({
        turns: turns.some(({ id }) => id === turn.id)
          ? turns.map((old) => (old.id === turn.id ? copy : old))
          : [...turns, copy],
      });
    }
    this.store.write(['turns', turnKey(turn), copy]);
  }

  /** Records a question before anything is done about it, so that it cannot be lost. */
  startTurn(question: string): Turn {
    const { current } = this;
    if (!current.title) this.save({ ...current, title: clipped(question, 80) });
    const turn = blankTurn(newId(), current.id, question);
    this.saveTurn(turn);
    return turn;
  }

  /** Its results stay. */
  async remove(id: string): Promise<void> {
    for (const collection of ['turns', 'requests'] as const) {
      for (const [key] of await this.store.entries(collection, `${id}/`)) this.store.write([collection, key]);
    }
    this.store.write(['conversations', id]);
    this.state.setState(({ saved }) => ({ saved: saved.filter((other) => other.id !== id) }));
    if (this.current.id === id) await this.switchTo();
  }
}
