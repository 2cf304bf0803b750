import { Stance, Subject, Text, Value, When } from '../grammar/categories';
import type { Lexicon } from '../lexicon';
import { isA, mention, type Mention } from './mention';
import { isSilent } from './names';
import { ABOUT, JOINING_WORDS } from './small-words';
import { after, typed, type Word } from './tokens';

const ENDS_IT = /^(by|per|each|grouped|split|sorted|ordered|over|vs|versus|compared)$/;
/** These end a subject only before something that the data has: "parking in Leeds", but "waiting for a bus". */
const MAY_END_IT = /^(in|for|from|with|on|at|and|among|during|since|before|after|between)$/;
const LONGEST = 8;

function endOf(words: Word[], from: number, others: Mention[]): number {
  const startsData = (at: number) =>
    others.some((one) => one.from === at && one.category !== Text && !one.guesses.length);
  const end = words.findIndex((word, at) => {
    if (at <= from) return false;
    if (word.pause || ENDS_IT.test(word.text) || JOINING_WORDS.has(word.text)) return true;
    if (others.some((one) => one.from === at && one.category === When)) return true;
    return MAY_END_IT.test(word.text) && startsData(words.findIndex(({ text }, next) => next > at && !isSilent(text)));
  });
  return end < 0 ? words.length : end;
}

/** The words after "about", in a workspace that has free text. If they are a stored value, that is what they mean. */
export function subjectMentions(words: Word[], others: Mention[], lexicon: Lexicon): Mention[] {
  if (!lexicon.all.some(({ meaning }) => meaning.role === 'text')) return [];
  // In "satisfied about the job", it is a question of the survey that follows.
  const followsStance = (at: number) =>
    others.some(({ category, to }) => category === Stance && to <= at && at <= to + 1);
  const starts = new Set(words.flatMap((_, at) => (followsStance(at) ? [] : after(words, at, ABOUT))));
  return [...starts].flatMap((start) => {
    const from = words.findIndex(({ text, quoted }, at) => at >= start && (quoted === true || !isSilent(text)));
    const first = words[from];
    if (!first || (first.number && !first.quoted)) return [];
    const run = words.slice(from, endOf(words, from, others));
    const said = run.slice(0, run.findLastIndex(({ text, quoted }) => quoted === true || !isSilent(text)) + 1);
    const to = from + said.length;
    const isStored = others.some(
      (one) => one.from === from && one.to === to && !one.guesses.length && isKind(one, lexicon),
    );
    if (said.length > LONGEST || (isStored && !first.quoted)) return [];
    const texts = said
      .reduce<Word[][]>(
        (lists, word) =>
          word.text === 'or' && !word.quoted ? [...lists, []] : lists.with(-1, [...(lists.at(-1) ?? []), word]),
        [[]],
      )
      .map(typed);
    return texts.every(Boolean) ? mention(Subject, { texts }, [from, to]) : [];
  });
}

/** A comment that consists of the one word "Parking" is no category. */
const isKind = (one: Mention, lexicon: Lexicon) =>
  isA(Value, one) && lexicon.ref(one.meaning.test.field).meaning.role !== 'text';
