import type { Unit } from '../text/units';

export const ROLES = ['identifier', 'name', 'category', 'text', 'flag', 'time', 'measure', 'other'] as const;

/** What a column's values are, beyond their type. Answers, checks and the grid all read this, and none guesses for itself. */
export interface Meaning {
  role: (typeof ROLES)[number];
  /** How a measure's values make one figure: revenue adds up, prices average, and of a balance the latest counts. */
  combine?: 'sum' | 'average' | 'latest';
  unit?: Unit;
  /** Money in and out: both in one signed column, or this column holds one side. */
  direction?: 'signed' | 'in' | 'out';
  /** Values that stand for "unknown". */
  placeholders?: string[];
}
