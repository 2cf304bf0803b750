import { END_OF_STREAM } from '../engine/snapshot';
import { writeCsv } from '../formats/export/csv';
import type { Writer } from '../formats/export/writer';
import { plainName, quoteName, quoteText } from '../sql/quote';
import { ENUM_TYPE, replaceTypes } from '../sql/types';
import type { Catalog } from '../catalog/catalog';
import { currentSql, sourcesOf, withAncestors } from '../catalog/ancestry';
import { allRows } from '../catalog/rows';
import type { Result, Table } from '../catalog/table';

export type FileFormat = 'csv' | 'xlsx' | 'parquet' | 'json';

const EXCEL_ROWS = 1_048_575;
/** Types that Parquet and JSON have no form for. */
const UNPORTABLE = new RegExp(
  `UUID|BIT|BIGNUM|INTERVAL|TIME WITH TIME ZONE|TIME_NS|UNION\\([^()]*\\)|${ENUM_TYPE.source}`,
);
const ANY_LEAF = new RegExp(`${UNPORTABLE.source}|DECIMAL\\(\\d+,\\d+\\)|[A-Z_]+(?: WITH TIME ZONE)?`);

const arrowOf = (catalog: Catalog, table: Table, retype: (type: string) => string, rest = '') =>
  catalog.with(table, async (session, { name }) => {
    const casts = table.columns.map(
      (column) => `CAST(${quoteName(column.name)} AS ${retype(column.type)}) AS ${quoteName(column.name)}`,
    );
    return new Blob([
      ...(await session.arrow(`SELECT ${casts.join(', ')} FROM ${quoteName(name)} ${rest}`)),
      END_OF_STREAM,
    ]);
  });

const portable = (type: string) =>
  replaceTypes(
    replaceTypes(replaceTypes(type, UNPORTABLE, 'VARCHAR'), /U?HUGEINT/, 'DECIMAL(38,0)'),
    /TIMESTAMP_S/,
    'TIMESTAMP',
  );

export async function exportTable(catalog: Catalog, table: Table, format: FileFormat, writer: Writer): Promise<Blob> {
  if (format === 'csv') return writeCsv(table.columns, allRows(catalog, table));
  if (format === 'parquet') return writer.parquet(await arrowOf(catalog, table, portable));
  if (format === 'json')
    return writer.json(
      await arrowOf(catalog, table, portable, 'LIMIT 0'),
      await arrowOf(catalog, table, (type) => replaceTypes(type, ANY_LEAF, 'VARCHAR')),
    );
  if (table.rowCount > EXCEL_ROWS)
    throw new Error('That is more rows than an Excel sheet holds. Export as CSV or Parquet instead.');
  for await (const page of allRows(catalog, table)) await writer.addRows(page);
  return writer.xlsx(table.name, table.columns);
}

const comment = (text: string) => text.replace(/^/gm, '-- ').replaceAll('\r', '');

/** A script for DuckDB on the command line that makes these results again, with every result behind them spelled out. */
export function scriptOf(catalog: Catalog, title: string, results: Result[]): string {
  const chain = withAncestors(catalog, results);
  const sources = chain.flatMap((result) => sourcesOf(catalog, result));
  const tables = [...new Set(sources.flatMap(({ now }) => (now && !now.origin ? [now] : [])))];
  const gone = [...new Set(sources.flatMap(({ then, now }) => (now ? [] : [then.name])))];
  const load = (table: Table) =>
    `${table.source ? `From ${table.source.fileName}: ` : ''}${table.columns.map(({ name, type }) => `${plainName(name)} ${type}`).join(', ')}\nCREATE TABLE ${plainName(table.name)} AS FROM ${quoteText(`${table.name}.parquet`)};`;
  return (
    [
      comment(title),
      comment(
        'This script needs the tables below. Export each from Quern as Parquet, which keeps\nits cleaning and types, and uncomment its CREATE TABLE line.',
      ),
      ...tables.map((table) => comment(load(table))),
      ...gone.map((name) => comment(`It also needs ${plainName(name)}, which had been deleted from Quern.`)),
      ...chain.map((result) => {
        const name = plainName(result.name);
        const heading = result.origin.question ? `${comment(result.origin.question)}\n` : '';
        return `${heading}CREATE OR REPLACE TEMP TABLE ${name} AS FROM (\n${currentSql(catalog, result)}\n);\nFROM ${name};`;
      }),
    ].join('\n\n') + '\n'
  );
}
