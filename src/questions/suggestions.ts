import type { Table } from '../catalog/table';
import { termsOf } from '../search/terms';
import { folded, singular, wordsOf } from '../text/words';
import { isKey, isMeasure, type Lexicon, type Ref } from './lexicon';

const spoken = (name: string) => wordsOf(name).join(' ');
const refsOf = (table: Table): Ref[] => table.columns.map((column) => ({ table, column }));

function isCategory(ref: Ref): boolean {
  const profile = profileOf(ref);
  return (
    ref.column.type === 'VARCHAR' &&
    profile !== undefined &&
    !profile.prose &&
    profile.distinct > 1 &&
    profile.distinct <= 60 &&
    !isKey(ref.table, [ref.column.name])
  );
}

/** Questions that suit a table, the most telling first. Not all of them are sure to have one reading. */
function* questionsOn(table: Table, lexicon: Lexicon): Generator<string> {
  const things = spoken(table.name);
  const parents = lexicon.tables.filter((other) => lexicon.path(table, other)?.length === 1);
  const categories = [table, ...parents].flatMap(refsOf).filter(isCategory).slice(0, 6);
  const measures = refsOf(table)
    .filter(isMeasure)
    .sort((a, b) => Number(isAdditive(b)) - Number(isAdditive(a)))
    .slice(0, 4);
  const figures = measures.map((ref) => {
    const name = spoken(ref.column.name);
    return !isAdditive(ref) ? `Average ${name}` : name.startsWith('total') ? `Sum of ${name}` : `Total ${name}`;
  });
  const dated = datesOf(table, lexicon).length > 0;
  for (const [i, figure] of figures.entries()) {
    if (categories[0]) yield `${figure} by ${spoken(categories[0].column.name)}`;
    if (dated) yield `${figure} by month`;
    for (const ranked of [...parents, table].filter(labelColumn))
      yield `Top 5 ${spoken(ranked.name)} by ${spoken(measures[i]!.column.name)}`;
    if (i === 0) yield `How many ${things} are there?`;
  }
  for (const { column } of categories.toReversed()) yield `Number of ${things} by ${spoken(column.name)}`;
  yield `How many ${things} are there?`;
  if (dated) yield* [`Number of ${things} by month`, `Number of ${things} last month`];
  for (const figure of figures)
    yield* [figure, ...categories.slice(1).map(({ column }) => `${figure} by ${spoken(column.name)}`)];
  for (const { column } of measures)
    yield* ['Average', 'Highest', 'Lowest'].map((word) => `${word} ${spoken(column.name)} of ${things}`);
  for (const { column } of categories) yield `Different ${spoken(column.name)} of ${things}`;
  for (const ref of categories.filter(lexicon.mayQuote))
    yield `Number of ${things} where ${spoken(ref.column.name)} is ${profileOf(ref)!.common[0]?.[0]}`;
}

/** The first few that the grammar really answers, each with a different reading. */
function answerable(questions: Iterable<string>, lexicon: Lexicon, most: number): string[] {
  const found = new Map<string, string>();
  let tried = 0;
  for (const question of questions) {
    if (found.size === most || ++tried > 40) break;
    const readings = readingsOf(question, lexicon);
    if (readings.length === 1 && !found.has(readings[0]!.text)) found.set(readings[0]!.text, question);
  }
  return [...found.values()];
}

const everyQuestion = (lexicon: Lexicon, tables = lexicon.tables) =>
  tables.slice(0, 60).flatMap((table) => [...questionsOn(table, lexicon)]);

export const starters = (lexicon: Lexicon, tables: Table[]) => answerable(everyQuestion(lexicon, tables), lexicon, 4);

/** Questions that can be answered and share the most words with one that cannot. */
export function nearestQuestions(question: string, lexicon: Lexicon): string[] {
  const asked = new Set(termsOf(question));
  const shared = (other: string) => termsOf(other).reduce((score, term) => score + (asked.has(term) ? 1 : -0.1), 0);
  const words = question.split(/\s+/).slice(0, 20);
  const shortened = words
    .map((_, i) => words.slice(0, words.length - i - 1).join(' '))
    .filter((start) => start.includes(' '));
  const scored = everyQuestion(lexicon).map((other) => ({ other, score: Math.max(0, shared(other)) }));
  const [longestStart] = answerable(shortened, lexicon, 1);
  return answerable(
    [...(longestStart ? [longestStart] : []), ...scored.sort((a, b) => b.score - a.score).map(({ other }) => other)],
    lexicon,
    3,
  );
}

/** Ways to finish what is being typed, all of them answerable. */
export function completions(typed: string, lexicon: Lexicon): string[] {
  const words = folded(typed).split(' ');
  const partial = /\S$/.test(typed) ? words.at(-1)! : '';
  const stem = typed.slice(0, partial ? typed.search(/\S+$/) : undefined);
  const names = lexicon.tables
    .slice(0, 60)
    .flatMap((table) => [
      spoken(table.name),
      ...refsOf(table).flatMap((ref) => [
        spoken(ref.column.name),
        ...(isCategory(ref) && lexicon.mayQuote(ref) ? profileOf(ref)!.common.map(([value]) => value) : []),
      ]),
    ]);
  const endings = [...new Set([...names, 'month', 'year', 'last month', 'this year'])].filter(
    (name) => folded(name).startsWith(partial) && folded(name) !== partial,
  );
  const similar = everyQuestion(lexicon).filter((question) =>
    words.every((word) =>
      folded(question)
        .split(' ')
        .some((other) => other.startsWith(singular(word))),
    ),
  );
  const finished = stem.trim()
    ? answerable(
        endings.map((ending) => stem + ending),
        lexicon,
        4,
      )
    : [];
  return answerable([...finished, ...similar], lexicon, 4).filter((question) => folded(question) !== folded(typed));
}
