import type { Doubt } from '../formats/read-types';
import { quoted } from '../text/wording';
import type { Loss } from './records/lineage';
import { reportOf } from './sources';
import { isDataTable, isImported, type Table } from './table';
import { nameNow } from './tidying';

/** Rows of a table that may repeat what its other rows hold. */
export interface TableDoubt extends Doubt {
  /** Whether the import found it, and so can set aside just those rows. */
  inImport: boolean;
}

export const doubtKey = ({ column, labels }: Pick<Doubt, 'column' | 'labels'>) => JSON.stringify([column, labels]);

/** What its import or its parts were unsure of, and the totals that its profile found among its categories. */
export function doubtsOf(table: Table | undefined): TableDoubt[] {
  if (!isDataTable(table)) return [];
  const earlier = table.kind === 'derived' ? (table.doubts ?? []) : reportOf(table).doubts;
  const known = earlier.map((doubt) => ({
    ...doubt,
    column: nameNow(table, doubt.column) ?? '',
    inImport: isImported(table),
  }));
  const profiled = table.columns.flatMap(({ name: column }, i) => {
    const label = table.profiles?.[i]?.totalValue;
    if (label === undefined || known.some(({ labels }) => labels.includes(label))) return [];
    return {
      column,
      labels: [label],
      inImport: false,
      text: `The rows where ${quoted(column)} is ${quoted(label)} may be totals of the others.`,
    };
  });
  return [...known, ...profiled].filter((doubt) => !table.settled?.includes(doubtKey(doubt)));
}

/** For a table that has added up another's rows, and so can no longer leave the doubtful ones out. */
export const doubtsAsLosses = (table: Table): Loss[] =>
  doubtsOf(table).map(() => ({
    table: table.name,
    count: 0,
    text: `${table.name} has rows that may be totals of its other rows, and they count here. Settle that in its tidy steps.`,
  }));
