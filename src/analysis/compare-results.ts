import type { Catalog } from '../catalog/catalog';
import type { Table } from '../catalog/table';
import type { Session } from '../engine/session';
import { sameName } from '../sql/names';
import { bracketed, quoteName } from '../sql/quote';
import { isInteger, kindOf, type Cell, type Column } from '../sql/types';
import { nameWords } from '../text/words';

export interface ResultComparison {
  /** Whether the rows are the same, in any order, on the columns that both have. */
  same: boolean;
  sameOrder: boolean;
  /** The columns that both have, under the first's names, and those that only one has. */
  shared: Column[];
  missingColumns: string[];
  /** Columns that were paired although their names differ. */
  renamed?: [first: string, second: string][];
  extraColumns: string[];
  /** Rows that only the first has, and rows that only the second has. */
  missing: { count: number; rows: Cell[][] };
  extra: { count: number; rows: Cell[][] };
}

const SHOWN = 20;

/** Text that is equal for equal values of different types. Doubles are compared to 12 digits. */
function comparable({ name, type }: Column, rough: boolean): string {
  const column = quoteName(name);
  if (kindOf(type) === 'date') return `regexp_replace(${column}::VARCHAR, ' 00:00:00$', '')`;
  if (kindOf(type) === 'number' && rough) return `printf('%.12g', ${column}::DOUBLE + 0)`;
  return kindOf(type) === 'number' && !isInteger(type)
    ? `regexp_replace(${column}::VARCHAR, '(\\.\\d*[1-9])0+$|\\.0+$', '\\1')`
    : `${column}::VARCHAR`;
}

/** Whether one name has all the words of the other, as `total_wins` has those of `wins`. */
function similarNames(a: Column, b: Column): boolean {
  const [fewer, more] = [nameWords(a.name), nameWords(b.name)].sort((x, y) => x.length - y.length);
  return fewer!.length > 0 && fewer!.every((word) => more!.includes(word));
}

/** Compares two queries' rows. Columns pair up by name and values, then by values, by name and by position. With `sortedBy`, only those columns need be in the same order. */
export async function compareQueries(
  session: Session,
  first: string,
  second: string,
  sortedBy?: string[],
): Promise<ResultComparison> {
  const [a, b] = [await session.describe(first), await session.describe(second)];
  const prints = async (sql: string, columns: Column[]) =>
    (
      await session.rows(
        `SELECT ${columns.map((column) => `sum(hash(${comparable(column, true)}))::VARCHAR`).join(', ')} FROM ${bracketed(sql)}`,
      )
    )[0]!;
  const [printsA, printsB] = [await prints(first, a), await prints(second, b)];
  const partner = new Map<number, number>();
  const pairUp = (test: (i: number, j: number) => boolean) =>
    a.forEach((_, i) => {
      const j = b.findIndex((_, k) => ![...partner.values()].includes(k) && test(i, k));
      if (!partner.has(i) && j >= 0) partner.set(i, j);
    });
  const named = (i: number, j: number) => sameName(a[i]!.name, b[j]!.name);
  // A column whose values turn up under another column's name has been swapped, not renamed.
  const swapped = (i: number, j: number) => printsB.includes(printsA[i]!) && printsA.includes(printsB[j]!);
  pairUp((i, j) => named(i, j) && swapped(i, j));
  pairUp((i, j) => printsA[i] === printsB[j] && similarNames(a[i]!, b[j]!));
  pairUp((i, j) => swapped(i, j) && similarNames(a[i]!, b[j]!));
  pairUp((i, j) => printsA[i] === printsB[j]);
  pairUp(named);
  if (a.length === b.length) pairUp(() => true);

  const pairs = [...partner].sort(([i], [j]) => i - j).map(([i, j]) => [a[i]!, b[j]!] as const);
  const columns = {
    shared: pairs.map(([column]) => column),
    renamed: pairs.filter(([x, y]) => !sameName(x.name, y.name)).map(([x, y]): [string, string] => [x.name, y.name]),
    missingColumns: a.filter((_, i) => !partner.has(i)).map(({ name }) => name),
    extraColumns: b.filter((_, j) => ![...partner.values()].includes(j)).map(({ name }) => name),
  };
  const none = { count: 0, rows: [] };
  if (!pairs.length) return { same: false, sameOrder: false, ...columns, missing: none, extra: none };
  const [left, right] = [first, second].map((sql, side) => {
    const values = pairs.map(
      (pair, i) =>
        `${comparable(
          pair[side]!,
          pair.some(({ type }) => type === 'DOUBLE' || type === 'FLOAT'),
        )} AS c${i}`,
    );
    return `SELECT ${values.join(', ')} FROM ${bracketed(sql)}`;
  }) as [string, string];
  const only = async (one: string, other: string) => {
    const count = await session.count(`${one} EXCEPT ALL ${other}`);
    return {
      count,
      rows: count ? await session.rows(`FROM (${one} EXCEPT ALL ${other}) ORDER BY ALL LIMIT ${SHOWN}`) : [],
    };
  };
  const [missing, extra] = [await only(left, right), await only(right, left)];
  const same = missing.count + extra.count === 0;
  const differs = pairs.flatMap(([{ name }], i) =>
    !sortedBy || sortedBy.includes(name) ? [`a.c${i} IS DISTINCT FROM b.c${i}`] : [],
  );
  const sameOrder =
    same &&
    !(await session.count(
      `FROM (${left}) AS a POSITIONAL JOIN (${right}) AS b WHERE ${differs.join(' OR ') || 'false'} LIMIT 1`,
    ));
  return { same, sameOrder, ...columns, missing, extra };
}

export const compareResults = (catalog: Catalog, first: Table, second: Table, signal?: AbortSignal) =>
  catalog.use(
    [first, second],
    (session, loaded) =>
      compareQueries(session, `FROM ${quoteName(loaded.nameOf(first))}`, `FROM ${quoteName(loaded.nameOf(second))}`),
    { signal },
  );
