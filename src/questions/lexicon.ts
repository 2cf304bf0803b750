import { joinKeysOf, tableKeys } from '../catalog/keys';
import type { Table } from '../catalog/table';
import type { Note } from '../knowledge/knowledge';
import type { ValueIndex } from '../search/values';
import { sameName } from '../sql/names';
import type { Column } from '../sql/types';
import { nameWords } from '../text/words';

export interface Ref {
  table: Table;
  column: Column;
}

export interface Hop {
  from: Table;
  to: Table;
  columns: string[];
  references: string[];
}

const SPELLED_OUT = new Map([
  ['num', 'number'],
  ['no', 'number'],
  ['nr', 'number'],
  ['qty', 'quantity'],
  ['amt', 'amount'],
  ['desc', 'description'],
  ['dept', 'department'],
]);
const SILENT = ['of', 'the', 's'];
const LONGEST_PATH = 3;

/** What is left of a name once spacing, case, plurals and "of the" no longer matter. */
export const keyOf = (words: string[]) =>
  words
    .filter((word) => !SILENT.includes(word))
    .map((word) => SPELLED_OUT.get(word) ?? word)
    .join('');

/** Every way to say a column: "birth date", "date of birth", "name" for customer_name, "customer name" for name. */
function columnKeys(table: Table, column: Column): string[] {
  const [own, owner] = [nameWords(column.name), nameWords(table.name)];
  const prefix = [keyOf(owner), owner.at(-1) ?? ''].find((start) => keyOf(own).startsWith(start));
  const short = prefix === undefined ? keyOf(own) : keyOf(own).slice(prefix.length) || 'name';
  // "Number of flights" counts them; it is not flight_number turned round.
  const turned = own.length === 2 && keyOf(own.slice(1)) !== 'number' ? [keyOf(own.toReversed())] : [];
  return [keyOf(own), short, keyOf(owner) + short, ...turned.filter(() => prefix === undefined)].filter(
    (key) => key.length > 1,
  );
}

/** The words of one workspace: its tables, columns, aliases, stored values and joins. */
export class Lexicon {
  readonly tableKeys = new Map<string, Table[]>();
  readonly columnKeys = new Map<string, Ref[]>();
  private readonly paths = new Map<Table, Map<Table, Hop[] | null>>();

  /** `last` is the result that "those" means. */
  constructor(
    readonly tables: Table[],
    notes: Note[],
    private readonly values: Map<Table, ValueIndex>,
    /** Whether a suggestion may quote a column's values. */
    readonly mayQuote: (ref: Ref) => boolean,
    readonly last?: Table,
  ) {
    const file = <T>(map: Map<string, T[]>, keys: string[], item: T) =>
      new Set(keys).forEach((key) => map.set(key, [...(map.get(key) ?? []), item]));
    const aliasNotes = notes.filter((note) => note.kind === 'alias');
    for (const table of [...tables, ...(last ? [last] : [])]) {
      const aliases = (column = '') =>
        aliasNotes
          .filter((note) => sameName(note.table ?? '', table.name) && sameName(note.column ?? '', column))
          .flatMap((note) => note.text.split(',').map((alias) => keyOf(nameWords(alias))));
      file(this.tableKeys, [keyOf(nameWords(table.name)), ...aliases()], table);
      for (const column of table.columns)
        file(this.columnKeys, [...columnKeys(table, column), ...aliases(column.name)], { table, column });
    }
  }

  /** The columns that hold this text, each with its stored spellings. */
  holding(text: string): (Ref & { values: string[] })[] {
    return [...this.values].flatMap(([table, index]) =>
      [...Map.groupBy(index.exactly(text), ([column]) => column)].map(([i, entries]) => ({
        table,
        column: table.columns[i]!,
        values: entries.map(([, value]) => value),
      })),
    );
  }

  /** The one shortest way from a table to another along keys. Each hop has one match, so it never multiplies rows. */
  path(from: Table, to: Table): Hop[] | undefined {
    if (!this.paths.has(from)) {
      const found = new Map<Table, Hop[] | null>([[from, []]]);
      let edge = [from];
      for (let length = 0; length < LONGEST_PATH; length++) {
        const reached = new Map<Table, Hop[] | null>();
        for (const table of edge) {
          for (const { target, columns, references } of joinKeysOf(table, this.tables).filter(
            (link) => !found.has(link.target) && isKey(link.target, link.references),
          )) {
            const before = found.get(table);
            reached.set(
              target,
              reached.has(target) || !before ? null : [...before, { from: table, to: target, columns, references }],
            );
          }
        }
        reached.forEach((path, table) => found.set(table, path));
        edge = [...reached.keys()];
      }
      this.paths.set(from, found);
    }
    return this.paths.get(from)!.get(to) ?? undefined;
  }
}

export const profileOf = ({ table, column }: Ref) => table.profiles?.[table.columns.indexOf(column)];

export function isKey(table: Table, columns: string[]): boolean {
  const profile =
    columns.length === 1 ? table.profiles?.[table.columns.findIndex(({ name }) => name === columns[0])] : undefined;
  return profile && !profile.approximate
    ? profile.distinct === table.rowCount - profile.nulls
    : tableKeys(table).primaryKey.join() === columns.join();
}

/** The column by which people know a table's rows. */
export function labelColumn(table: Table): Column | undefined {
  const named = (key: string) =>
    table.columns.filter((column) => column.type === 'VARCHAR' && columnKeys(table, column).includes(key));
  return [named('name'), named('title')].find((columns) => columns.length === 1)?.[0];
}
