import { Adjective, Code, Column, Rows, Stance, Value } from '../grammar/categories';
import { isMeasure, type Lexicon } from '../lexicon';
import type { Mention } from './mention';
import { followsTest, type Word } from './tokens';

/** A mention among all those of its question. */
interface Rivalry {
  one: Mention;
  all: Mention[];
  /** The names that are spelled as the data has them. */
  exact: Mention[];
  words: Word[];
  lexicon: Lexicon;
}

const hasSameWords = (a: Mention, b: Mention) => a.from === b.from && a.to === b.to;

function isAmount({ category, owner, from, to }: Mention, { words, lexicon }: Rivalry): boolean {
  if (category !== Column || !owner) return false;
  const said = words.slice(from, to).map(({ stem }) => stem);
  return lexicon.columnsOf(owner).some((ref) => isMeasure(ref) && ref.words.join() === said.join());
}

/** A word that is a table's own name is not surely a column of some other table, unless more words point there. */
function namesAnotherTable(rivalry: Rivalry): boolean {
  const { one, exact, words, lexicon } = rivalry;
  const { owner } = one;
  if (one.category !== Column || !owner) return false;
  const tables = exact.filter(({ category }) => category === Rows);
  const isNamesake = (other: Mention) =>
    hasSameWords(other, one) && other.owner && other.owner !== owner && !lexicon.path(other.owner, owner);
  if (!tables.some(isNamesake)) return false;
  const itsTable = tables.filter((other) => other.owner === owner);
  if (itsTable.some(({ from }) => words[from - 1]?.text === 'table')) return false;
  const isFellow = (other: Mention) => other.owner === owner && other.from !== one.from && isAmount(other, rivalry);
  return !(isAmount(one, rivalry) && (itsTable.length > 0 || exact.some(isFellow)));
}

/** "Open" takes in every open status, and "agree" also Strongly agree, unless the column's own value is tested for. */
function hasWiderMeaning({ one, all, exact, words }: Rivalry): boolean {
  const isWider = (other: Mention) =>
    other.local &&
    other.cost < 0 &&
    [Adjective, Stance, Value, Column].some((kind) => kind === other.category) &&
    hasSameWords(other, one);
  if (one.category !== Value || one.local || !all.some(isWider)) return false;
  return !followsTest(words, one.from) && !exact.some(({ category, to }) => category === Column && to === one.from);
}

/** Whether a guess's very words are exactly something else. */
function isSpokenFor({ one, exact }: Rivalry): boolean {
  const rivals = exact.filter((other) => hasSameWords(other, one));
  if (one.category === Column) return rivals.some(({ category, local }) => category === Rows || local);
  if (one.category === Value) return rivals.some(({ category }) => category === Value);
  const isColumn = ({ category, owner }: Mention) => category === Column && owner === one.owner;
  return one.category === Rows && one.to > one.from + 1 && rivals.some(isColumn);
}

const lessened = (one: Mention): Mention => ({
  ...one,
  cost: one.cost + 1,
  guesses: [{ ...one.guesses[0], kind: 'related word' }],
});

/** A guess gives way to an exact name that takes in its words and more, or that is of the same kind in the same table. */
export function withoutOutdone(words: Word[], all: Mention[], lexicon: Lexicon): Mention[] {
  const exact = all.filter(({ guesses, category, owner }) => !guesses.length && owner && category !== Code);
  return all.flatMap((one) => {
    const rivalry = { one, all, exact, words, lexicon };
    if (namesAnotherTable(rivalry) || hasWiderMeaning(rivalry)) return lessened(one);
    if (!one.guesses.length || one.local) return one;
    if (isSpokenFor(rivalry)) return lessened(one);
    const around = exact.filter(({ from, to, owner }) => owner === one.owner && from <= one.from && one.to <= to);
    if (around.some((other) => !hasSameWords(other, one))) return [];
    return one.category === Column && around.some(({ category }) => category === Column) ? lessened(one) : one;
  });
}
