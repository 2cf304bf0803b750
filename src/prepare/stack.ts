import type { Catalog } from '../catalog/catalog';
import { lineageFrom } from '../catalog/lineage';
import { isImported, type DataTable, type DerivedTable, type Table } from '../catalog/table';
import { findByName, freeName } from '../sql/names';
import { quoteName, quoteText } from '../sql/quote';
import { kindOf } from '../sql/types';
import { newId } from '../storage/ids';
import { listed, quoted } from '../text/wording';

const signature = (table: Table) => JSON.stringify(table.columns.map(({ name }) => name.toLowerCase()).sort());

/** The tables with the same columns as this one, in any order, itself included. */
export const alike = (table: Table, tables: DataTable[]) =>
  tables.filter((other) => signature(other) === signature(table));

/** The start that their names share: sales_jan and sales_feb make sales. */
export function stackName(tables: Table[], taken: string[]): string {
  const words = tables.map((table) => table.name.split('_'));
  const shared = words[0]!.findIndex((word, i) => words.some((other) => other[i] !== word));
  const start = words[0]!.slice(0, shared < 0 ? undefined : shared).join('_');
  return freeName(start.length > 1 ? start : 'stacked', taken);
}

/** Makes one table of several with the same columns, with a column that says where each row came from. */
export async function stack(catalog: Catalog, tables: DataTable[], name: string): Promise<DerivedTable> {
  const { columns } = tables[0]!;
  const clashes = columns.filter((column) => {
    const types = tables.map((table) => findByName(table.columns, column.name)!.type);
    return new Set(types.map((type) => (kindOf(type) === 'other' ? type : kindOf(type)))).size > 1;
  });
  const label = (table: DataTable) => {
    if (!isImported(table)) return table.name;
    const { fileName, part } = table.source;
    const alone = tables.filter((other) => isImported(other) && other.source.fileName === fileName).length === 1;
    return alone ? fileName : part.replace(/\|$/, '') || table.name;
  };
  const sourceColumn = freeName(
    'source',
    columns.map((column) => column.name),
  );
  if (catalog.find(name)) throw new Error(`There is already a table or result called ${quoted(name)}.`);

  return catalog.use(tables, async (session, loaded) => {
    // A column that is empty in one file was read as text there, and says nothing about its type.
    const empty = new Set<string>();
    const mixed: string[] = [];
    for (const { name: column } of clashes) {
      const kinds = new Set<string>();
      for (const table of tables) {
        if (
          await session.count(`FROM ${quoteName(loaded.nameOf(table))} WHERE ${quoteName(column)} IS NOT NULL LIMIT 1`)
        )
          kinds.add(kindOf(findByName(table.columns, column)!.type));
        else empty.add(table.id + column);
      }
      if (kinds.size > 1) mixed.push(column);
    }
    if (mixed.length) {
      throw new Error(
        `${listed(mixed.map(quoted))} was not read as the same type in every file. Set its type in their import reports, then stack them.`,
      );
    }
    const selects = tables.map((table) => {
      const values = columns.map(
        ({ name: column }) => `${empty.has(table.id + column) ? 'NULL' : quoteName(column)} AS ${quoteName(column)}`,
      );
      return `SELECT ${values.join(', ')}, ${quoteText(label(table))} AS ${quoteName(sourceColumn)} FROM ${quoteName(loaded.nameOf(table))}`;
    });
    const id = newId();
    const working = loaded.reserve(id);
    await session.arrow(`CREATE TABLE ${working} AS ${selects.join(' UNION ALL ')}`);
    const copies = columns.map(({ name: column }) => ({
      from: tables.map((table) => ({ table, column: findByName(table.columns, column)!.name })),
      copied: true,
    }));
    const lineage = lineageFrom(tables, { columns: [...copies, { from: [], copied: false }], rows: [] });
    const stacked: DerivedTable = {
      kind: 'derived',
      id,
      dataId: id,
      name,
      createdAt: Date.now(),
      ...(await session.measure(working)),
      lineage,
    };
    catalog.add([stacked]);
    return stacked;
  });
}
