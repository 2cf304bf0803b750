import type { Table } from './table';

/** The keys that are in force, each with the table that it points at. */
export const joinKeysOf = (table: Table, tables: Table[]) =>
  (table.foreignKeys ?? []).flatMap((key) => {
    const target = tables.find(({ id }) => id === key.tableId);
    const exists = target && key.references.every((name) => target.columns.some((column) => column.name === name));
    return exists && key.status !== 'rejected' ? [{ ...key, target }] : [];
  });
