import { lastResultId, type Turn } from '../../assistant/conversation';
import type { Said } from '../../assistant/facts';
import type { Device } from '../device';
import type { ModelRequests } from '../models/model-requests';
import type { Search } from '../models/search';
import type { Status } from '../status';
import { RELAYED, type Answers } from './answers';
import type { Conversations } from './conversations';

const load = () => import('../../assistant/tasks/copy-paste-prompt');

interface Parts {
  device: Device;
  status: Status;
  search: Search;
  requests: ModelRequests;
  conversations: Conversations;
  answers: Answers;
}

/** Carries a question to the user's own chat assistant, and its reply back, by the clipboard. */
export class OwnAssistant {
  constructor(private readonly parts: Parts) {}

  start(turn: Turn): void {
    this.parts.conversations.saveTurn({ ...turn, ...RELAYED });
  }

  /** Whether a question goes this way: it was chosen in place of a model, or the one before it in its conversation went this way. */
  takes(turn: Turn): boolean {
    const { device, conversations } = this.parts;
    const { current, usesOwnAssistant } = device.connections.state.getState();
    const before = conversations.turns.findLast(({ id }) => id < turn.id);
    return !current && (usesOwnAssistant || turn.by === 'relay' || before?.by === 'relay');
  }

  async prompt(turn: Turn, signal?: AbortSignal): Promise<Said> {
    const { answers, search } = this.parts;
    const question = await answers.questionToSend(turn);
    return (await load()).promptToCopy({ ...turn, question }, await search.finder(), signal);
  }

  async copy(turn: Turn, { text, holds }: Said): Promise<void> {
    const { device, requests, status } = this.parts;
    await device.copy(text);
    requests.record(turn.question, 'the clipboard', text, turn.id, holds);
    status.announce('Copied. Paste it into your assistant.');
  }

  takeReply(waiting: Turn, reply: string): Promise<Turn> {
    const { answers, search } = this.parts;
    const turn = structuredClone(waiting);
    return answers.workOn(turn, async (signal) => {
      await (await load()).takeReply(turn, reply, await search.finder(), signal);
      if (turn.status === 'done') answers.present(lastResultId(turn)!);
    });
  }
}
