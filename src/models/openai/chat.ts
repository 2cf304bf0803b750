import { ModelError } from '../errors';
import {
  windowOf,
  type AssistantMessage,
  type Call,
  type Connection,
  type Listeners,
  type Message,
  type Model,
  type Request,
} from '../model';
import { providerOf } from '../providers';
import { sqlIn } from '../replies';
import { call } from './http';
import { readCompletion, type ChatReply } from './stream';

/** What a server has turned out to need. Models change faster than lists of them, so this is learnt from its 400s. */
interface Quirks {
  limit?: 'max_tokens' | 'max_completion_tokens';
  noUsageOption?: boolean;
  noReasoning?: boolean;
  needsSignatures?: boolean;
  noTools?: boolean;
}

interface Original {
  address: string;
  extras: (object | undefined)[];
  reasoning: unknown[];
}

const learnt = new Map<string, Quirks>();

const WITHOUT_TOOLS = `\n\n# No tools\n\nYou cannot call tools here. To run a query, reply with only that query in a \`\`\`sql block. Its result will be sent to you; then give your reply, with no SQL in it.`;
const FOREIGN_SIGNATURE = { google: { thought_signature: 'skip_thought_signature_validator' } };

/** The change that would satisfy a server's complaint, if it names one that has not been tried. */
function remedyFor(detail: string, quirks: Quirks, hasTools: boolean): Quirks | undefined {
  if (/max_completion_tokens/.test(detail) && quirks.limit === 'max_tokens') return { limit: 'max_completion_tokens' };
  if (/max_(completion_)?tokens/.test(detail) && quirks.limit) return { limit: undefined };
  if (/stream_options/.test(detail) && !quirks.noUsageOption) return { noUsageOption: true };
  if (/thought_?signature/i.test(detail) && !quirks.needsSignatures) return { needsSignatures: true };
  if (!hasTools || quirks.noTools) return undefined;
  if (/reasoning_effort/.test(detail))
    return quirks.noReasoning ? { noReasoning: false, noTools: true } : { noReasoning: true };
  return /tool|function call/i.test(detail) ? { noTools: true } : undefined;
}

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

  private wire(message: Message, quirks: Quirks): object[] {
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
    const { text, calls, original } = message;
    if (quirks.noTools || !calls.length) {
      const blocks = calls.map(({ name, input }) =>
        name === 'run_sql' ? `\`\`\`sql\n${(input as { sql?: string }).sql}\n\`\`\`` : `(Used ${name}.)`,
      );
      return [{ role: 'assistant', content: [text, ...blocks].filter(Boolean).join('\n') }];
    }
    const own =
      original?.provider === 'openai' && (original.content as Original).address === this.address
        ? (original.content as Original)
        : undefined;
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
        reasoning_details: own?.reasoning.length ? own.reasoning : undefined,
      },
    ];
  }

  private payload({ system, tools, messages, roomy }: Request, quirks: Quirks) {
    const offersTools = tools.length > 0 && !quirks.noTools;
    return {
      model: this.connection.name,
      stream: true,
      messages: [
        { role: 'system', content: tools.length && quirks.noTools ? system + WITHOUT_TOOLS : system },
        ...messages.flatMap((message) => this.wire(message, quirks)),
      ],
      ...(offersTools && {
        tools: tools.map(({ name, description, schema }) => ({
          type: 'function',
          function: { name, description, parameters: schema },
        })),
      }),
      ...(offersTools && quirks.noReasoning && { reasoning_effort: 'none' }),
      ...(!quirks.noUsageOption && { stream_options: { include_usage: true } }),
      ...(quirks.limit && !roomy && { [quirks.limit]: Math.min(8000, Math.floor(windowOf(this.connection) / 4)) }),
    };
  }

  private async complete(request: Request, listeners: Listeners): Promise<ChatReply> {
    const { limit, label } = providerOf(this.connection);
    for (let quirks = learnt.get(this.address) ?? { limit, needsSignatures: label === 'Gemini' }; ;) {
      const payload = this.payload(request, quirks);
      // Local servers drop the start of an overlong prompt without a word, and would answer without the schema.
      if (JSON.stringify([payload.messages, payload.tools]).length / 4 > windowOf(this.connection)) {
        throw new ModelError(
          'tooLong',
          '',
          'If the model has a larger context than Quern assumes, say so in the model settings.',
        );
      }
      try {
        const completion = await readCompletion(
          await call(this.connection, '/chat/completions', payload, listeners),
          listeners,
        );
        return (learnt.set(this.address, quirks), completion);
      } catch (error) {
        const remedy =
          error instanceof ModelError &&
          /^4(00|04|22)/.test(error.detail) &&
          remedyFor(error.detail, quirks, request.tools.length > 0);
        if (!remedy) throw error;
        quirks = { ...quirks, ...remedy };
      }
    }
  }

  async send(request: Request, listeners: Listeners): Promise<AssistantMessage> {
    const { text, calls: made, reasoning, finish } = await this.complete(request, listeners);
    if (finish === 'length') throw new ModelError('cutOff');
    if (finish === 'content_filter') throw new ModelError('refusal');
    if (!text.trim() && !made.length) throw new ModelError('empty');
    const earlier = request.messages.flatMap((message) => (message.role === 'assistant' ? message.calls : []));
    const taken = new Set(earlier.map(({ id }) => id));
    const freeId = (id = '') => {
      const free = /^[\w-]+$/.test(id) && !taken.has(id) ? id : `call_${crypto.randomUUID().slice(0, 8)}`;
      return (taken.add(free), free);
    };
    const calls: Call[] = made.map(({ id, name, json }) => ({ id: freeId(id), name, input: parsed(json) }));

    // A model that writes its query in text, whether or not it could have called a tool, still gets it run.
    const last = request.messages.at(-1);
    const awaitsQuery = last?.role === 'user' && (!last.results || last.results.some((result) => result.failed));
    const written =
      !calls.length &&
      awaitsQuery &&
      request.tools.some(({ name }) => name === 'run_sql') &&
      !/^\s*\[cannot/i.test(text)
        ? sqlIn(text)
        : undefined;
    if (written)
      return { role: 'assistant', text: '', calls: [{ id: freeId(), name: 'run_sql', input: { sql: written } }] };
    return {
      role: 'assistant',
      text,
      calls,
      original: {
        provider: 'openai',
        content: { address: this.address, extras: made.map(({ extra }) => extra), reasoning } satisfies Original,
      },
    };
  }

  async list(signal?: AbortSignal) {
    const response = await call(this.connection, '/models', undefined, { signal });
    const { data } = (await response.json().catch(() => ({}))) as {
      data?: { id: string; context_length?: number; context_window?: number }[];
    };
    if (!Array.isArray(data))
      throw new ModelError('model', 'The reply was not a list of models.', 'The base URL usually ends in /v1.');
    return data.map(({ id, context_length, context_window }) => ({
      id: id.replace(/^models\//, ''),
      label: id.replace(/^models\//, ''),
      contextTokens: context_length ?? context_window,
    }));
  }
}
