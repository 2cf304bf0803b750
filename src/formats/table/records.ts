import { convert, type PlannedColumn } from '../columns/convert';
import { Grid } from '../grid/grid';
import { takeCensus } from '../grid/measures';
import { completeNames } from '../layout/column-names';
import { checkColumns } from '../limits';
import type { ImportReport, ReadOptions } from '../read-types';
import { Census } from '../values/census';
import { planColumn } from '../values/column-type';
import { textOf } from '../values/value';

export interface RecordColumn {
  name: string;
  /** A type that the values already have, so that none is looked for. */
  type?: string;
  /** The type that the file declares but does not enforce. */
  declared?: string;
}

/** Types rows whose columns are already known, as a database's or a JSON file's are. */
export function typeRecords(
  columns: RecordColumn[],
  grid: Grid,
  options: ReadOptions,
  locale: string,
  report: ImportReport,
) {
  checkColumns(columns.length);
  const names = completeNames(columns.map((column) => column.name.replaceAll('\0', '').trim()));
  const censuses = names.map((name) => new Census(options.types?.[name] !== undefined));
  censuses.forEach((census, i) => (census.declared = columns[i]!.declared !== undefined));
  censuses.forEach((census, i) => columns[i]!.type ?? takeCensus(census, grid.columns[i]!));
  const planned = columns.map(({ type, declared }, index): PlannedColumn => {
    const [name, census] = [names[index]!, censuses[index]!];
    const known = type ?? (census.filled + census.counts.marker === 0 && !options.types?.[name] ? declared : undefined);
    if (known) return { name, index, type: known, convert: (value) => textOf(value) || null };
    return { name, index, ...planColumn(name, census, { options, locale, censuses }, report) };
  });
  return convert(planned, (index) => grid.columns[index]!, grid.lines, report);
}
