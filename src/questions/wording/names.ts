import { shapeOf } from '../../catalog/shape';
import { isResult, type Table } from '../../catalog/table';
import { nameWords, singular, wordsOf } from '../../text/words';
import { isUnique, pointsAway, type Lexicon, type Ref } from '../lexicon';

import { headingSaid } from './headings';

export function plural(noun: string): string {
  if (singular(noun.toLowerCase().split(' ').at(-1)!) !== noun.toLowerCase().split(' ').at(-1) || /staff$/i.test(noun))
    return noun;
  return /(s|x|ch|sh)$/.test(noun) ? `${noun}es` : `${noun.replace(/(?<=[^aeiou])y$/, 'ie')}s`;
}

/** Words before "id" that do not say what a row is. */
export const NO_NOUN = /^(unique|primary|external|internal)$/;

const LEADING_COLUMNS = 3;

/** What a table's rows are called: "orders", "transactions", or just "rows". */
export function rowsCalled(table: Table, lexicon: Lexicon): string {
  const words = wordsOf(table.name);
  const key = lexicon.columnsOf(table).find(
    (ref, place) =>
      ref.meaning.role === 'identifier' &&
      ref.words.length === 2 &&
      // A number further along, such as a pet's microchip, is only something that a row has.
      place < LEADING_COLUMNS &&
      /^\p{L}{4,}$/u.test(ref.words[0] ?? '') &&
      !NO_NOUN.test(ref.words[0] ?? '') &&
      isUnique(ref) &&
      !pointsAway(ref, lexicon),
  );
  if (lexicon.ledger(table)) return 'transactions';
  if (lexicon.parentKey(table)) return 'lines';
  if (shapeOf(table, 'survey')) return 'responses';
  if (key) return plural(key.words[0]!);
  const last = words.findLast((word) => !/\d/.test(word)) ?? '';
  // A name with a number in it, such as Q3 results, does not read as a noun.
  if (isResult(table) || singular(last) === last) return 'rows';
  return words.some((word) => /\d/.test(word)) ? last : words.join(' ');
}

/** A column's name as it would be said. Another table's Name is that table's. */
export function columnLabel({ column, table, meaning }: Ref, base?: Table): string {
  const said = headingSaid(table, column.name, Boolean(meaning.unit));
  return base && table !== base && /^(name|title)$/.test(said) ? nameWords(table.name).join(' ') : said;
}
