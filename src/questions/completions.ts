import { folded, singular } from '../text/words';
import { categoriesOf, naturalGrouping } from './defaults';
import { isDate, oncePer, type Lexicon } from './lexicon';
import { fieldsOf, isSummary, type Reading } from './reading';
import { likelyReadings, questionsOf } from './starters';
import { understand } from './understand';
import { columnLabel, rowsCalled } from './wording/names';
import { periodsIn } from './calendar';
import { isSilent } from './words/names';
import { wordsIn } from './words/tokens';

/** What the question box shows while a question is typed. */
export interface Completions {
  /** Whole questions that finish it or carry it on. Each is answered as it stands. */
  questions: string[];
  /** Where the words that Quern does not know start and end. */
  unknown: [start: number, end: number][];
}

const MOST_SHOWN = 5;
/** How many endings are read for one pause in the typing. */
const MOST_READ = 14;
const MOST_TABLES = 60;
const OWN_ENDINGS = ['month', 'year', 'quarter', 'week', 'last month', 'last year', 'this year', 'this month'];

/** What a word may be the start of: the name of a table or column, or a common value. */
const endingsIn = oncePer((lexicon) => {
  const tables = lexicon.tables.slice(0, MOST_TABLES);
  const refs = tables.flatMap((table) => lexicon.columnsOf(table));
  const usual = tables.flatMap((table) => [
    ...categoriesOf(table, lexicon).slice(0, 3),
    ...lexicon.amounts(table).slice(0, 2),
  ]);
  return [
    ...new Set([
      ...[...usual, ...refs].map((ref) => columnLabel(ref)),
      ...tables.map((table) => rowsCalled(table, lexicon)),
      ...OWN_ENDINGS,
    ]),
  ];
});

/** Stored values that start so. Those of a column that has just been named come first. */
function valuesStarting(start: string, before: string, lexicon: Lexicon): string[] {
  const found = [...lexicon.sources.values].flatMap(([table, index]) => {
    const refs = lexicon.columnsOf(table);
    const common = refs.flatMap((ref, column) =>
      ref.meaning.role === 'category' && ref.column.type === 'VARCHAR'
        ? (ref.profile?.common ?? []).map(([value]) => [column, value] as const)
        : [],
    );
    return (start ? index.startingWith(start, MOST_READ) : common).flatMap(([column, value]) => {
      const ref = refs[column];
      return ref && lexicon.sources.mayQuote(ref) ? { value, isNamed: before.includes(folded(columnLabel(ref))) } : [];
    });
  });
  return [...found.filter(({ isNamed }) => isNamed), ...(start ? found : [])].map(({ value }) => value);
}

/** The text with its last words, or what follows them, replaced by each thing that they may be the start of. */
function finished(typed: string, lexicon: Lexicon): string[] {
  const words = wordsIn(typed);
  const isMidWord = /\S$/.test(typed);
  const starts = [...words.slice(-3).map(({ start }) => start), ...(isMidWord ? [] : [typed.length])];
  return starts.flatMap((start) => {
    const [before, partial] = [typed.slice(0, start), folded(typed.slice(start))];
    const names = endingsIn(lexicon).filter((name) => folded(name).startsWith(partial));
    const values = valuesStarting(partial, folded(before).split(' ').slice(-4).join(' '), lexicon);
    return (partial ? [...names, ...values] : [...values, ...names])
      .filter((ending) => folded(ending) !== partial)
      .map((ending) => before + ending);
  });
}

/** A whole question with one more part: a group, or the latest year. */
function carriedOn(reading: Reading, lexicon: Lexicon): Reading[] {
  const table = lexicon.table(reading.table);
  const used = fieldsOf(reading);
  const time = lexicon.times(table).find((ref) => isDate(ref) && !used.includes(ref.field));
  const splits = [
    ...categoriesOf(table, lexicon)
      .filter(({ field }) => !used.includes(field))
      .slice(0, 2),
    ...(time ? [time] : []),
  ];
  const maySplit =
    isSummary(reading) &&
    reading.groups.length < 2 &&
    !reading.order &&
    !reading.extra &&
    !reading.averagePer &&
    !reading.change;
  const years = time ? periodsIn(time, 'year', 2) : [];
  return [
    ...(maySplit ? splits : []).map((ref) => ({
      ...reading,
      groups: [...reading.groups, naturalGrouping(ref, lexicon)].toSorted(
        (a, b) => Number(Boolean(b.unit)) - Number(Boolean(a.unit)),
      ),
    })),
    ...(time && years.length > 1
      ? [
          {
            ...reading,
            conditions: [
              ...reading.conditions,
              { kind: 'periods' as const, field: time.field, periods: years.slice(0, 1) },
            ],
          },
        ]
      : []),
  ];
}

/** "Total amount by amount" can be read, but nobody is on the way to typing it. */
const splitsItself = ({ figures, groups }: Reading) =>
  figures.some(({ of }) => of.kind === 'column' && groups.some(({ field }) => field === of.field));

export function completions(typed: string, lexicon: Lexicon): Completions {
  const { sure, unknown } = understand(typed, lexicon, true);
  const endings = finished(typed, lexicon);
  const read = endings.slice(0, MOST_READ).flatMap((text) => understand(text, lexicon, true).sure ?? []);
  const words = wordsIn(typed).filter(({ text }) => !isSilent(text) && !/^(how|many|much|show|list)$/.test(text));
  const similar = likelyReadings(lexicon).filter(({ title }) =>
    words.every(({ text }) =>
      folded(title)
        .split(' ')
        .some((other) => other.startsWith(singular(text))),
    ),
  );
  const readings = [
    ...[...(sure ? [sure] : []), ...read.filter(({ reading }) => !splitsItself(reading))]
      .filter(({ asksWhy }) => !asksWhy)
      .map(({ reading }) => reading),
    ...(sure && !sure.asksWhy ? carriedOn(sure.reading, lexicon) : []),
    ...similar.map(({ reading }) => reading),
  ];
  const questions = questionsOf(readings, lexicon, MOST_SHOWN).filter((question) => folded(question) !== folded(typed));
  // The word being typed is not unknown until it is finished.
  return { questions, unknown: unknown.filter(({ end }) => end < typed.length).map(({ start, end }) => [start, end]) };
}
