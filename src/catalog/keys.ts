import type { TableKeys } from './records/keys';
import { isDataTable, type Table } from './table';

/** A result has none. */
export const tableKeys = (table: Table | undefined): Required<TableKeys> =>
  isDataTable(table)
    ? { primaryKey: table.primaryKey ?? [], foreignKeys: table.foreignKeys ?? [] }
    : { primaryKey: [], foreignKeys: [] };

/** The keys that are in force, each with the table that it points at. */
export const joinKeysOf = (table: Table, tables: Table[]) =>
  tableKeys(table).foreignKeys.flatMap((key, i, all) => {
    const repeats =
      all.findIndex(
        (other) =>
          other.tableId === key.tableId &&
          other.columns.join() === key.columns.join() &&
          other.references.join() === key.references.join(),
      ) < i;
    const target = tables.find(({ id }) => id === key.tableId);
    const exists = target && key.references.every((name) => target.columns.some((column) => column.name === name));
    return exists && !repeats && key.status !== 'rejected' ? [{ ...key, target }] : [];
  });
