import { allRows } from '../catalog/rows';
import type { Table } from '../catalog/table';
import { catalog } from './workspace';

export function download(file: Blob, name: string): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(file), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export async function downloadCsv(table: Table): Promise<void> {
  const { writeCsv } = await import('../formats/export/csv');
  download(await writeCsv(table.columns, allRows(catalog, table)), `${table.name}.csv`);
}
