import { isImported, type DataTable, type ImportedTable } from '../catalog/table';
import { listed, quoted } from '../text/wording';

/** New rows in an old table's place, with all that the user had said about it that still applies. */
export function replacing(old: DataTable, fresh: ImportedTable): ImportedTable {
  const has = (name: string) => fresh.columns.some((column) => column.name === name);
  const gone = old.columns.filter(({ name }) => !has(name)).map(({ name }) => quoted(name));
  const sameFile = isImported(old) && old.source.fileId === fresh.source.fileId;
  if (gone.length && !sameFile) {
    fresh.source.report.notices.push({ text: `The new file has no column ${listed(gone, 5, 'or')}.`, look: true });
  }
  return {
    ...fresh,
    id: old.id,
    name: old.name,
    chart: old.chart,
    corrections: old.corrections,
    sample: sameFile && old.sample,
    primaryKey: old.primaryKey?.every(has) ? old.primaryKey : undefined,
    foreignKeys: old.foreignKeys?.filter((key) => key.columns.every(has)),
  };
}
