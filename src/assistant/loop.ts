import { unverifiedFigures, type SeenResult } from '../analysis/checks/verify-figures';
import type { Result } from '../catalog/table';
import { Stopped } from '../engine/errors';
import { ModelError } from '../models/errors';
import type { AssistantMessage } from '../models/model';
import { Disclosure } from '../privacy/disclosure';
import type { Finder } from '../search/finder';
import { messageOf } from '../text/errors';
import { contextFor, schemaBudget } from './context';
import type { Conversation, Problem, Turn } from './conversation';
import { historyOf, knownFrom, rememberedTurns, saidTooMuch, trim, withoutThinking } from './history';
import { CapReached, itemsIn, type MeteredModel } from './metered-model';
import { nextMessage, SMALL_WINDOW } from './next-message';
import { SHORT_PROMPT, SYSTEM_PROMPT } from './prompt';
import { citations, parseReply } from './reply';
import { TOOLS } from './tools';
import { Pause, type Outcome, type TextSending, type Tidier } from './tools/tool';

export interface Asking {
  finder: Finder;
  model: MeteredModel;
  sending: TextSending;
  tidy: Tidier;
  /** The loop changes the conversation and the turn in place, and calls `changed` after each step. */
  conversation: Conversation;
  turn: Turn;
  earlier: Turn[];
  /** For a second opinion: results after this id are not mentioned, and only a review waits for the user. */
  aside?: string;
  changed(): void;
  onText?(text: string): void;
}

const CARRY_ON = 'Your reply was empty. Please continue.';
const MOST_REPAIRS = 3;
const MOST_REQUESTS = 12;
const SMALL_PROMPT = { system: SHORT_PROMPT, tools: TOOLS.slice(0, 2).map((tool) => tool.spec) };

async function begin(
  { finder, model, conversation, turn, earlier, aside }: Asking,
  disclosure: Disclosure,
): Promise<void> {
  const window = model.client.window;
  Object.assign(turn, {
    told: {},
    messages: [],
    answered: undefined,
    tightenings: finder.knowledge.settings.getState().tightenings,
  });
  trim(conversation, earlier, turn.tightenings!, window);
  const history = rememberedTurns(conversation, earlier);
  const { stable, rest } = await contextFor({
    finder,
    disclosure,
    turn,
    known: knownFrom(history),
    budget: schemaBudget(window),
    isSmall: window < SMALL_WINDOW,
    before: aside,
    signal: model.signal,
  });
  const texts = [{ ...stable, cache: history.length === 0 }, rest, { text: turn.question }];
  turn.messages.push({ role: 'user', texts: texts.filter(({ text }) => text) });
}

async function runCalls({ calls }: AssistantMessage, asking: Asking, disclosure: Disclosure): Promise<void> {
  const { turn, finder, model, sending, tidy, aside } = asking;
  const answered = (turn.answered ??= []);
  for (const { id, name, input } of calls.slice(answered.length)) {
    const tool = TOOLS.find(({ spec }) => spec.name === name);
    const context = {
      finder,
      catalog: finder.catalog,
      disclosure,
      model,
      sending,
      tidy,
      turn,
      decision: turn.decision,
      unattended: aside !== undefined,
    };
    const { content, failed, step, holds }: Outcome = tool
      ? await tool.run(input, context)
      : { content: `There is no tool called ${name}.`, failed: true };
    turn.decision = undefined;
    answered.push({ id, content, failed, holds });
    if (step) turn.steps.push({ tool: name, ...step });
    asking.changed();
  }
  turn.failures = answered.some((result) => result.failed) ? (turn.failures ?? 0) + 1 : 0;
  turn.messages.push({ role: 'user', results: answered });
  turn.answered = undefined;
}

async function request({ conversation, turn, earlier, model, finder, onText }: Asking): Promise<AssistantMessage> {
  const history = rememberedTurns(conversation, earlier);
  const prompt =
    model.client.window < SMALL_WINDOW
      ? SMALL_PROMPT
      : (conversation.prompt ??= { system: SYSTEM_PROMPT, tools: TOOLS.map((tool) => tool.spec) });
  const attempt = () =>
    nextMessage(
      model,
      { ...prompt, messages: [...historyOf(conversation, history), ...turn.messages], roomy: turn.roomy },
      finder.catalog.all.flatMap(({ columns }) => columns.map(({ name }) => name)),
      onText,
    );
  try {
    return await attempt();
  } catch (error) {
    if (!(
      error instanceof ModelError &&
      /bound to a different conversation|invalid .?signature|invalid_encrypted_content/i.test(error.detail)
    ))
      throw error;
    // A proxy that rewrites requests can void the signatures. History without thinking is always valid.
    conversation.plainUntil = history.at(-1)?.id;
    turn.messages = turn.messages.map(withoutThinking);
    return attempt();
  }
}

/** A result as the model was shown it. */
async function seen(result: Result, disclosure: Disclosure): Promise<SeenResult & { ranges: string }> {
  const shown = await disclosure.result(result);
  const rows = 'rows' in shown ? shown : { rows: [], complete: false };
  return {
    sql: result.origin.sql,
    columns: result.columns,
    rowCount: shown.row_count,
    rows: rows.rows,
    complete: rows.complete,
    ranges: 'over_all_rows' in shown ? Object.values(shown.over_all_rows).flatMap(Object.values).join(' ; ') : '',
  };
}

/** The counts of rows that the model was last given for each table and result, each as a result of that size. */
function countsTold(turns: Turn[]): SeenResult[] {
  const items = itemsIn(turns.flatMap(({ messages }) => messages));
  const latest = new Map(items.flatMap((item) => ('name' in item ? [[item.name, item.rowCounts ?? []]] : [])));
  return [...latest.values()].flat().map((rowCount) => ({ sql: '', columns: [], rows: [], complete: false, rowCount }));
}

async function finish(
  { finder: { catalog, knowledge }, turn, conversation, earlier }: Asking,
  disclosure: Disclosure,
  text: string,
): Promise<void> {
  const resultsOf = ({ steps }: Turn) => steps.flatMap((step) => catalog.result(step.resultId) ?? []);
  const results = await Promise.all(resultsOf(turn).map((result) => seen(result, disclosure)));
  const history = rememberedTurns(conversation, earlier);
  // A follow-up may quote the answer before it.
  const before = await Promise.all(
    history
      .slice(-1)
      .flatMap(resultsOf)
      .map((result) => seen(result, disclosure)),
  );
  const cited = knowledge.findings.all
    .filter(({ number }) => citations(text, 'finding').includes(number))
    .map((finding) => `${finding.date.replaceAll('-', ' / ')} ${finding.text}`);
  const given = [
    ...results.map(({ ranges }) => ranges),
    turn.question,
    ...turn.steps.flatMap((step) => step.quoted ?? []),
    ...cited,
  ];
  turn.unverified = unverifiedFigures(
    parseReply(text).answer,
    [...results, ...before.filter(({ complete }) => complete), ...countsTold([...history, turn])],
    given,
  );
  turn.text = text;
}

async function converse(asking: Asking): Promise<Problem | undefined> {
  const { turn } = asking;
  const { privacy, knowledge } = asking.finder;
  const disclosure = new Disclosure(privacy, asking.model.signal);
  for (let requests = 0; ; asking.changed()) {
    const last = turn.messages.at(-1);
    if (last?.role === 'assistant') {
      if (!last.calls.length) return void (await finish(asking, disclosure, last.text));
      await runCalls(last, asking, disclosure);
      if (turn.failures! > MOST_REPAIRS) {
        const detail = turn.steps.findLast((step) => step.error)?.error;
        return {
          message: `The query still failed after ${MOST_REPAIRS} repairs. Its last version is in the editor, where you can change it.`,
          detail,
          remedy: 'edit',
        };
      }
    } else if (!last || saidTooMuch(turn, knowledge.settings.getState().tightenings)) await begin(asking, disclosure);
    else if (requests++ === MOST_REQUESTS) {
      return {
        message: `Stopped after ${MOST_REQUESTS} steps without an answer. Retry to let it go on, or ask something narrower.`,
        remedy: 'retry',
      };
    } else {
      const { window } = asking.model.client;
      try {
        turn.messages.push(await request(asking));
      } catch (error) {
        if (!(error instanceof ModelError)) throw error;
        // The same request would most likely end the same way.
        if (error.kind === 'empty') turn.messages.push({ role: 'user', texts: [{ text: CARRY_ON, holds: [] }] });
        if (error.kind !== 'allowance' || asking.model.client.window >= window) throw error;
        await begin(asking, disclosure);
      }
      asking.onText?.('');
    }
  }
}

/** Answers a turn's question, or carries on from wherever it broke off or paused. The outcome is left in the turn. */
export async function answer(asking: Asking): Promise<void> {
  const { turn } = asking;
  const started = performance.now();
  Object.assign(turn, {
    status: 'running',
    problem: undefined,
    waiting: undefined,
    model: asking.model.client.connection.name,
  });
  asking.changed();
  try {
    turn.problem = await converse(asking);
    turn.status = turn.problem ? 'failed' : 'done';
  } catch (error) {
    turn.status = error instanceof Pause ? 'waiting' : error instanceof Stopped ? 'stopped' : 'failed';
    if (error instanceof Pause) turn.waiting = error.waiting;
    else if (error instanceof ModelError) {
      turn.problem = { message: error.message, detail: error.detail, remedy: error.remedy };
      turn.roomy ||= error.kind === 'cutOff';
    } else turn.problem = { message: messageOf(error), remedy: error instanceof CapReached ? 'cap' : 'retry' };
  }
  turn.milliseconds += Math.round(performance.now() - started);
  asking.changed();
}
