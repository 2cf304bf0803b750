import type { Turn } from '../../assistant/conversation';
import type { MeteredModel } from '../../assistant/metered-model';
import { connect } from '../../models/model';
import { addUsage } from '../../models/prices';
import { newId } from '../../storage/ids';
import { connection } from './connections';
import { conversations, saveConversation } from '../asking/conversations';
import { launch } from '../status';
import { knowledge, store } from '../workspace';

/** A request exactly as it left the browser, less its key. The body is gzipped, since each repeats the one before. */
export interface SentRequest {
  at: number;
  url: string;
  purpose: string;
  turnId?: string;
  bytes: number;
  body: Blob;
}

const recording = new Set<Promise<void>>();

export function recordRequest(purpose: string, url: string, text: string, turnId?: string): void {
  const key = `${conversations.getState().current.id}/${newId()}`;
  const plain = new Blob([text]);
  const at = Date.now();
  const done = new Response(plain.stream().pipeThrough(new CompressionStream('gzip'))).blob().then((body) => {
    store.write(['requests', key, { at, url, purpose, turnId, bytes: plain.size, body } satisfies SentRequest]);
    recording.delete(done);
  });
  recording.add(done);
  launch(done);
}

export const requestsRecorded = () => Promise.allSettled(recording);

export async function sentRequests(): Promise<SentRequest[]> {
  await requestsRecorded();
  return store.all<SentRequest>('requests', `${conversations.getState().current.id}/`);
}

export const bodyOf = (request: SentRequest) =>
  new Response(request.body.stream().pipeThrough(new DecompressionStream('gzip'))).text();

/** The connected model, charged to a turn or else to the current conversation. */
export async function openLine(purpose: string, signal?: AbortSignal, turn?: Turn): Promise<MeteredModel> {
  const chosen = connection.getState().current;
  if (!chosen) throw new Error('This needs a model. Connect one first.');
  const charged = conversations.getState().current.id;
  return {
    client: await connect(chosen),
    signal,
    spending() {
      const { current, turns } = conversations.getState();
      const usages = [
        current.usage,
        turn?.usage,
        ...turns.filter(({ id }) => id !== turn?.id).map(({ usage }) => usage),
      ];
      return {
        spent: usages.reduce((sum, usage) => sum + (usage?.dollars ?? 0), 0),
        cap: knowledge.settings.getState().cap,
      };
    },
    onUsage(usage) {
      if (turn) return void (turn.usage = addUsage(turn.usage, usage));
      const { saved, current } = conversations.getState();
      const conversation = saved.find(({ id }) => id === charged) ?? current;
      saveConversation({ ...conversation, usage: addUsage(conversation.usage, usage) });
    },
    onSent: (url, body) => recordRequest(purpose, url, body, turn?.id),
  };
}
