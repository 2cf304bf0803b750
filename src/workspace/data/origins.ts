import type { Catalog } from '../../catalog/catalog';
import type { Source, Whereabouts } from '../../catalog/records/sources';
import { hasFile, sourcesOf } from '../../catalog/sources';
import { isImported, type ImportedTable, type Table } from '../../catalog/table';
import { Stopped, throwIfStopped } from '../../engine/errors';
import type { Imported } from '../../prepare/import-file';
import type { NewFile } from '../../prepare/sources/source-reader';
import { newId } from '../../storage/ids';
import type { Store } from '../../storage/store';
import { messageOf } from '../../text/errors';
import type { Editor } from '../editing/editor';
import type { Status } from '../status';
import type { Arrivals } from './arrivals';
import { filesAt, sameBytes, type Handle } from './disk';
import type { ImportOptions } from './import-options';
import type { Imports, JobOutcome, Running } from './imports';
import { loadSources, type Sources } from './sources';

const loadFetch = () => import('./fetch-file');

/** Whether any of a table's files can be had again. */
export const canRefresh = (table: Table) => sourcesOf(table).some(({ address, disk }) => address ?? disk);

interface Parts {
  store: Store;
  catalog: Catalog;
  status: Status;
  imports: Imports;
  importOptions: ImportOptions;
  sources: Sources;
  arrivals: Arrivals;
  editor: Editor;
}

/** Files at an address or on disk: adding them, and reading them again when they have changed. */
export class Origins {
  constructor(private readonly parts: Parts) {}

  /** Adds the file at an address as a table, or to one. */
  async addAddress(address: string, table?: ImportedTable): Promise<Imported> {
    const { imports, sources, arrivals, editor } = this.parts;
    const { fetchFile, fileNameAt } = await loadFetch();
    const name = URL.canParse(address) ? fileNameAt(new URL(address)) : address;
    return imports.run(name, async (running) => {
      const file = await fetchFile(address, running.signal, running.progress).catch((error: unknown) => {
        throw error instanceof Stopped ? error : new Error(`${name} could not be fetched. ${messageOf(error)}`);
      });
      if (table) return sources.adding(table, [file], running);
      const outcome = await imports.read(file, running);
      arrivals.notice(outcome.tables);
      if (outcome.tables[0]) editor.introduce(outcome.tables[0].id);
      return outcome;
    });
  }

  /** Adds files and folders, and keeps the handles so that Refresh can read them again. */
  async addHandles(handles: Handle[]): Promise<Imported> {
    const { imports, store } = this.parts;
    const places = new Map<File, Whereabouts>();
    for (const handle of handles) {
      const handleId = newId();
      const found = await filesAt(handle);
      if (!found.length) throw new Error(`${handle.name} has no files in it.`);
      store.write(['handles', handleId, handle]);
      for (const { file, path } of found) places.set(file, { disk: { handleId, path } });
    }
    return imports.addFiles([...places.keys()], 'ask', places);
  }

  /** Fetches these tables' addresses and looks at their files on disk. What has changed is read; what fails keeps its rows. */
  async refresh(tables: Table[], sayIfSame = false, signal?: AbortSignal): Promise<void> {
    const { imports, status } = this.parts;
    const sources = [...new Map(tables.flatMap(sourcesOf).map((source) => [source.fileId, source])).values()];
    // A browser asks for leave to read only just after a click, so that comes before any download.
    const folders = new Map<string, Awaited<ReturnType<Origins['look']>>>();
    for (const id of new Set(sources.flatMap(({ disk }) => disk?.handleId ?? []))) folders.set(id, await this.look(id));
    let hasNews = false;
    const run = async (name: string, work: (running: Running) => Promise<JobOutcome>) => {
      throwIfStopped(signal);
      const stoppable = (running: Running) =>
        work({ ...running, signal: AbortSignal.any([running.signal, signal ?? []].flat()) });
      const { tables: read, errors } = await imports.run(name, stoppable, hasNews);
      hasNews ||= read.length + errors.length > 0;
    };
    for (const source of sources) {
      const { address, disk, fileName } = source;
      const found = disk && folders.get(disk.handleId);
      const file = Array.isArray(found) ? found.find(({ path }) => path === disk?.path)?.file : undefined;
      if (address) await run(fileName, (running) => this.refetch(source, address, running));
      else if (typeof found === 'string') await run(fileName, async () => this.failed(source, found));
      else if (file && file.lastModified !== source.modified)
        await run(fileName, (running) =>
          this.reread(source, { file, name: file.name, modified: file.lastModified, disk }, running),
        );
      else if (source.unfetched) this.note(source, { unfetched: undefined });
    }
    for (const [handleId, found] of folders)
      for (const table of Array.isArray(found) ? this.takersOf(handleId, tables) : []) {
        const files = Array.isArray(found) ? this.newIn(handleId, found, table) : [];
        if (files.length) await run(table.name, (running) => this.addFromFolder(table, files, running));
      }
    if (sayIfSame && !hasNews) status.announce('Nothing has changed.');
  }

  /** A handle's files, or why they may not be read. One that has gone, or was never in this browser, has none. */
  private async look(handleId: string): Promise<{ file: File; path?: string }[] | string> {
    const handle = await this.parts.store.get<Handle>('handles', handleId);
    try {
      if (!handle) return [];
      if (((await handle.requestPermission?.({ mode: 'read' })) ?? 'granted') === 'granted')
        return await filesAt(handle);
    } catch (error) {
      if (error instanceof DOMException && error.name === 'NotFoundError') return [];
    }
    return 'The browser did not allow it. Press Refresh and allow it, or add the file again.';
  }

  private tablesOf({ fileId }: Source): ImportedTable[] {
    return this.parts.catalog.all.filter(isImported).filter((table) => hasFile(table, fileId));
  }

  private note(source: Source, change: Partial<Source>): void {
    const noted = (one: Source) => (one.fileId === source.fileId ? { ...one, ...change } : one);
    for (const table of this.tablesOf(source)) {
      const [first, ...others] = table.sources;
      this.parts.catalog.update(table, { sources: [noted(first), ...others.map(noted)] });
    }
  }

  private failed(source: Source, why: string): JobOutcome {
    this.note(source, { unfetched: why });
    return { tables: [], errors: [`${source.fileName} could not be read again, so its old rows stay. ${why}`] };
  }

  private async refetch(source: Source, address: string, running: Running): Promise<JobOutcome> {
    try {
      return await this.reread(
        source,
        await (await loadFetch()).fetchFile(address, running.signal, running.progress),
        running,
      );
    } catch (error) {
      if (error instanceof Stopped) throw error;
      return this.failed(source, messageOf(error));
    }
  }

  private async reread(source: Source, file: NewFile, running: Running): Promise<JobOutcome> {
    const { imports, importOptions, sources } = this.parts;
    const stored = await importOptions.originalFile(source).catch(() => undefined);
    if (stored && (await sameBytes(stored, file.file).catch(() => false))) {
      this.note(source, { readAt: Date.now(), modified: file.modified, unfetched: undefined });
      return { tables: [], errors: [] };
    }
    const tables = this.tablesOf(source);
    const replaces = tables.filter(({ combined }) => !combined);
    const outcomes = replaces.length ? [await imports.read({ ...file, replaces, mustFit: true }, running)] : [];
    for (const table of tables.filter(({ combined }) => combined))
      for (const part of table.sources.filter(({ fileId }) => fileId === source.fileId))
        outcomes.push(
          await sources
            .replacing(table, part, file, running)
            .catch((error: unknown) => ({ tables: [], errors: error instanceof Stopped ? [] : [messageOf(error)] })),
        );
    const [error] = outcomes.flatMap(({ errors }) => errors);
    if (error && this.tablesOf(source).length) return this.failed(source, error);
    return outcomes.length === 1 && outcomes[0]
      ? outcomes[0]
      : { tables: outcomes.flatMap((one) => one.tables), errors: [] };
  }

  /** Of these tables, those that a folder's new files may join. Where its files were kept apart, none does. */
  private takersOf(handleId: string, wanted: Table[]): ImportedTable[] {
    const all = this.parts.catalog.all
      .filter(isImported)
      .filter(({ sources }) => sources.some(({ disk }) => disk?.handleId === handleId && disk.path));
    return all.filter((table) => wanted.some(({ id }) => id === table.id) && (table.combined ?? all.length === 1));
  }

  private newIn(handleId: string, found: { file: File; path?: string }[], table: ImportedTable): NewFile[] {
    const taken = this.parts.catalog.all
      .flatMap(sourcesOf)
      .flatMap(({ disk }) => (disk?.handleId === handleId ? disk.path : []));
    return found
      .filter(({ path = '' }) => !taken.includes(path) && !table.passedOver?.includes(path))
      .map(({ file, path }) => ({ file, name: file.name, modified: file.lastModified, disk: { handleId, path } }));
  }

  /** A file that holds something else is passed over from then on. */
  private async addFromFolder(table: ImportedTable, files: NewFile[], running: Running): Promise<JobOutcome> {
    const { catalog, sources } = this.parts;
    const [{ readNext }, reader] = [await loadSources(), await sources.reader(running)];
    const [fitting, others]: [NewFile[], NewFile[]] = [[], []];
    const reasons: string[] = [];
    for (const file of files) {
      try {
        await readNext(reader, table, file);
        fitting.push(file);
      } catch (error) {
        if (error instanceof Stopped) throw error;
        others.push(file);
        reasons.push(`${messageOf(error)} It was not added to ${table.name}.`);
      }
    }
    catalog.update(table, {
      passedOver: [...(table.passedOver ?? []), ...others.flatMap(({ disk }) => disk?.path ?? [])],
    });
    return { ...(fitting.length ? await sources.adding(table, fitting, running) : { tables: [] }), errors: reasons };
  }
}
