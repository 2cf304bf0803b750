export interface Profile {
  nulls: number;
  distinct: number;
  /** Whether `distinct` is an estimate. */
  approximate?: boolean;
  min?: string;
  max?: string;
  common: [value: string, count: number][];
  /** Row counts in equal steps from min to max. */
  bins?: number[];
  /** Whether it holds sentences rather than labels. */
  prose?: boolean;
  /** Whether its values are like INV-2001: one word, with letters and digits. */
  codes?: boolean;
  /** What stands for "unknown": numbers such as -999 that lie far from all the others, or marks such as a dash. */
  placeholders?: string[];
  negatives?: number;
  /** Whether a date column's first row is later than its last. */
  newestFirst?: boolean;
  /** Values that are one thing spelled in several ways, the best spelling first. */
  spellings?: string[][];
  /** A value, such as World, whose rows add up all the others. */
  totalValue?: string;
  notes: string[];
}

/** A text column's distinct values, commonest first, for finding them in questions. */
export interface Vocabulary {
  values: string[];
  complete: boolean;
}
