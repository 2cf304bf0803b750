import type { ResultComparison } from '../analysis/compare-results';
import type { TidyStep } from '../catalog/records/tidying';
import type { CallResult, Message, ToolSpec, Usage } from '../models/model';
import type { BuiltInAnswer } from '../questions/answer-reading';
import type { Picked, Reading } from '../questions/reading';

export interface Conversation {
  id: string;
  title: string;
  /** Fixed at the first question. Changing either later would void the cache and every signed thought. */
  prompt?: { system: string; tools: ToolSpec[] };
  /** Turns up to this one are replayed without their thinking, whose signatures no longer fit. */
  plainUntil?: string;
  /** Turns up to this one are no longer sent. */
  forgottenUntil?: string;
  /** Spent outside any turn, as on drafting notes. */
  usage?: Usage;
}

/** One thing that was done on the way to an answer. */
export interface TurnStep {
  tool: string;
  title: string;
  sql?: string;
  resultId?: string;
  /** Words from the user or a source, whose figures the answer may repeat. */
  quoted?: string;
  error?: string;
}

export interface Problem {
  message: string;
  detail?: string;
  remedy: 'retry' | 'settings' | 'cap' | 'edit' | 'none';
}

/** What a paused turn needs from the user. */
export type Waiting =
  | { kind: 'choice'; question: string; choices: string[] }
  | { kind: 'review'; sql: string }
  | { kind: 'finding'; text: string }
  | { kind: 'tidy'; tableId: string; step: TidyStep }
  | { kind: 'relay' };

export type Decision = { kind: 'approve' } | { kind: 'edit' | 'reply'; text: string };

export interface SecondOpinion {
  /** The model's verdict on the first answer, if it gave one. */
  fits?: boolean;
  reason: string;
  resultId?: string;
  comparison?: ResultComparison;
}

/** A question and everything that followed from it. It is saved after each step, and can be resumed from any. */
export interface Turn {
  id: string;
  conversationId: string;
  question: string;
  createdAt: number;
  status: 'running' | 'waiting' | 'done' | 'failed' | 'stopped';
  model?: string;
  /** Who answered, if not a connected model. */
  by?: 'builtin' | 'relay';
  /** A built-in answer's reading as data, and the readings that it offered when it asked back. */
  plan?: Reading;
  choices?: Reading[];
  /** What was clicked together, in place of a typed question. */
  picked?: Picked;
  /** The question as it was typed, before its chips were changed. */
  firstAsked?: string;
  unknown?: BuiltInAnswer['unknown'];
  quoting?: BuiltInAnswer['quoting'];
  makes?: BuiltInAnswer['makes'];
  guessed?: BuiltInAnswer['guessed'];
  /** What was learnt from choosing this question among the offers, each with the note that keeps it. */
  learnt?: { noteId: string; word: string; meaning: string }[];
  alternatives?: BuiltInAnswer['alternatives'];
  /** How the built-in reader read the question, or what it offers instead. */
  reading?: string;
  offers?: string[];
  text: string;
  steps: TurnStep[];
  problem?: Problem;
  /** What was given up to suit the model or its plan. */
  notices?: string[];
  usage?: Usage;
  milliseconds: number;
  /** What this turn adds to the model's history. It only ever grows. */
  messages: Message[];
  /** Results of the latest calls, until all of them have one. */
  answered?: CallResult[];
  /** The facts that this turn told the model, each with a fingerprint, so that later turns send only what changed. */
  told: Record<string, string>;
  /** Failed attempts at a query since the last that ran. */
  failures?: number;
  roomy?: boolean;
  /** The workspace's count of tightenings when the turn began. */
  tightenings?: number;
  waiting?: Waiting;
  /** The user's answer to the call that paused. */
  decision?: Decision;
  /** Figures in the text that follow from nothing the model saw. */
  unverified?: string[];
  secondOpinion?: SecondOpinion;
}

export const lastResultId = (turn: Turn) => turn.steps.findLast((step) => step.resultId)?.resultId;

export const blankTurn = (id: string, conversationId: string, question: string): Turn => ({
  id,
  conversationId,
  question,
  createdAt: Date.now(),
  status: 'running',
  text: '',
  steps: [],
  messages: [],
  told: {},
  milliseconds: 0,
});
