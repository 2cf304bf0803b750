import type { Table } from '../catalog/table';
import { Text, type Category } from './grammar/categories';
import { Chart, type Phrase } from './grammar/chart';
import { GRAMMAR } from './grammar/grammar';
import type { Scope } from './grammar/rule';
import { rulesFor } from './grammar/rule-index';
import { FILLERS } from './words/small-words';
import type { Lexicon } from './lexicon';
import { cuesIn } from './words/cues';
import { latticeFor, mentionsFor } from './words/lattice';
import type { Mention } from './words/mention';
import type { Word } from './words/tokens';

/** A question's words and their mentions. */
export interface Mentioned {
  words: Word[];
  mentions: Mention[];
}

/** The most tables that one question is read against. */
const MOST_TABLES = 6;

/** The tables that a question may be about: those from which the most of its words can be placed, the likeliest first. */
export function likelyTables({ words, mentions }: Mentioned, lexicon: Lexicon): Table[] {
  const owned = mentions.filter(({ owner, category }) => owner && category !== Text);
  const fit = (table: Table) => {
    const usable = mentionsFor({ lexicon, table }, owned);
    const costs = words.map((_, at) =>
      Math.min(...usable.filter(({ from, to }) => from <= at && at < to).map(({ cost }) => cost)),
    );
    return costs.reduce((sum, cost) => sum + Math.max(0, 4 - cost), 0);
  };
  const scored = lexicon.tables.map((table) => ({ table, fit: fit(table) })).sort((a, b) => b.fit - a.fit);
  const best = scored[0]?.fit ?? 0;
  return scored
    .filter((one) => (one.fit >= best - 4 || scored.length <= 3) && (one.fit > 0 || !best))
    .slice(0, MOST_TABLES)
    .map(({ table }) => table);
}

/** Every way to take all of a question's words as one phrase. If `loosely`, words may be left out. */
export function parses<T>(
  category: Category<T>,
  { words, mentions }: Mentioned,
  scope: Scope,
  loosely = false,
): Phrase<T>[] {
  const chart = new Chart(
    rulesFor(
      category,
      GRAMMAR,
      words,
      words.find(({ text }) => !FILLERS.has(text)),
    ),
    latticeFor(scope, words, mentions, loosely),
    { ...scope, cues: cuesIn(words, mentions, scope.lexicon) },
  );
  return (chart.leaps[0] ?? []).flatMap((before) =>
    chart.phrases(category, before.to).flatMap((phrase) => {
      const after = chart.leaps[phrase.to]?.find(({ to }) => to === words.length);
      if (!after) return [];
      return {
        ...phrase,
        cost: before.cost + phrase.cost + after.cost,
        guesses: [...before.guesses, ...phrase.guesses, ...after.guesses],
      };
    }),
  );
}

/** A phrase and all the phrases inside it. */
export const phrasesIn = (phrase: Phrase): Phrase[] => [phrase, ...(phrase.parts ?? []).flatMap(phrasesIn)];
