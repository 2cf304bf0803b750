import type { CallResult, Message, ToolSpec, Usage } from '../models/model';

export interface Conversation {
  id: string;
  title: string;
  /** Fixed at the first question. Changing either later would void the cache and every signed thought. */
  prompt?: { system: string; tools: ToolSpec[] };
  /** Turns up to this one are replayed without their thinking, whose signatures no longer fit. */
  plainUntil?: string;
}

/** One thing that was done on the way to an answer. */
export interface Step {
  tool: string;
  title: string;
  sql?: string;
  resultId?: string;
  error?: string;
}

export interface Problem {
  message: string;
  detail?: string;
  remedy: 'retry' | 'settings' | 'edit' | 'none';
}

/** A question and everything that followed from it. It is saved after each step, and can be resumed from any. */
export interface Turn {
  id: string;
  conversationId: string;
  question: string;
  createdAt: number;
  status: 'running' | 'done' | 'failed' | 'stopped';
  model?: string;
  text: string;
  steps: Step[];
  problem?: Problem;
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
}

export const lastResultId = (turn: Turn) => turn.steps.findLast((step) => step.resultId)?.resultId;
