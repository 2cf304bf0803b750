import type { Table } from '../../catalog/table';
import type { Ref } from '../lexicon';
import type { Flow, Period, TimeUnit } from '../reading';
import type { Operation } from './phrases';

/** What a run of words may stand for. */
export type Sense =
  | { kind: 'operation'; operation: Operation; name?: string }
  | { kind: 'column'; ref: Ref; plural?: boolean; loosely?: boolean }
  /** The rows of a table. With no table, those of whichever the question is about. With `parent`, the orders that they are lines of. */
  | { kind: 'rows'; table?: Table; parent?: Ref; plural?: boolean }
  | { kind: 'value'; ref: Ref; values: string[]; plural?: boolean; payee?: boolean }
  /** Part of a value. With no column, it needs one from the question. */
  | { kind: 'text'; ref?: Ref; text: string; where: 'contains' | 'word' | 'starts' | 'ends' }
  | { kind: 'number'; value: string; percent?: boolean }
  | { kind: 'period'; period: Period }
  | { kind: 'unit'; unit: TimeUnit; adjective: boolean }
  | { kind: 'flow'; flow: Flow }
  | { kind: 'unknown'; text: string };

/** A run of words with one way to take it. No senses means that it changes nothing. The surer the match, the lower its cost. */
export interface Mention {
  from: number;
  to: number;
  senses: Sense[];
  cost: number;
  /** The table that the question must be about for this to apply. */
  only?: Table;
  /** What taking it this way takes for granted. */
  assumes?: string;
}

export const COSTS = { exact: 1, perMissingWord: 0.35, inflected: 0.3, typo: 0.9, synonym: 1, light: 2.6, unknown: 8 };
