import { meaningOf } from '../analysis/meanings/meanings';
import { measureColumn } from '../analysis/measure-column';
import { profileColumn } from '../analysis/profile-column';
import type { DataTable, Table } from '../catalog/table';
import { Disclosure } from '../privacy/disclosure';
import type { Finder } from '../search/finder';
import { ValueIndex } from '../search/values';
import { Lexicon } from './lexicon';

/** A result larger than this is followed up by its columns, not by its values. */
const INDEXED_ROWS = 5000;

const cache = () => new WeakMap<Finder, { parts: unknown[]; lexicon: Promise<Lexicon> }>();
const [ofTables, withResult] = [cache(), cache()];

async function build(finder: Finder, tables: DataTable[], result?: Table): Promise<Lexicon> {
  const { catalog, knowledge, privacy } = finder;
  const values = new Map<Table, ValueIndex>();
  for (const table of tables.filter(({ kind }) => kind !== 'declared'))
    values.set(table, (await finder.valuesOf(table)).index);
  let last = result;
  if (result && result.rowCount <= INDEXED_ROWS && result.columns.length <= 30) {
    const studied = await catalog.with(result, async (session, named) => {
      const all = [];
      for (const column of result.columns)
        all.push(profileColumn(column, result.rowCount, await measureColumn(session, named, column)));
      return all;
    });
    last = { ...result, profiles: studied.map(({ profile }) => profile) };
    values.set(last, await ValueIndex.of(studied.map(({ vocabulary }) => vocabulary ?? null)));
  }
  // A suggestion becomes the user's question, which is sent as typed.
  const disclosure = new Disclosure(privacy);
  return new Lexicon({
    tables,
    notes: knowledge.notes.all,
    values,
    last,
    meaningOf: (table, column) => meaningOf(catalog.all, table, column),
    mayQuote: ({ table, column, made }) =>
      (made?.from ?? [column.name]).every((name) => disclosure.allows(table, name)),
  });
}

/** The lexicon of the tables as they are now, with the result that "those" means. It is kept until one of them changes. */
export function lexiconFor(finder: Finder, result?: Table): Promise<Lexicon> {
  const tables = finder.catalog.dataTables.filter((table) => table.profiles ?? table.kind === 'declared');
  const parts = [finder.knowledge.notes.all, result?.dataId, result?.name, ...tables];
  const lexicons = result ? withResult : ofTables;
  const cached = lexicons.get(finder);
  if (cached?.parts.length === parts.length && cached.parts.every((part, i) => part === parts[i]))
    return cached.lexicon;
  const lexicon = build(finder, tables, result);
  lexicons.set(finder, { parts, lexicon });
  lexicon.catch(() => lexicons.delete(finder));
  return lexicon;
}
