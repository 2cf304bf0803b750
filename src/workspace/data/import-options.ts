import type { Catalog } from '../../catalog/catalog';
import type { Source } from '../../catalog/records/sources';
import { hasFile } from '../../catalog/sources';
import type { ImportedTable } from '../../catalog/table';
import type { PagePicture, ReadOptions, ReadTable } from '../../formats/read-types';
import type { Store } from '../../storage/store';
import type { Device } from '../device';
import type { Imports } from './imports';
import type { Sources } from './sources';

const PREVIEW_BYTES = 300_000;
const PICTURED_BYTES = 5_000_000;

interface Parts {
  store: Store;
  device: Device;
  catalog: Catalog;
  imports: Imports;
  sources: Sources;
}

/** Reading a table's file again, with other options. */
export class ImportOptions {
  constructor(private readonly parts: Parts) {}

  /** How the file would read with these options. Of long text, only the start is tried. */
  async preview(
    source: Source,
    options: ReadOptions,
    signal: AbortSignal,
    pictured = false,
  ): Promise<{ read: ReadTable; partial: boolean }> {
    const { locale, withReader } = this.parts.device;
    const { fileName, part, report } = source;
    const { sniff } = await import('../../formats/sniff');
    let file = await this.originalFile(source);
    const partial = file.size > PREVIEW_BYTES && (await sniff(file)) === 'text';
    if (partial) {
      const head = new Uint8Array(await file.slice(0, PREVIEW_BYTES).arrayBuffer());
      const end = head.lastIndexOf(10) + 1 || head.length;
      file = file.slice(0, end + (report.used.encoding === 'utf-16le' ? 1 : 0));
    }
    // What the whole file settled stays settled for its start.
    const encoding = options.encoding ?? (partial ? report.used.encoding : undefined);
    const request = { locale, pictured, only: part, options: { [part]: { ...options, encoding } } };
    const { tables, errors } = await withReader((reader) => reader.read(file, fileName, request), signal);
    if (!tables[0]) throw new Error(`With these options, ${fileName} ${errors[0] ?? 'holds no table.'}`);
    return { read: tables[0], partial };
  }

  /** The table's page as it stands in the file. A large workbook is not read again just for that. */
  async picture(source: Source, options: ReadOptions, signal: AbortSignal): Promise<PagePicture | undefined> {
    const { format } = source.report;
    const isQuick =
      format === 'Text' || (format === 'Workbook' && (await this.originalFile(source)).size < PICTURED_BYTES);
    return isQuick ? (await this.preview(source, options, signal, true)).read.picture : undefined;
  }

  /** Reads some of a table's files with other options. Results that were made from the old rows stay as they are. */
  async apply(table: ImportedTable, ...changes: [Source, ReadOptions][]): Promise<void> {
    const { imports, sources } = this.parts;
    if (table.combined) return void (await sources.setOptions(table, changes));
    for (const [source, options] of changes) {
      const { fileId, fileName, part, modified, readAt, address, disk } = source;
      const file = await this.originalFile(source);
      const only = { fileId, part, readAt };
      await imports.start([
        { file, name: fileName, modified, address, disk, replaces: [table], options: { [part]: options }, only },
      ]);
    }
  }

  async downloadOriginal(source: Source): Promise<void> {
    this.parts.device.download(await this.originalFile(source), source.fileName);
  }

  async originalFile({ fileId }: Source): Promise<Blob> {
    await this.parts.catalog.saved((table) => hasFile(table, fileId));
    const file = await this.parts.store.get<Blob>('files', fileId);
    if (!file) throw new Error('The original file is no longer stored. Add it again.');
    return file;
  }
}
