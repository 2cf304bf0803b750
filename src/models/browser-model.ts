import { throwIfStopped } from '../engine/errors';
import { newId } from '../storage/ids';
import { messageOf } from '../text/errors';
import { ModelError, type Failure } from './errors';
import { windowOf, type AssistantMessage, type Listeners, type Message, type Model, type Request } from './model';
import type { Connection } from './providers';

const LANGUAGES = {
  expectedInputs: [{ type: 'text', languages: ['en'] }],
  expectedOutputs: [{ type: 'text', languages: ['en'] }],
} satisfies LanguageModelCreateCoreOptions;

const object = (properties: Record<string, object>) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
});
const QUERY = object({ can_answer: { type: 'boolean' }, sql_or_reason: { type: 'string' } });
const REPLY = object({ reply: { type: 'string' } });

const AS_JSON = `\n\nYou have no tools here, and answer in JSON. To run a query, give {"can_answer": true, "sql_or_reason": the query}; if the data cannot answer, give false and the reason. Once you have its result, give {"reply": your sentences}.`;
const LIMITS =
  'This browser’s model is small, and only writes SQL: it cannot look up values, notes or verified queries. Check its query.';

/** The global exists even where no model can run. */
export const browserModelAvailability = async (): Promise<Availability> =>
  'LanguageModel' in globalThis ? LanguageModel.availability(LANGUAGES).catch(() => 'unavailable') : 'unavailable';

/** The failures of a model that is ready, by the exception's name. A `SyntaxError` is the API's or `JSON.parse`'s. */
const PROMPT_FAILURES: Record<string, Failure> = {
  QuotaExceededError: 'tooLong',
  SyntaxError: 'offSchema',
  NotSupportedError: 'language',
};

function failure(kind: Failure, error: unknown, signal?: AbortSignal): ModelError {
  throwIfStopped(signal);
  return error instanceof ModelError ? error : new ModelError(kind, messageOf(error));
}

/** Downloads the model if need be, which must start from a click, and gives the size of its window. */
export async function prepareBrowserModel(
  onProgress: (fraction: number) => void,
  signal: AbortSignal,
): Promise<number> {
  const monitor = (download: CreateMonitor) =>
    download.addEventListener('downloadprogress', ({ loaded }) => onProgress(loaded));
  const session = await LanguageModel.create({ ...LANGUAGES, monitor, signal }).catch((error: unknown) =>
    Promise.reject(failure('onDevice', error, signal)),
  );
  const { contextWindow } = session;
  session.destroy();
  return contextWindow;
}

function asText(message: Message, hasTools: boolean): LanguageModelMessage {
  if (message.role === 'user') {
    const results = (message.results ?? []).map(
      ({ content, failed }) => `<context>\n${failed ? 'The query failed' : 'The result'}: ${content}\n</context>`,
    );
    return { role: 'user', content: [...results, ...(message.texts ?? []).map(({ text }) => text)].join('\n\n') };
  }
  const sql = message.calls.map(({ input }) => (input as { sql?: string }).sql).findLast(Boolean);
  return {
    role: 'assistant',
    content: hasTools
      ? JSON.stringify(sql ? { can_answer: true, sql_or_reason: sql } : { reply: message.text })
      : message.text,
  };
}

/** The Prompt API. It has no tools to count on, so a schema holds its reply to a query or to an answer. */
export class BrowserModel implements Model {
  constructor(readonly connection: Connection) {}

  /** It always gets the short prompt, which is for windows under 10,000 tokens. */
  get window(): number {
    return Math.min(windowOf(this.connection), 9999);
  }

  async send({ system, tools, messages }: Request, { signal, onNotice }: Listeners): Promise<AssistantMessage> {
    const hasTools = tools.length > 0;
    const last = messages.at(-1)!;
    const awaitsQuery =
      hasTools && last.role === 'user' && (!last.results || last.results.some(({ failed }) => failed));
    const texts = messages.map((message) => asText(message, hasTools));
    let session: LanguageModel | undefined;
    try {
      if ((await browserModelAvailability()) !== 'available')
        throw new ModelError('onDevice', 'The model is not on this device, or has been removed from it.');
      session = await LanguageModel.create({
        ...LANGUAGES,
        signal,
        initialPrompts: [{ role: 'system', content: hasTools ? system + AS_JSON : system }, ...texts.slice(0, -1)],
      });
      // When its window is full it forgets the oldest messages, which hold the schema, and goes on.
      let overflowed = false;
      session.addEventListener('contextoverflow', () => (overflowed = true));
      const json = await session.prompt(texts.slice(-1), { signal, responseConstraint: awaitsQuery ? QUERY : REPLY });
      if (overflowed) throw new ModelError('tooLong');
      const {
        can_answer: canAnswer,
        sql_or_reason: written = '',
        reply = '',
      } = JSON.parse(json) as { can_answer?: boolean; sql_or_reason?: string; reply?: string };
      if (hasTools) onNotice?.(LIMITS);
      if (!(written + reply).trim()) throw new ModelError('empty');
      if (canAnswer)
        return {
          role: 'assistant',
          text: '',
          calls: [{ id: `call_${newId()}`, name: 'run_sql', input: { sql: written } }],
        };
      return { role: 'assistant', text: awaitsQuery ? `[cannot] ${written}` : reply, calls: [] };
    } catch (error) {
      throw failure(PROMPT_FAILURES[(error as Error).name] ?? 'onDevice', error, signal);
    } finally {
      session?.destroy();
    }
  }

  async list() {
    return [];
  }
}
