import type { DataTable } from '../catalog/table';
import type { Note } from '../knowledge/knowledge';
import { wordsOf } from '../text/words';
import { stem, STOP_WORDS, termsOf } from './terms';

/** How much a word counts in each place. */
const WEIGHTS = { name: 3, column: 1, note: 0.8, partial: 0.6, value: 2, used: 0.5 };
/** How much a table gains from its join neighbours, and from the rest of its file or linked family. */
const SPREAD = { neighbour: 0.25, family: 1.5 };

/** Words that say what to compute rather than what it is about. */
const OPERATIONS = new Set(
  termsOf(
    'number count total average maximum minimum different distinct order ordered sorted descending ascending highest lowest largest smallest greater less top',
  ),
);

export interface Evidence {
  /** Tables that hold a value which the question names. */
  values?: Set<string>;
  /** Tables that earlier results read. */
  used?: Set<string>;
}

function fileOf(table: DataTable): string {
  if (table.kind === 'imported') return table.sources[0].fileId;
  return table.kind === 'declared' ? table.declared.script : table.id;
}

/** Ranks tables for a question by their names, columns and notes, and by what they are joined to. */
export class TableIndex {
  private readonly postings = new Map<string, Map<number, number>>();
  private readonly neighbours: Set<number>[];
  private readonly families: number[];

  constructor(
    private readonly tables: DataTable[],
    notes: Note[],
  ) {
    const byTable = Map.groupBy(notes, (note) => note.table?.toLowerCase());
    tables.forEach((table, i) => {
      const post = (terms: string[], weight: number) => {
        for (const term of terms) {
          const posting = this.postings.get(term) ?? this.postings.set(term, new Map()).get(term)!;
          posting.set(i, Math.max(posting.get(i) ?? 0, weight));
        }
      };
      const name = termsOf(table.name).filter((term) => !/^\d$/.test(term));
      post(name, WEIGHTS.name / name.length ** 0.35);
      for (const column of table.columns) post(termsOf(column.name), WEIGHTS.column);
      for (const note of byTable.get(table.name.toLowerCase()) ?? []) {
        post(termsOf(note.text), note.kind !== 'alias' ? WEIGHTS.note : note.column ? WEIGHTS.column : WEIGHTS.name);
      }
    });

    const places = new Map(tables.map((table, i) => [table.id, i]));
    const parents = [...tables.keys()];
    const root = (i: number): number => (parents[i] === i ? i : (parents[i] = root(parents[i]!)));
    const firstOfFile = new Map<string, number>();
    this.neighbours = tables.map(() => new Set());
    tables.forEach((table, i) => {
      const file = fileOf(table);
      if (!firstOfFile.has(file)) firstOfFile.set(file, i);
      parents[root(i)] = root(firstOfFile.get(file)!);
      for (const key of table.foreignKeys ?? []) {
        const j = places.get(key.tableId);
        if (j === undefined || j === i || key.status === 'rejected') continue;
        this.neighbours[i]!.add(j);
        this.neighbours[j]!.add(i);
        parents[root(i)] = root(j);
      }
    });
    this.families = parents.map((_, i) => root(i));
  }

  /** Where a word occurs, also inside run-together names such as "orderlines". */
  private matches(term: string): Map<number, number> {
    const found = new Map(this.postings.get(term));
    if (term.length < 4) return found;
    for (const [other, posting] of this.postings) {
      const inside = other.length > term.length + 2 && (other.startsWith(term) || other.endsWith(term));
      if (!inside && !(other.length >= 4 && term.startsWith(other))) continue;
      for (const [i, weight] of posting) found.set(i, Math.max(found.get(i) ?? 0, weight * WEIGHTS.partial));
    }
    return found;
  }

  rank(question: string, { values, used }: Evidence = {}): DataTable[] {
    const { tables, families, neighbours } = this;
    const words = wordsOf(question);
    const joined = words
      .slice(1)
      .flatMap((word, i) => (STOP_WORDS.has(word) || STOP_WORDS.has(words[i]!) ? [] : [stem(words[i] + word)]));
    const own = tables.map(
      (table) => (values?.has(table.id) ? WEIGHTS.value * 3 : 0) + (used?.has(table.id) ? WEIGHTS.used * 3 : 0),
    );
    const family = new Map<number, number>();
    own.forEach((score, i) => family.set(families[i]!, Math.max(family.get(families[i]!) ?? 0, score)));
    for (const term of new Set([...termsOf(question), ...joined.filter((pair) => this.postings.has(pair))])) {
      const found = this.matches(term);
      const rarity = Math.log(1 + tables.length / (found.size + 1)) * (OPERATIONS.has(term) ? 0.3 : 1);
      const best = new Map<number, number>();
      for (const [i, weight] of found) {
        own[i]! += rarity * weight;
        best.set(families[i]!, Math.max(best.get(families[i]!) ?? 0, rarity * Math.sqrt(weight)));
      }
      // A family scores each word once, so that covering the whole question beats repeating part of it.
      for (const [id, score] of best) family.set(id, family.get(id)! + score);
    }
    const scores = own.map((score, i) => {
      const [first = 0, second = 0] = [...neighbours[i]!].map((j) => own[j]!).sort((a, b) => b - a);
      return score + SPREAD.neighbour * (first + second) + SPREAD.family * family.get(families[i]!)!;
    });
    return [...tables.keys()]
      .filter((i) => scores[i]! > 0)
      .sort((a, b) => scores[b]! - scores[a]!)
      .map((i) => tables[i]!);
  }
}
