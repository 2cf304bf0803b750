import type { Table } from '../catalog/table';
import { termsOf } from '../search/terms';
import { folded, singular, wordsOf } from '../text/words';
import { categoriesOf } from './defaults';
import { isDate, isMeasure, type Lexicon, type Ref } from './lexicon';
import { sqlOf } from './sql/write-sql';
import { understand } from './understand';
import { columnLabel, plural, rowsCalled } from './wording/labels';
import { FILLERS } from './words/phrases';

const spoken = (name: string) => wordsOf(name).join(' ');

/** Questions that suit a table, the most telling first. Not all of them are sure to have one reading. */
function* questionsOn(table: Table, lexicon: Lexicon): Generator<string> {
  const things = rowsCalled(table, lexicon);
  const said = (ref: Ref) => columnLabel(ref, table);
  const categories = categoriesOf(table, lexicon).slice(0, 6);
  const amounts = lexicon.amounts(table);
  const measures = [...new Set([...amounts, ...lexicon.columnsOf(table).filter(isMeasure)])].slice(0, 4);
  const figures = measures.map((ref) => {
    const word = { sum: 'Total', average: 'Average', latest: 'Latest' }[ref.meaning.combine ?? 'average'];
    return word === 'Total' && said(ref).startsWith('total') ? `Sum of ${said(ref)}` : `${word} ${said(ref)}`;
  });
  const dated = lexicon.times(table).some(isDate);
  if (lexicon.ledger(table))
    yield* [
      'How much did I spend each month?',
      'Where did I spend the most?',
      'What is the latest balance?',
      'Money in and money out by month',
    ];
  for (const [i, figure] of figures.entries()) {
    if (categories[0]) yield `${figure} by ${said(categories[0])}`;
    if (dated) yield `${figure} by month`;
    for (const ranked of lexicon.tables.filter(
      (other) => lexicon.label(other) && (lexicon.path(table, other)?.length ?? 2) <= 1,
    ))
      yield `Top 5 ${ranked === table ? things : spoken(ranked.name)} by ${said(measures[i]!)}`;
    if (i === 0) yield `How many ${things} are there?`;
  }
  for (const ref of categories) yield `Number of ${things} by ${said(ref)}`;
  yield `How many ${things} are there?`;
  if (dated) yield* [`Number of ${things} by month`, `Number of ${things} last month`];
  for (const figure of figures) yield* [figure, ...categories.slice(1).map((ref) => `${figure} by ${said(ref)}`)];
  for (const ref of measures) yield* ['Average', 'Highest', 'Lowest'].map((word) => `${word} ${said(ref)}`);
  for (const ref of categories) yield `Different ${plural(said(ref))}`;
  for (const ref of categories.filter(lexicon.sources.mayQuote))
    yield `Number of ${things} where ${said(ref)} is ${ref.profile!.common[0]?.[0]}`;
}

/** The first few that are really answered, each with a different reading. */
function answerable(questions: Iterable<string>, lexicon: Lexicon, most: number): string[] {
  const found = new Map<string, string>();
  let tried = 0;
  for (const question of questions) {
    if (found.size === most || ++tried > 40) break;
    const { candidates } = understand(question, lexicon);
    const sql =
      candidates.length === 1 &&
      !candidates[0]!.asksWhy &&
      !candidates[0]!.unsure &&
      sqlOf(candidates[0]!.reading, lexicon);
    if (sql && !found.has(sql)) found.set(sql, question);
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
    .filter((start) => start.includes(' ') && !FILLERS.has(start.split(' ').at(-1)!.toLowerCase()));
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
      ...lexicon
        .columnsOf(table)
        .flatMap((ref) => [
          spoken(ref.column.name),
          ...(ref.meaning.role === 'category' && lexicon.sources.mayQuote(ref)
            ? (ref.profile?.common ?? []).map(([value]) => value)
            : []),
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
