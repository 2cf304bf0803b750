import Anthropic, { APIConnectionError, APIError } from '@anthropic-ai/sdk';
import { throwIfStopped } from '../engine/errors';
import { messageOf } from '../text/errors';
import { httpError, ModelError } from './errors';
import { windowOf, type AssistantMessage, type Listeners, type Message, type Model, type Request } from './model';
import { priced } from './prices';
import type { Connection } from './providers';

const CACHE = { cache_control: { type: 'ephemeral' } } as const;
const STREAMED_STATUS: Record<string, number> = { overloaded_error: 529, rate_limit_error: 429, billing_error: 402 };

function blocksOf(message: Message): Anthropic.ContentBlockParam[] {
  if (message.role === 'user') {
    const results = (message.results ?? []).map(({ id, content, failed }): Anthropic.ToolResultBlockParam => ({
      type: 'tool_result',
      tool_use_id: id,
      content,
      ...(failed && { is_error: true }),
    }));
    return [
      ...results,
      ...(message.texts ?? []).map(({ text, cache }) => ({ type: 'text' as const, text, ...(cache && CACHE) })),
    ];
  }
  const blocks: Anthropic.ContentBlockParam[] =
    message.original?.provider === 'anthropic'
      ? (message.original.content as Anthropic.ContentBlockParam[])
      : [
          { type: 'text', text: message.text },
          ...message.calls.map((call) => ({ type: 'tool_use' as const, ...call })),
        ];
  // The API can send an empty text block, but rejects one.
  return blocks.filter((block) => block.type !== 'text' || block.text.trim());
}

/** The messages, with a cache breakpoint on the last block so that the next request reads all of this one. */
function messagesOf(messages: Message[]): Anthropic.MessageParam[] {
  const merged: { role: Message['role']; content: Anthropic.ContentBlockParam[] }[] = [];
  for (const message of messages) {
    const last = merged.at(-1);
    if (last?.role === message.role) last.content.push(...blocksOf(message));
    else merged.push({ role: message.role, content: blocksOf(message) });
  }
  const { content } = merged.at(-1)!;
  content.push({ ...content.pop()!, ...CACHE } as Anthropic.ContentBlockParam);
  return merged as Anthropic.MessageParam[];
}

function failureOf(error: unknown, started: boolean): ModelError {
  if (error instanceof APIError && (error.status || error.type)) {
    const status = (error.status as number | undefined) ?? STREAMED_STATUS[error.type!] ?? 500;
    const detail = [error.apiMessage ?? error.message, error.errorCode].filter(Boolean).join(' ');
    return httpError(status, detail, (error.headers as Headers | undefined)?.get('retry-after'));
  }
  return new ModelError(!started && error instanceof APIConnectionError ? 'network' : 'dropped', messageOf(error));
}

export class AnthropicModel implements Model {
  constructor(readonly connection: Connection) {}

  get window(): number {
    return windowOf(this.connection);
  }

  private client(onSent?: Listeners['onSent']): Anthropic {
    return new Anthropic({
      apiKey: this.connection.apiKey,
      baseURL: this.connection.baseUrl.replace(/(\/v1)?\/*$/, ''),
      dangerouslyAllowBrowser: true,
      defaultHeaders: { 'anthropic-workspace-id': this.connection.workspaceId || undefined },
      // The SDK would wait out any retry-after in silence. The user is told instead, and decides.
      maxRetries: 0,
      fetch: (url, init) => {
        if (typeof init?.body === 'string') onSent?.(String(url), init.body);
        return fetch(url, init);
      },
    });
  }

  async send(
    { system, tools, messages, roomy }: Request,
    { signal, onText, onUsage, onSent }: Listeners,
  ): Promise<AssistantMessage> {
    const stream = this.client(onSent).messages.stream(
      {
        model: this.connection.name,
        max_tokens: roomy ? 64_000 : 16_000,
        ...(tools.length > 0 && {
          tools: tools.map(({ name, description, schema }) => ({
            name,
            description,
            input_schema: { ...schema, type: 'object' as const },
          })),
        }),
        system: [{ type: 'text', text: system, ...CACHE }],
        messages: messagesOf(messages),
      },
      { signal },
    );
    let text = '';
    let usage: Anthropic.Usage | undefined;
    stream.on('streamEvent', (_, snapshot) => (usage = snapshot.usage));
    stream.on('text', (delta) => onText?.((text += delta)));
    let reply: Anthropic.Message;
    try {
      reply = await stream.finalMessage();
    } catch (error) {
      throwIfStopped(signal);
      throw failureOf(error, usage !== undefined);
    } finally {
      if (usage) {
        const cache = {
          cacheRead: usage.cache_read_input_tokens ?? 0,
          cacheWrite: usage.cache_creation_input_tokens ?? 0,
        };
        onUsage?.(priced(this.connection.name, { input: usage.input_tokens, output: usage.output_tokens, ...cache }));
      }
    }
    if (reply.stop_reason === 'refusal')
      throw new ModelError('refusal', reply.stop_details?.explanation ?? reply.stop_details?.category ?? '');
    // The SDK parses a truncated tool call into plausible input, so the stop reason is the only sign.
    if (reply.stop_reason === 'max_tokens') throw new ModelError('cutOff');
    if (reply.stop_reason === 'model_context_window_exceeded') throw new ModelError('tooLong');
    const calls = reply.content.flatMap((block) =>
      block.type === 'tool_use' ? [{ id: block.id, name: block.name, input: block.input }] : [],
    );
    text = reply.content.map((block) => (block.type === 'text' ? block.text : '')).join('');
    if (!text.trim() && !calls.length) throw new ModelError('empty');
    return {
      role: 'assistant',
      text,
      calls,
      original: { provider: 'anthropic', content: JSON.parse(JSON.stringify(reply.content)) },
    };
  }

  async list(signal?: AbortSignal) {
    const models = [];
    try {
      for await (const model of this.client().models.list({ limit: 1000 }, { signal })) {
        if (model.lifecycle !== 'retired')
          models.push({ id: model.id, label: model.display_name, contextTokens: model.max_input_tokens ?? undefined });
      }
    } catch (error) {
      throwIfStopped(signal);
      throw failureOf(error, false);
    }
    return models;
  }
}
