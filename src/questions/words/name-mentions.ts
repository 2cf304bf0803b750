import { aliasesIn } from '../../knowledge/aliases';
import { stem } from '../../search/terms';
import { isTypo } from '../../search/values';
import { findByName, sameName } from '../../sql/names';
import { nameWords } from '../../text/words';
import { isDate, isMeasure, isUnique, oncePer, payeeIn, type Lexicon, type Ref } from '../lexicon';
import { FILLERS, ROW_WORDS } from './phrases';
import { COSTS, type Mention, type Sense } from './senses';
import { synonymsOf } from './thesaurus';
import type { Word } from './tokens';

/** A name to be found: a column's, a table's or an alias. */
interface Name {
  words: string[];
  sense: Sense;
  /** Words that need not be said, such as the table's name in one of its columns. */
  optional: string[];
  cost: number;
}

const SILENT = new Set(['of', 'the', 'at', 'on', 'in', 'is', 'a', 's']);
/** Words too general to pick a column out by themselves. */
const GENERAL = new Set([
  'id',
  'no',
  'number',
  'total',
  'count',
  'code',
  'per',
  'to',
  'from',
  'by',
  'time',
  'last',
  'first',
  'average',
  'max',
  'min',
  'other',
  'all',
]);
const LONGEST = 5;

const initials = (words: string[]) => words.map((word) => word[0]).join('');

/** How far a typed word is from one of a name, if it is that word at all. */
function wordCost(typed: Word, word: string, isKnown: boolean): number | undefined {
  if (typed.stem === word || typed.text === word) return 0;
  if (FILLERS.has(typed.text) || typed.number) return undefined;
  if (
    word.length > 2 &&
    (stem(typed.text) === stem(word) ||
      typed.text === `${word}ed` ||
      typed.text === `${word}d` ||
      (typed.text === `${word}ly` && word.length > 5))
  )
    return COSTS.inflected;
  if (synonymsOf(typed.stem).has(word)) return COSTS.synonym;
  if (isKnown || typed.stem.length < 4) return undefined;
  const swapped = typed.text.length === word.length && [...typed.text].sort().join() === [...word].sort().join();
  const slip =
    typed.stem[0] === word[0] &&
    word.length > 3 &&
    (isTypo(typed.stem, word) || isTypo(typed.text, word) || isTypo(typed.text, `${word}s`));
  // An abbreviation may be the question's or the column's.
  const shortened =
    (word.length >= 3 &&
      word.length <= 4 &&
      !SILENT.has(word) &&
      typed.stem.length > word.length + 3 &&
      typed.stem.startsWith(word)) ||
    (word.startsWith(typed.stem) && word.length > typed.stem.length + 2);
  return (slip && (typed.stem.length > 4 || swapped || word.length > 4)) || shortened ? COSTS.typo : undefined;
}

/** The cost of taking these words, in any order, for all or part of a name. */
function nameCost(typed: Word[], { words, optional }: Name, isKnown: (word: Word) => boolean): number | undefined {
  const said = typed.filter(({ text }) => !SILENT.has(text));
  const joined = typed.map(({ stem }) => stem).join('');
  if (joined === words.join('') || typed.map(({ text }) => text).join('') === words.join('')) return 0;
  if (!said.length || SILENT.has(typed[0]!.text) || SILENT.has(typed.at(-1)!.text)) return undefined;
  const needed = words.filter((word) => !SILENT.has(word));
  if (typed.length > 2 && needed.length === 1 && initials(typed.map(({ text }) => text)) === needed[0])
    return COSTS.inflected;
  if (typed.length === 1 && words.length > 2 && joined === initials(words)) return COSTS.inflected;
  if (typed.length === 1 && words.length > 1 && joined.length > 7 && isTypo(joined, words.join(''))) return COSTS.typo;
  const synonyms = synonymsOf(typed.map(({ stem }) => stem).join(' '));
  if (synonyms.has(needed.join(' '))) return COSTS.synonym;
  if (typed.length > 1 && needed.some((word) => synonyms.has(word))) return COSTS.synonym + COSTS.perMissingWord;

  const left = [...needed];
  let cost = 0;
  for (const word of said) {
    // Beside another word of the name, even a known word may be what it abbreviates: "conversion value" for Conv. value.
    const isShortened = (other: string) =>
      said.length > 1 &&
      other.length > 2 &&
      other.length < 5 &&
      word.stem.length > other.length + 3 &&
      word.stem.startsWith(other);
    const costs = left.map(
      (other) => wordCost(word, other, isKnown(word)) ?? (isShortened(other) ? COSTS.inflected : Infinity),
    );
    const best = Math.min(...costs);
    if (best === Infinity) return undefined;
    left.splice(costs.indexOf(best), 1);
    cost += best;
  }
  // "Number of orders" counts them; it is not Order Number turned round.
  if (/^(number|count|total)$/.test(said[0]!.stem) && said.length > 1 && needed.at(-1) !== said.at(-1)!.stem)
    return undefined;
  const missing = left.filter((word) => !optional.includes(word));
  if (missing.length && said.every(({ stem }) => GENERAL.has(stem))) return undefined;
  // The last word of a name says what it is; "customer" is less surely Customer Rating than Customer Name.
  const lacksHead = missing.includes(needed.at(-1)!) && !/^(name|title|date|id|no|number|code)$/.test(needed.at(-1)!);
  const isKey = missing.some((word) => /^(id|no|number|code|date)$/.test(word));
  return (
    cost +
    (left.length - missing.length) * 0.05 +
    missing.length * COSTS.perMissingWord +
    Number(lacksHead) * 0.4 +
    Number(isKey) * 0.5
  );
}

function namesIn(lexicon: Lexicon): Name[] {
  const names: Name[] = [];
  // A payee is named without its references, unless the alias has a whole description.
  const isPayee = (ref: Ref, values: string[]) =>
    ref === lexicon.ledger(ref.table)?.payee && values.every((value) => payeeIn(value) === value);
  for (const table of lexicon.tables) {
    const own = nameWords(table.name).filter((word) => !/^\d+$/.test(word));
    const rows = { kind: 'rows' as const, table };
    // In a table called Budget, the word is first of all its Budget column.
    const isAmountToo = lexicon.amounts(table).some(({ words }) => words.join() === own.join());
    if (!own.includes(lexicon.parentKey(table)?.words[0] ?? ''))
      names.push({ words: own, sense: rows, optional: [], cost: isAmountToo ? COSTS.perMissingWord : 0 });
    // Order No and Employee ID say what a row is.
    const key = lexicon
      .columnsOf(table)
      .find((ref) => ref.meaning.role === 'identifier' && ref.words.length > 1 && isUnique(ref));
    const dated = lexicon
      .times(table)
      .find(
        (ref) =>
          ref.table === table &&
          ref.words.length === 2 &&
          ref.words[1] === 'date' &&
          /^(order|invoice|transaction|booking|purchase|sale|gift|donation|payment|visit|claim)$/.test(ref.words[0]!),
      );
    const parent = lexicon.parentKey(table);
    const named = parent ?? key ?? dated;
    if (named)
      names.push({
        words: named.words.slice(0, -1),
        sense: { ...rows, parent },
        optional: [],
        cost: parent ? -0.1 : 0.1,
      });
  }
  // A date column called Day is found as the period.
  for (const ref of lexicon.all.filter((one) => !isDate(one) || !/^(day|week|month|quarter)$/.test(one.words.join())))
    names.push({ words: ref.words, sense: { kind: 'column', ref }, optional: nameWords(ref.table.name), cost: 0 });
  // Hours per week are weekly hours.
  for (const ref of lexicon.all.filter(({ words }) => /. per (day|week|month|year)$/.test(words.join(' '))))
    names.push({
      words: [`${ref.words.at(-1)!.replace('day', 'dai')}ly`, ...ref.words.slice(0, -2)],
      sense: { kind: 'column', ref },
      optional: [],
      cost: 0,
    });
  for (const { kind, table: tableName = '', column, text } of lexicon.sources.notes) {
    const table = kind === 'alias' ? findByName(lexicon.tables, tableName) : undefined;
    const ref = table && lexicon.columnsOf(table).find((one) => sameName(one.column.name, column ?? ''));
    if (!table || (column && !ref)) continue;
    for (const { name, values } of aliasesIn(text)) {
      const named: Sense = ref ? { kind: 'column', ref } : { kind: 'rows', table };
      names.push({
        words: nameWords(name),
        sense: ref && values.length ? { kind: 'value', ref, values, payee: isPayee(ref, values) } : named,
        optional: [],
        cost: -0.2,
      });
    }
  }
  return names.filter(({ words }) => words.length);
}

const namesOf = oncePer((lexicon: Lexicon) => {
  const names = namesIn(lexicon);
  return { names, words: new Set(names.flatMap(({ words }) => words)) };
});

/** The words that name some table or column. */
export const nameWordsOf = (lexicon: Lexicon) => namesOf(lexicon).words;

/** "Best" does not name best_of, nor "caused" caused_by_ship_id. */
function isTooLittle(word: Word, { words, sense }: Name, isCommon: (word: Word) => boolean): boolean {
  if (sense.kind === 'rows') return word.text === 'sold' && !words.includes('sold');
  if (sense.kind !== 'column' || words.length < 2) return false;
  // "Sales" is an amount before it is the Sales Channel.
  if (/^(sale|revenue|cost|profit|spend)$/.test(word.stem) && word.stem === words[0] && !isMeasure(sense.ref))
    return true;
  // Transactions are the rows, not the Transaction Type.
  if (word.stem === words[0] && word.stem !== word.text && ROW_WORDS.has(word.stem) && !isMeasure(sense.ref))
    return true;
  // A gift need not have Gift Aid.
  if (sense.ref.meaning.role === 'flag' && word.stem === words[0] && word.stem !== word.text) return true;
  if (word.stem === 'unit' && /^unit (price|cost)$/.test(words.join(' '))) return true;
  return (
    FILLERS.has(words[1]!) && word.stem === words[0] && (isCommon(word) || sense.ref.meaning.role === 'identifier')
  );
}

/** The tables and columns that runs of words may name. A word that `isCommon` is taken as spelled. */
export function nameMentions(words: Word[], lexicon: Lexicon, isCommon: (word: Word) => boolean): Mention[] {
  const { names, words: spelled } = namesOf(lexicon);
  const isKnown = (word: Word) => spelled.has(word.stem) || isCommon(word);
  // Most names share nothing with the question, and one look at each word tells that.
  const near = new Set(
    [...spelled].filter((word) =>
      words.some(
        (typed, i) =>
          word.startsWith(typed.stem) ||
          wordCost(typed, word, isKnown(typed)) !== undefined ||
          (word[0] === typed.text[0] && word.length <= 4) ||
          [2, 3].some((length) =>
            synonymsOf(
              words
                .slice(i, i + length)
                .map(({ stem }) => stem)
                .join(' '),
            ).has(word),
          ) ||
          typed.stem.startsWith(word) ||
          [...synonymsOf(typed.stem)].some((other) => other.startsWith(`${word} `)),
      ),
    ),
  );
  const mentions: Mention[] = [];
  for (const name of names.filter(
    (one) => one.words.some((word) => near.has(word)) || words.some(({ text }) => text === initials(one.words)),
  )) {
    for (let from = 0; from < words.length; from++) {
      for (let to = from + 1; to <= Math.min(words.length, from + LONGEST, from + name.words.length + 2); to++) {
        const cost = nameCost(words.slice(from, to), name, isKnown);
        if (cost === undefined || (to === from + 1 && isTooLittle(words[from]!, name, isCommon))) continue;

        const plural = words[to - 1]!.stem !== words[to - 1]!.text;
        mentions.push({
          from,
          to,
          senses: [
            name.sense.kind === 'column'
              ? { ...name.sense, plural, loosely: cost > 0.2 }
              : name.sense.kind === 'rows'
                ? { ...name.sense, plural }
                : name.sense,
          ],
          cost: COSTS.exact + name.cost + cost,
        });
      }
    }
  }
  return mentions;
}
