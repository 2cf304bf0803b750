import type { Amounts } from './amounts';
import type { Signs } from './signs';

/** All that is known of a table's rows, by their places. */
export interface Figures {
  amounts: Amounts;
  signs: Map<number, Signs>;
  /** How far in each row's label stands, where that varies. */
  depths?: Uint32Array;
  headings: number[];
  isDated: boolean;
  /** Rows that take turns, as each area's 2015 and 2016 do, add up only with their like. */
  strata?: Int32Array[];
}

/** Why a row is not data. One that is not `certain` is kept, and flagged. */
export interface Verdict {
  kind: 'total' | 'statistic' | 'unproven' | 'derived' | 'balance' | 'breakdown' | 'part' | 'near' | 'whole';
  certain: boolean;
  /** For a total, the far end of the rows that it adds up. */
  end?: number;
}

export type Verdicts = Map<number, Verdict>;
