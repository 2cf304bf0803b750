import { costOf, waysOf, type Guess } from '../guesses';
import type { Word } from '../words/tokens';
import type { Category } from './categories';
import { fixedWords, type RuleIndex } from './rule-index';
import { APART, NEXT, PAUSE, type Rule, type Scope } from './rule';

/** A run of words, and what it costs to take them in some way. */
export interface Stretch {
  from: number;
  to: number;
  cost: number;
  guesses: Guess[];
}

/** A run of words as a phrase of some kind. A mention is one that no rule made. */
export interface Phrase<T = unknown> extends Stretch {
  category: Category<T>;
  meaning: T;
  rule?: Rule;
  parts?: Phrase[];
}

/** All the ways to take a question's words before any rule applies. */
export interface Lattice {
  words: Word[];
  mentions: Phrase[];
  /** The runs of words that may vanish between two parts of a phrase. */
  gaps: Stretch[];
  /** The most ways to take one run of words as one kind of phrase that are kept, how much dearer than the best, and for how many uses of a rule. */
  beam: { ways: number; cost: number; work: number };
}

/** No more than this can vanish between two parts of one phrase. At a question's ends, anything can. */
const LONGEST_LEAP = 8;
/** A phrase that costs more than this is too far from its words to be any use. */
const DEAREST = 16;
const NARROW = { ways: 2, cost: 0.6, work: 0 };
/** More than the margin within which readings are rivals. */
const WEAK_COST = 0.75;

/** For each place, the cheapest way to each place that can be reached by letting words vanish. */
export function leapsOver({ words, gaps }: Lattice): Stretch[][] {
  const leaps: Stretch[][] = [];
  for (let from = words.length; from >= 0; from--) {
    const best = new Map<number, Stretch>([[from, { from, to: from, cost: 0, guesses: [] }]]);
    for (const gap of gaps.filter((one) => one.from === from))
      for (const { to, cost, guesses } of leaps[gap.to] ?? [])
        if (gap.cost + cost < (best.get(to)?.cost ?? Infinity))
          best.set(to, { from, to, cost: gap.cost + cost, guesses: [...gap.guesses, ...guesses] });
    leaps[from] = [...best.values()];
  }
  return leaps;
}

/** A rule that has matched as far as `to`. */
interface Match extends Stretch {
  parts: Phrase[];
}

const followedBy = (match: Match, next: Stretch, part?: Phrase): Match => ({
  from: match.from,
  to: next.to,
  cost: match.cost + next.cost,
  guesses: next.guesses.length ? [...match.guesses, ...next.guesses] : match.guesses,
  parts: part ? [...match.parts, part] : match.parts,
});

/**
 * Finds every phrase in a lattice. It works from the last word to the first, so that when a rule's first part is
 * found, all that could follow it is known.
 */
export class Chart {
  private readonly starting: Map<Category<unknown>, Phrase[]>[] = [];
  readonly leaps: Stretch[][];
  /** Phrases that wait to be added, by where they end. */
  private waiting: Phrase[][] = [];
  /** For each of those ends, the least that a phrase of each kind has cost. */
  private least: Map<Category<unknown>, number>[] = [];
  private built = 0;

  constructor(
    private readonly byFirstPart: RuleIndex,
    private readonly lattice: Lattice,
    private readonly scope: Scope,
  ) {
    this.leaps = leapsOver(lattice);
    for (let from = lattice.words.length - 1; from >= 0; from--) this.fill(from);
  }

  phrases<T>(category: Category<T>, from: number): Phrase<T>[] {
    return (this.starting[from]?.get(category) ?? []) as Phrase<T>[];
  }

  /** Once much work has been done, only the likeliest ways are kept, so that the time to read stays bounded. */
  private get beam(): Lattice['beam'] {
    return this.built > this.lattice.beam.work ? NARROW : this.lattice.beam;
  }

  private fill(from: number): void {
    const found = (this.starting[from] = new Map<Category<unknown>, Phrase[]>());
    this.waiting = [];
    this.least = [];
    const { words } = this.lattice;
    const beam = this.beam;
    const start: Match = { from, to: from, cost: 0, guesses: [], parts: [] };
    for (const mention of this.lattice.mentions) if (mention.from === from) this.wait(mention);
    for (const rule of this.byFirstPart.get(words[from]?.meant ?? words[from]?.text) ?? [])
      this.match(rule, 0, start, true);
    for (let to = from + 1; to <= words.length; to++) {
      const kept = new Map<Category<unknown>, { cost: number; meanings: Set<string> }>();
      for (let phrase; (phrase = this.cheapest(to));) {
        const cell = kept.get(phrase.category) ?? { cost: phrase.cost, meanings: new Set() };
        if (cell.meanings.size >= beam.ways || phrase.cost > cell.cost + beam.cost) continue;
        const key = JSON.stringify(phrase.meaning);
        if (cell.meanings.has(key)) continue;
        cell.meanings.add(key);
        kept.set(phrase.category, cell);
        (found.get(phrase.category) ?? found.set(phrase.category, []).get(phrase.category))?.push(phrase);
        for (const rule of this.byFirstPart.get(phrase.category) ?? [])
          this.match(rule, 1, followedBy(start, phrase, phrase), false);
      }
    }
  }

  private wait(phrase: Phrase): void {
    const least = (this.least[phrase.to] ??= new Map());
    least.set(phrase.category, Math.min(phrase.cost, least.get(phrase.category) ?? Infinity));
    (this.waiting[phrase.to] ??= []).push(phrase);
  }

  private cheapest(to: number): Phrase | undefined {
    const all = this.waiting[to] ?? [];
    let best = 0;
    all.forEach(({ cost }, i) => {
      if (cost < (all[best]?.cost ?? Infinity)) best = i;
    });
    return all.splice(best, 1)[0];
  }

  /** Matches a rule from its part at `index` on. If `tight`, that part must start with the very next word. */
  private match(rule: Rule, index: number, match: Match, tight: boolean): void {
    const part = rule.pattern[index];
    if (part === undefined) return this.build(rule, match);
    if (part === NEXT) return this.match(rule, index + 1, match, true);
    if (typeof part === 'string' && fixedWords(part).optional) this.match(rule, index + 1, match, tight);
    for (const leap of this.leaps[match.to] ?? []) {
      if ((tight && leap.to !== match.to) || leap.cost > LONGEST_LEAP || match.cost + leap.cost > DEAREST) continue;
      if (part === APART) {
        if (leap.to > match.to) this.match(rule, index + 1, followedBy(match, leap), true);
      } else if (part === PAUSE) {
        if (this.lattice.words[leap.to]?.pause) this.match(rule, index + 1, followedBy(match, leap), false);
      } else if (typeof part === 'string') {
        for (const words of this.wordsAt(part, leap.to))
          this.match(rule, index + 1, followedBy(followedBy(match, leap), words), false);
      } else {
        for (const phrase of this.phrases(part, leap.to))
          this.match(rule, index + 1, followedBy(followedBy(match, leap), phrase, phrase), false);
      }
    }
  }

  private wordsAt(phrases: string, from: number): Stretch[] {
    const { words } = this.lattice;
    const first = words[from];
    const options = first && !first.quoted && fixedWords(phrases).byFirstWord.get(first.meant ?? first.text);
    if (!options) return [];
    return options.flatMap((phrase) => {
      const run = words.slice(from, from + phrase.length);
      if (run.length < phrase.length || run.some((word, i) => word.quoted || (word.meant ?? word.text) !== phrase[i]))
        return [];
      const guesses = run.flatMap(({ meant, raw }): Guess[] => (meant ? [{ kind: 'typo', words: raw }] : []));
      if (run.some(({ claimed, text }) => claimed && !/^(of|in|the)$/.test(text)))
        guesses.push({ kind: 'loose wording' });
      return { from, to: from + phrase.length, cost: costOf(guesses), guesses };
    });
  }

  private build(rule: Rule, { from, to, cost, guesses, parts }: Match): void {
    if (cost > Math.min(DEAREST, (this.least[to]?.get(rule.makes) ?? Infinity) + this.beam.cost)) return;
    this.built++;
    for (const way of waysOf(rule.build(...parts.map(({ meaning }) => meaning), this.scope))) {
      const added = rule.guess ? [{ kind: rule.guess }, ...way.guesses] : way.guesses;
      this.wait({
        category: rule.makes,
        meaning: way.value,
        from,
        to,
        cost: cost + costOf(added) + (rule.weak ? WEAK_COST : 0),
        guesses: added.length ? [...guesses, ...added] : guesses,
        rule,
        parts,
      });
    }
  }
}
