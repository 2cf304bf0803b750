import { stem } from '../../search/terms';
import type { Table } from '../../catalog/table';
import { folded, wordsOf } from '../../text/words';
import { Column, Measure, Topic } from '../grammar/categories';
import { sketch } from '../grammar/sketch';
import { columnFigure } from '../reading';
import type { Guess } from '../guesses';
import { oncePer, type Lexicon } from '../lexicon';
import { isAskingWord, topicStems } from '../shapes/survey-names';
import { term, type Term } from '../shapes/supply';
import { headingSaid } from '../wording/headings';
import { mention, type Mention } from './mention';
import { SECOND_BEST } from './names';
import type { Word } from './tokens';

/** Each table's terms, by their phrases. */
const termsIn = oncePer((lexicon) => {
  const all = lexicon.tables.flatMap((owner) => {
    const supplies = lexicon.suppliesFor(owner);
    const topics = supplies
      .flatMap(({ analyses }) => analyses)
      .flatMap(({ name, phrases }) => (phrases ? term(phrases, Topic, name) : []));
    const made = lexicon
      .madeFor(owner)
      .map(({ field, column }) => term(wordsOf(column.name).join(' '), Column, { field }, { yields: true }));
    const figures = lexicon.madeFor(owner).flatMap(({ field, made: { figure } = {} }) => {
      if (!figure) return [];
      const meaning = sketch({ figures: [columnFigure(field, figure.aggregate)] });
      return term(wordsOf(figure.label).join(' '), Measure, meaning, { yields: true });
    });
    return [...supplies.flatMap(({ terms }) => terms), ...topics, ...made, ...figures].flatMap((one) =>
      [...new Set(one.phrases.split('|'))].map((phrase) => ({ phrase, owner, one })),
    );
  });
  return Map.groupBy(all, ({ phrase }) => phrase);
});

const LONGEST_TERM = 16;

function termMention({ category, meaning, assumes, yields }: Term, owner: Table, run: Word[], from: number): Mention {
  const guesses: Guess[] = [{ kind: 'term of a shape', words: run.map(({ raw }) => raw).join(' '), assumes }];
  return mention(category, meaning, [from, from + run.length], {
    guesses,
    owner,
    local: true,
    // One long term goes before several short ones.
    cost: yields ? SECOND_BEST : -SECOND_BEST * run.length,
  });
}

const isFormOf = ({ text }: Word, root: string) => stem(text) === root || text === `${root}d`;

/** A survey's question is called by any run of its own words, if one of them is in no other question. */
function questionMentions(words: Word[], owner: Table, lexicon: Lexicon): Mention[] {
  const refs = lexicon.columnsOf(owner).filter(({ column }) => column.name.trim().split(/\s+/).length > 2);
  const stems = new Map(refs.map((ref) => [ref, topicStems(ref.column.name)]));
  return refs.flatMap((ref) => {
    const own = stems.get(ref) ?? [];
    const short = folded(headingSaid(owner, ref.column.name, false));
    const isOwn = (word?: Word) => word !== undefined && own.some((one) => isFormOf(word, one));
    const isTelling = (word: Word) =>
      isOwn(word) && refs.every((other) => other === ref || !stems.get(other)?.some((one) => isFormOf(word, one)));
    const isAround = ({ text }: Word) =>
      /^(they|them|their|i|me|my|we|us|our|you|your|score|ratings?|question|statement)$/.test(text);
    return words.flatMap((first, from) => {
      const found: Mention[] = [];
      for (let to = from + 1; to <= Math.min(words.length, from + LONGEST_TERM); to++) {
        const run = words.slice(from, to);
        const last = run.at(-1) ?? first;
        const isShort = folded(run.map(({ text }) => text).join(' ')) === short;
        const isOfWords = run.every(
          (word) =>
            !word.quoted &&
            (isOwn(word) || isAskingWord(word.text) || isAround(word)) &&
            !/^(agree|disagree|how|what|which|who|by|and|or)$/.test(word.text),
        );
        if (!isShort && !(isOfWords && run.some(isTelling) && isOwn(first) && (isOwn(last) || isAround(last))))
          continue;
        const guesses: Guess[] = isShort
          ? []
          : [{ kind: 'words of a question', words: run.map(({ raw }) => raw).join(' ') }];
        const plural = last.stem !== last.text && run.length === 1;
        found.push(
          mention(Column, { field: ref.field, plural: plural || undefined }, [from, to], {
            guesses,
            owner,
            local: true,
          }),
        );
      }
      return found;
    });
  });
}

/** The words that tables' shapes give a meaning. */
export function shapeMentions(words: Word[], lexicon: Lexicon): Mention[] {
  const terms = termsIn(lexicon);
  const found = (terms.size ? words : []).flatMap((_, from) =>
    words.slice(from, from + LONGEST_TERM).flatMap((__, length) => {
      const run = words.slice(from, from + length + 1);
      const all = run[0]?.quoted
        ? []
        : (terms.get(run.map(({ text, quoted }) => (quoted ? folded(text) : text)).join(' ')) ?? []);
      const next = words[from + run.length]?.text ?? '';
      return all
        .filter(({ one }) => !one.notBefore?.test(next))
        .map(({ one, owner }) => termMention(one, owner, run, from));
    }),
  );
  const surveys = lexicon.tables.filter((table) => lexicon.shape(table, 'survey'));
  return [...found, ...surveys.flatMap((table) => questionMentions(words, table, lexicon))];
}
