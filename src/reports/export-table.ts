import type { Catalog } from '../catalog/catalog';
import { allRows } from '../catalog/rows';
import type { Table } from '../catalog/table';
import { END_OF_STREAM } from '../engine/snapshot';
import { writeCsv } from '../formats/export/csv';
import type { Writer } from '../formats/export/writer';
import { quoteName } from '../sql/quote';
import { ENUM_TYPE, replaceTypes } from '../sql/types';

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
