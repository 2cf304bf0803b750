import { termsOf } from './terms';

export type Vector = Float32Array;

/** How many places the words of all texts share, when there is no encoder. */
const WORD_PLACES = 1024;

/** How alike two vectors of length 1 are, from -1 to 1. */
export function likeness(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] ?? 0) * (b[i] ?? 0);
  return sum;
}

export function meanOf(vectors: Vector[]): Vector {
  const sum = new Float32Array(vectors[0]?.length ?? 0);
  for (const vector of vectors) for (let i = 0; i < sum.length; i++) sum[i] = (sum[i] ?? 0) + (vector[i] ?? 0);
  return sum.map((value) => value / vectors.length);
}

/** The direction that these vectors share, with length 1. */
export function centreOf(vectors: Vector[]): Vector {
  const mean = meanOf(vectors);
  const length = Math.hypot(...mean) || 1;
  return mean.map((value) => value / length);
}

function wordVector(text: string): Vector {
  const vector = new Float32Array(WORD_PLACES);
  for (const term of termsOf(text))
    vector[[...term].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 1_000_003, 7) % WORD_PLACES] = 1;
  return centreOf([vector]);
}

/** Stands in for the encoder: texts are alike as far as they have the same words. */
export const wordVectors = (texts: string[]) => Promise.resolve(texts.map(wordVector));

/** Lets the page draw and take clicks during long work. Call what it returns as often as is convenient. */
export function pacer(): () => Promise<void> | undefined {
  let since = performance.now();
  return () =>
    performance.now() - since < 30
      ? undefined
      : new Promise((resume) => setTimeout(() => ((since = performance.now()), resume())));
}
