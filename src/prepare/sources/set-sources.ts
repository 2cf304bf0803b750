import type { Catalog } from '../../catalog/catalog';
import type { SourceWithRows } from '../../catalog/records/sources';
import { hasOwnFile, sourcesWithRows } from '../../catalog/sources';
import { saidAbout, type DataTable, type ImportedTable } from '../../catalog/table';
import { untidied } from '../../catalog/tidying';
import type { LoadedTables } from '../../catalog/loaded-tables';
import { throwIfStopped } from '../../engine/errors';
import type { Session } from '../../engine/session';
import { readChunks, restore } from '../../engine/snapshot';
import { localZone } from '../../engine/time-zones';
import { newId } from '../../storage/ids';
import { tablesLookedUp, withSteps } from '../tidy/run-steps';
import { agree } from './agree';
import { columnLike } from './columns';
import { combine, type Combination } from './combine';
import { optionsAfter, settledBy } from './conventions';
import { extend } from './extend';
import type { NewFile, SourceReader } from './source-reader';

/** What a table is given: its sources, and the user's word on rows that are alike in them. */
export interface Wanted extends Pick<ImportedTable, 'overlap' | 'passedOver'> {
  sources: SourceWithRows[];
}

async function combined<T>(
  reader: SourceReader,
  table: DataTable,
  wanted: Wanted,
  work: (combination: Combination, session: Session, loaded: LoadedTables) => Promise<T>,
): Promise<T> {
  const { catalog } = reader.importer;
  await catalog.safeToStop((other) => other.kind !== 'result');
  const sources = await agree(reader, wanted.sources, table.tidy);
  const before = { ...untidied(table), ...wanted };
  return catalog.use(
    tablesLookedUp(catalog, table.tidy?.steps),
    async (session, loaded) => {
      const combining = { session, loaded, reader };
      const combination =
        (await extend(combining, table, before, sources)) ?? (await combine(combining, before, sources));
      return work(combination, session, loaded);
    },
    { signal: reader.signal },
  );
}

/** A table's stored rows with some more, which are in the engine under this name. */
async function joinedRows(catalog: Catalog, session: Session, table: DataTable, name: string, end: 'start' | 'end') {
  const { dataId, columns, rowCount } = untidied(table);
  const stored = await catalog.store.get<Blob[]>('chunks', dataId);
  if (!stored) throw new Error(`The saved rows of ${table.name} are missing.`);
  const count = await session.count(`FROM ${name}`);
  const more = await readChunks(session, { name, columns, rowCount: count });
  return { columns, rowCount: rowCount + count, chunks: end === 'end' ? [...stored, ...more] : [...more, ...stored] };
}

/** What these sources would come to. Nothing changes. */
export const previewSources = (reader: SourceReader, table: DataTable, wanted: Wanted) =>
  combined(reader, table, wanted, async (combination) => combination);

/** Makes a table's rows those of these sources, put through its tidy steps. All else that was said about it stays. */
export const setSources = (reader: SourceReader, old: DataTable, wanted: Wanted) =>
  combined(reader, old, wanted, async (combination, session, loaded) => {
    const { catalog } = reader.importer;
    const [first, ...others] = combination.sources;
    if (!first) throw new Error('A table needs at least one source.');
    const madeId = newId();
    const working = loaded.reserve(madeId);
    await session.arrow(`CREATE TABLE ${working} AS ${combination.sql}`);
    const joined = combination.joinsAt && (await joinedRows(catalog, session, old, working, combination.joinsAt));
    const { columns, rowCount } = joined || (await session.measure(working));
    const dataId = joined ? newId() : madeId;
    const zoned = combination.sources.flatMap(({ rows }) => rows.times?.columns ?? []);
    const zonedNow = new Set(zoned.flatMap((name) => columnLike(columns, name)?.name ?? []));
    const now = catalog.dataTables.find(({ id }) => id === old.id);
    if (now?.dataId !== old.dataId) throw new Error(`${old.name} was removed or replaced meanwhile.`);
    const { id, name, createdAt } = now;
    const has = (column: string) => columns.some((one) => one.name === column);
    const { key } = combination;
    const fresh: ImportedTable = {
      ...{ kind: 'imported', id, dataId, name, createdAt, columns, rowCount },
      ...saidAbout(now),
      ...(now.kind === 'imported' && { overlap: now.overlap, passedOver: now.passedOver }),
      ...wanted,
      sources: [first, ...others],
      combined: combination.combined,
      times: zonedNow.size ? { zone: localZone(), columns: [...zonedNow] } : undefined,
      primaryKey: combination.combined.once && now.primaryKey?.join() === key ? now.primaryKey : undefined,
      foreignKeys: now.foreignKeys?.filter((one) => one.columns.every(has)),
    };
    const records = reader.recordsOf(combination.sources);
    if (joined && !old.tidy) {
      throwIfStopped(reader.signal);
      catalog.addStored([fresh], [joined.chunks], records);
      return combination;
    }
    if (joined) await restore(session, { name: loaded.reserve(dataId), columns }, joined.chunks);
    const { table, base } = await withSteps(catalog, session, loaded, fresh, old.tidy?.steps);
    throwIfStopped(reader.signal);
    catalog.add([table], [...base, ...records]);
    return combination;
  });

/** Reads a file as the table's latest was read, or as the source whose place it is to take. */
export function readNext(reader: SourceReader, table: ImportedTable, file: NewFile, like?: SourceWithRows) {
  const sources = sourcesWithRows(table);
  const model = like ?? sources.findLast(hasOwnFile) ?? sources.at(-1);
  if (!model) throw new Error(`${table.name} has no source.`);
  return reader.readLike(model, optionsAfter(model, settledBy(sources, table.tidy)), file);
}

/** Reads again those that were mended to agree with a source that has now gone. */
export async function unmended(reader: SourceReader, sources: SourceWithRows[]): Promise<SourceWithRows[]> {
  const all: SourceWithRows[] = [];
  for (const source of sources)
    all.push(source.mended ? await reader.readAgain(source, { mended: undefined }) : source);
  return all;
}
