import { stack } from '../../prepare/stack';
import type { Table } from '../../catalog/table';
import type { ReadOptions, ReadTable } from '../../formats/read-types';
import { sniff } from '../../formats/sniff';
import { withReader } from '../../formats/worker';
import { preview } from '../editing/editor';
import { startImports } from './imports';
import { catalog, store } from '../workspace';

const PREVIEW_BYTES = 300_000;

export async function originalFile(table: Table): Promise<Blob> {
  await catalog.saved(({ id }) => id === table.id);
  const file = await store.get<Blob>('files', table.source!.fileId);
  if (!file) throw new Error('The original file is no longer stored. Add it again.');
  return file;
}

/** How a table's file would read with other options. Of long text, only the start is tried. */
export async function tryOptions(
  table: Table,
  options: ReadOptions,
  signal: AbortSignal,
): Promise<{ read: ReadTable; partial: boolean }> {
  const { fileName, part, report } = table.source!;
  let file = await originalFile(table);
  const partial = file.size > PREVIEW_BYTES && (await sniff(file)) === 'text';
  if (partial) {
    const head = new Uint8Array(await file.slice(0, PREVIEW_BYTES).arrayBuffer());
    const end = head.lastIndexOf(10) + 1 || head.length;
    file = file.slice(0, end + (report.used.encoding === 'utf-16le' ? 1 : 0));
  }
  // What the whole file settled stays settled for its start.
  const settled = partial ? { encoding: report.used.encoding } : {};
  const request = {
    locale: navigator.language,
    only: part,
    options: { [part]: { ...options, encoding: options.encoding ?? settled.encoding } },
  };
  const { tables, errors } = await withReader((reader) => reader.read(file, fileName, request), signal);
  if (!tables[0]) throw new Error(`With these options, ${fileName} ${errors[0] ?? 'holds no table.'}`);
  return { read: tables[0], partial };
}

/** Reads a table's file again. Results that were made from its old rows stay as they are. */
export async function applyOptions(table: Table, options: ReadOptions): Promise<void> {
  const { fileId, fileName, part } = table.source!;
  await startImports([
    {
      file: await originalFile(table),
      name: fileName,
      replaces: [table],
      options: { [part]: options },
      again: { fileId, part },
    },
  ]);
}

export async function stackTables(tables: Table[], name: string, removeParts: boolean): Promise<void> {
  const stacked = await stack(catalog, tables, name);
  preview(stacked.id);
  await catalog.saved(({ id }) => id === stacked.id);
  if (removeParts && catalog.get(stacked.id)) tables.forEach(({ id }) => catalog.remove(id));
}
