import type { AssistantMessage, Listeners, Message, Model, Request, Usage } from '../models/model';
import { formatDollars } from '../models/prices';
import type { SentItem } from '../models/sent-item';

export class CapReached extends Error {}

/** A model as one conversation uses it: every request is capped, counted and recorded. */
export interface MeteredModel {
  client: Model;
  /** Dollars that the conversation has spent, and may spend. */
  spending(): { spent: number; cap: number | null };
  onUsage(usage: Usage): void;
  onSent(url: string, body: string, holds: SentItem[]): void;
  onNotice?: Listeners['onNotice'];
  signal?: AbortSignal;
}

function checkCap(model: Pick<MeteredModel, 'spending'>): void {
  const { spent, cap } = model.spending();
  if (cap !== null && spent >= cap) {
    throw new CapReached(
      `This conversation has reached its spending cap of ${cap ? formatDollars(cap) : '$0'}. Raise it in Settings, or start a new conversation.`,
    );
  }
}

export const itemsIn = (messages: Message[]): SentItem[] =>
  messages
    .flatMap((message) =>
      message.role === 'user'
        ? [...(message.results ?? []).map(({ content, holds }) => ({ text: content, holds })), ...(message.texts ?? [])]
        : [],
    )
    .flatMap(({ text, holds }) => holds ?? { kind: 'other', text });

export async function send(
  model: MeteredModel,
  request: Request,
  onText?: Listeners['onText'],
): Promise<AssistantMessage> {
  checkCap(model);
  return model.client.send(request, {
    signal: model.signal,
    onUsage: model.onUsage,
    onSent: (url, body) => model.onSent(url, body, itemsIn(request.messages)),
    onNotice: model.onNotice,
    onText,
  });
}

/** One question with no history and no tools. */
export const askOnce = async (model: MeteredModel, system: string, text: string, holds?: SentItem[]) =>
  (await send(model, { system, tools: [], messages: [{ role: 'user', texts: [{ text, holds }] }] })).text;
