import { createStore } from 'zustand/vanilla';
import { lastResultId, type Decision, type Turn } from '../../assistant/conversation';
import type { Catalog } from '../../catalog/catalog';
import { isResult, type Result } from '../../catalog/table';
import { STOPPED, unlessStopped } from '../../engine/errors';
import type { Picked, Reading } from '../../questions/reading';
import { messageOf } from '../../text/errors';
import type { Imports } from '../data/imports';
import type { Profiling } from '../data/profiling';
import type { Results } from '../data/results';
import type { Tidy } from '../data/tidy';
import type { Device } from '../device';
import type { Editor } from '../editing/editor';
import type { Practice } from '../learning/practice';
import type { Progress } from '../learning/progress';
import type { ModelRequests } from '../models/model-requests';
import type { Search } from '../models/search';
import type { TextConsent } from '../models/text-consent';
import type { Conversations } from './conversations';
import type { Lessons } from './lessons';

const loadPicked = () => import('../../questions/answer-picked');

/** What makes a turn wait for a pasted reply. */
export const RELAYED = {
  by: 'relay',
  status: 'waiting',
  waiting: { kind: 'relay' },
  text: '',
  offers: undefined,
  unknown: undefined,
  problem: undefined,
} satisfies Partial<Turn>;

/** What an earlier built-in answer may have left in a turn. */
const UNANSWERED = {
  reading: undefined,
  plan: undefined,
  offers: undefined,
  choices: undefined,
  guessed: undefined,
  unknown: undefined,
  makes: undefined,
  quoting: undefined,
  alternatives: undefined,
};

interface Parts {
  device: Device;
  catalog: Catalog;
  search: Search;
  requests: ModelRequests;
  consent: TextConsent;
  conversations: Conversations;
  imports: Imports;
  profiling: Profiling;
  results: Results;
  tidy: Tidy;
  lessons: Lessons;
  editor: Editor;
  progress: Progress;
  practice: Practice;
  /** Whether a question goes to the user's own assistant. */
  isRelayed(turn: Turn): boolean;
}

/** Answers questions, one at a time, with the connected model or else without one. */
export class Answers {
  /** The turn being worked on, and the model's words so far. */
  readonly state = createStore(() => ({
    turnId: undefined as string | undefined,
    streamed: '',
    /** A query of Double-check's that waits to be reviewed. */
    review: undefined as { sql: string; approve: () => void } | undefined,
  }));
  private controller?: AbortController;

  constructor(private readonly parts: Parts) {}

  /** Asks in the current conversation, or replies if the model is waiting. Whatever goes wrong is recorded in the turn. */
  async ask(question: string): Promise<Turn> {
    this.requireIdle();
    if (!question.trim()) throw new Error('Type a question first.');
    this.parts.imports.dismissQuiet();
    if (this.lastTurn?.waiting?.kind === 'relay') this.abandon(this.lastTurn);
    const last = this.lastTurn;
    if (last?.status === 'waiting') return this.decide({ kind: 'reply', text: question.trim() });
    if (last?.guessed && last.offers?.includes(question.trim())) return this.choose(last, question.trim());
    return this.answer(this.parts.conversations.startTurn(question.trim()));
  }

  /** Answers one of a turn's offers, with no model, and keeps what the choice says about the words that were guessed at. */
  async choose(offering: Turn, question: string): Promise<Turn> {
    this.requireIdle();
    const { conversations, lessons } = this.parts;
    if (this.lastTurn?.status === 'waiting') this.abandon(this.lastTurn);
    const learnt = lessons.learn(offering.guessed?.[offering.offers?.indexOf(question) ?? -1]?.lessons ?? []);
    return this.answer({ ...conversations.startTurn(question), learnt: learnt.length ? learnt : undefined }, true);
  }

  /** Answers something that was clicked together. No model is asked, even if one is connected. */
  async pick(picked: Picked): Promise<Turn> {
    const question = await this.wordsFor(picked);
    this.requireIdle();
    if (this.lastTurn?.status === 'waiting') this.abandon(this.lastTurn);
    this.parts.imports.dismissQuiet();
    return this.answer({ ...this.parts.conversations.startTurn(question), picked });
  }

  /** Changes a built-in answer in place. Its earlier result stays, as an earlier version. */
  async revise(turn: Turn, reading: Reading): Promise<Turn> {
    const picked: Picked = { kind: 'reading', reading };
    const question = await this.wordsFor(picked);
    const firstAsked = turn.picked ? turn.firstAsked : turn.question;
    return this.answer({ ...structuredClone(turn), question, picked, firstAsked, secondOpinion: undefined });
  }

  /** Reads a declined question again. */
  reread(turn: Turn): Promise<Turn> {
    return this.answer(structuredClone(turn), true);
  }

  /** Answers a question again once its data has been mended. A model's query runs as it was, at no cost. */
  async again(turn: Turn, result: Result): Promise<unknown> {
    return turn.plan
      ? this.answer({ ...structuredClone(turn), picked: { kind: 'reading', reading: turn.plan } })
      : this.parts.results.runAgain(result);
  }

  /** Gives the last turn what it is waiting for. */
  async decide(decision: Decision): Promise<Turn> {
    this.requireIdle();
    if (this.lastTurn?.status !== 'waiting') throw new Error('Nothing is waiting for a reply.');
    return this.answer({ ...structuredClone(this.lastTurn), decision });
  }

  /** Ends a turn that is waiting, so that the next message is a new question. */
  abandon(turn: Turn): void {
    this.parts.conversations.saveTurn({
      ...turn,
      status: 'stopped',
      waiting: undefined,
      problem: { message: STOPPED, remedy: 'retry' },
    });
  }

  /** Carries on with the last turn from where it broke off. An older one is asked afresh, since history only grows. */
  async retry(turn: Turn): Promise<Turn> {
    this.requireIdle();
    const last = this.lastTurn!;
    if (last.id === turn.id || turn.picked) return this.answer(structuredClone(turn));
    if (last.status === 'waiting') this.abandon(last);
    return this.ask(turn.question);
  }

  async doubleCheck(original: Turn): Promise<Turn> {
    this.requireIdle();
    const turn = structuredClone(original);
    const result = this.parts.catalog.result(lastResultId(turn));
    if (!result) throw new Error("This answer's result has been deleted.");
    return this.workOn(turn, async (signal) => {
      const { secondOpinion } = await import('../../assistant/tasks/second-opinion');
      const review = (sql: string) =>
        unlessStopped(
          new Promise<void>((approve) => this.state.setState({ review: { sql, approve } })),
          signal,
        ).finally(() => this.state.setState({ review: undefined }));
      const asking = await this.asking(turn, `Double-check: ${turn.question}`, signal);
      turn.secondOpinion = await secondOpinion(
        { ...asking, turn: { ...turn, question: await this.questionToSend(turn) } },
        result,
        review,
      );
    });
  }

  /** A turn's question for a model. One that Quern wrote is written again, since a value in it may have become private. */
  async questionToSend({ question, picked }: Turn): Promise<string> {
    const offering = this.parts.conversations.turns.find(({ offers }) => offers?.includes(question));
    const reading =
      picked?.kind === 'reading' ? picked.reading : offering?.choices?.[offering.offers?.indexOf(question) ?? -1];
    return reading ? this.wordsFor({ kind: 'reading', reading }) : question;
  }

  /** Resolves once the stopped turn is recorded. */
  async stop(): Promise<void> {
    this.controller?.abort();
    await this.finished();
  }

  async finished(): Promise<void> {
    while (this.state.getState().turnId) await new Promise((resume) => setTimeout(resume, 10));
  }

  /** Does one thing at a time to a turn, and saves it afterwards. */
  async workOn(turn: Turn, work: (signal: AbortSignal) => Promise<void>): Promise<Turn> {
    this.requireIdle();
    this.controller = new AbortController();
    this.state.setState({ turnId: turn.id, streamed: '' });
    try {
      await work(this.controller.signal);
      return turn;
    } finally {
      this.parts.conversations.saveTurn(turn);
      this.state.setState({ turnId: undefined, streamed: '' });
    }
  }

  /** Shows an answer's result and SQL or, for a learner who wants to try first, its result alone. */
  present(id: string): void {
    const { catalog, progress, practice, editor } = this.parts;
    const result = catalog.result(id);
    if (progress.state.getState().tryFirst && result) return practice.tryYourself(result);
    practice.end();
    editor.show(id);
  }

  /** Puts a question in view, with its own result and SQL or with none. */
  view(turn: Turn): void {
    const { catalog, editor } = this.parts;
    const result = catalog.result(lastResultId(turn));
    if (result) editor.show(result.id);
    else editor.offer('', { shownId: undefined });
    editor.follow(turn.id);
  }

  /** Goes to another conversation, or to a new one, and to its last question or else the data. */
  async switchTo(conversationId?: string): Promise<void> {
    const { conversations, catalog, editor } = this.parts;
    const shown = catalog.get(editor.state.getState().shownId ?? '');
    await conversations.switchTo(conversationId);
    const table = isResult(shown) ? catalog.get(shown.lineage.roots[0]?.id ?? '') : shown;
    if (this.lastTurn) this.view(this.lastTurn);
    else editor.introduce((table ?? catalog.dataTables[0])?.id ?? '');
  }

  private get lastTurn(): Turn | undefined {
    return this.parts.conversations.turns.at(-1);
  }

  private requireIdle(): void {
    if (this.state.getState().turnId) throw new Error('Another question is still being answered.');
  }

  private async wordsFor(picked: Picked): Promise<string> {
    return (await loadPicked()).questionFor(picked, await this.parts.search.finder());
  }

  private answer(turn: Turn, builtIn = turn.picked !== undefined): Promise<Turn> {
    const { imports, profiling, device, editor, practice } = this.parts;
    return this.workOn(turn, async (signal) => {
      if (!turn.steps.length && !turn.decision) {
        practice.end();
        this.view(turn);
      }
      try {
        await imports.finished(signal);
        await profiling.finished(signal);
        if (!builtIn && device.connections.state.getState().current) await this.askModel(turn, signal);
        else if (!builtIn && this.parts.isRelayed(turn)) Object.assign(turn, RELAYED);
        else await this.askBuiltIn(turn, signal);
      } catch (error) {
        turn.status = signal.aborted ? 'stopped' : 'failed';
        turn.problem = { message: messageOf(error), remedy: 'retry' };
      }
      if (turn.by && !turn.steps.length) this.view(turn);
      else editor.follow(turn.id);
    });
  }

  private async asking(turn: Turn, purpose: string, signal: AbortSignal) {
    const { conversations, search, requests, consent } = this.parts;
    const { current, turns } = conversations;
    const [finder, model] = await Promise.all([search.finder(), requests.model(purpose, signal, turn)]);
    return {
      finder,
      model,
      sending: consent.forSummaries(model),
      tidy: this.parts.tidy,
      turn,
      conversation: { ...current },
      earlier: turns.filter(({ id }) => id < turn.id),
    };
  }

  private async askModel(turn: Turn, signal: AbortSignal): Promise<void> {
    const { conversations, editor } = this.parts;
    turn.question = await this.questionToSend(turn);
    const [{ answer }, given] = await Promise.all([
      import('../../assistant/loop'),
      this.asking(turn, turn.question, signal),
    ]);
    Object.assign(turn, UNANSWERED, { by: undefined, text: '', steps: turn.by ? [] : turn.steps });
    let shown = lastResultId(turn);
    const changed = () => {
      const { prompt, plainUntil, forgottenUntil } = given.conversation;
      conversations.save({ ...conversations.current, prompt, plainUntil, forgottenUntil });
      conversations.saveTurn(turn);
      if (shown !== lastResultId(turn)) this.present((shown = lastResultId(turn))!);
    };
    await answer({ ...given, changed, onText: (streamed) => this.state.setState({ streamed }) });

    const last = turn.steps.at(-1);
    if (turn.waiting?.kind === 'review') editor.offer(turn.waiting.sql, { shownId: undefined });
    else if (last?.error && last.sql && turn.status !== 'stopped') editor.offer(last.sql, { error: last.error });
  }

  private async askBuiltIn(turn: Turn, signal: AbortSignal): Promise<void> {
    const { catalog, conversations, search } = this.parts;
    const started = performance.now();
    const [{ answerBuiltIn }, finder] = await Promise.all([import('../../questions/answer'), search.finder()]);
    // "Those" means the newest result that this conversation has made, whoever made it.
    const latest = catalog.results.findLast(({ origin }) => origin.conversationId === turn.conversationId);
    const earlier = conversations.turns.filter(
      (other) => other.conversationId === turn.conversationId && other.id !== turn.id,
    );
    const plan = earlier.find((other) => latest && lastResultId(other) === latest.id)?.plan;
    const offered = earlier.flatMap(({ choices = [], offers = [] }) =>
      choices.map((reading, i) => ({ reading, question: offers[i] ?? '' })),
    );
    const previous = { result: latest, plan, offered: offered.reverse() };
    const { question, conversationId, picked } = turn;
    const authorship = { author: 'builtin' as const, question, conversationId, editedFrom: lastResultId(turn) };
    // Should it fail, the earlier answer must not stand under the new question.
    Object.assign(turn, UNANSWERED, {
      by: 'builtin',
      status: 'running',
      problem: undefined,
      waiting: undefined,
      text: '',
      messages: [],
      steps: [],
    });
    if (picked?.kind === 'reading') turn.plan = picked.reading;
    const { result, ...answer } = picked
      ? await (await loadPicked()).answerPicked(picked, finder, { catalog, authorship, signal })
      : await answerBuiltIn(turn, finder, previous, signal);
    Object.assign(turn, answer, {
      status: 'done',
      milliseconds: Math.round(performance.now() - started),
    });
    if (!result) return;
    turn.steps = [{ tool: 'builtin', title: answer.reading ?? '', sql: result.origin.sql, resultId: result.id }];
    this.present(result.id);
  }
}
