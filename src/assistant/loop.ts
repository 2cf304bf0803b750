import type { Catalog } from '../catalog/catalog';
import { Stopped } from '../engine/errors';
import { ModelError } from '../models/errors';
import type { AssistantMessage, Model } from '../models/model';
import { addUsage } from '../models/prices';
import { messageOf } from '../sql/words';
import { contextFor } from './context';
import type { Conversation, Problem, Turn } from './conversation';
import { Disclosure } from './disclosure';
import { historyOf, rememberedTurns, withoutThinking } from './history';
import { SYSTEM_PROMPT } from './prompt';
import { TOOLS } from './tools';

export interface Asking {
  catalog: Catalog;
  model: Model;
  /** The loop changes the conversation and the turn in place, and calls `changed` after each step. */
  conversation: Conversation;
  turn: Turn;
  earlier: Turn[];
  signal?: AbortSignal;
  changed(): void;
  onText?(text: string): void;
}

const MOST_REPAIRS = 3;
const MOST_REQUESTS = 12;

async function runCalls({ calls }: AssistantMessage, asking: Asking, disclosure: Disclosure): Promise<void> {
  const { turn, catalog, signal } = asking;
  const answered = (turn.answered ??= []);
  for (const { id, name, input } of calls.filter((call) => !answered.some((result) => result.id === call.id))) {
    const tool = TOOLS.find(({ spec }) => spec.name === name);
    const { content, failed, step } = tool
      ? await tool.run(input, { catalog, disclosure, turn, signal })
      : { content: `There is no tool called ${name}.`, failed: true, step: undefined };
    answered.push({ id, content, failed });
    if (step) turn.steps.push({ tool: name, ...step });
    asking.changed();
  }
  turn.failures = answered.some((result) => result.failed) ? (turn.failures ?? 0) + 1 : 0;
  turn.messages.push({ role: 'user', results: answered });
  turn.answered = undefined;
}

async function send(asking: Asking, history: Turn[]): Promise<AssistantMessage> {
  const { conversation, turn, model, signal, onText } = asking;
  const prompt = (conversation.prompt ??= { system: SYSTEM_PROMPT, tools: TOOLS.map((tool) => tool.spec) });
  const request = () =>
    model.send(
      { ...prompt, messages: [...historyOf(conversation, history), ...turn.messages], roomy: turn.roomy },
      { signal, onText, onUsage: (usage) => (turn.usage = addUsage(turn.usage, usage)) },
    );
  try {
    return await request();
  } catch (error) {
    if (!(error instanceof ModelError && /bound to a different conversation|invalid .?signature/i.test(error.detail)))
      throw error;
    // A proxy that rewrites requests can void the signatures. History without thinking is always valid.
    conversation.plainUntil = history.at(-1)?.id;
    turn.messages = turn.messages.map(withoutThinking);
    return request();
  }
}

async function converse(asking: Asking): Promise<Problem | undefined> {
  const { turn, catalog } = asking;
  const disclosure = new Disclosure(catalog, asking.signal);
  const history = rememberedTurns(asking.earlier);
  if (!turn.messages.length) {
    turn.told = {};
    const { schema, rest } = await contextFor(turn, history, catalog, disclosure);
    const texts = [{ text: schema, cache: history.length === 0 }, { text: rest }, { text: turn.question }];
    turn.messages.push({ role: 'user', texts: texts.filter(({ text }) => text) });
  }
  for (let requests = 0; ;) {
    const last = turn.messages.at(-1)!;
    if (last.role === 'assistant') {
      if (!last.calls.length) return void (turn.text = last.text);
      await runCalls(last, asking, disclosure);
      if (turn.failures! > MOST_REPAIRS) {
        const detail = turn.steps.findLast((step) => step.error)?.error;
        return {
          message: `The query still failed after ${MOST_REPAIRS} repairs. Its last version is in the editor, where you can change it.`,
          detail,
          remedy: 'edit',
        };
      }
    } else if (requests++ === MOST_REQUESTS) {
      return {
        message: `Stopped after ${MOST_REQUESTS} steps without an answer. Retry to let it go on, or ask something narrower.`,
        remedy: 'retry',
      };
    } else {
      turn.messages.push(await send(asking, history));
      asking.onText?.('');
    }
    asking.changed();
  }
}

/** Answers a turn's question, or carries on from wherever it broke off. The outcome is left in the turn. */
export async function answer(asking: Asking): Promise<void> {
  const { turn } = asking;
  const started = performance.now();
  Object.assign(turn, { status: 'running', problem: undefined, model: asking.model.connection.name });
  asking.changed();
  try {
    turn.problem = await converse(asking);
    turn.status = turn.problem ? 'failed' : 'done';
  } catch (error) {
    turn.status = error instanceof Stopped ? 'stopped' : 'failed';
    if (error instanceof ModelError) {
      turn.problem = { message: error.message, detail: error.detail, remedy: error.remedy };
      turn.roomy ||= error.kind === 'cutOff';
    } else turn.problem = { message: messageOf(error), remedy: 'retry' };
  }
  turn.milliseconds += Math.round(performance.now() - started);
  asking.changed();
}
