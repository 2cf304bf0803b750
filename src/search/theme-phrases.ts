import type { Encode } from '../models/encoder/encoder';
import { STOP_WORDS, termsOf } from './terms';
import { centreOf, likeness, pacer, type Vector } from './vectors';

const [FEWEST_CLUSTERS, MOST_CLUSTERS, ROUNDS] = [3, 14, 8];
const LONGEST_PHRASE = 3;
/** How many of a cluster's most telling phrases are weighed by their meaning. */
const WEIGHED = 8;

interface Point {
  vector: Vector;
  /** Each phrase of its text as it is written, by its terms. */
  phrases: Map<string, string>;
}

function phrasesIn(text: string): Point['phrases'] {
  const found = new Map<string, string>();
  const says = (word = '') => word.length > 2 && !STOP_WORDS.has(word) && !/['’]/.test(word);
  for (const clause of text.toLowerCase().split(/[^\p{L}\p{M}'’ -]+/u)) {
    const words = clause.split(/\s+/).filter(Boolean);
    for (const from of words.keys())
      for (let to = from + 1; to <= Math.min(words.length, from + LONGEST_PHRASE); to++) {
        const phrase = words.slice(from, to).join(' ');
        if (says(words[from]) && says(words[to - 1])) found.set(termsOf(phrase).join(' '), phrase);
      }
  }
  return found;
}

/** K-means, from points that are spread evenly through the list, so that the same texts give the same clusters. */
async function clustersOf(points: Point[], count: number): Promise<Point[][]> {
  let clusters = Array.from({ length: count }, (_, i) =>
    points.slice(Math.floor((i * points.length) / count)).slice(0, 1),
  );
  const pause = pacer();
  for (let round = 0; round < ROUNDS; round++) {
    const centres = clusters.map((cluster) => centreOf(cluster.map(({ vector }) => vector)));
    const next = centres.map((): Point[] => []);
    for (const point of points) {
      const fits = centres.map((centre) => likeness(point.vector, centre));
      next[fits.indexOf(Math.max(...fits))]?.push(point);
      await pause();
    }
    clusters = next.filter(({ length }) => length);
  }
  return clusters.sort((a, b) => b.length - a.length);
}

function tally(points: Point[]): Map<string, { phrase: string; count: number }> {
  const counts = new Map<string, { phrase: string; count: number }>();
  for (const [key, phrase] of points.flatMap(({ phrases }) => [...phrases]))
    counts.set(key, { phrase: counts.get(key)?.phrase ?? phrase, count: (counts.get(key)?.count ?? 0) + 1 });
  return counts;
}

/** A phrase for each cluster of like texts: one that its texts use and others do not, and that means what they mean. */
export async function themePhrases(texts: string[], encode: Encode): Promise<string[]> {
  const vectors = await encode(texts);
  const points = vectors.map((vector, i): Point => ({ vector, phrases: phrasesIn(texts[i] ?? '') }));
  const count = Math.min(MOST_CLUSTERS, Math.max(FEWEST_CLUSTERS, Math.round(Math.sqrt(points.length))), points.length);
  const everywhere = tally(points);
  const chosen = new Map<string, string>();
  for (const cluster of await clustersOf(points, count)) {
    const telling = [...tally(cluster)]
      .filter(([key, { count }]) => count > 1 && !chosen.has(key))
      .map(([key, { phrase, count }]) => ({
        key,
        phrase,
        fit: (2 * count) / (cluster.length + (everywhere.get(key)?.count ?? 0)),
      }))
      .sort((a, b) => b.fit - a.fit)
      .slice(0, WEIGHED);
    const centre = centreOf(cluster.map(({ vector }) => vector));
    const meant = await encode(telling.map(({ phrase }) => phrase));
    const worth = telling.map(({ fit }, i) => fit / 2 + likeness(centre, meant[i] ?? centre));
    const best = telling[worth.indexOf(Math.max(...worth))];
    if (best) chosen.set(best.key, best.phrase);
  }
  return [...chosen.values()];
}
