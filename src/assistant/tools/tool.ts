import { z } from 'zod';
import type { Catalog } from '../../catalog/catalog';
import type { TidyStep } from '../../catalog/records/tidying';
import type { DataTable } from '../../catalog/table';
import type { ToolSpec } from '../../models/model';
import type { SentItem } from '../../models/sent-item';
import type { Disclosure } from '../../privacy/disclosure';
import type { Finder } from '../../search/finder';
import type { Texts } from '../../search/semantic-scores';
import type { Decision, Turn, TurnStep, Waiting } from '../conversation';
import type { MeteredModel } from '../metered-model';

export interface ToolContext {
  catalog: Catalog;
  disclosure: Disclosure;
  finder: Finder;
  model: MeteredModel;
  turn: Turn;
  /** The user's answer, if this call has paused for one. */
  decision?: Decision;
  /** Whether this is a side branch, which pauses only to have a query reviewed. */
  unattended: boolean;
  sending: TextSending;
  tidy: Tidier;
}

/** Tries a step on a table, and adds it. */
export interface Tidier {
  preview(table: DataTable, step: TidyStep, at?: number, signal?: AbortSignal): Promise<unknown>;
  save(table: DataTable, step: TidyStep): Promise<void>;
}

/** Asks the user before a whole column is sent, and shows how far it has got. */
export interface TextSending {
  consent(texts: Texts): Promise<boolean>;
  progress(fraction: number | undefined): void;
}

/** Thrown by a tool to wait for the user. The same call runs again, even after a reload, with their decision. */
export class Pause extends Error {
  constructor(readonly waiting: Waiting) {
    super('Waiting for the user.');
  }
}

/** What the model is told, and what the user is shown. */
export interface Outcome {
  content: string;
  /** What of the user's is in the content. Without this, all of it is listed. */
  holds?: SentItem[];
  failed?: boolean;
  step?: Omit<TurnStep, 'tool'>;
}

export interface Tool {
  spec: ToolSpec;
  run(input: unknown, context: ToolContext): Promise<Outcome>;
}

/** Some models write null for each field that they leave out. */
export function withoutNulls(input: unknown): unknown {
  if (Array.isArray(input)) return input.map(withoutNulls);
  if (typeof input !== 'object' || input === null) return input;
  const given = Object.entries(input).filter(([, value]) => value !== null);
  return Object.fromEntries(given.map(([name, value]) => [name, withoutNulls(value)]));
}

/** A tool whose input is checked against the same schema that the model is given. */
export function defineTool<Shape extends z.ZodRawShape>(
  name: string,
  description: string,
  shape: Shape,
  run: (input: z.infer<z.ZodObject<Shape>>, context: ToolContext) => Promise<Outcome>,
  adapt = (given: unknown) => given,
): Tool {
  const input = z.object(shape);
  const { $schema, ...schema } = z.toJSONSchema(input, { io: 'input' });
  return {
    spec: { name, description, schema },
    async run(given, context) {
      const parsed = input.safeParse(adapt(withoutNulls(given)), { jitless: true });
      return parsed.success
        ? run(parsed.data, context)
        : { content: `Invalid input: ${z.prettifyError(parsed.error)}`, failed: true };
    },
  };
}
