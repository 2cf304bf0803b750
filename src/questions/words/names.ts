import type { Table } from '../../catalog/table';
import { joinKeysOf } from '../../catalog/keys';
import { aliasesIn } from '../../knowledge/aliases';
import { findByName, sameName } from '../../sql/names';
import { plainHeading } from '../../text/headings';
import { isIdWord } from '../../text/id-words';
import { nameWords } from '../../text/words';
import { isDate, isNumber, isUnique, oncePer, pointsAway, type Lexicon, type Ref } from '../lexicon';
import { NO_NOUN, rowsCalled } from '../wording/names';
import { revenueOf } from './business-terms';
import { FILLERS, JOINING_WORDS } from './small-words';
import { unitCalled } from './unit-words';

/** What a name is the name of. */
export type Named =
  | { kind: 'column'; ref: Ref }
  | { kind: 'rows'; table: Table; parent?: Ref }
  | { kind: 'values'; ref: Ref; values: string[] };

export interface Name {
  of: Named;
  /** All of its words, in the singular; and those that must be said for the whole name to have been said. */
  words: string[];
  needed: string[];
  /** What makes it give way to another name that is said just as fully. */
  cost: number;
}

export const isSilent = (word: string) => FILLERS.has(word) || JOINING_WORDS.has(word) || word === 'doe';
/** Words in a file's name that say nothing of its rows. */
const FILE_WORDS = /^(\d+|v\d+|data|dataset|export|report|final|copy|clean|list|log|table|tbl|sheet|raw|csv)$/;
/** Things that happen to a row, as against things that a row is. */
const MOMENTS =
  /^(start|end|due|birth|hire|join|issue|ship|close|open|release|expiry|update|signup|launch|value|post|tran)$|(ed|ing)$/;
/** The margin by which one name gives way to another. */
export const SECOND_BEST = 0.7;

function name(of: Named, words: string[], isOptional: (word: string) => boolean = () => false, cost = 0): Name {
  const said = words.filter((word) => !isSilent(word));
  const needed = said.filter((word) => !isOptional(word));
  return { of, words, needed: [needed, said, words].find(({ length }) => length) ?? [], cost };
}

function namesOfColumn(ref: Ref, lexicon: Lexicon): Name[] {
  const of: Named = { kind: 'column', ref };
  const all = nameWords(plainHeading(ref.column.name));
  const own = nameWords(ref.table.name);
  // Beside Rank, the points of Rank Points are no mere unit.
  const isTaken = (word: string) =>
    lexicon
      .columnsOf(ref.table)
      .some((other) => isNumber(other) && other !== ref && `${other.words.join()},${word}` === all.join());
  const isUnit = (word: string) =>
    isNumber(ref) &&
    word !== all[0] &&
    !all.includes('per') &&
    (unitCalled(word) !== undefined || word === 'pct') &&
    !isTaken(word);
  const isOptional = (word: string) => !ref.words.includes(word) || isUnit(word);
  const names = [name(of, all, isOptional)];
  // In a table of customers, Customer Age is the age. Country Name is the country in any table.
  if (ref.words.some((word) => own.includes(word)))
    names.push(name(of, all, (word) => isOptional(word) || own.includes(word), 0.1));
  if (ref.words.length > 1 && /^(name|title|description)$/.test(ref.words.at(-1) ?? ''))
    names.push(name(of, ref.words.slice(0, -1), undefined, SECOND_BEST));
  // Hours per week are weekly hours.
  const [, thing, period] = /^(.+) per (day|week|month|year)$/.exec(ref.words.join(' ')) ?? [];
  if (thing && period) names.push(name(of, [`${period.replace('day', 'dai')}ly`, ...thing.split(' ')]));
  // A date column called Day is found as the unit of time.
  return isDate(ref) && /^(day|week|month|quarter)$/.test(ref.words.join()) ? [] : names;
}

function namesOfRows(table: Table, lexicon: Lexicon): Name[] {
  const of: Named = { kind: 'rows', table };
  const parent = lexicon.parentKey(table);
  const own = nameWords(table.name);
  const refs = lexicon.columnsOf(table);
  // Order No and Employee ID say what a row is.
  const keys = refs
    .slice(0, 2)
    .filter((ref) => ref.words.length > 1 && isIdWord(ref.words.at(-1)) && isUnique(ref) && !pointsAway(ref, lexicon));
  // So does Trip Date, though Start Date does not.
  const dated = refs
    .filter(isDate)
    .slice(0, 1)
    .filter(({ words: [noun = '', last, more] }) => last === 'date' && !more && !MOMENTS.test(noun));
  const nouns = [
    ...(keys.length ? keys : dated)
      .map(({ words }) => words.slice(0, -1))
      .filter((words) => !NO_NOUN.test(words.join())),
    nameWords(rowsCalled(table, lexicon)).filter((word) => word !== 'row'),
  ];
  // In a table called Budget, the word is first of all its Budget column.
  const isRevenue = /\b(sale|revenue)\b/.test(own.join(' ')) && revenueOf({ lexicon, table }) !== undefined;
  const isAmountToo = lexicon.amounts(table).some(({ words }) => words.join() === own.join());
  const costAs = (words: string[], least: number) =>
    isRevenue && /^(sale|revenue)$/.test(words.filter((word) => !FILE_WORDS.test(word)).join())
      ? 2.2 * SECOND_BEST
      : isAmountToo
        ? SECOND_BEST
        : least;
  const pointers = joinKeysOf(table, lexicon.tables).flatMap(({ columns: [column = ''], target }) => {
    const words = nameWords(column);
    const isKey = words.length > 1 && isIdWord(words.at(-1));
    const isTable = lexicon.tables.some((other) => nameWords(other.name).join() === words.slice(0, -1).join());
    return isKey && !isTable && target !== table && lexicon.path(table, target)
      ? name({ kind: 'rows', table: target }, words.slice(0, -1), undefined, 0.1)
      : [];
  });
  const names = [
    name(of, own, (word) => FILE_WORDS.test(word), costAs(own, 0)),
    ...nouns.map((words) => name(of, words, undefined, costAs(words, 0.1))),
  ];
  if (!parent) return [...names, ...pointers];
  const order = lexicon.shape(table, 'lines')?.noun ?? '';
  return [...names.filter(({ needed }) => needed.join() !== order), name({ ...of, parent }, [order]), ...pointers];
}

function aliases(lexicon: Lexicon): Name[] {
  return lexicon.sources.notes.flatMap(({ kind, table: tableName = '', column, text }) => {
    const table = kind === 'alias' ? findByName(lexicon.tables, tableName) : undefined;
    const ref = table && lexicon.columnsOf(table).find((one) => sameName(one.column.name, column ?? ''));
    if (!table || (column && !ref)) return [];
    return aliasesIn(text).map(({ name: alias, values }) => {
      const of: Named = ref ? { kind: 'column', ref } : { kind: 'rows', table };
      // What the user has taught goes before what a heading happens to say.
      return name(
        ref && values.length ? { kind: 'values', ref, values } : of,
        nameWords(alias),
        undefined,
        -SECOND_BEST,
      );
    });
  });
}

/** Every name of a table, a column or an alias, findable by each of its words and by all of them run together. */
export const namesIn = oncePer((lexicon) => {
  const all = [
    ...lexicon.tables.flatMap((table) => namesOfRows(table, lexicon)),
    ...lexicon.all.flatMap((ref) => namesOfColumn(ref, lexicon)),
    ...aliases(lexicon),
  ].filter(({ needed }) => needed.length);
  const indexed = (keysOf: (one: Name) => string[]) => {
    const index = new Map<string, Name[]>();
    for (const one of all)
      for (const key of new Set(keysOf(one))) (index.get(key) ?? index.set(key, []).get(key))?.push(one);
    return index;
  };
  return {
    byWord: indexed(({ words }) => words),
    byLetters: indexed(({ words, needed }) => [words.join(''), needed.join('')]),
  };
});
