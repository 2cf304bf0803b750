import { newId } from '../../storage/ids';
import { ModelError } from '../errors';
import {
  windowOf,
  type AssistantMessage,
  type Call,
  type Listeners,
  type Message,
  type Model,
  type Request,
} from '../model';
import { providerOf, type Connection } from '../providers';
import { call } from './http';
import { isSafetyVerdict, knownQuirks, noticesFor, remedyFor, type Quirks } from './quirks';
import { readResponse, responsesPayload } from './responses';
import { readCompletion, type ChatReply, type OutputItem } from './stream';
import { toolSchemaFor } from './tool-schema';

interface Original {
  address: string;
  extras: (object | undefined)[];
  reasoning: unknown[];
  thoughts?: string;
  items?: OutputItem[];
}

/** On the Responses API, reasoning counts against the reply's limit too. */
const REPLY_TOKENS = { chat: 8000, responses: 16_000 };
/** How often a router may pick again after a safety classifier. Each request counts against a free plan. */
const MOST_REPICKS = 2;

const learnt = new Map<string, Quirks>();

const WITHOUT_TOOLS = `\n\n# No tools\n\nYou cannot call tools here. To run a query, reply with only that query in a \`\`\`sql block. Its result will be sent to you; then give your reply, with no SQL in it.`;
const FOREIGN_SIGNATURE = { google: { thought_signature: 'skip_thought_signature_validator' } };

const tokensIn = ({ messages, tools }: { messages: object[]; tools?: object[] }) =>
  JSON.stringify([messages, tools]).length / 4;

/** The longest reply that fits a plan's minute beside its prompt. */
const replyWithin = (allowance: number, usual: number, { roomy }: Request, promptTokens: number) =>
  Math.floor(Math.max(512, roomy ? allowance - promptTokens * 1.4 : Math.min(usual, allowance / 5)));

function parsed(json: string): unknown {
  try {
    return JSON.parse(json || '{}');
  } catch {
    // The tool says that its input is invalid, and the model tries again.
    return { unreadable: json };
  }
}

export class OpenAiModel implements Model {
  private readonly address: string;

  constructor(readonly connection: Connection) {
    this.address = `${connection.baseUrl} ${connection.name}`;
  }

  /** A question takes at least two requests, so each gets half of a minute's allowance. */
  get window(): number {
    return Math.min(windowOf(this.connection), (learnt.get(this.address)?.allowance ?? Infinity) / 2);
  }

  /** What this same model sent with a message. Another's signatures would mean nothing to it. */
  private ownForm({ original }: AssistantMessage): Original | undefined {
    return original?.provider === 'openai' && (original.content as Original).address === this.address
      ? (original.content as Original)
      : undefined;
  }

  private wire(message: Message, quirks: Quirks, isCurrent: boolean): object[] {
    if (message.role === 'user') {
      const results = (message.results ?? []).map(({ id, content, failed }) => ({
        role: 'tool',
        tool_call_id: id,
        content: failed ? `Error: ${content}` : content,
      }));
      const texts = [
        ...(quirks.noTools ? results.map(({ content }) => `<context>\nThe result: ${content}\n</context>`) : []),
        ...(message.texts ?? []).map(({ text }) => text),
      ];
      return [
        ...(quirks.noTools ? [] : results),
        ...(texts.length ? [{ role: 'user', content: texts.join('\n\n') }] : []),
      ];
    }
    const { text, calls } = message;
    if (quirks.noTools || !calls.length) {
      const blocks = calls.map(({ name, input }) =>
        name === 'run_sql' ? `\`\`\`sql\n${(input as { sql?: string }).sql}\n\`\`\`` : `(Used ${name}.)`,
      );
      return [{ role: 'assistant', content: [text, ...blocks].filter(Boolean).join('\n') }];
    }
    const own = this.ownForm(message);
    const tool_calls = calls.map(({ id, name, input }, i) => ({
      id,
      type: 'function',
      function: { name, arguments: JSON.stringify(input) },
      extra_content: own?.extras[i] ?? (quirks.needsSignatures && i === 0 ? FOREIGN_SIGNATURE : undefined),
    }));
    return [
      {
        role: 'assistant',
        content: text || null,
        tool_calls,
        reasoning: quirks.needsThoughts && isCurrent ? own?.thoughts : undefined,
        reasoning_details: own?.reasoning.length ? own.reasoning : undefined,
      },
    ];
  }

  private payload({ system, tools, messages }: Request, quirks: Quirks) {
    const offersTools = tools.length > 0 && !quirks.noTools;
    const question = messages.findLastIndex((message) => message.role === 'user' && message.texts?.length);
    return {
      model: this.connection.name,
      stream: true,
      messages: [
        { role: 'system', content: tools.length && quirks.noTools ? system + WITHOUT_TOOLS : system },
        ...messages.flatMap((message, i) => this.wire(message, quirks, i > question)),
      ],
      ...(offersTools && {
        tools: tools.map(({ name, description, schema }) => ({
          type: 'function',
          function: { name, description, parameters: toolSchemaFor(schema, quirks) },
        })),
      }),
      ...(offersTools && quirks.noReasoning && { reasoning_effort: 'none' }),
      ...(!quirks.noUsageOption && { stream_options: { include_usage: true } }),
      ...quirks.sampling,
    };
  }

  /** Thinking that would leave no room for the reply stays behind. */
  private fittingPayload(request: Request, quirks: Quirks) {
    const whole = this.payload(request, quirks);
    const isCrowded = quirks.needsThoughts && tokensIn(whole) > this.window * 0.75;
    return isCrowded ? this.payload(request, { ...quirks, needsThoughts: false }) : whole;
  }

  /** A local server gets none: its thinking comes out of the same limit, and its window is limit enough. */
  private replyLimit(request: Request, { limit, allowance }: Quirks, promptTokens: number): object {
    if (!limit) return {};
    if (allowance) return { [limit]: replyWithin(allowance, REPLY_TOKENS.chat, request, promptTokens) };
    if (request.roomy || providerOf(this.connection).keyless) return {};
    return { [limit]: Math.min(REPLY_TOKENS.chat, Math.floor(this.window / 4)) };
  }

  private async respond(
    request: Request,
    { allowance }: Quirks,
    promptTokens: number,
    listeners: Listeners,
  ): Promise<ChatReply> {
    const payload = responsesPayload(this.connection.name, request, (message) => this.ownForm(message)?.items);
    const usual = request.roomy ? undefined : REPLY_TOKENS.responses;
    const limit = allowance ? replyWithin(allowance, REPLY_TOKENS.responses, request, promptTokens) : usual;
    const body = { ...payload, max_output_tokens: limit };
    return readResponse(await call(this.connection, '/responses', body, listeners), listeners);
  }

  private async complete(request: Request, listeners: Listeners): Promise<ChatReply> {
    const hasTools = request.tools.length > 0;
    let quirks = learnt.get(this.address) ?? knownQuirks(this.connection);
    for (let badCalls = 0, repicks = 0; ;) {
      const payload = this.fittingPayload(request, quirks);
      const promptTokens = tokensIn(payload);
      // Local servers drop the start of an overlong prompt without a word, and would answer without the schema.
      if (promptTokens > windowOf(this.connection)) {
        throw new ModelError(
          'tooLong',
          '',
          'If the model has a larger context than Quern assumes, say so in the model settings.',
        );
      }
      try {
        const body = { ...payload, ...this.replyLimit(request, quirks, promptTokens) };
        const reply =
          quirks.responses === 'needed'
            ? await this.respond(request, quirks, promptTokens, listeners)
            : await readCompletion(await call(this.connection, '/chat/completions', body, listeners), listeners);
        learnt.set(this.address, quirks);
        // No classifier takes tools, so a router picks one only for a request without them.
        if (quirks.picksAtRandom && !payload.tools && isSafetyVerdict(reply.text))
          throw new ModelError('classifier', reply.text);
        noticesFor(quirks, hasTools).forEach((text) => listeners.onNotice?.(text));
        return reply;
      } catch (error) {
        if (!(error instanceof ModelError)) throw error;
        if (error.kind === 'classifier' && repicks++ < MOST_REPICKS) continue;
        const remedy = remedyFor(error, quirks, hasTools);
        if (!remedy && error.kind === 'badCall' && badCalls++ === 0) continue;
        if (!remedy) throw error;
        quirks = { ...quirks, ...remedy };
        if (remedy.allowance) learnt.set(this.address, quirks);
        // Only the caller can make the prompt smaller.
        if (remedy.allowance && promptTokens > this.window / 2 && hasTools) throw error;
      }
    }
  }

  async send(request: Request, listeners: Listeners): Promise<AssistantMessage> {
    const { text, calls: made, reasoning, thoughts, finish, items } = await this.complete(request, listeners);
    if (finish === 'length') throw new ModelError('cutOff');
    if (finish === 'content_filter') throw new ModelError('refusal');
    if (!text.trim() && !made.length) throw new ModelError('empty');
    const earlier = request.messages.flatMap((message) => (message.role === 'assistant' ? message.calls : []));
    const taken = new Set(earlier.map(({ id }) => id));
    const freeId = (id = '') => {
      const free = /^[\w-]+$/.test(id) && !taken.has(id) ? id : `call_${newId()}`;
      return (taken.add(free), free);
    };
    const calls: Call[] = made.map(({ id, name, json }) => ({ id: freeId(id), name, input: parsed(json) }));
    return {
      role: 'assistant',
      text,
      calls,
      original: {
        provider: 'openai',
        content: {
          address: this.address,
          extras: made.map(({ extra }) => extra),
          reasoning,
          thoughts,
          items,
        } satisfies Original,
      },
    };
  }

  async list(signal?: AbortSignal) {
    const response = await call(this.connection, '/models', undefined, { signal });
    const { data } = (await response.json().catch(() => ({}))) as {
      data?: { id: string; context_length?: number; context_window?: number; meta?: { n_ctx?: number } }[] | null;
    };
    if (data === null) throw new ModelError('noModels');
    if (!Array.isArray(data))
      throw new ModelError('model', 'The reply was not a list of models.', 'The base URL usually ends in /v1.');
    return data.map(({ id, context_length, context_window, meta }) => ({
      id: id.replace(/^models\//, ''),
      label: id.replace(/^models\//, ''),
      contextTokens: context_length ?? context_window ?? meta?.n_ctx,
    }));
  }
}
