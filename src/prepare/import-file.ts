import type { Catalog, Rebuild } from '../catalog/catalog';
import type { Whereabouts } from '../catalog/records/sources';
import { keepRows } from '../catalog/rows';
import { isImported, type ImportedTable } from '../catalog/table';
import { tidyingOf } from '../catalog/tidying';
import { Stopped, throwIfStopped } from '../engine/errors';
import { localZone } from '../engine/time-zones';
import { loadTable } from '../formats/load';
import type { ReadContext } from '../formats/read-context';
import { Unreadable, type ColumnData, type ReadOptions, type ReadTable } from '../formats/read-types';
import type { Reader, ReadRequest } from '../formats/reader';
import { findByName, freeName, tableNameFrom } from '../sql/names';
import type { Column } from '../sql/types';
import { newId } from '../storage/ids';
import type { Change } from '../storage/store';
import { messageOf } from '../text/errors';
import { quoted } from '../text/wording';
import { withDeclaredKeys } from './declared-keys';
import { likeness } from './sources/columns';
import { columnsRead, placeOf, placesOf, readInPlaceOf, replacing } from './replace-table';
import { tablesLookedUp, withSteps } from './tidy/run-steps';

export interface Importer {
  catalog: Catalog;
  locale: string;
  withReader: <T>(use: (reader: Reader) => Promise<T>, signal?: AbortSignal) => Promise<T>;
}

export interface ImportRequest extends Whereabouts {
  file: Blob;
  name: string;
  modified?: number;
  /** A SQLite database's -wal file. */
  log?: Blob;
  /** Tables whose places the file's parts take. They keep their names, options and notes. */
  replaces?: ImportedTable[];
  /** Nobody has seen this file, so it is refused unless it has the columns of what it replaces. */
  mustFit?: boolean;
  /** Options by part, in place of those kept. */
  options?: Record<string, ReadOptions>;
  /** Reads one part of a file that is already stored. */
  only?: { fileId: string; part: string; readAt: number };
  signal?: AbortSignal;
  progress?: ReadContext['progress'];
  glimpse?: ReadContext['glimpse'];
}

export interface Imported {
  tables: ImportedTable[];
  /** Whole sentences, each naming the file. */
  errors: string[];
}

/** A database's tables keep their names, since its users know them; other names are made easy to type. */
const nameFor = (read: ReadTable) => (read.keys ? read.title.trim() || 'data' : tableNameFrom(read.title));

/** Whether a table's rows are just what the engine would hold. */
export const isFinal = (read: ReadTable): read is ReadTable & { data: ColumnData } =>
  read.data.kind === 'columns' && !read.data.awaitsCast && !read.report.zoned?.length;

/** Taking in a large file's figures, listing its table and showing it would together hold up the page. */
const letPageDraw = async ({ size }: Blob) => size > 1_000_000 && new Promise((resume) => setTimeout(resume));

/** Reads one file into tables. Either all that could be read are added or, on failure or Cancel, none. */
export async function importFile({ catalog, locale, withReader }: Importer, request: ImportRequest): Promise<Imported> {
  const { name, modified, address, disk, signal, progress, only, replaces = [] } = request;
  let { file } = request;
  const reading: ReadRequest = { locale, options: request.options ?? {}, only: only?.part };
  const fileId = only?.fileId ?? newId();

  const rebuild: Rebuild = (session, table) =>
    withReader(async (reader) => {
      const { tables } = await reader.read(file, name, {
        ...reading,
        only: isImported(table) ? table.sources[0].part : undefined,
      });
      if (tables[0]) await loadTable(session, table.name, tables[0], reader);
    }, session.signal);

  function adopt(built: ImportedTable[], reads: ReadTable[]): ImportedTable[] {
    const taken = catalog.all.map((table) => table.name);
    const places = placesOf(reads, replaces.map(placeOf));
    const named = built.map((table, i) => {
      const replaced = places[i];
      const awaited = findByName(
        catalog.dataTables.filter(({ kind }) => kind === 'declared'),
        table.name,
      );
      const old = catalog.dataTables.find(({ id }) => id === replaced?.id) ?? awaited;
      if (old) return replacing(old, table);
      taken.push(freeName(table.name, taken));
      return { ...table, name: taken.at(-1)! };
    });
    for (const old of replaces.filter(({ id }) => !named.some((table) => table.id === id))) {
      named[0]?.sources[0].report.notices.push({
        text: `The new file has nothing in place of ${quoted(old.name)}, which keeps its old rows.`,
        look: true,
      });
    }
    return only ? named : withDeclaredKeys(named, reads);
  }

  const original = (): Change[] => (only ? [] : [['files', fileId, file]]);

  function tableOf(id: string, read: ReadTable, columns: Column[]): ImportedTable {
    const { part, report, rowCount, data } = read;
    // Times with a zone move to the clock once they are loaded, so their figures are of no use.
    if (data.kind === 'columns')
      catalog.gathered.set(
        id,
        data.figures.map((figures, i) => (report.zoned?.includes(columns[i]!.name) ? undefined : figures)),
      );
    return {
      kind: 'imported',
      id,
      dataId: id,
      name: nameFor(read),
      createdAt: Date.now(),
      sources: [
        {
          fileId,
          fileName: name,
          modified,
          address,
          disk,
          readAt: only?.readAt ?? Date.now(),
          part,
          options: reading.options[part] ?? {},
          report,
        },
      ],
      columns,
      rowCount,
      times: report.zoned?.length ? { zone: localZone(), columns: report.zoned } : undefined,
    };
  }

  /** Keeps the chunks as the reader made them. The engine is not needed until a query is. */
  function keep(reads: (ReadTable & { data: ColumnData })[]): ImportedTable[] {
    throwIfStopped(signal);
    const tables = adopt(
      reads.map((read) => tableOf(newId(), read, read.data.columns)),
      reads,
    );
    keepRows(catalog, tables[0]!, reads[0]!.sample);
    catalog.addStored(
      tables,
      reads.map(({ data }) => data.chunks),
      original(),
    );
    return tables;
  }

  const load = (reader: Reader, reads: ReadTable[]) =>
    catalog.use(
      replaces.flatMap(({ tidy }) => tablesLookedUp(catalog, tidy?.steps)),
      async (session, loaded) => {
        const built: ImportedTable[] = [];
        for (const [i, read] of reads.entries()) {
          const id = newId();
          const working = loaded.reserve(id);
          await loadTable(session, working, read, reader, (fraction) => progress?.((i + fraction) / reads.length));
          built.push(tableOf(id, read, await session.describe(`FROM ${working}`)));
        }
        const [tables, extra]: [ImportedTable[], Change[]] = [[], original()];
        for (const fresh of adopt(built, reads)) {
          const { table, base } = await withSteps(
            catalog,
            session,
            loaded,
            fresh,
            tidyingOf(catalog.get(fresh.id))?.steps,
          );
          tables.push(table);
          extra.push(...base);
        }
        throwIfStopped(signal);
        catalog.add(tables, extra, tables.some(({ tidy }) => tidy) ? undefined : rebuild);
        return tables;
      },
      { signal },
    );

  const attempt = async (reader: Reader): Promise<Imported> => {
    const readWith = (options: ReadRequest['options']) =>
      reader.read(file, name, { ...reading, options }, progress, request.glimpse);
    // One part of a stored file is read with the options that are given, or else with those of the table that it replaces.
    const places = replaces
      .map(placeOf)
      .map((place) => (only ? { ...place, source: { ...place.source, part: only.part } } : place));
    const [read, options] = await readInPlaceOf(only && request.options ? [] : places, request.options ?? {}, readWith);
    reading.options = options;
    const errors = read.errors.map((reason) => `${name} ${reason}`);
    const { tables } = read;
    if (!tables.length) return { tables: [], errors };
    if (
      request.mustFit &&
      !placesOf(tables, places).some((old, i) => old && tables[i] && likeness(columnsRead(tables[i]), old.columns) > 0)
    )
      return { tables: [], errors: [`${name} no longer has any of its columns.`] };
    const hasSteps = replaces.some(({ id }) => tidyingOf(catalog.get(id)));
    if (hasSteps || !tables.every(isFinal)) return { tables: await load(reader, tables), errors };
    await letPageDraw(file);
    const kept = keep(tables);
    await letPageDraw(file);
    return { tables: kept, errors };
  };

  try {
    // One replacement is on disk before the next, so that a crash between them leaves a whole table.
    await catalog.safeToStop((table) => replaces.some(({ id }) => id === table.id));
    if (request.log) file = await (await import('../formats/sqlite/write-ahead-log')).withLog(file, request.log);
    return await withReader(attempt, signal);
  } catch (error) {
    if (error instanceof Stopped) throw error;
    const reason = messageOf(error);
    return {
      tables: [],
      errors: [
        error instanceof Unreadable ? `${name} ${reason}` : `${name} could not be read: ${reason.split('\n')[0]}`,
      ],
    };
  }
}
