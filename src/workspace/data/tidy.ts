import type { SpellingGroup } from '../../analysis/spellings';
import type { Catalog } from '../../catalog/catalog';
import { doubtKey, type TableDoubt } from '../../catalog/doubts';
import type { ForeignKey } from '../../catalog/records/keys';
import type { Source } from '../../catalog/records/sources';
import type { SortGroup, TidyStep } from '../../catalog/records/tidying';
import { hasOwnFile } from '../../catalog/sources';
import { isImported, type DataTable, type Table } from '../../catalog/table';
import { nameNow, originOf, tidyingOf } from '../../catalog/tidying';
import type { ReadOptions } from '../../formats/read-types';
import type { Knowledge } from '../../knowledge/knowledge';
import type { StepPreview } from '../../prepare/tidy/tidy-table';
import { findByName } from '../../sql/names';
import { quoteName, quoteText } from '../../sql/quote';
import { counted } from '../../text/wording';
import type { Editor } from '../editing/editor';
import type { Status } from '../status';
import type { ImportOptions } from './import-options';
import type { Imports } from './imports';
import type { Tables } from './tables';

const [MOST_EXAMPLES, MOST_GROUPS] = [5000, 200];

const load = () => import('../../prepare/tidy/tidy-table');

interface Parts {
  catalog: Catalog;
  knowledge: Knowledge;
  status: Status;
  imports: Imports;
  importOptions: ImportOptions;
  tables: Tables;
  editor: Editor;
}

/** A table's tidy steps, and the answers to doubts about its rows. */
export class Tidy {
  constructor(private readonly parts: Parts) {}

  /** What a step would do in the place of step `at`, or after them all. */
  async preview(table: DataTable, step: TidyStep, at?: number, signal?: AbortSignal): Promise<StepPreview> {
    return (await load()).previewStep(this.parts.catalog, table, this.stepsOf(table).slice(0, at), step, signal);
  }

  /** Adds a step, or puts it in the place of step `at`. */
  async save(table: DataTable, step: TidyStep, at?: number): Promise<void> {
    const now = this.parts.catalog.get(table.id) ?? table;
    const given = (tidyingOf(now)?.outcomes[at ?? -1] ?? now).columns.map(({ name }) => name);
    const whole =
      step.kind === 'unpivot' && step.columns !== 'periods'
        ? { ...step, left: given.filter((name) => !step.columns.includes(name)) }
        : step;
    await this.change(table, `Tidied ${table.name}.`, (steps) => [
      steps.toSpliced(at ?? steps.length, 1, whole),
      at ?? steps.length,
    ]);
  }

  remove(table: DataTable, at: number): Promise<void> {
    return this.change(table, `Took step ${at + 1} out of ${table.name}.`, (steps) => [steps.toSpliced(at, 1)]);
  }

  /** Leaves doubtful rows out, or accepts them as data. Either answer holds for the next file too. */
  async settle(table: DataTable, doubt: TableDoubt, verdict: 'aside' | 'data'): Promise<void> {
    const { catalog, importOptions } = this.parts;
    if (doubt.inImport && isImported(table) && table.sources.every(hasOwnFile)) {
      const verdicts = Object.fromEntries(doubt.labels.map((label) => [label, verdict]));
      const changes = table.sources.map((source): [Source, ReadOptions] => [
        source,
        { ...source.options, verdicts: { ...source.options.verdicts, ...verdicts } },
      ]);
      return importOptions.apply(table, ...changes);
    }
    if (verdict === 'aside')
      await this.save(table, {
        kind: 'exclude',
        column: doubt.column,
        test: doubt.labels.some(Boolean) ? 'is' : 'is empty',
        values: doubt.labels,
      });
    if (verdict === 'data' || table.kind === 'derived' || doubt.inImport)
      catalog.update(table, { settled: [...(table.settled ?? []), doubtKey(doubt)] });
  }

  /** Records a no to a step that was offered, so that it is not offered again. */
  decline(table: DataTable, offer: string): void {
    this.parts.catalog.update(table, { settled: [...(table.settled ?? []), offer] });
  }

  /** A column's values, commonest first, among those that contain some text. */
  async values(table: Table, column: string, containing = '', signal?: AbortSignal, most = 50): Promise<string[]> {
    if (!findByName(table.columns, column)) return [];
    const text = `${quoteName(column)}::VARCHAR`;
    const rows = await this.parts.catalog.with(
      table,
      (session, { name }) =>
        session.rows<[string]>(
          `SELECT ${text} FROM ${quoteName(name)} WHERE contains(lower(${text}), lower(${quoteText(containing)})) GROUP BY 1 ORDER BY count(*) DESC, 1 LIMIT ${most}`,
        ),
      { signal },
    );
    return rows.flat();
  }

  /** The groups that one column names, each with its texts from another. */
  async examplesIn(table: Table, textColumn: string, groupColumn: string): Promise<SortGroup[]> {
    // The groups' names become the values of a column that would not be private.
    if (this.parts.tables.isPrivate(table, groupColumn))
      throw new Error(`${groupColumn} is private, so it cannot name groups.`);
    const [text, group] = [textColumn, groupColumn].map(
      (name) => `trim(regexp_replace(${quoteName(name)}, '\\s+', ' ', 'g'))`,
    );
    const rows = await this.parts.catalog.with(table, (session, { name }) =>
      session.rows<[string, string]>(
        `SELECT mode(${group}), ${text} FROM ${quoteName(name)} WHERE ${text} <> '' AND ${group} <> '' GROUP BY 2 ORDER BY 1, 2 LIMIT ${MOST_EXAMPLES + 1}`,
      ),
    );
    const groups = Map.groupBy(rows, ([name]) => name);
    if (rows.length > MOST_EXAMPLES || groups.size > MOST_GROUPS)
      throw new Error(
        `That is more than ${counted(MOST_EXAMPLES, 'example')} or ${counted(MOST_GROUPS, 'group')}. Check that the columns are the right way round.`,
      );
    return [...groups].map(([name, own]) => ({ name, examples: own.map(([, example]) => example) }));
  }

  async spellings(table: Table, column: string, signal?: AbortSignal): Promise<SpellingGroup[]> {
    const { spellingGroups } = await import('../../analysis/spellings');
    return spellingGroups(await this.values(table, column, '', signal, 10_000), true).slice(0, 100);
  }

  private stepsOf({ id }: DataTable): TidyStep[] {
    return tidyingOf(this.parts.catalog.get(id))?.steps ?? [];
  }

  private change(
    table: DataTable,
    done: string,
    edit: (steps: TidyStep[]) => [steps: TidyStep[], mustFit?: number],
  ): Promise<void> {
    const { catalog, imports, status, editor } = this.parts;
    return imports.inTurn(async () => {
      const [before, old] = [this.stepsOf(table), catalog.get(table.id) ?? table];
      const tidied = await (await load()).tidyTable(catalog, table, ...edit(before));
      this.followColumns(old, tidied);
      if (editor.state.getState().shownId === table.id) editor.introduce(table.id);
      status.offerUndo(done, () => status.launch(this.change(table, 'Undone.', () => [before])));
    });
  }

  /** Notes go with a renamed column, and other tables' keys to a column that has gone go too. */
  private followColumns(old: Table, tidied: DataTable): void {
    const { catalog, knowledge } = this.parts;
    const moved = knowledge.notesOn(old.name).flatMap((note) => {
      const first = note.column && (originOf(old, note.column)?.same?.column ?? note.column);
      const column = first && nameNow(tidied, first);
      return column && column !== note.column ? { ...note, column } : [];
    });
    if (moved.length) knowledge.notes.put(...moved);
    const holds = ({ tableId, references }: ForeignKey) =>
      tableId !== tidied.id || references.every((name) => findByName(tidied.columns, name));
    for (const other of catalog.dataTables)
      if (other.foreignKeys?.some((key) => !holds(key)))
        catalog.update(other, { foreignKeys: other.foreignKeys.filter(holds) });
  }
}
