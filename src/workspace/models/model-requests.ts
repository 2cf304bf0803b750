import type { Turn } from '../../assistant/conversation';
import type { MeteredModel } from '../../assistant/metered-model';
import type { Knowledge } from '../../knowledge/knowledge';
import { connect } from '../../models/model';
import { addUsage, spentOn } from '../../models/prices';
import type { SentItem } from '../../models/sent-item';
import { newId } from '../../storage/ids';
import type { Store } from '../../storage/store';
import type { Conversations } from '../asking/conversations';
import type { Device } from '../device';
import type { Status } from '../status';

/** A request exactly as it left the browser, less its key. The body is gzipped, since each repeats the one before. */
export interface SentRequest {
  at: number;
  url: string;
  purpose: string;
  turnId?: string;
  bytes: number;
  body: Blob;
  /** Its `SentItem`s, as gzipped JSON. A request for embeddings has none, nor has one of version 2. */
  holds?: Blob;
}

const zipped = (text: string) =>
  new Response(new Blob([text]).stream().pipeThrough(new CompressionStream('gzip'))).blob();
const unzipped = (blob: Blob) => new Response(blob.stream().pipeThrough(new DecompressionStream('gzip'))).text();

export const bodyOf = ({ body }: SentRequest) => unzipped(body);

export async function summaryOf(requests: SentRequest[]) {
  const { itemsInBody, summariseSent } = await import('../../assistant/sent-summary');
  const itemsOf = async ({ holds, body }: SentRequest) =>
    holds ? (JSON.parse(await unzipped(holds)) as SentItem[]) : itemsInBody(await unzipped(body));
  return summariseSent((await Promise.all(requests.map(itemsOf))).flat());
}

interface Parts {
  store: Store;
  device: Device;
  knowledge: Knowledge;
  status: Status;
  conversations: Conversations;
}

/** The way to the connected model, and the record of everything that went there. */
export class ModelRequests {
  private readonly recording = new Set<Promise<void>>();

  constructor(private readonly parts: Parts) {}

  /** The connected model, charged to a turn or else to the current conversation. */
  async model(purpose: string, signal?: AbortSignal, turn?: Turn): Promise<MeteredModel> {
    const { conversations, knowledge, device, status } = this.parts;
    const chosen = device.connections.state.getState().current;
    if (!chosen) throw new Error('This needs a model. Connect one first.');
    const charged = conversations.current.id;
    return {
      client: await connect(chosen),
      signal,
      spending() {
        const others = conversations.turns.filter(({ id }) => id !== turn?.id).map(({ usage }) => usage);
        const usages = [conversations.current.usage, turn?.usage, ...others];
        return {
          spent: usages.reduce((sum, usage) => sum + spentOn(usage), 0),
          cap: knowledge.settings.getState().cap,
        };
      },
      onUsage(usage) {
        if (turn) return void (turn.usage = addUsage(turn.usage, usage));
        const conversation =
          conversations.state.getState().saved.find(({ id }) => id === charged) ?? conversations.current;
        conversations.save({ ...conversation, usage: addUsage(conversation.usage, usage) });
      },
      onNotice(text) {
        if (turn) turn.notices = [...new Set([...(turn.notices ?? []), text])];
        else status.announce(text);
      },
      onSent: (url, body, holds) => this.record(purpose, url, body, turn?.id, holds),
    };
  }

  record(purpose: string, url: string, text: string, turnId?: string, items?: SentItem[]): void {
    const { conversations, store, status } = this.parts;
    const key = `${conversations.current.id}/${newId()}`;
    const bytes = new Blob([text]).size;
    const at = Date.now();
    const done = Promise.all([zipped(text), items && zipped(JSON.stringify(items))]).then(([body, holds]) => {
      store.write(['requests', key, { at, url, purpose, turnId, bytes, body, holds } satisfies SentRequest]);
      this.recording.delete(done);
    });
    this.recording.add(done);
    status.launch(done);
  }

  async recorded(): Promise<void> {
    await Promise.allSettled(this.recording);
  }

  /** Those of the current conversation. */
  async sent(): Promise<SentRequest[]> {
    await this.recorded();
    return this.parts.store.all<SentRequest>('requests', `${this.parts.conversations.current.id}/`);
  }
}
