import { isTypo } from '../../text/typos';
import { Column, Num, Text, When } from '../grammar/categories';
import { GRAMMAR_PHRASES } from '../grammar/grammar';
import { isDate, type Lexicon, type Ref } from '../lexicon';
import { ORDINALS } from '../wording/labels';
import { entryMentions } from './entries';
import { isA, mention, type Mention } from './mention';
import { nameMentions } from './name-mentions';
import { withoutOutdone } from './outdone';
import { shapeMentions } from './shape-mentions';
import { subjectMentions } from './subject-mentions';
import { relativesOf, synonymsOf } from './thesaurus';
import { isSilent, namesIn, SECOND_BEST } from './names';
import { periodsAt } from './periods';
import { rowNouns } from './row-nouns';
import { DATA_WORDS, LIGHT_PHRASES, LIGHT_WORDS, ROW_NOUNS } from './small-words';
import { after, followsTest, typed, wordsIn, type Word } from './tokens';
import { unitCalled } from './unit-words';
import { valueMentions } from './value-mentions';

const OWN_PHRASES = Map.groupBy(
  [...GRAMMAR_PHRASES, ...DATA_WORDS.split('|'), ...LIGHT_PHRASES.split('|')],
  (phrase) => phrase.split(' ')[0],
);
/** The grammar's words that are long enough for a slip in one to be recognised. */
const LONG_WORDS = [...new Set(GRAMMAR_PHRASES.flatMap((phrase) => phrase.split(' ')))].filter(
  ({ length }) => length > 4,
);
/** The most words before a name in brackets that are taken to describe it. */
const LONGEST_GLOSS = 4;

/** Marks the words that mean something to Quern whatever the data is. */
function markCommon(words: Word[]): void {
  for (const [at, word] of words.entries()) {
    const end = Math.max(at, ...after(words, at, OWN_PHRASES.get(word.text)?.join('|') ?? ''));
    for (const covered of words.slice(at, end)) covered.common = true;
    word.startsPhrase = end > at + 1;
    word.common ||= isSilent(word.text) || LIGHT_WORDS.has(word.text) || ROW_NOUNS.has(word.stem);
  }
}

/** The years in which a workspace has any day of a month, latest first. */
function yearsWith(lexicon: Lexicon, month: number): number[] {
  const yearsOf = (ref?: Ref) => {
    const [min = '', max = ''] = [ref?.profile?.min, ref?.profile?.max].map((end) => end?.slice(0, 7));
    const last = Number(max.slice(0, 4));
    const has = (text: string) => text >= min && text <= max;
    return [last, last - 1, last - 2].filter((year) => has(`${year}-${String(month).padStart(2, '0')}`));
  };
  const dates = lexicon.tables.map((table) => lexicon.times(table).filter(isDate));
  const usual = dates.flatMap(([ref]) => yearsOf(ref));
  const years = usual.length ? usual : dates.flat().flatMap(yearsOf);
  return years.length ? [...new Set(years)].sort((a, b) => b - a).slice(0, 3) : [new Date().getFullYear()];
}

function numberMentions(words: Word[], { number: value, percent, unscaled, raw }: Word, from: number): Mention[] {
  const place = ORDINALS.indexOf(raw.toLowerCase()) + 1 || /^(\d+)(st|nd|rd|th)$/.exec(raw)?.[1];
  if (place) return [mention(Num, { value: String(place), ordinal: true }, [from, from + 1])];
  if (value === undefined) return [];
  const at = after(words, from + 1, 'sq|square')[0] ?? from + 1;
  const unit = unitCalled(words[at]?.text ?? '');
  const isRate = words[at + 1]?.text === '/' && at + 2 < words.length;
  return [
    mention(Num, { value, percent: percent || undefined, unscaled, money: /\p{Sc}/u.test(raw) || undefined }, [
      from,
      from + 1,
    ]),
    ...(unit ? [mention(Num, { value, unit, unscaled }, [from, at + (isRate ? 3 : 1)])] : []),
    // "5m" may be metres.
    ...(unscaled && /\d\s?m$/.test(raw) ? [mention(Num, { value: unscaled, unit: 'm' }, [from, from + 1])] : []),
  ];
}

/** In "final grade (G3)", the brackets say which column the words before them describe. */
function glosses(words: Word[], names: Mention[]): Mention[] {
  return names
    .filter((name) => isA(Column, name))
    .filter(({ from, guesses }) => !guesses.length && words[from]?.bracketed && words[from - 1]?.bracketed === false)
    .flatMap((name) => {
      const before = words.slice(Math.max(0, name.from - LONGEST_GLOSS), name.from);
      const run = before.slice(
        before.findLastIndex(
          (word) => (word.common && !/^(level|score|number|time|final|of)$/.test(word.text)) || word.number,
        ) + 1,
      );
      return run.map((_, skipped): Mention => {
        const guesses = [{ kind: 'named in brackets' as const, words: typed(run.slice(skipped)) }];
        return mention(Column, name.meaning, [name.from - run.length + skipped, name.to], {
          guesses,
          owner: name.owner,
          cost: skipped * SECOND_BEST,
        });
      });
    });
}

/** A question's words, and every way to take every run of them. */
export function mentionsIn(question: string, lexicon: Lexicon): { words: Word[]; mentions: Mention[] } {
  const words = wordsIn(question);
  markCommon(words);
  const names = nameMentions(words, lexicon);
  const isQuotedName = (at: number) =>
    words[at]?.quoted && names.some(({ from, guesses }) => from === at && !guesses.length) && !followsTest(words, at);
  const mentions = withoutOutdone(
    words,
    [
      ...names,
      ...glosses(words, names),
      ...valueMentions(words, lexicon).filter(({ from }) => !isQuotedName(from)),
      ...entryMentions(words, lexicon),
      ...shapeMentions(words, lexicon),
      ...rowNouns(words, lexicon),
      ...words.flatMap((word, from) => [
        ...numberMentions(words, word, from),
        ...(word.text === 'may' && from === 0 ? [] : periodsAt(words, from, (month) => yearsWith(lexicon, month))).map(
          ([to, period]) => mention(When, period, [from, to]),
        ),
      ]),
    ],
    lexicon,
  );
  for (const { from, to, category, guesses } of names)
    if (category === Column && to > from + 1 && !guesses.length)
      for (const word of words.slice(from, to)) word.claimed = true;
  // A word that the data holds is no slip for one of ours: Costa is not "costs".
  const indexes = [...lexicon.sources.values.values()];
  for (const [at, word] of words.entries()) {
    const isKnown = () =>
      word.common ||
      relativesOf(word.stem).size + synonymsOf(word.stem).size > 0 ||
      namesIn(lexicon).byWord.has(word.stem) ||
      indexes.some((index) => index.containing(word.text).length) ||
      mentions.some(({ from, to, cost }) => from <= at && at < to && cost <= 1);
    if (word.text.length > 4 && !word.quoted && !/(ed|ing)$/.test(word.text) && !isKnown())
      word.meant = LONG_WORDS.find(
        (own) =>
          !word.text.startsWith(own) && own[0] === word.text[0] && own.slice(-3) !== 'ing' && isTypo(word.text, own),
      );
  }
  const texts = words.flatMap(({ raw, quoted, text }, at) =>
    !isQuotedName(at) && (quoted || !isSilent(text)) ? mention(Text, { text: raw, quoted }, [at, at + 1]) : [],
  );
  return { words, mentions: [...mentions, ...subjectMentions(words, mentions, lexicon), ...texts] };
}
