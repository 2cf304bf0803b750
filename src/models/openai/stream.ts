import { EventSourceParserStream } from 'eventsource-parser/stream';
import { throwIfStopped } from '../../engine/errors';
import { messageOf } from '../../text/errors';
import { httpError, ModelError } from '../errors';
import type { Listeners } from '../model';
import { errorText } from './http';

interface CallDelta {
  index?: number;
  id?: string;
  function?: { name?: string; arguments?: string | object };
  extra_content?: object;
}

type Reasoning = Record<string, unknown>;

interface Delta {
  content?: string | null;
  refusal?: string | null;
  tool_calls?: CallDelta[] | null;
  reasoning?: string | null;
  reasoning_details?: Reasoning[];
  extra_content?: object;
}

interface Chunk {
  error?: { code?: unknown };
  choices?: { delta?: Delta; message?: Delta; finish_reason?: string | null }[];
  usage?: {
    prompt_tokens?: number;
    completion_tokens?: number;
    cost?: number;
    prompt_tokens_details?: { cached_tokens?: number };
  } | null;
}

export interface ChatReply {
  text: string;
  calls: { id: string; index?: number; name: string; json: string; extra?: object }[];
  reasoning: Reasoning[];
  /** Its thinking, where that comes as plain text. */
  thoughts?: string;
  finish?: string;
  /** From the Responses API: its output, to be sent back as it came. */
  items?: OutputItem[];
}

export interface OutputItem {
  type: string;
  call_id?: string;
  name?: string;
  arguments?: string;
  content?: { type: string; text?: string }[];
}

/** Gemini may leave out `index`, or give every call the same one, so a new id always starts a new call. */
function addCall({ calls }: ChatReply, { index, id, function: part, extra_content: extra }: CallDelta): void {
  let call = id
    ? calls.find((known) => known.id === id && (index === undefined || known.index === index))
    : calls.findLast((known) => index === undefined || known.index === index);
  if (!call || (!id && part?.name && call.name && call.json.trimEnd().endsWith('}')))
    calls.push((call = { id: id ?? '', index, name: '', json: '' }));
  call.name ||= part?.name ?? '';
  call.json += typeof part?.arguments === 'object' ? JSON.stringify(part.arguments) : (part?.arguments ?? '');
  call.extra = extra ?? call.extra;
}

/** OpenRouter streams a thought in fragments, and its signature fits only the whole. */
function addReasoning({ reasoning }: ChatReply, fragment: Reasoning): void {
  const whole = reasoning.findLast(({ index, type }) => index === fragment['index'] && type === fragment['type']);
  if (!whole || whole['signature'] || fragment['type'] === 'reasoning.encrypted')
    return void reasoning.push({ ...fragment });
  for (const [key, value] of Object.entries(fragment)) {
    const continues =
      (key === 'text' || key === 'summary') && typeof whole[key] === 'string' && typeof value === 'string';
    whole[key] = continues ? (whole[key] as string) + value : value || (whole[key] ?? value);
  }
}

/** The events of a stream, or the one reply of a server that does not stream. */
export async function* chunksOf<T>(response: Response): AsyncGenerator<T | 'done'> {
  if (response.headers.get('content-type')?.includes('application/json')) {
    yield* [(await response.json()) as T, 'done'];
    return;
  }
  const reader = response
    .body!.pipeThrough(new TextDecoderStream())
    .pipeThrough(new EventSourceParserStream())
    .getReader();
  for (let event; (event = (await reader.read()).value);)
    yield event.data.trim() === '[DONE]' ? 'done' : (JSON.parse(event.data) as T);
}

/** The thinking that local models write into their text. */
const withoutThoughts = (text: string) => text.replace(/^\s*<think>[^]*?(<\/think>\s*|$)/, '');

export async function readCompletion(response: Response, { signal, onText, onUsage }: Listeners): Promise<ChatReply> {
  const completion: ChatReply = { text: '', calls: [], reasoning: [] };
  let usage: Chunk['usage'];
  let ended = false;
  try {
    for await (const chunk of chunksOf<Chunk>(response)) {
      if (chunk === 'done') {
        ended = true;
        break;
      }
      if (chunk.error) throw httpError(Number(chunk.error.code) || 500, errorText(chunk));
      usage = chunk.usage ?? usage;
      const [choice] = chunk.choices ?? [];
      const delta = choice?.delta ?? choice?.message ?? {};
      completion.finish = delta.refusal ? 'content_filter' : (completion.finish ?? choice?.finish_reason ?? undefined);
      completion.text += delta.content ?? '';
      if (delta.content) onText?.(withoutThoughts(completion.text));
      if (delta.reasoning) completion.thoughts = (completion.thoughts ?? '') + delta.reasoning;
      for (const fragment of delta.reasoning_details ?? []) addReasoning(completion, fragment);
      for (const call of delta.tool_calls ?? []) addCall(completion, call);
      if (delta.extra_content && completion.calls[0]) completion.calls[0].extra ??= delta.extra_content;
    }
  } catch (error) {
    throwIfStopped(signal);
    throw error instanceof ModelError ? error : new ModelError('dropped', messageOf(error));
  } finally {
    const cacheRead = usage?.prompt_tokens_details?.cached_tokens ?? 0;
    // A cost of 0 means a free model or the user's own upstream key, and we cannot tell which.
    if (usage)
      onUsage?.({
        input: (usage.prompt_tokens ?? 0) - cacheRead,
        output: usage.completion_tokens ?? 0,
        cacheRead,
        cacheWrite: 0,
        dollars: usage.cost || null,
      });
  }
  if (!ended && !completion.finish) throw new ModelError('dropped');
  return { ...completion, text: withoutThoughts(completion.text) };
}
