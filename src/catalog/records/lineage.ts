/** A table as it was when something was made from it. It is found again by its id. */
export interface TableVersion {
  id: string;
  dataId: string;
  name: string;
}

/** A column of one of the roots. */
export interface RootColumn {
  tableId: string;
  column: string;
}

export interface Trace {
  /** For each column, in order: what it was worked out from, whether it holds those values unchanged, whether they add up, and their unit. */
  columns: {
    from: RootColumn[];
    copied: boolean;
    addsUp?: boolean;
    unit?: { times: RootColumn[]; per: RootColumn[] };
  }[];
  /** The columns that decided which rows there are, and their order. */
  rows: RootColumn[];
}

/** Values of a column, or else whole rows, that an import could not read or a tidy step could not place. */
export interface Loss {
  table: string;
  column?: string;
  count: number;
  /** Its own words, where it is not about an import. */
  text?: string;
  /** The columns that lack them. Absent if they may have changed any part of the table. */
  affects?: string[];
}

/** What a result or a derived table was made from. It is written once, and outlives everything that it names. */
export interface Lineage {
  /** The tables and results that it read. */
  inputs: TableVersion[];
  /** The data tables behind it, through any number of results. */
  roots: TableVersion[];
  /** With `unknown`, any column may have come from any column of the roots. */
  trace: Trace | 'unknown';
  /** What the imports behind it lost, where that bears on it. */
  losses: Loss[];
}
