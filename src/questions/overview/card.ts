import type { TidyStep } from '../../catalog/records/tidying';
import type { Cell } from '../../sql/types';
import type { Reading } from '../reading';

/** Something worth knowing about a table, and the reading that shows it. */
export interface Card {
  kind: 'headline' | 'trend' | 'groups' | 'unusual' | 'check';
  /** What it is about, if its kind does not say. */
  caption?: string;
  text: string;
  reading: Reading;
  /** What its groups are. */
  by?: string;
  /** The figure for each period or group, for a small picture. */
  sizes?: number[];
  /** The tidy step that would mend it. */
  fix?: { kind: TidyStep['kind']; column?: string };
}

/** Reads a reading's first rows without making a result. */
export type Peek = (reading: Reading) => Promise<Cell[][]>;
