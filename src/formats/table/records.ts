import { completeNames } from '../layout/column-names';
import { checkColumns } from '../limits';
import type { ImportReport, ReadOptions } from '../read-types';
import { Census } from '../values/census';
import { planColumn } from '../values/column-type';
import { textOf } from '../values/value';
import { rewrite, type PlannedColumn, type Rewritten } from './rewrite';
import type { RowBatches } from './rows';

export interface RecordColumn {
  name: string;
  /** A type that the values already have, so that none is looked for. */
  type?: string;
  /** The type that the file declares but does not enforce. */
  declared?: string;
}

/** Types rows whose columns are already known, as a database's or a JSON file's are. */
export async function typeRecords(
  columns: RecordColumn[],
  rows: RowBatches,
  options: ReadOptions,
  locale: string,
  report: ImportReport,
): Promise<Rewritten> {
  checkColumns(columns.length);
  const names = completeNames(columns.map((column) => column.name.replaceAll('\0', '').trim()));
  const censuses = names.map((name) => new Census(options.types?.[name] !== undefined));
  censuses.forEach((census, i) => (census.declared = columns[i]!.declared !== undefined));
  for await (const batch of rows()) {
    for (const { cells } of batch) censuses.forEach((census, i) => columns[i]!.type ?? census.add(cells[i]));
  }
  const planned = columns.map(({ type, declared }, index): PlannedColumn => {
    const [name, census] = [names[index]!, censuses[index]!];
    const known = type ?? (census.filled + census.counts.marker === 0 && !options.types?.[name] ? declared : undefined);
    if (known) return { name, index, type: known, convert: (value) => textOf(value) || null };
    return { name, index, ...planColumn(name, census, { options, locale, censuses }, report) };
  });
  return rewrite(rows, (row) => row, planned, report);
}
