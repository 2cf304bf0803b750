import { Stopped } from '../engine/errors';
import { ModelError } from '../models/errors';
import type { AssistantMessage, Message, Request } from '../models/model';
import { sqlIn } from '../models/replies';
import { withExactNames } from '../sql/rewrite/exact-names';
import { newId } from '../storage/ids';
import { send, type MeteredModel } from './metered-model';
import { fenced, REMINDERS } from './prompt';
import { parseReply } from './reply';

/** Below this many tokens, the full prompt would crowd out the schema. */
export const SMALL_WINDOW = 10_000;
/** More characters than the two sentences that the short prompt asks for. */
const LONGEST_REPLY = 400;
/** A stretch of text that has come this many times running will go on coming. */
const LOOP = /([^]{12,300}?)\1{7}$/;

/** A small model that cannot call a tool misreads results too often to be asked about them. */
const NO_CAPTION =
  'A small model wrote this query, and such models are often wrong. Check that it asks what you meant.';

const outsideThoughts = (text: string) => text.replace(/<think>[^]*?(<\/think>|$)/g, '').trim();

/** The part of a reply that is worth having, once the rest can only be rambling. */
function enoughOf(text: string, awaitsQuery: boolean): string | undefined {
  if (awaitsQuery) return /^[^]*?```sql[^]*?```/i.exec(text)?.[0];
  const [paragraph = '', more] = text.split(/(?<=[.!?])\s*\n\s*\n(?!Assumed)(?=\S{2})|```/);
  if (more === undefined && paragraph.length <= LONGEST_REPLY) return undefined;
  return /^[^]*[.!?](?=\s|$)/.exec(paragraph.slice(0, LONGEST_REPLY))?.[0] ?? 'See the result.';
}

/** Sends a request, and stops a reply that goes round in circles or, from a small model, runs on past its point. */
async function sendWatching(
  model: MeteredModel,
  request: Request,
  awaitsQuery: boolean,
  onText?: (text: string) => void,
) {
  const cut = new AbortController();
  const signal = AbortSignal.any([cut.signal, ...(model.signal ? [model.signal] : [])]);
  let [enough, checked]: [string | undefined, number] = [undefined, 0];
  function watch(text: string) {
    if (cut.signal.aborted) return;
    enough = model.client.window < SMALL_WINDOW ? enoughOf(outsideThoughts(text), awaitsQuery) : undefined;
    const isDue = text.length > checked + 200;
    if (isDue) checked = text.length;
    if (enough !== undefined || (isDue && LOOP.test(text.slice(-2000)))) cut.abort();
    else onText?.(text);
  }
  try {
    return await send({ ...model, signal }, request, watch);
  } catch (error) {
    if (!(error instanceof Stopped) || !cut.signal.aborted || model.signal?.aborted) throw error;
    if (enough === undefined) throw new ModelError('loop');
    return { role: 'assistant', text: enough, calls: [] } satisfies AssistantMessage;
  }
}

const sqlOf = ({ calls }: AssistantMessage) => (calls[0]?.input as { sql?: string } | undefined)?.sql;

/** A model that wrote its query as text may never be shown calls or their results, so it gets those as text too. */
function asWritten(message: Message, before?: Message): Message {
  if (message.role === 'assistant')
    return message.written ? { role: 'assistant', text: fenced(sqlOf(message) ?? ''), calls: [] } : message;
  if (before?.role !== 'assistant' || !before.written) return message;
  const results = (message.results ?? []).map(({ content, failed, holds }) => ({
    text: `<context>\n${failed ? 'The query failed' : 'The result'}: ${content}\n</context>`,
    holds,
  }));
  const reminder = message.results?.some(({ failed }) => failed) ? REMINDERS.repair : REMINDERS.reply;
  return { role: 'user', texts: [...results, ...(message.texts ?? []), { text: reminder, holds: [] }] };
}

const reminded = (message: Message): Message =>
  message.role === 'user' && !message.results
    ? { ...message, texts: [...(message.texts ?? []), { text: REMINDERS.query, holds: [] }] }
    : message;

/**
 * A model's next message. If it writes its query in text, whether or not it could have called a tool, that becomes a
 * call, in which slips in the spacing of these `names` are mended.
 */
export async function nextMessage(
  model: MeteredModel,
  request: Request,
  names: string[],
  onText?: (text: string) => void,
): Promise<AssistantMessage> {
  const { window, connection } = model.client;
  const isSmall = window < SMALL_WINDOW;
  const [before, last] = [request.messages.at(-2), request.messages.at(-1)];
  const awaitsQuery = last?.role === 'user' && (!last.results || last.results.some(({ failed }) => failed));
  const justWritten =
    last?.role === 'user' && last.results && before?.role === 'assistant' && before.written ? sqlOf(before) : undefined;
  if (isSmall && justWritten && !awaitsQuery) return { role: 'assistant', text: NO_CAPTION, calls: [] };
  const messages = (isSmall ? request.messages.map(reminded) : request.messages).map((one, i, all) =>
    asWritten(one, all[i - 1]),
  );
  const reply = await sendWatching(model, { ...request, messages }, awaitsQuery, onText);
  // Claude has tools, so SQL in its text is there to be read.
  const mayWrite = connection.provider === 'openai' || isSmall;
  if (!awaitsQuery || !mayWrite || reply.calls.length || parseReply(reply.text).cannot) return reply;
  const written = sqlIn(reply.text);
  if (!written && isSmall) throw new ModelError('noQuery', reply.text);
  if (!written) return reply;
  const sql = withExactNames(written, names);
  if (sql === justWritten) throw new ModelError('loop', sql);
  return {
    role: 'assistant',
    text: '',
    calls: [{ id: `call_${newId()}`, name: 'run_sql', input: { sql } }],
    written: true,
  };
}
