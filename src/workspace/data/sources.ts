import type { Catalog } from '../../catalog/catalog';
import type { Remark, Source } from '../../catalog/records/sources';
import { sameSource, sourcesWithRows } from '../../catalog/sources';
import { isImported, type DataTable, type ImportedTable } from '../../catalog/table';
import type { ReadOptions } from '../../formats/read-types';
import type { Imported } from '../../prepare/import-file';
import type { Combination } from '../../prepare/sources/combine';
import type { Wanted } from '../../prepare/sources/set-sources';
import type { NewFile, SourceReader } from '../../prepare/sources/source-reader';
import { counted } from '../../text/wording';
import type { Device } from '../device';
import type { Imports, JobOutcome, Running } from './imports';
import { beforeChange } from './undo';

export const loadSources = () => import('../../prepare/sources/index');

type Plan = (reader: SourceReader, present: Wanted, table: DataTable) => Promise<Wanted> | Wanted;

interface Parts {
  device: Device;
  catalog: Catalog;
  imports: Imports;
}

/** The files that a table's rows come from: adding one, replacing one, and taking one out. Each can be undone. */
export class Sources {
  constructor(private readonly parts: Parts) {}

  /** Adds files that are read as the table's last was. */
  add(table: ImportedTable, files: NewFile[]): Promise<Imported> {
    return this.parts.imports.run(files.length === 1 && files[0] ? files[0].name : table.name, (running) =>
      this.adding(table, files, running),
    );
  }

  replace(table: ImportedTable, source: Source, file: NewFile): Promise<Imported> {
    const { imports } = this.parts;
    return imports.run(file.name, (running) =>
      table.combined
        ? this.replacing(table, source, file, running)
        : imports.read({ ...file, replaces: [table] }, running),
    );
  }

  takeOut(table: ImportedTable, source: Source): Promise<Imported> {
    return this.job(table, `Took ${source.fileName} out.`, async (reader, present) => {
      const others = present.sources.filter((other) => !sameSource(other, source));
      return {
        ...present,
        sources: await (await loadSources()).unmended(reader, others),
        passedOver: source.disk?.path ? [...(table.passedOver ?? []), source.disk.path] : table.passedOver,
      };
    });
  }

  /** Reads some of a combined table's files with other options. A column's type is chosen for all of them. */
  setOptions(table: ImportedTable, changes: [Source, ReadOptions][]): Promise<Imported> {
    return this.job(table, 'Read it again.', async (reader, present) => {
      const sources = [];
      for (const old of present.sources) {
        const options = changes.find(([source]) => sameSource(source, old))?.[1];
        const types = changes.find(
          ([source, { types }]) => JSON.stringify(types) !== JSON.stringify(source.options.types),
        )?.[1];
        const wanted = options ?? (types && { ...old.options, types: types.types });
        sources.push(wanted ? await reader.readAgain(old, { options: wanted, mended: undefined }) : old);
      }
      return { ...present, sources };
    });
  }

  setOverlap(table: ImportedTable, overlap: 'once' | 'all'): Promise<Imported> {
    const done = overlap === 'once' ? 'Rows that are in several files count once.' : 'Every row of every file counts.';
    return this.job(table, done, (_, present) => ({ ...present, overlap }));
  }

  /** Takes the present rows of the tables that it has copies of. A stack from format version 2 gets sources by this. */
  bringUpToDate(table: DataTable): Promise<Imported> {
    return this.job(table, 'Brought up to date.', (_, present) => present);
  }

  /** Stops a remark from being flagged, and from being repeated by queries. */
  accept(table: ImportedTable, { text }: Remark): void {
    this.parts.catalog.update(table, { settled: [...(table.settled ?? []), text] });
  }

  async adding(table: ImportedTable, files: NewFile[], running: Running): Promise<JobOutcome> {
    const { readNext, additionInWords } = await loadSources();
    const { before, combination, ...outcome } = await this.change(table, running, async (reader, present) => {
      const sources = [...present.sources];
      for (const file of files) sources.push(await readNext(reader, table, file));
      return { ...present, sources };
    });
    return { ...outcome, said: `Added to ${table.name}: ${additionInWords(before, combination, files.length)}.` };
  }

  async replacing(table: ImportedTable, source: Source, file: NewFile, running: Running): Promise<JobOutcome> {
    const { readNext, unmended } = await loadSources();
    return this.stating(
      table,
      `Read ${file.name} in place of ${source.fileName}.`,
      running,
      async (reader, present) => {
        const at = present.sources.findIndex((other) => sameSource(other, source));
        const old = present.sources[at];
        if (!old) throw new Error(`${source.fileName} is no longer a source of ${table.name}.`);
        const fresh = await readNext(reader, table, file, old);
        const label = file.name === old.fileName ? old.label : undefined;
        return { ...present, sources: await unmended(reader, present.sources.with(at, { ...fresh, label })) };
      },
    );
  }

  /** Gives a table of one file its column of sources. */
  async recombined(table: ImportedTable): Promise<ImportedTable> {
    const { setSources } = await loadSources();
    await setSources(await this.reader(), table, { sources: sourcesWithRows(table) });
    return this.imported(table.id)[0] ?? table;
  }

  async reader({ signal, progress }: Partial<Running> = {}): Promise<SourceReader> {
    const { catalog, device } = this.parts;
    return new (await loadSources()).SourceReader({ catalog, ...device }, signal, progress);
  }

  /** Gives a table other sources, within a job. */
  async change(
    { id, name }: DataTable,
    running: Running,
    plan: Plan,
  ): Promise<JobOutcome & { before: number; combination: Combination }> {
    const { catalog } = this.parts;
    const { presentSources, setSources } = await loadSources();
    await catalog.saved();
    const table = catalog.dataTables.find((other) => other.id === id);
    if (!table) throw new Error(`${name} has been removed.`);
    const [undoFor, reader] = [await beforeChange(this.parts, [table]), await this.reader(running)];
    const combination = await setSources(reader, table, await plan(reader, await presentSources(reader, table), table));
    const tables = this.imported(id);
    return { tables, errors: [], undo: undoFor(tables), before: (table.tidy?.base ?? table).rowCount, combination };
  }

  private imported(id: string): ImportedTable[] {
    return this.parts.catalog.all.filter(isImported).filter((table) => table.id === id);
  }

  private async stating(table: DataTable, done: string, running: Running, plan: Plan): Promise<JobOutcome> {
    const outcome = await this.change(table, running, plan);
    return { ...outcome, said: `${done} ${table.name} has ${counted(outcome.tables[0]?.rowCount ?? 0, 'row')}.` };
  }

  private job(table: DataTable, done: string, plan: Plan): Promise<Imported> {
    return this.parts.imports.run(table.name, (running) => this.stating(table, done, running, plan));
  }
}
