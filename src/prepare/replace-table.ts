import type { Source } from '../catalog/records/sources';
import { latestSource } from '../catalog/sources';
import { isImported, saidAbout, type DataTable, type ImportedTable } from '../catalog/table';
import type { ReadFile, ReadOptions, ReadTable } from '../formats/read-types';
import { pageOf } from '../formats/table/page';
import type { Column } from '../sql/types';
import { listed, quoted } from '../text/wording';
import { columnsOf } from './sources/arrivals';
import { likeness } from './sources/columns';
import { optionsAfter, settledBy } from './sources/conventions';

/** What a part of a new file may follow: where and how its forerunner was read, and the options for the new one. */
export interface Place {
  source: Source;
  columns: Column[];
  options: ReadOptions;
}

type Options = Record<string, ReadOptions>;

export function placeOf(table: ImportedTable): Place & { id: string } {
  const source = latestSource(table);
  return {
    id: table.id,
    source,
    columns: columnsOf(table),
    options: optionsAfter(source, settledBy(table.sources, table.tidy)),
  };
}

export const columnsRead = ({ data }: ReadTable) =>
  data.kind === 'columns' ? data.columns : data.names.map((name) => ({ name, type: '' }));

/** For each new table, the old one whose place it takes. Columns count for most, so that a table is found again after it has moved. */
export function placesOf<T extends Place>(fresh: ReadTable[], olds: T[]): (T | undefined)[] {
  if (fresh.length === 1 && olds.length === 1) return olds;
  const pairs = fresh.flatMap((read, i) =>
    olds.map((old) => {
      const [
        { source },
        {
          part,
          report: { titles },
        },
      ] = [old, read];
      const shared = likeness(columnsRead(read), old.columns);
      const sameTitle = titles?.length && titles.at(-1) === source.report.titles?.at(-1);
      const isOnlyOnPage = [fresh, olds.map((other) => other.source)].every(
        (all) => all.filter((other) => pageOf(other.part) === pageOf(part)).length === 1,
      );
      const samePage = pageOf(part) === pageOf(source.part);
      const fits = shared >= 0.6 || (samePage && (sameTitle || isOnlyOnPage));
      return {
        i,
        old,
        score: fits
          ? 1 + shared + Number(samePage) * 0.5 + Number(Boolean(sameTitle)) * 0.3 + Number(part === source.part) * 0.01
          : 0,
      };
    }),
  );
  const places: (T | undefined)[] = fresh.map(() => undefined);
  for (const { i, old, score } of pairs.sort((a, b) => b.score - a.score))
    if (score && !places[i] && !places.includes(old)) places[i] = old;
  return places;
}

/**
 * Reads a new file with the options of the tables that it replaces. A range is opened at the bottom, for the new rows.
 * If a table has moved, its options follow it, less those that say where it is.
 */
export async function readInPlaceOf(
  olds: Place[],
  given: Options,
  read: (options: Options) => Promise<ReadFile>,
): Promise<[ReadFile, Options]> {
  const opened = (options: ReadOptions) =>
    options.range ? { ...options, range: options.range.replace(/\d+\s*$/, '') } : options;
  const kept = { ...Object.fromEntries(olds.map(({ source, options }) => [source.part, opened(options)])), ...given };
  const placed = ({ tables }: ReadFile) =>
    placesOf(tables, olds).flatMap((old, i) => (old && tables[i] ? { old, table: tables[i] } : []));
  const fitOf = (file: ReadFile) =>
    placed(file).reduce((sum, { old, table }) => sum + likeness(columnsRead(table), old.columns), 0);
  const first = await read(kept);
  const hasMoved = placed(first).some(({ old, table }) => old.source.part !== table.part);
  const hasChoices = olds.some(({ options }) => Object.keys(options).some((key) => hasMoved || key !== 'remembered'));
  if (!hasChoices || (!hasMoved && fitOf(first) === olds.length)) return [first, kept];
  const moved = placed(await read(given)).map(
    ({ old, table }) => [table.part, { ...old.options, range: undefined, headerLine: undefined }] as const,
  );
  const options = { ...Object.fromEntries(moved), ...given };
  const second = await read(options);
  return hasMoved || fitOf(second) > fitOf(first) ? [second, options] : [first, kept];
}

/** New rows in an old table's place, with all that the user had said about it that still applies. Its tidy steps are still to run. */
export function replacing(old: DataTable, fresh: ImportedTable): ImportedTable {
  const has = (name: string) => fresh.columns.some((column) => column.name === name);
  const gone = columnsOf(old)
    .filter(({ name }) => !has(name))
    .map(({ name }) => quoted(name));
  const [{ fileId, report, options }] = fresh.sources;
  const before = isImported(old) ? latestSource(old) : undefined;
  const sameFile = before?.fileId === fileId;
  if (gone.length && !sameFile)
    report.notices.push({ text: `The new file has no column ${listed(gone, 5, 'or')}.`, look: true });
  if (before && !sameFile && options.range && options.range !== before.options.range)
    report.notices.push({
      text: `Read ${report.used.range} in place of your range ${before.options.range}, to take in any new rows.`,
      look: true,
    });
  return {
    ...fresh,
    id: old.id,
    name: old.name,
    ...saidAbout(old),
    ...(isImported(old) && {
      sample: sameFile && old.sample,
      passedOver: old.passedOver,
      undecided: sameFile ? old.undecided : undefined,
    }),
    primaryKey: old.primaryKey?.every(has) ? old.primaryKey : undefined,
    foreignKeys: old.foreignKeys?.filter((key) => key.columns.every(has)),
  };
}
