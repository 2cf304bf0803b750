import { profileColumn } from '../analysis/profile-column';
import type { Table } from '../catalog/table';
import { Disclosure } from '../privacy/disclosure';
import type { Finder } from '../search/finder';
import { ValueIndex } from '../search/values';
import { draftsOf } from './grammar';
import { Lexicon, type Ref } from './lexicon';
import { plansOf, type Plan } from './plan';
import { wordsIn } from './words';
import { readingOf, sqlOf } from './write-sql';

export interface Reading {
  plan: Plan;
  text: string;
}

const hasFigures = (plan: Plan) => plan.terms.some((term) => term.aggregate);

/** A result larger than this is followed up by its columns, not by its values. */
const INDEXED_ROWS = 5000;

const lexicons = new WeakMap<Finder, { parts: unknown[]; lexicon: Promise<Lexicon> }>();

export function lexiconFor(finder: Finder, result?: Table): Promise<Lexicon> {
  const { catalog, knowledge } = finder;
  const tables = catalog.dataTables.filter((table) => table.profiles ?? table.kind === 'declared');
  // A suggestion becomes the user's question, which is sent as typed.
  const disclosure = new Disclosure(finder.privacy);
  const mayQuote = ({ table, column }: Ref) => disclosure.allows(table, column.name);
  const parts = [knowledge.notes.all, result?.dataId, result?.name, ...tables];
  const cached = lexicons.get(finder);
  if (cached?.parts.length === parts.length && cached.parts.every((part, i) => part === parts[i]))
    return cached.lexicon;
  const build = async () => {
    const values = new Map<Table, ValueIndex>();
    for (const table of tables.filter(({ kind }) => kind !== 'declared'))
      values.set(table, (await finder.valuesOf(table)).index);
    if (!result || result.rowCount > INDEXED_ROWS || result.columns.length > 30)
      return new Lexicon(tables, knowledge.notes.all, values, mayQuote, result);
    const studied = await catalog.with(result, async (session, named) => {
      const all = [];
      for (const column of result.columns) all.push(await profileColumn(session, named, column));
      return all;
    });
    const last = { ...result, profiles: studied.map(({ profile }) => profile) };
    values.set(last, await ValueIndex.of(studied.map(({ vocabulary }) => vocabulary ?? null)));
    return new Lexicon(tables, knowledge.notes.all, values, mayQuote, last);
  };
  const lexicon = build();
  lexicons.set(finder, { parts, lexicon });
  lexicon.catch(() => lexicons.delete(finder));
  return lexicon;
}

/** The distinct readings of a question. A name means the nearest column that has it, so only those with the fewest joins count. */
export function readingsOf(question: string, lexicon: Lexicon): Reading[] {
  const plans = draftsOf(wordsIn(question), lexicon).flatMap((draft) => plansOf(draft, lexicon));
  const nearest = plans.filter(
    (plan) =>
      !plans.some(
        (other) =>
          other.hops.length < plan.hops.length && (other.base === plan.base || ![plan, other].some(hasFigures)),
      ),
  );
  return [...new Map(nearest.map((plan) => [sqlOf(plan), plan])).values()].map((plan) => ({
    plan,
    text: readingOf(plan, lexicon),
  }));
}
