import { readsClock } from '../sql/reads-clock';
import { dayInWords, listed } from '../text/wording';
import type { TableVersion } from './records/lineage';
import { noticesToCheck, sourcesOf } from './sources';
import { isDataTable, type Table } from './table';

export const tidyingOf = (table: Table | undefined) => (isDataTable(table) ? table.tidy : undefined);

/** A table as it was before any step. */
export const untidied = <T extends Table>(table: T): T => {
  const base = tidyingOf(table)?.base;
  return base
    ? { ...table, times: undefined, ...base, tidy: undefined, profiles: undefined, shapes: undefined }
    : table;
};

export const originOf = (table: Table, column: string) =>
  tidyingOf(table)?.origins[table.columns.findIndex(({ name }) => name === column)];

/** The columns of a table that hold, or were worked out from, what one of its earlier columns held. */
export const columnsFrom = (table: Table, column: string): string[] =>
  table.columns
    .map(({ name }) => name)
    .filter(
      (name) =>
        originOf(table, name)?.from.some((root) => root.tableId === table.id && root.column === column) ??
        name === column,
    );

/** The name that a column from before any step has now. */
export const nameNow = (table: Table, column: string) =>
  columnsFrom(table, column).find((name) => !tidyingOf(table) || originOf(table, name)?.same?.column === column);

/** The tables that one is kept up to date with, as they were when it last was. */
export const followedBy = (table: Table): TableVersion[] => [
  ...(table.kind === 'derived' && table.query ? table.lineage.inputs : []),
  ...(tidyingOf(table)?.lookedUp ?? []),
];

/** Whether its query or one of its steps counts from the time at which it runs. */
export const followsClock = (table: Table) =>
  (table.kind === 'derived' && readsClock(table.query?.sql ?? '')) ||
  Boolean(tidyingOf(table)?.steps.some((step) => step.kind === 'calculate' && readsClock(step.expression)));

/** Why a table's rows are not its sources' latest, if they are not. */
export const stalenessOf = (table: Table): string[] => [
  ...(isDataTable(table) && table.behind
    ? [`${table.name} is out of date: ${listed(table.behind)} changed since it took those rows.`]
    : []),
  ...sourcesOf(table).flatMap(({ fileName, readAt, unfetched }) =>
    unfetched
      ? `${table.name} has the rows of ${dayInWords(readAt)}, since ${fileName} could not be read again. ${unfetched}`
      : [],
  ),
];

/** What keeps a table from being as the user set it up. */
export const problemsOf = (table: Table): string[] => [
  ...stalenessOf(table),
  ...(table.kind === 'derived' && table.query?.problem
    ? [`${table.name} could not be brought up to date, and keeps its old rows. ${table.query.problem}`]
    : []),
  ...(tidyingOf(table)?.outcomes.flatMap(({ problem }, i) =>
    problem ? `Tidy step ${i + 1} of ${table.name} no longer fits, and did nothing. ${problem}` : [],
  ) ?? []),
];

/** All that the user should look at in a table that has just been read. */
export const thingsToReview = (table: Table | undefined) =>
  table ? [...problemsOf(table), ...noticesToCheck(table)] : [];
