import MiniSearch from 'minisearch';
import { termsOf } from './terms';

const indexes = new WeakMap<object, MiniSearch>();

/** The items whose text shares words with the query, best first. The index lasts as long as the array does. */
export function searchTexts<T>(items: readonly T[], textOf: (item: T) => string, query: string): T[] {
  if (!indexes.has(items)) {
    const index = new MiniSearch({ fields: ['text'], tokenize: termsOf, processTerm: (term) => term });
    index.addAll(items.map((item, id) => ({ id, text: textOf(item) })));
    indexes.set(items, index);
  }
  const hits = indexes.get(items)!.search(query, { fuzzy: (term) => (term.length > 5 ? 1 : 0) });
  return hits.filter((hit) => hit.score >= hits[0]!.score * 0.15).map((hit) => items[hit.id as number]!);
}
