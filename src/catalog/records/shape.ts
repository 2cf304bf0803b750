/** Several rows make one order, invoice or the like. Every property that is a string or a list names columns. */
export interface Lines {
  kind: 'lines';
  key: string;
  /** What one is called, in the singular. */
  noun: string;
  /** What belongs to a whole order, and stands on its first line alone or on each. */
  onFirstLine: string[];
  repeated: string[];
  quantity?: string;
  price?: string;
  /** A line's own amount, and a whole order's. */
  amount?: string;
  total?: string;
  product?: string;
  customer?: string;
}

/** Each row starts, and may have ended. */
export interface Work {
  kind: 'work';
  start: string;
  end: string;
  /** Other things that happen after the start, such as payment. */
  stages: string[];
  due?: string;
  /** The unit in which the usual time taken reads well. */
  unit: 'day' | 'hour' | 'minute';
  /** The statuses of rows that are open, and of those that are over. `agrees` says that the end tells the same. */
  status?: { column: string; open: string[]; closed: string[]; agrees: boolean };
}

/** A column of answers that have an order. */
export interface Scale {
  column: string;
  /** From the least to the most. */
  levels: string[];
  low: string[];
  high: string[];
  /** The words for each end, such as agree and disagree. */
  highWord: string;
  lowWord: string;
}

export interface Survey {
  kind: 'survey';
  scales: Scale[];
  /** Columns whose cells list the options that were ticked. */
  ticks: { column: string; separator: string; options: string[] }[];
  /** From 0 to 10, how likely one is to recommend. */
  recommend?: string;
  comments?: string;
}

/** Money in and out. `in` and `out` are one column if it is signed. */
export interface Money {
  kind: 'money';
  in: string;
  out: string;
  /** Whether money out is written with a minus. */
  outIsNegative: boolean;
  date?: string;
  balance?: string;
  payee?: string;
  /** What the bank puts before payees' names, in capitals, the longest first. */
  prefixes: string[];
}

interface Pair {
  /** The other table, as it was when they were compared. */
  other: { id: string; dataId: string };
  /** This table's key, and the column that holds it there. */
  key: string;
  theirKey: string;
}

/** Each row is an amount due, and rows of another table pay it. */
export interface Bills extends Pair {
  kind: 'bills';
  amount: string;
  theirAmount: string;
  due?: string;
  customer?: string;
}

/** The same list as another table, at a later time. */
export interface Later extends Pair {
  kind: 'later';
  /** The columns that both have, and those in which some row differs. */
  shared: string[];
  changed: string[];
  name?: string;
}

/** What one row of a table is. A table can have several shapes, or none. */
export type Shape = Lines | Work | Survey | Money | Bills | Later;

export type ShapeOf<Kind extends Shape['kind']> = Extract<Shape, { kind: Kind }>;

/** The user's word on a table's shapes. False says that it has not got one; the rest of a chosen one is inferred. */
export interface ShapeChoices {
  lines?: false | Pick<Lines, 'key'>;
  work?: false | Pick<Work, 'start' | 'end'>;
  survey?: boolean;
  money?: false | { payee: string };
  bills?: false;
  later?: false;
}
