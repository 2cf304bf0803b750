import { EngineFailure, Stopped, throwIfStopped } from '../engine/errors';
import { loadTable } from '../formats/load';
import type { Reader, ReadRequest } from '../formats/reader';
import type { ReadContext, ReadFile, ReadTable } from '../formats/reading';
import { findByName, freeName, sameName, tableNameFrom } from '../sql/names';
import { messageOf } from '../sql/words';
import { newId } from '../storage/ids';
import type { Catalog, Rebuild } from './catalog';
import type { Table } from './table';

export interface Importer {
  catalog: Catalog;
  locale: string;
  withReader<T>(use: (reader: Reader) => Promise<T>, signal?: AbortSignal): Promise<T>;
}

export interface ImportRequest {
  file: Blob;
  name: string;
  signal?: AbortSignal;
  progress?: ReadContext['progress'];
  glimpse?: ReadContext['glimpse'];
}

export interface Imported {
  tables: Table[];
  /** Whole sentences, each naming the file. */
  errors: string[];
}

/** A database's tables keep their names, since its users know them; other names are made easy to type. */
const nameFor = (read: ReadTable) => (read.keys ? read.title.trim() || 'data' : tableNameFrom(read.title));

function withKeys(tables: Table[], reads: ReadTable[]): Table[] {
  const spelled = (table: Table, names: string[]) =>
    names.flatMap((name) => findByName(table.columns, name.trim())?.name ?? []);
  return tables.map((table, i) => {
    const { keys } = reads[i]!;
    if (!keys) return table;
    const foreignKeys = keys.foreign.flatMap((key) => {
      const target = tables.find((_, j) => sameName(reads[j]!.title, key.part));
      if (!target) return [];
      const [columns, references] = [spelled(table, key.columns), spelled(target, key.references)];
      return columns.length === key.columns.length && references.length === columns.length
        ? [{ columns, tableId: target.id, references }]
        : [];
    });
    return { ...table, primaryKey: spelled(table, keys.primary), foreignKeys };
  });
}

/** Reads one file into tables. Either all that could be read are added or, on failure or Cancel, none. */
export async function importFile(importer: Importer, request: ImportRequest): Promise<Imported> {
  const { catalog, locale, withReader } = importer;
  const { file, name, signal, progress } = request;
  const reading: ReadRequest = { locale, options: {} };
  const fileId = newId();

  const rebuild: Rebuild = (session, table) =>
    withReader(async (reader) => {
      const { tables } = await reader.read(file, name, reading);
      const read = tables.find(({ part }) => part === table.source!.part);
      if (read) await loadTable(session, table.name, read, reader);
    }, session.signal);

  const load = (reader: Reader, { tables: reads }: ReadFile) =>
    catalog.use(
      [],
      async (session, mirror) => {
        const built: Table[] = [];
        for (const [i, read] of reads.entries()) {
          const id = newId();
          const working = mirror.reserve(id);
          await loadTable(session, working, read, reader, (fraction) =>
            progress?.(0.5 + (i + fraction) / reads.length / 2),
          );
          const source = { fileId, fileName: name, part: read.part, options: {}, report: read.report };
          const columns = await session.describe(`FROM ${working}`);
          built.push({
            id,
            dataId: id,
            name: nameFor(read),
            createdAt: Date.now(),
            source,
            columns,
            rowCount: read.rowCount,
          });
        }
        throwIfStopped(signal);
        const taken = catalog.all.map((table) => table.name);
        for (const table of built) taken.push((table.name = freeName(table.name, taken)));
        const tables = withKeys(built, reads);
        catalog.add(tables, [['files', fileId, file]], rebuild);
        return tables;
      },
      { signal },
    );

  const attempt = async (reader: Reader): Promise<Imported> => {
    const read = await reader.read(file, name, reading, (fraction) => progress?.(fraction / 2), request.glimpse);
    const errors = read.errors.map((reason) => `${name} ${reason}`);
    try {
      return { tables: read.tables.length ? await load(reader, read) : [], errors };
    } catch (error) {
      // The scan sees that 2024-02-31 is shaped like a date; only DuckDB or the careful reader sees that it is none.
      const wasPlain = read.tables.some(({ data }) => data.kind === 'csv' && !data.rewritten);
      if (!wasPlain || error instanceof Stopped || error instanceof EngineFailure) throw error;
      reading.careful = true;
      return attempt(reader);
    }
  };

  try {
    return await withReader(attempt, signal);
  } catch (error) {
    if (error instanceof Stopped) throw error;
    const reason = messageOf(error);
    return {
      tables: [],
      errors: [reason.startsWith('is ') ? `${name} ${reason}` : `${name} could not be read: ${reason.split('\n')[0]}`],
    };
  }
}
