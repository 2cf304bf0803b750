import { shapeOf } from '../../catalog/shape';
import { stem } from '../../search/terms';
import type { Hit, Phrase, ValueIndex } from '../../search/values';
import { folded, singular } from '../../text/words';
import { Adjective, Code, Value } from '../grammar/categories';
import { sketch } from '../grammar/sketch';
import type { Guess, GuessKind } from '../guesses';
import type { Lexicon, Ref } from '../lexicon';
import type { ConditionOf } from '../reading';
import { mention, type Mention } from './mention';
import { isSilent, namesIn, SECOND_BEST } from './names';
import { LIGHT_WORDS } from './small-words';
import { countriesOf, synonymsOf } from './thesaurus';
import { followsTest, isShortName, typed, type Word } from './tokens';

const LONGEST = 8;
const HIT_GUESSES: Partial<Record<Hit['how'], GuessKind>> = {
  initials: 'initials of a value',
  typo: 'typo in a value',
};
/** "New" is not New York, nor "good" Good Friday. */
const ADJECTIVES = /^(new|old|good|bad|great|big|little|high|low|long|short|late|early|recent|regular|active|real)$/;

/** One table's values, and the runs of a question's words that are looked for among them. */
interface Search {
  words: Word[];
  phrases: Phrase[];
  index: ValueIndex;
  refs: Ref[];
  payee?: Ref;
  hits: Hit[];
  /** Whether all its words mean something else to Quern. */
  isOrdinary(phrase: Phrase): boolean;
}

const valuesTest = ({ field }: Ref, values: string[]): ConditionOf<'values'> => ({ kind: 'values', field, values });

function valueMention(
  ref: Ref,
  test: ConditionOf<'values' | 'text'>,
  phrase: Phrase,
  kind?: GuessKind,
  plural?: boolean,
) {
  const lesson =
    test.kind === 'values'
      ? { word: phrase.text, table: ref.table.id, field: ref.field, values: test.values }
      : undefined;
  const guesses: Guess[] = kind ? [{ kind, words: phrase.text, lesson }] : [];
  return mention(Value, { test, plural: plural || undefined }, [phrase.from, phrase.to], { guesses, owner: ref.table });
}

/** Values that are said whole. */
function wholeValues({ words, hits, refs, index, payee, isOrdinary }: Search): Mention[] {
  const alike = Map.groupBy(hits, ({ phrase, column, how }) => `${phrase.from} ${phrase.to} ${column} ${how}`);
  return [...alike.values()].flatMap((group) => {
    const ref = refs[group[0]?.column ?? -1];
    if (!ref || !group[0]) return [];
    const { phrase, column, how } = group[0];
    const spellings = [...new Set(group.map(({ value }) => value))];
    const isQuoted = words[phrase.from]?.quoted;
    // Signs can tell values apart, as in A+ and A-.
    const values = isQuoted && spellings.includes(phrase.text) ? [phrase.text] : spellings;
    const kind = HIT_GUESSES[how];
    if (kind && (new Set(values.map(folded)).size > 1 || ref.meaning.role === 'text')) return [];
    if (
      how === 'initials' &&
      (!/category|name/.test(ref.meaning.role) ||
        phrase.key === 'id' ||
        (ref.meaning.role === 'name' && phrase.text === phrase.key))
    )
      return [];
    const isPartOfOthers = () =>
      index.containing(phrase.key).some(([at, value]) => at === column && !values.includes(value));
    if (ref === payee && !isQuoted && isPartOfOthers()) return [];
    const test = valuesTest(ref, values);
    const isCode = ref.meaning.role === 'flag' || (isOrdinary(phrase) && !isQuoted && !/^\d+( \d+)+$/.test(phrase.key));
    const whole = valueMention(ref, test, phrase, kind, how === 'plural');
    // Of two columns that hold the word, the one that spells it as typed is likelier.
    const isOutspelled =
      !values.includes(phrase.text) &&
      hits.some((hit) => hit.phrase === phrase && hit.value === phrase.text && /\p{Lu}/u.test(hit.value));
    if (/^(and|or)$/.test(phrase.text) && !isQuoted && !followsTest(words, phrase.from)) return [];
    if (!isCode) return { ...whole, cost: whole.cost + (isOutspelled ? SECOND_BEST : 0) };
    const code = mention(Code, { test }, [phrase.from, phrase.to], { owner: ref.table });
    const isBare =
      ref.meaning.role === 'flag' || words.slice(phrase.from, phrase.to).every(({ text }) => isSilent(text));
    const isJoint = isBare && ref.meaning.role !== 'flag' && phrase.text === phrase.key;
    if (isJoint) return followsTest(words, phrase.from) ? code : [];
    return isBare ? code : [code, valueMention(ref, test, phrase, 'everyday word as a value')];
  });
}

/** Whether a stored value is a word in another form: "refunds" are Refunded, and "women" Female or F. */
function isFormOf(word: string, value: string, { words }: Ref): boolean {
  const [said, stored] = [singular(word), folded(value)];
  if (stem(said) === stem(stored) || (stored.length > 4 && said.startsWith(stored) && said.length <= stored.length + 3))
    return true;
  if (countriesOf(said).has(stored)) return true;
  const sex = ['female', 'male'].find((one) => one === said || synonymsOf(one).has(said));
  if (!sex) return false;
  return (
    stored === sex || synonymsOf(sex).has(singular(stored)) || (stored === sex[0] && /gender|sex/.test(words.join()))
  );
}

function otherForms({ phrases, hits, index, refs, isOrdinary }: Search): Mention[] {
  const single = phrases.filter((one) => one.to === one.from + 1 && one.key.length > 2 && !isOrdinary(one));
  const categories = refs.filter(({ meaning, column }) => meaning.role === 'category' && column.type === 'VARCHAR');
  return single.flatMap((phrase) =>
    categories.flatMap((ref) => {
      if (hits.some((hit) => hit.phrase === phrase && refs[hit.column] === ref && hit.how !== 'typo')) return [];
      const named = [...countriesOf(phrase.key)]
        .flatMap((country) => index.exactly(country))
        .flatMap(([at, value]) => (refs[at] === ref ? value : []));
      const stored = [...new Set([...(ref.profile?.common ?? []).map(([value]) => value), ...named])];
      const values = stored.filter((value) => isFormOf(phrase.key, value, ref));
      if (values.length)
        return valueMention(
          ref,
          valuesTest(ref, values),
          phrase,
          'form of a value',
          singular(phrase.key) !== phrase.key,
        );
      // What is unpaid is not Paid.
      const opposite = stored.filter((value) => value.length > 2 && phrase.key === `un${folded(value)}`);
      const guesses: Guess[] = [
        { kind: (ref.profile?.distinct ?? 0) > 2 ? 'opposite of a value' : 'form of a value', words: phrase.text },
      ];
      const test = { ...valuesTest(ref, opposite), not: true };
      return opposite.length
        ? mention(Adjective, sketch({ conditions: [test] }), [phrase.from, phrase.to], { guesses, owner: ref.table })
        : [];
    }),
  );
}

/** Words that stand inside longer values, as a shop's name does in a statement's descriptions. */
function partsOfValues({ words, phrases, hits, refs, index, payee, isOrdinary }: Search): Mention[] {
  const isTidy = ({ from, to }: Phrase) => [words[from], words[to - 1]].every((word) => word && !isSilent(word.text));
  return phrases
    .filter((phrase) => !isOrdinary(phrase) && isTidy(phrase) && !ADJECTIVES.test(phrase.key))
    .filter((phrase) => !hits.some((hit) => hit.phrase === phrase && hit.how === 'exact' && refs[hit.column] !== payee))
    .flatMap((phrase) => {
      const key = [phrase.key, singular(phrase.key)].find((one) => index.containing(one).length);
      if (!key) return [];
      return [...Map.groupBy(index.containing(key), ([at]) => at)].flatMap(([column, entries]) => {
        const [ref, value = ''] = [refs[column], entries[0]?.[1]];
        // As the values spell it, with their own punctuation and accents.
        const text = new RegExp(key.replaceAll(' ', '[^\\p{L}\\p{N}]+'), 'iu').exec(value)?.[0];
        if (!ref || !text || shapeOf(ref.table, 'survey')?.scales.some((scale) => scale.column === ref.column.name))
          return [];
        const test: ConditionOf<'values' | 'text'> =
          entries.length === 1 && ref !== payee
            ? valuesTest(ref, [value])
            : { kind: 'text', field: ref.field, text, where: index.occursInside(column, key) ? 'word' : 'contains' };
        // An everyday word may be in a title by chance, so part of a name has to be written as a name is.
        const isAsName = words[phrase.from]?.quoted || (phrase.from > 0 && /^\p{Lu}/u.test(phrase.text));
        const isShortList =
          ref.meaning.role === 'category' && (ref.profile?.distinct ?? 0) <= 30 && folded(value).startsWith(key);
        const isSure =
          ref === payee ||
          ref.column.name === shapeOf(ref.table, 'lines')?.product ||
          (ref.meaning.role !== 'text' && (isAsName || isShortList));
        return valueMention(ref, test, phrase, isSure ? 'part of a value' : 'part of a long value', key !== phrase.key);
      });
    });
}

function phrasesIn(words: Word[]): Phrase[] {
  return words.flatMap((_, from) =>
    words.slice(from, from + LONGEST).flatMap((__, length) => {
      const run = words.slice(from, from + length + 1);
      const isSign = (word?: Word) => !folded(word?.text ?? '');
      if ((run.length > 1 && run.some(({ quoted }) => quoted)) || isSign(run[0]) || isSign(run.at(-1))) return [];
      return {
        from,
        to: from + run.length,
        text: length === 0 && isShortName(words, from) ? typed(run).toUpperCase() : typed(run),
        key: folded(run.map(({ text }) => text).join(' ')),
      };
    }),
  );
}

/** The stored values that runs of words may name, whole or in part. */
export function valueMentions(words: Word[], lexicon: Lexicon): Mention[] {
  const { byWord } = namesIn(lexicon);
  const names = new Set(byWord.keys());
  const phrases = phrasesIn(words);
  const madeOf = (test: (word: Word, at: number) => unknown) => {
    const passes = words.map(test);
    return phrases.filter(({ from, to }) => passes.slice(from, to).every(Boolean));
  };
  const ordinary = new Set(
    madeOf(
      (word, at) =>
        !word.quoted &&
        (word.number !== undefined || (word.common && !LIGHT_WORDS.has(word.text) && !isShortName(words, at))),
    ),
  );
  const named = new Set([...ordinary, ...madeOf(({ common }) => common), ...madeOf((word) => names.has(word.stem))]);
  const isOrdinary = (phrase: Phrase) => ordinary.has(phrase);
  return [...lexicon.sources.values].flatMap(([table, index]) => {
    const near = index
      .find(phrases, names)
      .filter(({ how, phrase }) => how === 'exact' || (how !== 'part' && how !== 'plural' && !isOrdinary(phrase)));
    const plurals = phrases.flatMap((phrase) => {
      const others = index.withKey(phrase.key).length ? [] : [singular(phrase.key), `${phrase.key}s`];
      return others
        .flatMap((key) => (key.length > 2 ? index.withKey(key) : []))
        .map(([column, value]): Hit => ({ column, value, phrase, how: 'plural' }));
    });
    // "Shut down" is Shutdown.
    const joined = phrases
      .filter(({ from, to }) => to === from + 2)
      .flatMap((phrase) =>
        index
          .exactly(phrase.key.replace(' ', ''))
          .map(([column, value]): Hit => ({ column, value, phrase, how: 'exact' })),
      );
    const hits = [...near, ...plurals, ...joined];
    const [refs, payee] = [lexicon.columnsOf(table), lexicon.ledger(table)?.payee];
    const search: Search = { words, phrases, index, refs, payee, hits, isOrdinary };
    const strict = { ...search, isOrdinary: (phrase: Phrase) => named.has(phrase) };
    return [...wholeValues(search), ...otherForms(strict), ...partsOfValues(strict)];
  });
}
