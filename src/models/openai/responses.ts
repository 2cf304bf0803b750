import { throwIfStopped } from '../../engine/errors';
import { messageOf } from '../../text/errors';
import { httpError, ModelError } from '../errors';
import type { AssistantMessage, Listeners, Message, Request } from '../model';
import { errorText } from './http';
import { chunksOf, type ChatReply, type OutputItem } from './stream';

interface Event {
  type?: string;
  delta?: string;
  code?: string;
  response?: {
    output?: OutputItem[];
    error?: { code?: string };
    incomplete_details?: { reason?: string };
    usage?: { input_tokens: number; output_tokens: number; input_tokens_details?: { cached_tokens?: number } };
  };
}

function inputOf(message: Message, ownItems: (message: AssistantMessage) => OutputItem[] | undefined): object[] {
  if (message.role === 'user') {
    const text = (message.texts ?? []).map((one) => one.text).join('\n\n');
    return [
      ...(message.results ?? []).map(({ id, content, failed }) => ({
        type: 'function_call_output',
        call_id: id,
        output: failed ? `Error: ${content}` : content,
      })),
      ...(text ? [{ role: 'user', content: text }] : []),
    ];
  }
  const ids = message.calls.map(({ id }) => id);
  return (
    ownItems(message)?.map((item) => (item.type === 'function_call' ? { ...item, call_id: ids.shift() } : item)) ?? [
      ...(message.text ? [{ role: 'assistant', content: message.text }] : []),
      ...message.calls.map(({ id, name, input }) => ({
        type: 'function_call',
        call_id: id,
        name,
        arguments: JSON.stringify(input),
      })),
    ]
  );
}

/** A request to OpenAI's Responses API. Nothing is stored there, so reasoning travels with the history, encrypted. */
export const responsesPayload = (
  model: string,
  { system, tools, messages }: Request,
  ownItems: (message: AssistantMessage) => OutputItem[] | undefined,
) => ({
  model,
  stream: true,
  store: false,
  include: ['reasoning.encrypted_content'],
  instructions: system,
  input: messages.flatMap((message) => inputOf(message, ownItems)),
  // Strict mode, which is the default here, would make every parameter required.
  ...(tools.length > 0 && {
    tools: tools.map(({ name, description, schema }) => ({
      type: 'function',
      name,
      description,
      parameters: schema,
      strict: false,
    })),
  }),
});

export async function readResponse(response: Response, { signal, onText, onUsage }: Listeners): Promise<ChatReply> {
  let streamed = '';
  try {
    for await (const event of chunksOf<Event>(response)) {
      if (event === 'done') break;
      if (event.type === 'response.output_text.delta') onText?.((streamed += event.delta ?? ''));
      if (!/^(error|response\.(completed|incomplete|failed))$/.test(event.type ?? '')) continue;
      const { output: items = [], usage, error, incomplete_details: unfinished } = event.response ?? {};
      const cacheRead = usage?.input_tokens_details?.cached_tokens ?? 0;
      if (usage)
        onUsage?.({
          input: usage.input_tokens - cacheRead,
          output: usage.output_tokens,
          cacheRead,
          cacheWrite: 0,
          dollars: null,
        });
      if (error ?? event.type === 'error')
        throw httpError(/rate_limit/.test((error ?? event).code ?? '') ? 429 : 500, errorText(error ?? event));
      const parts = items.flatMap(({ type, content = [] }) => (type === 'message' ? content : []));
      const isRefused = unfinished?.reason === 'content_filter' || parts.some(({ type }) => type === 'refusal');
      return {
        text: parts.map(({ text = '' }) => text).join(''),
        calls: items
          .filter(({ type }) => type === 'function_call')
          .map(({ call_id: id = '', name = '', arguments: json = '' }) => ({ id, name, json })),
        reasoning: [],
        finish: isRefused ? 'content_filter' : unfinished ? 'length' : 'stop',
        items,
      };
    }
  } catch (error) {
    throwIfStopped(signal);
    throw error instanceof ModelError ? error : new ModelError('dropped', messageOf(error));
  }
  throw new ModelError('dropped');
}
