import type { LoadedTables } from '../../catalog/loaded-tables';
import type { Source, SourceWithRows, StoredRows, Whereabouts } from '../../catalog/records/sources';
import { moveToClock } from '../../engine/clock';
import type { Session } from '../../engine/session';
import { readChunks, restore } from '../../engine/snapshot';
import { localZone } from '../../engine/time-zones';
import { loadTable } from '../../formats/load';
import type { ReadOptions, ReadTable } from '../../formats/read-types';
import type { Reader } from '../../formats/reader';
import { newId } from '../../storage/ids';
import type { Change } from '../../storage/store';
import { isFinal, type Importer } from '../import-file';
import { placesOf, readInPlaceOf } from '../replace-table';
import { areAlike } from './columns';

export interface NewFile extends Whereabouts {
  file: Blob;
  name: string;
  modified?: number;
}

/** Reads and loads the sources of one table. What it reads is stored only if the table then takes it. */
export class SourceReader {
  private readonly files = new Map<string, Blob>();
  private readonly chunks = new Map<string, Blob[]>();

  constructor(
    readonly importer: Importer,
    readonly signal?: AbortSignal,
    private readonly progress?: (fraction: number) => void,
  ) {}

  /** The part of a new file that is like `model`, read with these options. */
  readLike(model: SourceWithRows, options: ReadOptions, { file, name, ...about }: NewFile): Promise<SourceWithRows> {
    const { locale, withReader } = this.importer;
    const olds = [{ source: model, columns: model.rows.columns, options }];
    return withReader(async (reader) => {
      const [{ tables, errors }, used] = await readInPlaceOf(olds, {}, (all) =>
        reader.read(file, name, { locale, options: all }, this.progress),
      );
      const read = tables[placesOf(tables, olds).findIndex(Boolean)];
      if (!tables.length) throw new Error(`${name} ${errors[0] ?? 'holds no table.'}`);
      const rows = read && (await this.rowsOf(read, reader));
      if (!rows || !areAlike(rows.columns, model.rows.columns))
        throw new Error(`${name} does not have the columns of ${model.fileName}.`);
      const [fileId, { part, report }] = [newId(), read];
      this.files.set(fileId, file);
      return { ...about, fileId, fileName: name, readAt: Date.now(), part, options: used[part] ?? {}, report, rows };
    }, this.signal);
  }

  /** Reads a source's file with other options. Rows that have no file stay as they are. */
  async readAgain(old: SourceWithRows, change: Pick<Partial<Source>, 'options' | 'mended'>): Promise<SourceWithRows> {
    const { catalog, locale, withReader } = this.importer;
    const file = this.files.get(old.fileId) ?? (await catalog.store.get<Blob>('files', old.fileId));
    if (!file) return old;
    const source = { ...old, ...change };
    const { fileName, part, options, mended } = source;
    const all = { [part]: { ...options, types: { ...mended, ...options.types } } };
    return withReader(async (reader) => {
      const { tables, errors } = await reader.read(file, fileName, { locale, only: part, options: all }, this.progress);
      if (!tables[0]) throw new Error(`${fileName} ${errors[0] ?? 'holds no table.'}`);
      return { ...source, report: tables[0].report, rows: await this.rowsOf(tables[0], reader) };
    }, this.signal);
  }

  /** Puts rows in the engine for the length of a task, and gives their name there. */
  async load(
    session: Session,
    loaded: LoadedTables,
    { dataId, columns, rowCount, times }: StoredRows,
  ): Promise<string> {
    const chunks = this.chunks.get(dataId) ?? (await this.importer.catalog.store.get<Blob[]>('chunks', dataId));
    if (!chunks && rowCount) throw new Error('The saved rows of one of its files are missing. Add that file again.');
    const name = loaded.reserve(newId());
    await restore(session, { name, columns }, chunks ?? []);
    if (times) await moveToClock(session, name, times);
    return name;
  }

  /** Takes rows that are in the engine as those of a source. */
  async keep(session: Session, name: string, times?: StoredRows['times']): Promise<StoredRows> {
    const rows = { dataId: newId(), ...(await session.measure(name)), times };
    this.chunks.set(rows.dataId, await readChunks(session, { ...rows, name }));
    return rows;
  }

  /** What the store lacks of these sources. */
  recordsOf(sources: SourceWithRows[]): Change[] {
    return sources.flatMap(({ fileId, rows: { dataId } }): Change[] => [
      ...(this.files.has(fileId) ? [['files', fileId, this.files.get(fileId)] satisfies Change] : []),
      ...(this.chunks.has(dataId) ? [['chunks', dataId, this.chunks.get(dataId)] satisfies Change] : []),
    ]);
  }

  private async rowsOf(read: ReadTable, reader: Reader): Promise<StoredRows> {
    if (isFinal(read)) {
      const dataId = newId();
      this.chunks.set(dataId, read.data.chunks);
      return { dataId, columns: read.data.columns, rowCount: read.rowCount };
    }
    const { zoned = [] } = read.report;
    return this.importer.catalog.use(
      [],
      async (session, loaded) => {
        const name = loaded.reserve(newId());
        await loadTable(session, name, read, reader);
        return this.keep(session, name, zoned.length ? { zone: localZone(), columns: zoned } : undefined);
      },
      { signal: this.signal },
    );
  }
}
