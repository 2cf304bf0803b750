import { stem } from '../../search/terms';
import type { Hit, Phrase } from '../../search/values';
import { folded, singular } from '../../text/words';
import type { Lexicon } from '../lexicon';
import { nameWordsOf } from './name-mentions';
import { FILLERS } from './phrases';
import { COSTS, type Mention, type Sense } from './senses';
import { synonymsOf } from './thesaurus';
import { after, type Word } from './tokens';

const HOW_COSTS: Record<Hit['how'], number> = { exact: 0.05, plural: 0.15, initials: 0.7, typo: 1.2, part: 1.1 };
const LONGEST = 8;
/** "New" is not New York, nor "good" Good Friday. */
const ADJECTIVES = /^(new|old|good|bad|great|big|little|high|low|long|short|late|early|recent|regular|active|real)$/;
const TEXT_TESTS = {
  contains:
    'contains|containing|contain|includes|mentions|mentioning|has the word|with the word|have the word|has the substring|matching',
  starts: 'starts with|starting with|start with|begins with|beginning with|begin with',
  ends: 'ends with|ending with|end with|ending in|ends in',
} as const;

/** "contains webshop" takes its text as typed, whether or not any value has it. */
function textTests(words: Word[]): Mention[] {
  return words.flatMap((_, from) =>
    Object.entries(TEXT_TESTS).flatMap(([where, phrases]) =>
      after(words, from, phrases)
        .flatMap((next) => after(words, next, '|the word|the letter|the text|the substring|the string'))
        .flatMap((at): Mention[] =>
          words[at] && (words[at].quoted || !FILLERS.has(words[at].text))
            ? [
                {
                  from,
                  to: at + 1,
                  cost: COSTS.exact,
                  senses: [{ kind: 'text', text: words[at].raw, where: where as 'contains' }],
                },
              ]
            : [],
        ),
    ),
  );
}

/** The stored values that runs of words may name, whole or in part. */
export function valueMentions(words: Word[], lexicon: Lexicon, isCommon: (word: Word) => boolean): Mention[] {
  const names = nameWordsOf(lexicon);
  const phrases: Phrase[] = [];
  for (let from = 0; from < words.length; from++) {
    for (let to = from + 1; to <= Math.min(words.length, from + LONGEST); to++) {
      const run = words.slice(from, to);
      // "In" and "a" are codes only when written as codes are.
      const isPlain = run.every(
        (word) =>
          FILLERS.has(word.text) && !word.quoted && (!/^\p{Lu}+$/u.test(word.raw) || word.raw === 'I' || from === 0),
      );
      if (!isPlain)
        phrases.push({
          from,
          to,
          text: run.map(({ raw }) => raw).join(' '),
          key: folded(run.map(({ text }) => text).join(' ')),
        });
    }
  }
  const isOrdinary = ({ from, to }: Phrase) =>
    words
      .slice(from, to)
      .every((word) => !word.quoted && (isCommon(word) || names.has(word.stem) || word.number !== undefined));

  const mentions = textTests(words);
  for (const [table, index] of lexicon.sources.values) {
    const refs = lexicon.columnsOf(table);
    const payee = lexicon.ledger(table)?.payee;
    const add = ({ from, to }: Phrase, sense: Sense, cost: number) =>
      mentions.push({ from, to, senses: [sense], cost: COSTS.exact + cost });
    const hits = index
      .find(phrases, names)
      .filter(({ how, phrase }) => how !== 'part' && (how === 'exact' || !isOrdinary(phrase)));
    for (const group of Map.groupBy(
      hits,
      ({ phrase, column, how }) => `${phrase.from} ${phrase.to} ${column} ${how}`,
    ).values()) {
      const [{ phrase, column, how }] = group as [Hit];
      const values = group.map(({ value }) => value);
      const isSure =
        how === 'exact' ||
        how === 'plural' ||
        (new Set(values.map(folded)).size === 1 && refs[column]!.meaning.role !== 'text');
      if (!isSure || (how === 'initials' && refs[column]!.meaning.role !== 'category')) continue;
      // A film called "Up" or a shop called "Total" is less likely than the everyday word.
      const doubt = isOrdinary(phrase) ? (refs[column]!.meaning.role === 'category' ? 0.3 : 2) : 0;
      const partOfOthers =
        refs[column] === payee &&
        index.containing(phrase.key).some(([at, value]) => at === column && !values.includes(value));
      if (!partOfOthers)
        add(phrase, { kind: 'value', ref: refs[column]!, values, plural: how === 'plural' }, HOW_COSTS[how] + doubt);
    }
    // What is unpaid is not Paid.
    for (const phrase of phrases.filter(
      (one) => /^un\p{L}{3,}$/u.test(one.key) && !hits.some((hit) => hit.phrase === one),
    )) {
      for (const ref of refs.filter(({ meaning }) => meaning.role === 'category')) {
        const values = (ref.profile?.common ?? [])
          .map(([value]) => value)
          .filter((value) => folded(value) === phrase.key.slice(2));
        const senses: Sense[] = [
          { kind: 'operation', operation: 'not' },
          { kind: 'value', ref, values },
        ];
        if (values.length)
          mentions.push({ from: phrase.from, to: phrase.to, senses, cost: COSTS.exact + HOW_COSTS.initials });
      }
    }
    // "Grocery" is Groceries, "refunds" are refunded, and "women" Female.
    for (const phrase of phrases.filter(
      (one) =>
        one.to === one.from + 1 && one.key.length > 2 && !isOrdinary(one) && !hits.some((hit) => hit.phrase === one),
    )) {
      const forms = [
        stem(phrase.key),
        singular(phrase.key),
        ...(/^(wom|m)[ae]n$|^lad|^girl|^boy/.test(phrase.key) ? synonymsOf(singular(phrase.key)) : []),
      ];
      for (const ref of refs.filter(
        ({ meaning, column }) => meaning.role === 'category' && column.type === 'VARCHAR',
      )) {
        const isLetter = (key: string) =>
          /gender|sex/.test(ref.words.join()) && forms.some((form) => /^(fe)?male$/.test(form) && form[0] === key);
        const values = (ref.profile?.common ?? [])
          .map(([value]) => value)
          .filter((value) =>
            [stem(folded(value)), singular(folded(value))].some((key) => forms.includes(key) || isLetter(key)),
          );
        if (values.length) add(phrase, { kind: 'value', ref, values }, HOW_COSTS.initials);
      }
    }
    for (const phrase of phrases.filter(
      (one) => !isOrdinary(one) && !FILLERS.has(words[one.from]!.text) && !FILLERS.has(words[one.to - 1]!.text),
    )) {
      const key = [phrase.key, singular(phrase.key)].find((one) => index.containing(one).length);
      if (
        !key ||
        hits.some(({ phrase: other, how, column }) => other === phrase && how === 'exact' && refs[column] !== payee)
      )
        continue;
      for (const [column, entries] of Map.groupBy(index.containing(key), ([at]) => at)) {
        const ref = refs[column]!;
        // As the values spell it, with their own punctuation and accents.
        const text = new RegExp(key.replaceAll(' ', '[^\\p{L}\\p{N}]+'), 'iu').exec(entries[0]![1])?.[0];
        const sense: Sense =
          entries.length === 1 && ref !== payee
            ? { kind: 'value', ref, values: [entries[0]![1]], plural: key !== phrase.key }
            : { kind: 'text', ref, text: text ?? '', where: index.occursInside(column, key) ? 'word' : 'contains' };
        // An everyday word may be in a title by chance, so part of a name has to be written as a name is.
        const isNamed =
          words[phrase.from]!.quoted ||
          (!ADJECTIVES.test(key) &&
            (ref.meaning.role === 'category' ||
              ref === payee ||
              /^\p{Lu}/u.test(phrase.text) ||
              folded(entries[0]![1]).startsWith(key)));
        if (text && isNamed)
          add(phrase, sense, HOW_COSTS.part + (ref.meaning.role === 'category' || ref === payee ? 0 : 0.7));
      }
    }
  }
  return mentions;
}
