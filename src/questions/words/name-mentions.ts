import { payeeIn } from '../../analysis/shapes/payees';
import { isIdWord } from '../../text/id-words';
import { isTypo } from '../../text/typos';
import { Column, Rows, Value } from '../grammar/categories';
import type { Guess, GuessKind, Lesson } from '../guesses';
import { isTime, type Lexicon } from '../lexicon';
import { mention, type Mention } from './mention';
import { isSilent, namesIn, type Name, type Named } from './names';
import { relativesOf, synonymsOf } from './thesaurus';
import { typed, type Word } from './tokens';
import { isSqueezed, likeness } from './word-likeness';

/** A name that the words from one place to another may be. */
interface Found {
  name: Name;
  span: [from: number, to: number];
  kinds: GuessKind[];
}

/** The most words that are tried as one name run together. */
const LONGEST_JOINED = 6;
/** Words too general to pick a column out by themselves. */
const GENERAL =
  /^(id|no|number|num|total|count|code|per|by|time|last|first|average|avg|max|min|other|all|how|many|and|or|not|\d+)$/;

/** Verbs that say what happened on a date. */
const PAST = /(ed|born|left|paid|sent|sold|due)$/;
/** Last words that add little to the one before them. */
const WEAK_HEAD =
  /^(indicator|index|score|rating|level|value|flag|yn|clean|txt|text|amount|count|total|rate|group|each|\w+ed|driven|sold|paid|spent|taken)$/;

/** The guess that saying only part of a name is, if that part could stand for it at all. */
function partGuess({ of, words, needed }: Name, said: string[], last: Word): GuessKind | undefined {
  if (of.kind === 'values' || said.every((word) => GENERAL.test(word) || !needed.includes(word))) return undefined;
  // The last word of a name says what it is, or the last before a preposition: Customer Rating, Cost per Bottle.
  const cut = words.findIndex((word, i) => i > 0 && /^(per|in|of)$/.test(word));
  const main = cut < 0 ? needed : words.slice(0, cut);
  const heads = [
    main.at(-1),
    main.findLast((word) => !WEAK_HEAD.test(word)),
    words[cut] === 'per' ? undefined : needed.at(-1),
  ];
  const hasHead = said.some((word) => heads.includes(word));
  if (of.kind === 'rows') return hasHead ? 'part of the file name' : 'related word';
  // Days Hired is a length of time, and not what was hired.
  if (said.length === 1 && PAST.test(last.text) && /^(hour|day|week|month|year)$/.test(needed[0] ?? ''))
    return 'start of a name';
  if (hasHead) return 'part of a name';
  const rest = needed.filter((word) => !said.includes(word)).join(' ');
  if (/^(date|dt|time|timestamp)$/.test(rest) && PAST.test(last.text)) return 'verb for a date';
  if (rest === 'amount') return 'part of a name';
  if (isIdWord(rest)) return 'thing by its id';
  return last.common && said.length === 1 ? 'related word' : 'start of a name';
}

/** Takes words from one place on for as long as each is another word of the name, in any order. */
function wordByWord(name: Name, from: number, words: Word[], likes: Map<string, GuessKind | 'exact'>[]): Found[] {
  const found: Found[] = [];
  const left = [...name.words];
  const [said, kinds]: [string[], GuessKind[]] = [[], []];
  for (let at = from; at < words.length; at++) {
    const word = words[at];
    if (!word || word.quoted || (word.pause && at > from && name.words.length < 4)) break;
    const like = likes[at];
    const match = left.find((one) => like?.get(one) === 'exact') ?? left.find((one) => like?.has(one));
    if (match === undefined) {
      // "Duration of pitch" is Pitch Duration, and "speed in mph" is speed_mph.
      if (at > from && /^(of|the|in)$/.test(word.text)) continue;
      break;
    }
    // A name in another order may not begin with its own little word, nor with "number of".
    if (at === from && match !== name.words[0] && (isSilent(match) || /^(number|count|no|num)$/.test(word.text))) break;
    const kind = like?.get(match);
    left.splice(left.indexOf(match), 1);
    said.push(match);
    if (kind && kind !== 'exact') kinds.push(kind);
    // "Best" alone does not name Best Of.
    const isTooLittle = at === from && word.common && isSilent(name.words[1] ?? '');
    const isWhole = !isTooLittle && name.needed.every((one) => said.includes(one));
    if (isSilent(match) && (!isWhole || left.length)) continue;
    const part = isWhole ? undefined : partGuess(name, said, word);
    // Beside a word that is spelled out, a squeezed one is plainly short for what was typed.
    const whole = kinds.map((one) => (one === 'squeezed name' && kinds.length < said.length ? 'abbreviation' : one));
    if (isWhole || part) found.push({ name, span: [from, at + 1], kinds: part ? [...kinds, part] : whole });
  }
  return found;
}

/** Whether a heading is plainly a shortening of these words: it is in capitals, or keeps the start of each, as famsize does. */
function isAbbreviation(letters: string, words: string[], { of }: Name): boolean {
  const isCapitals = of.kind === 'column' && /^\p{Lu}+$/u.test(of.ref.column.name);
  const keepsStarts =
    words.length > 1 &&
    letters.length > 3 &&
    words.some((word) => word.length > 2 && (letters.endsWith(word) || letters.endsWith(word.slice(0, 3))));
  return (isCapitals && (letters.length > 2 || words.length === 2)) || keepsStarts;
}

const isPluralHeading = ({ of }: Name) => of.kind === 'column' && /\p{Ll}s$/u.test(of.ref.column.name);

/** Names that a run of words is as a whole: run together, by its initials, or as another phrase for the same. */
function asOnePhrase(run: Word[], span: Found['span'], lexicon: Lexicon, isUnknown: boolean): Found[] {
  const { byLetters } = namesIn(lexicon);
  const stems = run.flatMap(({ stem }) => stem.split(' '));
  const letters = stems.join('');
  const named = (keys: Iterable<string>, ...kinds: GuessKind[]) =>
    [...keys].flatMap((key) => byLetters.get(key.replaceAll(' ', '')) ?? []).map((name) => ({ name, span, kinds }));
  const found = [
    ...named(new Set([letters, run.map(({ text }) => text).join('')])),
    ...named(synonymsOf(stems.join(' ')), 'synonym'),
    ...named(relativesOf(stems.join(' ')), 'related word'),
  ];
  const said = stems.filter((stem) => !isSilent(stem));
  if (!isUnknown || run.length > 3 || said[0] !== stems[0] || said.at(-1) !== stems.at(-1)) return found;
  const isNew =
    !said.every((stem) => byLetters.has(stem)) &&
    stems.every((stem) => !isSilent(stem) || stem === 'of') &&
    !run.some(
      ({ text, number, common }) =>
        number ?? (common && !isSilent(text) && !/^(min|max|name|year|time|number)/.test(text)),
    );
  for (const key of byLetters.keys()) {
    if (key.length > 7 && key[0] === letters[0] && isTypo(letters, key)) found.push(...named([key], 'typo'));
    else if (stems.length > 2 && key === stems.map(([first]) => first).join(''))
      // Initials have no plural: Apps is not short for "age per position".
      found.push(...named([key], 'short form').filter(({ name }) => !isPluralHeading(name)));
    else if (
      isNew &&
      key.length > (said.length > 1 ? 1 : 2) &&
      !said.includes(key) &&
      key.length < letters.length &&
      [said, said.toReversed()].some((order) => isSqueezed(key, order))
    )
      found.push(
        ...named([key]).map((one) => ({
          ...one,
          kinds: [isAbbreviation(key, said, one.name) ? 'abbreviation' : 'squeezed name'] as GuessKind[],
        })),
      );
  }
  return found;
}

function lessonOf(of: Named, word: string): Lesson {
  if (of.kind === 'rows') return { word, table: of.table.id };
  return { word, table: of.ref.table.id, field: of.ref.field, values: of.kind === 'values' ? of.values : undefined };
}

function mentionOf({ name: { of, cost }, span, kinds }: Found, words: Word[], lexicon: Lexicon): Mention {
  const run = words.slice(...span);
  const plural = run.some(({ stem, text }) => stem !== text) || undefined;
  // "Spending" is an amount, though its table may be called Expenses.
  const isAmount =
    of.kind === 'rows' &&
    !plural &&
    kinds.includes('synonym') &&
    ['cost', 'sale'].some((word) => synonymsOf(word).has(run[0]?.stem ?? ''));
  const isVerb =
    (of.kind === 'rows' || kinds.includes('thing by its id')) &&
    PAST.test(run.at(-1)?.text ?? '') &&
    !lexicon.tables[1];
  const guesses = [...new Set(kinds)].map((kind): Guess => ({
    kind: isAmount || isVerb ? 'related word' : kind,
    words: typed(run),
    lesson: lessonOf(of, typed(run)),
  }));
  if (of.kind === 'rows')
    return mention(Rows, { table: of.table.id, parent: of.parent?.field, plural }, span, {
      guesses,
      cost,
      owner: of.table,
    });
  const { field, table: owner } = of.ref;
  if (of.kind === 'column')
    return mention(
      Column,
      { field, plural, verb: (isTime(of.ref) && PAST.test(run.at(-1)?.text ?? '')) || undefined },
      span,
      {
        guesses,
        cost,
        owner,
      },
    );
  // A payee is named without its references, unless the alias has a whole description.
  const payee = of.ref === lexicon.ledger(owner)?.payee && of.values.every((value) => payeeIn(value) === value);
  const test = { kind: 'values' as const, field, values: of.values, payee: payee || undefined };
  return mention(Value, { test }, span, { guesses, cost, owner });
}

/** In quotation marks, a name that is spelled to the letter means that and nothing else. It may have its table's before it. */
function spelledOut({ raw }: Word, at: number, lexicon: Lexicon): Mention[] {
  const columns = [...lexicon.all, ...lexicon.tables.flatMap((table) => lexicon.madeFor(table))].filter(
    ({ column, table }) => raw === column.name || raw === `${table.name}.${column.name}`,
  );
  const tables = [...lexicon.tables, lexicon.sources.last ?? []].flat().filter(({ name }) => name === raw);
  return [
    ...columns.map(({ field, table }) => mention(Column, { field }, [at, at + 1], { owner: table })),
    ...tables.map((owner) => mention(Rows, { table: owner.id, plural: true }, [at, at + 1], { owner })),
  ];
}

/** The tables and columns that runs of words may name. */
export function nameMentions(words: Word[], lexicon: Lexicon): Mention[] {
  const { byWord } = namesIn(lexicon);
  const isKnown = (word: Word) => byWord.has(word.stem) || Boolean(word.common);
  const likes = words.map((word) => {
    const candidates = isSilent(word.text)
      ? [word.text, word.stem].filter((one) => byWord.has(one))
      : [...byWord.keys()];
    const known = isKnown(word);
    return new Map(
      candidates.flatMap((other) => {
        const kind = likeness(word, other, known);
        return kind ? [[other, kind] as const] : [];
      }),
    );
  });
  return words.flatMap((word, from) => {
    const exact = word.quoted ? spelledOut(word, from, lexicon) : [];
    if (exact.length) return exact;
    // "Not" turns a question round, even where a column is called that.
    const isAlone = ({ span: [, to] }: Found) => word.text === 'not' && !word.quoted && to === from + 1;
    const names = new Set([...(likes[from]?.keys() ?? [])].flatMap((one) => byWord.get(one) ?? []));
    const found = [...names].flatMap((name) => wordByWord(name, from, words, likes));
    for (let to = from + 1; to <= Math.min(words.length, from + LONGEST_JOINED); to++) {
      const run = words.slice(from, to);
      if (run.length > 1 && run.some(({ quoted }) => quoted)) break;
      found.push(...asOnePhrase(run, [from, to], lexicon, !word.quoted && !run.every(isKnown)));
    }
    return found.filter((one) => !isAlone(one)).map((one) => mentionOf(one, words, lexicon));
  });
}
