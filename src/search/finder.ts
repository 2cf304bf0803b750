import type { Catalog } from '../catalog/catalog';
import type { Vocabulary } from '../catalog/profile';
import type { DataTable, Table } from '../catalog/table';
import { subjectOf } from '../formats/notes/note';
import type { Finding, Knowledge, Note, VerifiedQuery } from '../knowledge/knowledge';
import { Disclosure } from '../privacy/disclosure';
import type { Privacy } from '../privacy/privacy';
import { quoteName, quoteText } from '../sql/quote';
import { nameWords } from '../text/words';
import { fused, type Embedder } from './embedder';
import { meantValues, type ValueMatch } from './meant-values';
import { TableIndex } from './tables';
import { searchTexts } from './texts';
import { phrasesOf, ValueIndex, type Hit, type Phrase } from './values';

const CLOSENESS: Hit['how'][] = ['exact', 'plural', 'initials', 'typo', 'part'];
const EMBEDDING_PATIENCE_MS = 30_000;
const MOST_MATCHES = 20;

/** Finds the tables, values, notes and queries that bear on a question. */
export class Finder {
  private tableIndex?: { tables: DataTable[]; notes: Note[]; index: TableIndex };
  private readonly valueIndexes = new Map<string, Promise<{ index: ValueIndex; partial: string[] }>>();

  readonly catalog: Catalog;
  readonly knowledge: Knowledge;

  constructor(
    readonly privacy: Privacy,
    private readonly embedder: () => Promise<Embedder | undefined> = async () => undefined,
    private readonly onFailure?: (error: unknown) => void,
  ) {
    this.catalog = privacy.catalog;
    this.knowledge = privacy.knowledge;
  }

  /** The items that stand out as close to the question in meaning. With no embeddings, or if they fail, none. */
  private async closest<T>(question: string, items: T[], textOf: (item: T) => string, most: number): Promise<T[]> {
    const embedder = items.length ? await this.embedder() : undefined;
    const scores = await embedder
      ?.similarities(question, items.map(textOf), AbortSignal.timeout(EMBEDDING_PATIENCE_MS))
      .catch(this.onFailure);
    if (!scores) return [];
    const bar = Math.max(0.2, Math.max(...scores) * 0.8);
    return [...items.keys()]
      .filter((i) => scores[i]! >= bar)
      .sort((a, b) => scores[b]! - scores[a]!)
      .slice(0, most)
      .map((i) => items[i]!);
  }

  /** Labels that the question may mean in other words. Only the common values of columns that `allowed` passes are compared. */
  async relatedValues(question: string, allowed: (table: Table, column: string) => boolean): Promise<ValueMatch[]> {
    const phrase = { text: '', key: '', from: 0, to: 0 };
    const labels = this.catalog.dataTables.flatMap((table) =>
      table.columns.flatMap(({ name, type }, i) => {
        const profile = table.profiles?.[i];
        const isLabel =
          type === 'VARCHAR' &&
          profile &&
          !profile.prose &&
          profile.distinct <= (table.rowCount - profile.nulls) / 2 &&
          allowed(table, name);
        return isLabel
          ? profile.common.map(([value]): ValueMatch => ({ table, column: name, value, phrase, how: 'part' }))
          : [];
      }),
    );
    return this.closest(question, labels.slice(0, 1000), ({ column, value }) => `${column}: ${value}`, 4);
  }

  valuesOf(table: Table): Promise<{ index: ValueIndex; partial: string[] }> {
    const build = async () => {
      const vocabularies = (await this.catalog.store.get<(Vocabulary | null)[]>('values', table.dataId)) ?? [];
      const partial = table.columns
        .filter((_, i) => vocabularies[i]?.complete === false && !table.profiles?.[i]?.prose)
        .map(({ name }) => name);
      return { index: await ValueIndex.of(vocabularies), partial };
    };
    if (!table.profiles) return build();
    for (const dataId of this.valueIndexes.keys())
      if (!this.catalog.all.some((other) => other.dataId === dataId)) this.valueIndexes.delete(dataId);
    return this.valueIndexes.get(table.dataId) ?? this.valueIndexes.set(table.dataId, build()).get(table.dataId)!;
  }

  /** A column with too many values to index is searched in the engine, for whole values. */
  private async scan(table: Table, column: string, phrases: Phrase[], signal?: AbortSignal): Promise<ValueMatch[]> {
    const wanted = phrases.filter(({ text, from, to }) => to - from <= 4 && text.length > 2);
    if (!wanted.length) return [];
    const list = `[${wanted.map(({ text }) => quoteText(text.toLowerCase())).join(', ')}]`;
    const name = quoteName(column);
    const rows = await this.catalog.with(
      table,
      (session, named) =>
        session.rows<[string]>(
          `SELECT DISTINCT ${name} FROM ${quoteName(named.name)} WHERE lower(${name}) IN (SELECT unnest(${list})) LIMIT 10`,
        ),
      { signal },
    );
    return rows.flatMap(([value]) =>
      wanted
        .filter(({ text }) => text.toLowerCase() === value.toLowerCase())
        .map((phrase) => ({ table, column, value, phrase, how: 'exact' as const })),
    );
  }

  /** Stored values that the text names, closest and longest first. */
  async values(text: string, signal?: AbortSignal, most = MOST_MATCHES): Promise<ValueMatch[]> {
    const phrases = phrasesOf(text);
    const tables = this.catalog.dataTables.filter((table) => table.profiles);
    const ordinary = this.schemaWords();
    const matches: ValueMatch[] = [];
    for (const table of tables) {
      const { index, partial } = await this.valuesOf(table);
      matches.push(
        ...index.find(phrases, ordinary).map((hit) => ({ ...hit, table, column: table.columns[hit.column]!.name })),
      );
      for (const column of partial) matches.push(...(await this.scan(table, column, phrases, signal)));
    }
    const exact = matches.filter(({ how }) => how === 'exact');
    const explained = ({ how, phrase }: ValueMatch) =>
      (how === 'typo' || how === 'part') &&
      exact.some((other) => other.phrase.from <= phrase.from && other.phrase.to >= phrase.to);
    const ranked = matches
      .filter((match) => !explained(match))
      .sort((a, b) => CLOSENESS.indexOf(a.how) - CLOSENESS.indexOf(b.how) || b.phrase.key.length - a.phrase.key.length);
    return [...Map.groupBy(ranked, ({ table, column, value }) => `${table.id}\0${column}\0${value}`).values()]
      .map(([first]) => first!)
      .slice(0, most);
  }

  /** Those of `values` that are worth telling a model unasked. */
  async valuesMeant(question: string, signal?: AbortSignal): Promise<ValueMatch[]> {
    return meantValues(question, await this.values(question, signal, 200), this.schemaWords()).slice(0, MOST_MATCHES);
  }

  private schemaWords(): Set<string> {
    return new Set(
      this.catalog.dataTables.flatMap((table) => [table, ...table.columns].flatMap(({ name }) => nameWords(name))),
    );
  }

  async tables(question: string, matches: ValueMatch[] = []): Promise<DataTable[]> {
    const [tables, notes] = [this.catalog.dataTables, this.knowledge.notes.all];
    const known = this.tableIndex;
    if (
      known?.notes !== notes ||
      known.tables.length !== tables.length ||
      tables.some((table, i) => table !== known.tables[i])
    ) {
      this.tableIndex = { tables, notes, index: new TableIndex(tables, notes) };
    }
    const used = new Set(this.catalog.results.slice(-20).flatMap((result) => result.lineage.roots.map(({ id }) => id)));
    const about = (table: Table) =>
      [
        table.name,
        ...new Disclosure(this.privacy).columnNames(table),
        ...this.knowledge.notesOn(table.name, '').map(({ text }) => text),
      ].join(', ');
    const byWords = this.tableIndex!.index.rank(question, {
      values: new Set(matches.filter(({ how }) => how !== 'part').map(({ table }) => table.id)),
      used,
    });
    return fused(byWords, await this.closest(question, tables, about, 10));
  }

  async notes(question: string): Promise<Note[]> {
    const [{ all }, textOf] = [this.knowledge.notes, (note: Note) => `${subjectOf(note)} ${note.text}`];
    return fused(searchTexts(all, textOf, question), await this.closest(question, all, textOf, 5));
  }

  async verified(question: string, byMeaning = true): Promise<VerifiedQuery[]> {
    const [{ all }, textOf] = [
      this.knowledge.verified,
      (query: VerifiedQuery) => [query.name, query.description, ...query.questions].join(' '),
    ];
    return fused(searchTexts(all, textOf, question), byMeaning ? await this.closest(question, all, textOf, 3) : []);
  }

  findings(question: string): Finding[] {
    return searchTexts(
      this.knowledge.findings.all,
      ({ text, resultId }) => `${text} ${this.catalog.result(resultId)?.origin.question ?? ''}`,
      question,
    );
  }
}
