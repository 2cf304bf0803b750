import type { Catalog } from '../catalog/catalog';
import type { Knowledge, Note, VerifiedQuery } from '../catalog/knowledge';
import type { Vocabulary } from '../catalog/profile';
import { isResult, type Table } from '../catalog/table';
import { subjectOf } from '../formats/notes/note';
import { quoteName, quoteText } from '../sql/quote';
import { nameWords } from '../sql/terms';
import { TableIndex } from './tables';
import { searchTexts } from './texts';
import { phrasesOf, ValueIndex, type Hit, type Phrase } from './values';

export interface ValueMatch extends Omit<Hit, 'column'> {
  table: Table;
  column: string;
}

const CLOSENESS: Hit['how'][] = ['exact', 'plural', 'initials', 'typo', 'part'];
const MOST_MATCHES = 20;

/** Finds the tables, values, notes and queries that bear on a question. */
export class Finder {
  private tableIndex?: { tables: Table[]; notes: Note[]; index: TableIndex };
  private readonly valueIndexes = new Map<string, Promise<{ index: ValueIndex; partial: string[] }>>();

  constructor(
    readonly catalog: Catalog,
    readonly knowledge: Knowledge,
  ) {}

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
    const tables = this.catalog.imported.filter((table) => table.profiles);
    const ordinary = new Set(
      tables.flatMap((table) => [table, ...table.columns].flatMap(({ name }) => nameWords(name))),
    );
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

  async tables(question: string, matches: ValueMatch[] = []): Promise<Table[]> {
    const [tables, notes] = [this.catalog.imported, this.knowledge.notes.all];
    const known = this.tableIndex;
    if (
      known?.notes !== notes ||
      known.tables.length !== tables.length ||
      tables.some((table, i) => table !== known.tables[i])
    ) {
      this.tableIndex = { tables, notes, index: new TableIndex(tables, notes) };
    }
    const used = new Set(
      this.catalog.all
        .filter(isResult)
        .slice(-20)
        .flatMap((result) => result.origin.roots),
    );
    return this.tableIndex!.index.rank(question, {
      values: new Set(matches.filter(({ how }) => how !== 'part').map(({ table }) => table.id)),
      used,
    });
  }

  async notes(question: string): Promise<Note[]> {
    return searchTexts(this.knowledge.notes.all, (note) => `${subjectOf(note)} ${note.text}`, question);
  }

  async verified(question: string): Promise<VerifiedQuery[]> {
    return searchTexts(
      this.knowledge.verified.all,
      (query) => [query.name, query.description, ...query.questions].join(' '),
      question,
    );
  }
}
