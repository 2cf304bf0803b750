import type { Catalog } from '../../catalog/catalog';
import { latestSource, sourcesOf } from '../../catalog/sources';
import { isImported, type DataTable, type ImportedTable } from '../../catalog/table';
import { followedBy } from '../../catalog/tidying';
import type { Imported } from '../../prepare/import-file';
import { arrivalsIn, canJoin, sharedName, targetsFor, type Arrival } from '../../prepare/sources/arrivals';
import type { Wanted } from '../../prepare/sources/set-sources';
import type { SourceReader } from '../../prepare/sources/source-reader';
import type { Privacy } from '../../privacy/privacy';
import { queryItems, type Report } from '../../reports/report';
import type { Store } from '../../storage/store';
import { counted, listed } from '../../text/wording';
import type { Editor } from '../editing/editor';
import type { ImportOptions } from './import-options';
import type { Imports, JobOutcome, Running } from './imports';
import { loadSources, type Sources } from './sources';
import type { Tables } from './tables';
import { beforeChange } from './undo';

export type Choice = 'add' | 'replace' | 'apart';

/** What each answer to an arrival would do. */
export interface Prospect {
  /** The likeliest first. */
  choices: Choice[];
  /** What adding the rows comes to, in numbers. */
  addition: string;
  areSnapshots: boolean;
}

/** Rows that may join a table: those of new files, or of tables that the user picked. */
interface Joining {
  matches: { target: DataTable; incoming: DataTable[] }[];
  together: boolean;
}

const rowsIn = (tables: DataTable[]) => tables.reduce((sum, table) => sum + (table.tidy?.base ?? table).rowCount, 0);

interface Parts {
  store: Store;
  catalog: Catalog;
  privacy: Privacy;
  imports: Imports;
  importOptions: ImportOptions;
  sources: Sources;
  tables: Tables;
  editor: Editor;
  savedReports(): Report[];
}

/** New files that have the columns of a table, and the answer to whether they belong to it. */
export class Arrivals {
  constructor(private readonly parts: Parts) {}

  get waiting(): Arrival[] {
    return arrivalsIn(this.parts.catalog.dataTables);
  }

  /** Marks the new tables that may belong to another, and gives the questions about them. */
  notice(fresh: ImportedTable[]): Arrival[] {
    const { catalog } = this.parts;
    const isFresh = ({ id }: DataTable) => fresh.some((table) => table.id === id);
    for (const [table, target] of targetsFor(fresh, catalog.dataTables))
      catalog.update(table, { undecided: { tableId: target.id, together: isFresh(target) } });
    return this.waiting.filter(({ matches }) => matches.some(({ incoming }) => incoming.some(isFresh)));
  }

  async prospect(arrival: Arrival, signal?: AbortSignal): Promise<Prospect> {
    const { matches, together } = arrival;
    if (!canJoin(arrival))
      return { choices: together ? ['apart'] : ['replace', 'apart'], addition: '', areSnapshots: false };
    const { presentSources, previewSources, additionInWords, wholeInWords } = await loadSources();
    const reader = await this.parts.sources.reader({ signal });
    const additions: string[] = [];
    let areSnapshots = false;
    await this.parts.catalog.saved();
    for (const { target, incoming } of matches) {
      const present = await presentSources(reader, target);
      const wanted = await this.withIncoming(reader, present, target, incoming);
      const combination = await previewSources(reader, target, wanted);
      const added = wanted.sources.length - present.sources.length;
      const words = together ? wholeInWords(combination) : additionInWords(rowsIn([target]), combination, added);
      additions.push(matches.length > 1 ? `${target.name}, ${words}` : words);
      areSnapshots ||= combination.areSnapshots;
    }
    const mayReplace =
      !together && matches.every(({ target, incoming }) => isImported(target) && incoming.length === 1);
    const isKeptUp = matches.some(
      ({ target, incoming: [first] }) =>
        this.isInUse(target) || target.tidy || sourcesOf(target).at(-1)?.fileName === sourcesOf(first)[0]?.fileName,
    );
    const likeliest: Choice = !areSnapshots ? 'add' : mayReplace && isKeptUp ? 'replace' : 'apart';
    const all: Choice[] = mayReplace ? ['add', 'replace', 'apart'] : ['add', 'apart'];
    return { choices: [...new Set([likeliest, ...all])], addition: additions.join('. '), areSnapshots };
  }

  add(joining: Joining): Promise<Imported> {
    const name = listed(joining.matches.map(({ target }) => target.name));
    return this.parts.imports.run(name, (running) => this.adding(joining, running));
  }

  /** Reads the new file again as the old one was read, in its place. */
  async replace({ matches }: Arrival): Promise<Imported> {
    const { catalog, imports, importOptions } = this.parts;
    const incoming = matches.flatMap((match) => match.incoming);
    const source = matches[0].incoming.map(latestSource)[0];
    if (!source) return { tables: [], errors: [] };
    const { fileId, fileName, part, options, modified, readAt, address, disk } = source;
    const file = await importOptions.originalFile(source);
    const siblings = catalog.all.filter((table) => sourcesOf(table).some((one) => one.fileId === fileId));
    const isOneOfMany = incoming.length === 1 && siblings.length > 1;
    const targets = matches.map(({ target }) => target).filter(isImported);
    const request = {
      ...{ file, name: fileName, modified, address, disk, replaces: targets },
      options: Object.keys(options).length ? { [part]: options } : undefined,
      only: isOneOfMany ? { fileId, part, readAt } : undefined,
    };
    return imports.run(fileName, async (running) => {
      const undoFor = await beforeChange(this.parts, [...targets, ...incoming]);
      const outcome = await imports.read(request, running);
      if (!outcome.tables.length) return outcome;
      await this.retire(
        isOneOfMany ? incoming : siblings.filter(isImported).filter(({ sources }) => sources.length === 1),
        outcome.tables,
      );
      this.parts.editor.introduce(matches[0].target.id);
      return { ...outcome, undo: undoFor(outcome.tables) };
    });
  }

  keepApart({ matches }: Arrival): void {
    for (const table of matches.flatMap(({ incoming }) => incoming))
      this.parts.catalog.update(table, { undecided: undefined });
  }

  /** Adds the rows, within a job. */
  async adding({ matches, together }: Joining, running: Running): Promise<JobOutcome> {
    const { catalog, sources, tables: tableCases, privacy, editor } = this.parts;
    const { additionInWords, wholeInWords, isCopied } = await loadSources();
    const undoFor = await beforeChange(
      this.parts,
      matches.flatMap(({ target, incoming }) => [target, ...incoming]),
    );
    const [tables, said, copied]: [ImportedTable[], string[], DataTable[]] = [[], [], []];
    const names: [DataTable, string][] = [];
    for (const { target, incoming } of matches) {
      let added = 0;
      copied.push(...incoming.filter((table) => isCopied(table, target)));
      privacy.marks.passOn(incoming, target);
      const { before, combination, ...outcome } = await sources.change(
        target,
        running,
        async (reader, present, now) => {
          const wanted = await this.withIncoming(reader, present, now, incoming);
          added = wanted.sources.length - present.sources.length;
          return wanted;
        },
      );
      const others = catalog.all.filter(({ id }) => ![target, ...incoming].some((table) => table.id === id));
      const name = together
        ? sharedName(
            [target, ...incoming],
            others.map((other) => other.name),
          )
        : target.name;
      if (together) names.push([target, target.name]);
      said.push(
        together
          ? `Made ${name} of ${counted(combination.sources.length, 'file')}: ${wholeInWords(combination)}.`
          : `Added to ${name}: ${additionInWords(before, combination, added)}.`,
      );
      await this.retire(
        incoming.filter((table) => !copied.includes(table)),
        outcome.tables,
      );
      if (together && !catalog.find(name)) tableCases.rename(target, name);
      tables.push(...catalog.all.filter(isImported).filter(({ id }) => id === target.id));
    }
    if (tables[0]) editor.introduce(tables[0].id);
    const restore = undoFor(tables);
    const undo = async () => {
      for (const [table, name] of names)
        if (!catalog.find(name)) tableCases.rename(catalog.get(table.id) ?? table, name);
      await restore();
    };
    return { tables, errors: [], said: said.join(' '), undo };
  }

  private async withIncoming(
    reader: SourceReader,
    present: Wanted,
    target: DataTable,
    incoming: DataTable[],
  ): Promise<Wanted> {
    const { sourcesFrom } = await loadSources();
    const sources = [...present.sources];
    for (const table of incoming) sources.push(...(await sourcesFrom(reader, table, target)));
    return { ...present, sources };
  }

  private isInUse({ id }: DataTable): boolean {
    const { catalog } = this.parts;
    const read = [
      ...this.parts
        .savedReports()
        .flatMap(queryItems)
        .flatMap(({ inputs }) => inputs),
      ...catalog.dataTables.flatMap(followedBy),
    ];
    return read.some((input) => input.id === id);
  }

  /** Removes tables whose rows have gone to others, once those are safe. One that has steps or is in use stays. */
  private async retire(tables: DataTable[], heirs: DataTable[]): Promise<void> {
    const { catalog, store } = this.parts;
    await catalog.saved();
    await store.settled();
    const isSafe = (table: DataTable) =>
      heirs.every(
        ({ id, dataId }) =>
          catalog.get(id)?.dataId === dataId && (!store.isPending('tables', id) || store.isPending('tables', table.id)),
      );
    for (const table of tables.filter(({ id }) => !heirs.some((heir) => heir.id === id))) {
      if (isSafe(table) && !table.tidy && !this.isInUse(table)) catalog.remove(table.id);
      else if (isImported(table)) catalog.update(table, { undecided: undefined });
    }
  }
}
