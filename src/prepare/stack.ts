import type { Catalog } from '../catalog/catalog';
import { doubtsOf } from '../catalog/doubts';
import { lineageFrom, timesFrom } from '../catalog/lineage';
import type { LoadedTables } from '../catalog/loaded-tables';
import { isImported, type DataTable, type DerivedTable, type Table } from '../catalog/table';
import type { Session } from '../engine/session';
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

function labelOfPart(table: DataTable, tables: DataTable[]): string {
  if (!isImported(table)) return table.name;
  const { fileName, part } = table.source;
  const alone = tables.filter((other) => isImported(other) && other.source.fileName === fileName).length === 1;
  return alone ? fileName : part.replace(/\|$/, '') || table.name;
}

/** Each table's columns in the order of the first's. It refuses a column that is not of one kind throughout. */
async function alignedColumns(session: Session, loaded: LoadedTables, tables: DataTable[]): Promise<string[][]> {
  const selects = tables.map((): string[] => []);
  const mixed: string[] = [];
  for (const { name } of tables[0]!.columns) {
    const column = quoteName(name);
    const kinds = tables
      .map((table) => findByName(table.columns, name)!.type)
      .map((type) => (kindOf(type) === 'other' ? type : kindOf(type)));
    const filled = new Set<string>();
    for (const [i, table] of tables.entries()) {
      // A column that is empty in one file was read as text there, and says nothing about its type.
      const empty =
        new Set(kinds).size > 1 &&
        !(await session.count(`FROM ${quoteName(loaded.nameOf(table))} WHERE ${column} IS NOT NULL LIMIT 1`));
      if (!empty) filled.add(kinds[i]!);
      selects[i]!.push(`${empty ? 'NULL' : column} AS ${column}`);
    }
    if (filled.size > 1) mixed.push(name);
  }
  if (mixed.length)
    throw new Error(
      `${listed(mixed.map(quoted))} was not read as the same type in every file. Set its type in their import reports, then stack them.`,
    );
  return selects;
}

/** All the parts' rows, each with its part, its place, and whether an earlier part has the same row. Rows that repeat within one part are all real. */
async function stackedRows(session: Session, loaded: LoadedTables, tables: DataTable[]): Promise<string> {
  const columns = tables[0]!.columns.map(({ name }) => quoteName(name)).join(', ');
  const parts = (await alignedColumns(session, loaded, tables)).map(
    (select, i) =>
      `SELECT ${select.join(', ')}, ${i} AS _quern_part, row_number() OVER () AS _quern_place FROM ${quoteName(loaded.nameOf(tables[i]!))}`,
  );
  const copies = `SELECT *, row_number() OVER (PARTITION BY ${columns}, _quern_part ORDER BY _quern_place) AS _quern_copy FROM (${parts.join(' UNION ALL ')})`;
  return `SELECT *, _quern_part > min(_quern_part) OVER (PARTITION BY ${columns}, _quern_copy) AS _quern_repeat FROM (${copies})`;
}

export interface Overlap {
  /** How many rows a plain stack would hold twice. */
  repeated: number;
  /** A table that has every row of all the others, as a later export does. */
  whole?: DataTable;
}

export const overlapOf = (catalog: Catalog, tables: DataTable[], signal?: AbortSignal): Promise<Overlap> =>
  catalog.use(
    tables,
    async (session, loaded) => {
      const repeated = await session.count(`FROM (${await stackedRows(session, loaded, tables)}) WHERE _quern_repeat`);
      const different = tables.reduce((sum, { rowCount }) => sum + rowCount, 0) - repeated;
      return { repeated, whole: repeated ? tables.findLast(({ rowCount }) => rowCount === different) : undefined };
    },
    { signal },
  );

/** Makes one table of several with the same columns, with a column that says where each row came from. With `once`, a row that several have is kept from the first. */
export async function stack(catalog: Catalog, tables: DataTable[], name: string, once = false): Promise<DerivedTable> {
  const names = tables[0]!.columns.map((column) => column.name);
  const source = quoteName(freeName('source', names));
  const labels = tables.map((table) => quoteText(labelOfPart(table, tables)));
  catalog.checkName(name);

  return catalog.use(tables, async (session, loaded) => {
    const rows = once
      ? `SELECT ${names.map(quoteName).join(', ')}, [${labels.join(', ')}][_quern_part + 1] AS ${source}
         FROM (${await stackedRows(session, loaded, tables)}) WHERE NOT _quern_repeat ORDER BY _quern_part, _quern_place`
      : (await alignedColumns(session, loaded, tables))
          .map(
            (select, i) =>
              `SELECT ${select.join(', ')}, ${labels[i]} AS ${source} FROM ${quoteName(loaded.nameOf(tables[i]!))}`,
          )
          .join(' UNION ALL ');
    const id = newId();
    const working = loaded.reserve(id);
    await session.arrow(`CREATE TABLE ${working} AS ${rows}`);
    const shape = await session.measure(working);
    const copies = names.map((column) => ({
      from: tables.map((table) => ({ table, column: findByName(table.columns, column)!.name })),
      copied: true,
    }));
    const lineage = lineageFrom(tables, shape.columns, { columns: [...copies, { from: [], copied: false }], rows: [] });
    const stacked: DerivedTable = {
      kind: 'derived',
      id,
      dataId: id,
      name,
      createdAt: Date.now(),
      ...shape,
      lineage,
      doubts: tables.flatMap(doubtsOf).map(({ text, column, labels }) => ({ text, column, labels })),
      times: timesFrom(shape.columns, lineage, tables),
    };
    catalog.add([stacked]);
    return stacked;
  });
}
