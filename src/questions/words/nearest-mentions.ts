import type { Table } from '../../catalog/table';
import type { Encode } from '../../models/encoder/encoder';
import { likeness } from '../../search/vectors';
import { plainHeading } from '../../text/headings';
import { wordsOf } from '../../text/words';
import { Best, Column, Comparative, Value } from '../grammar/categories';
import { sketch } from '../grammar/sketch';
import type { Guess } from '../guesses';
import { isMeasure, type Lexicon, type Ref } from '../lexicon';
import type { Mentioned } from '../parse';
import { unknownPlaces } from './lattice';
import { mention, type Mention } from './mention';
import { typed } from './tokens';

/** A column, or one of its values, and the words for it. */
interface Target {
  ref: Ref;
  value?: string;
  text: string;
}

/** Less alike than this, a word and a name have nothing to do with each other. */
const LEAST_LIKENESS = 0.25;
const MOST_NEAREST = 4;
/** What it costs to be wholly unlike. A near name so goes before leaving the word out, and a far one after. */
const DISTANCE_COST = 4;
const [MOST_COLUMNS, MOST_VALUES, LONGEST_RUN] = [200, 300, 3];

function targetsOf(table: Table, lexicon: Lexicon): Target[] {
  const refs = lexicon.all.filter((ref) => lexicon.path(table, ref.table)).slice(0, MOST_COLUMNS);
  const values = refs
    .filter(({ meaning, column }) => meaning.role === 'category' && column.type === 'VARCHAR')
    .flatMap((ref) => ref.profile?.common.map(([value]) => ({ ref, value, text: value.toLowerCase() })) ?? [])
    .filter(({ text }) => /\p{L}{3}/u.test(text));
  const columns = refs.map((ref) => ({ ref, text: wordsOf(plainHeading(ref.column.name)).join(' ') }));
  return [...columns, ...values.slice(0, MOST_VALUES)];
}

/** Each unknown word alone, and with its unknown neighbours. */
function unknownSpans({ words, mentions }: Mentioned): [from: number, to: number][] {
  const places = unknownPlaces(words, mentions).filter((at) => !words[at]?.quoted && !words[at]?.number);
  return places.flatMap((from, i) =>
    places
      .slice(i, i + LONGEST_RUN)
      .filter((at, more) => at === from + more)
      .map((at): [number, number] => [from, at + 1]),
  );
}

/** `rises` says whether the words speak of more of an amount rather than less. */
function mentionsOf(
  { ref, value }: Target,
  said: string,
  span: [number, number],
  cost: number,
  rises: boolean,
): Mention[] {
  const { field, table: owner } = ref;
  const guess: Guess = { kind: 'nearest in meaning', words: said };
  const lesson = { word: said, table: owner.id, field, values: value === undefined ? undefined : [value] };
  const named = { guesses: [{ ...guess, lesson }], owner, cost };
  if (value !== undefined) return [mention(Value, { test: { kind: 'values', field, values: [value] } }, span, named)];
  const of = { kind: 'column' as const, field };
  const graded = (isMeasure(ref) ? [rises, !rises] : []).flatMap((up, i): Mention[] => {
    const details = { guesses: [guess], owner, cost: cost - 0.5 + i * 0.6 };
    if (/\p{L}{3}est$/u.test(said))
      return [mention(Best, sketch({ rank: { descending: up, by: { of } } }), span, details)];
    return /\p{L}{3}er$/u.test(said) ? [mention(Comparative, { operator: up ? '>' : '<', of }, span, details)] : [];
  });
  return [mention(Column, { field }, span, named), ...graded];
}

/** The columns and values that are nearest in meaning to the words that nothing else accounts for. All are guesses. */
export async function nearestMentions(
  mentioned: Mentioned,
  table: Table,
  lexicon: Lexicon,
  encode: Encode,
): Promise<Mention[]> {
  const targets = targetsOf(table, lexicon);
  const vectors = await encode(targets.map(({ text }) => text));
  const found: Mention[] = [];
  for (const span of unknownSpans(mentioned)) {
    const said = typed(mentioned.words.slice(...span));
    const [word] = await encode([said.toLowerCase()]);
    if (!word) continue;
    const nearest = targets
      .map((target, i) => ({ target, like: likeness(word, vectors[i] ?? new Float32Array()) }))
      .filter(({ like }) => like >= LEAST_LIKENESS)
      .sort((a, b) => b.like - a.like)
      .slice(0, MOST_NEAREST);
    for (const { target, like } of nearest) {
      const [more, less] = await encode([`highest ${target.text}`, `lowest ${target.text}`]);
      const rises = !more || !less || likeness(word, more) >= likeness(word, less);
      found.push(...mentionsOf(target, said, span, DISTANCE_COST * Math.max(0, 0.7 - like), rises));
    }
  }
  return found;
}
