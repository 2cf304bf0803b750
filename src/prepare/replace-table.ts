import { isImported, type DataTable, type ImportedTable } from '../catalog/table';
import { untidied } from '../catalog/tidying';
import type { ReadFile, ReadOptions } from '../formats/read-types';
import { pageOf } from '../formats/table/page';
import type { Column } from '../sql/types';
import { listed, quoted } from '../text/wording';

const namesOf = (columns: Column[]) => columns.map(({ name }) => name.toLowerCase());

/** The share of their columns that two tables have in common, as they were read. */
export function likeness(a: Column[], b: Column[]): number {
  const theirs = new Set(namesOf(b));
  return namesOf(a).filter((name) => theirs.has(name)).length / Math.max(a.length, b.length);
}

interface Candidate {
  part: string;
  columns: Column[];
  titles?: string[];
}

/** For each new table, the old one whose place it takes. Columns count for most, so that a table is found again after it has moved. */
export function placesOf(fresh: Candidate[], olds: ImportedTable[]): (ImportedTable | undefined)[] {
  if (fresh.length === 1 && olds.length === 1) return olds;
  const pairs = fresh.flatMap(({ part, columns, titles }, i) =>
    olds.map((old) => {
      const { source } = old;
      const shared = likeness(columns, untidied(old).columns);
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
  const places: (ImportedTable | undefined)[] = fresh.map(() => undefined);
  for (const { i, old, score } of pairs.sort((a, b) => b.score - a.score))
    if (score && !places[i] && !places.includes(old)) places[i] = old;
  return places;
}

/**
 * Reads a new file with the options of the tables that it replaces. A range is opened at the bottom, for the new rows.
 * If a table has moved, its options follow it, less those that say where it is.
 */
export async function readInPlaceOf(
  olds: ImportedTable[],
  given: Options,
  read: (options: Options) => Promise<ReadFile>,
): Promise<[ReadFile, Options]> {
  const opened = (options: ReadOptions) =>
    options.range ? { ...options, range: options.range.replace(/\d+\s*$/, '') } : options;
  const kept = { ...Object.fromEntries(olds.map(({ source }) => [source.part, opened(source.options)])), ...given };
  const placed = ({ tables }: ReadFile) =>
    placesOf(
      tables.map(({ part, data, report }) => ({
        part,
        titles: report.titles,
        columns: data.kind === 'columns' ? data.columns : data.names.map((name) => ({ name, type: '' })),
      })),
      olds,
    );
  const fitOf = (file: ReadFile) =>
    placed(file).reduce((sum, old, i) => {
      const { data } = file.tables[i]!;
      return (
        sum + (old && data.kind === 'columns' ? likeness(data.columns, untidied(old).columns) : Number(Boolean(old)))
      );
    }, 0);
  const first = await read(kept);
  const hasMoved = placed(first).some((old, i) => old && old.source.part !== first.tables[i]!.part);
  if (olds.every(({ source }) => !Object.keys(source.options).length) || (!hasMoved && fitOf(first) === olds.length))
    return [first, kept];
  const plain = await read(given);
  const moved = placed(plain).flatMap((old, i) =>
    old ? [[plain.tables[i]!.part, { ...old.source.options, range: undefined, headerLine: undefined }] as const] : [],
  );
  const options = { ...Object.fromEntries(moved), ...given };
  const second = await read(options);
  return hasMoved || fitOf(second) > fitOf(first) ? [second, options] : [first, kept];
}

type Options = Record<string, ReadOptions>;

/** New rows in an old table's place, with all that the user had said about it that still applies. Its tidy steps are still to run. */
export function replacing(old: DataTable, fresh: ImportedTable): ImportedTable {
  const has = (name: string) => fresh.columns.some((column) => column.name === name);
  const gone = untidied(old)
    .columns.filter(({ name }) => !has(name))
    .map(({ name }) => quoted(name));
  const sameFile = isImported(old) && old.source.fileId === fresh.source.fileId;
  const { report, options } = fresh.source;
  if (gone.length && !sameFile)
    report.notices.push({ text: `The new file has no column ${listed(gone, 5, 'or')}.`, look: true });
  if (isImported(old) && !sameFile && options.range && options.range !== old.source.options.range)
    report.notices.push({
      text: `Read ${report.used.range} in place of your range ${old.source.options.range}, to take in any new rows.`,
      look: true,
    });
  return {
    ...fresh,
    id: old.id,
    name: old.name,
    chart: old.chart,
    corrections: old.corrections,
    settled: old.settled,
    sample: sameFile && old.sample,
    primaryKey: old.primaryKey?.every(has) ? old.primaryKey : undefined,
    foreignKeys: old.foreignKeys?.filter((key) => key.columns.every(has)),
  };
}
