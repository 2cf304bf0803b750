import type { SourceWithRows, StoredRows } from '../../catalog/records/sources';
import { nameKey } from '../../sql/names';
import type { Column } from '../../sql/types';

/** Tables this alike are taken for exports of one thing. Fewer shared columns will do if one has all of the other's. */
const ALIKE = { differing: 0.75, contained: 0.6 };

/** The column that a heading from another file stands for. */
export const columnLike = (columns: Column[], name: string) =>
  columns.find((column) => column.name === name) ?? columns.find((column) => nameKey(column.name) === nameKey(name));

const sharedCount = (a: Column[], b: Column[]) => {
  const theirs = new Set(b.map(({ name }) => nameKey(name)));
  return a.filter(({ name }) => theirs.has(nameKey(name))).length;
};

/** The share of their columns that two tables have in common. */
export const likeness = (a: Column[], b: Column[]) => sharedCount(a, b) / Math.max(a.length, b.length);

export function areAlike(a: Column[], b: Column[]): boolean {
  const isContained = sharedCount(a, b) === Math.min(a.length, b.length);
  return likeness(a, b) >= (isContained ? ALIKE.contained : ALIKE.differing);
}

/** A column of a combined table, and that column in each source that has it. */
export interface UnitedColumn {
  name: string;
  within: (Column | undefined)[];
}

/** Every source's columns, each once. Those that the table has now keep its spelling and its order. */
export function unitedColumns(sources: { rows: StoredRows }[], present: Column[] = []): UnitedColumn[] {
  const united: UnitedColumn[] = present.map(({ name }) => ({ name, within: [] }));
  sources.forEach(({ rows: { columns } }, i) => {
    for (const column of columns) {
      const free = united.filter(({ within }) => !within[i]);
      const isTaken = (name: string) => columns.some((other) => other.name === name);
      const found =
        free.find(({ name }) => name === column.name) ??
        free.find(({ name }) => nameKey(name) === nameKey(column.name) && !isTaken(name));
      const one = found ?? { name: column.name, within: [] };
      if (!found) united.push(one);
      one.within[i] = column;
    }
  });
  return united
    .filter(({ within }) => within.length)
    .map(({ name, within }) => ({ name, within: sources.map((_, i) => within[i]) }));
}

/** The columns that a table's files have, without those that Quern adds. */
export const columnsOfFiles = (sources: SourceWithRows[]): Column[] =>
  unitedColumns(sources).map(({ name, within }) => ({ name, type: within.find(Boolean)?.type ?? 'VARCHAR' }));
