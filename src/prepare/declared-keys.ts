import type { DataTable, Table } from '../catalog/table';
import type { ReadTable } from '../formats/read-types';
import { findByName, sameName } from '../sql/names';

/** Resolves the keys that a database declares to the tables made from it. */
export function withDeclaredKeys<T extends DataTable>(tables: T[], reads: Pick<ReadTable, 'title' | 'keys'>[]): T[] {
  const spelled = (table: Table, names: string[]) =>
    names.flatMap((name) => findByName(table.columns, name.trim())?.name ?? []);
  return tables.map((table, i) => {
    const { keys } = reads[i]!;
    if (!keys) return table;
    const foreignKeys = keys.foreign.flatMap((key) => {
      const target = tables.find((_, j) => sameName(reads[j]!.title, key.part));
      if (!target) return [];
      const [columns, references] = [spelled(table, key.columns), spelled(target, key.references)];
      return columns.length === key.columns.length && references.length === columns.length
        ? [{ columns, tableId: target.id, references }]
        : [];
    });
    return { ...table, primaryKey: spelled(table, keys.primary), foreignKeys };
  });
}
