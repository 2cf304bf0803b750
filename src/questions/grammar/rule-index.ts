import type { Word } from '../words/tokens';
import type { Category } from './categories';
import type { Rule } from './rule';

/** The phrases of a pattern's fixed words, by the word that each starts with. */
interface FixedWords {
  optional: boolean;
  byFirstWord: Map<string, string[][]>;
}

/** Rules by the kind of phrase, or each word, that they can start with. */
export type RuleIndex = Map<unknown, Rule[]>;

const compiled = new Map<string, FixedWords>();

export function fixedWords(phrases: string): FixedWords {
  const known = compiled.get(phrases);
  if (known) return known;
  const all = phrases.split('|').map((phrase) => phrase.split(' '));
  const found = { optional: all.some(([first]) => !first), byFirstWord: Map.groupBy(all, ([first = '']) => first) };
  compiled.set(phrases, found);
  return found;
}

/** The rules that could help to make one kind of phrase of these words. `opener` is the first word that says anything. */
export function rulesFor(goal: Category<unknown>, grammar: Rule[], words: Word[], opener?: Word): RuleIndex {
  const spelled = words.map(({ meant, text }) => meant ?? text);
  const occurs = (phrases: string, among = spelled) =>
    fixedWords(phrases).optional || among.some((word) => fixedWords(phrases).byFirstWord.has(word));
  const fitting = grammar.filter(({ pattern, opening }) =>
    pattern.every(
      (part, i) =>
        typeof part !== 'string' || occurs(part, opening && !i ? [spelled[0] ?? '', opener?.text ?? ''] : spelled),
    ),
  );
  const byProduct = Map.groupBy(fitting, ({ makes }) => makes);
  const wanted = new Set([goal]);
  const index: RuleIndex = new Map();
  for (const category of wanted) {
    for (const rule of byProduct.get(category) ?? []) {
      const [first] = rule.pattern;
      for (const part of rule.pattern) if (typeof part === 'object') wanted.add(part);
      const starts =
        typeof first === 'string' ? spelled.filter((word) => fixedWords(first).byFirstWord.has(word)) : [first];
      for (const start of new Set<unknown>(starts)) index.set(start, [...(index.get(start) ?? []), rule]);
    }
  }
  return index;
}
