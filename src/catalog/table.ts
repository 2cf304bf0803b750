import type { ZonedTimes } from '../engine/clock';
import type { Doubt } from '../formats/read-types';
import type { Column } from '../sql/types';
import type { Chart } from './chart';
import type { Meaning } from './meaning';
import type { Profile } from './profile';
import type { TableKeys } from './records/keys';
import type { Lineage } from './records/lineage';
import type { Shape, ShapeChoices } from './records/shape';
import type { Combined, Source } from './records/sources';
import type { Tidying } from './records/tidying';
import type { Warning } from './warning';

/** The query behind a result, and who wrote it. */
export interface Origin {
  sql: string;
  author: 'model' | 'builtin' | 'user';
  question?: string;
  /** What it shows, in the words of whoever wrote it. */
  title?: string;
  /** Its question only changes an earlier one, and makes no title. */
  followsUp?: boolean;
  /** It belongs to a report's item, and is listed nowhere else. */
  inReport?: boolean;
  conversationId?: string;
  /** The result whose SQL was edited to make this one. */
  editedFrom?: string;
  /** The name of the verified query that ran, unchanged. */
  verified?: string;
  /** It reads a table that has no data, so it was checked but not run. */
  unrun?: boolean;
  /** Its column names may be values, as PIVOT makes them. */
  pivoted?: boolean;
  /** It breaks a change down: between the latest periods, whichever those are, or in a total that is not a reading's. */
  change?: { latest?: boolean; trend?: { resultId: string; by: string; before: string; after: string } };
  /** What was said about its searches by meaning when it ran. */
  caveats?: Warning[];
  milliseconds: number;
}

/** What SQL can use, whatever it was made from. */
interface TableBase {
  id: string;
  /** Names the rows. It changes when a file is read again; the id does not. */
  dataId: string;
  name: string;
  columns: Column[];
  rowCount: number;
  createdAt: number;
  /** One for each column, in order, once they have been worked out. */
  profiles?: Profile[];
  /** Its stored times that came with a zone. Every other time is simply what the clock said. */
  times?: ZonedTimes;
  /** The user's own word on what columns mean, by name. It outlasts a replacement. */
  corrections?: Record<string, Meaning>;
  /** The picture that the user or the model chose. */
  chart?: Chart;
}

interface DataTableBase extends TableBase, TableKeys {
  tidy?: Tidying;
  /** Absent until they have been looked for. */
  shapes?: Shape[];
  shapeChoices?: ShapeChoices;
  /** The doubts about its rows that the user has answered. */
  settled?: string[];
  /** The tables that its rows were copied from, and that have changed since. */
  behind?: string[];
}

/** Read from one file, or from several. */
export interface ImportedTable extends DataTableBase {
  kind: 'imported';
  /** In the order in which they were added. */
  sources: [Source, ...Source[]];
  /** Absent while its rows are simply those of one source. */
  combined?: Combined;
  /** The user's word on rows that are alike in several sources. */
  overlap?: 'once' | 'all';
  /** It has another table's columns, and the user has yet to say whether it belongs there. The two may have come together. */
  undecided?: { tableId: string; together: boolean };
  /** The files of its folder that Refresh is not to add. */
  passedOver?: string[];
  /** Part of the sample shop. */
  sample?: boolean;
}

/** Known only from a DDL script, so it has columns and no rows. */
export interface DeclaredTable extends DataTableBase {
  kind: 'declared';
  declared: { script: string; name: string };
}

/** A kept query or, with no query, a stack that format version 2 stored. */
export interface DerivedTable extends DataTableBase {
  kind: 'derived';
  /** Of its columns before any tidy step. */
  lineage: Lineage;
  /** The query that it is kept up to date with. After a failure, `tried` names the sources that it failed on. */
  query?: { sql: string; problem?: string; tried?: string };
  /** The doubts about the rows of a stack's parts. */
  doubts?: Doubt[];
}

/** The frozen rows of one query. */
export interface Result extends TableBase {
  kind: 'result';
  origin: Origin;
  lineage: Lineage;
  /** Absent until it has been checked. */
  warnings?: Warning[];
  pinned?: boolean;
}

/** What the sidebar lists under Data: questions are about these, and they take notes, keys and private marks. */
export type DataTable = ImportedTable | DeclaredTable | DerivedTable;
export type Table = DataTable | Result;

export const isResult = (table: Table | undefined): table is Result => table?.kind === 'result';
export const isDataTable = (table: Table | undefined): table is DataTable => table !== undefined && !isResult(table);
export const isImported = (table: Table | undefined): table is ImportedTable => table?.kind === 'imported';

/** Whether it is only a schema, or the result of a query on one. */
export const lacksData = (table: Table) =>
  table.kind === 'declared' || (isResult(table) && Boolean(table.origin.unrun));

/** What the user has said about a table, which outlasts its rows. */
export const saidAbout = ({ chart, corrections, settled, shapeChoices }: Partial<DataTable>) => ({
  chart,
  corrections,
  settled,
  shapeChoices,
});
