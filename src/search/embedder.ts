import type { Listeners } from '../models/model';
import { embed, EMBEDDING_BATCH } from '../models/openai/embeddings';
import type { Connection } from '../models/providers';
import type { Store } from '../storage/store';

const cosine = (a: Float32Array, b: Float32Array) => a.reduce((sum, value, i) => sum + value * (b[i] ?? 0), 0);

/** Similarity by an embeddings endpoint. Each text is sent once; its vector is kept in the workspace. */
export class Embedder {
  constructor(
    readonly connection: Connection,
    private readonly store: Store,
    private readonly onSent: Listeners['onSent'],
  ) {}

  private key(text: string): string {
    return `vector/${this.connection.baseUrl} ${this.connection.name}/${text}`;
  }

  private known(texts: string[]): Promise<(Float32Array | undefined)[]> {
    return Promise.all(texts.map((text) => this.store.get<Float32Array>('scores', this.key(text))));
  }

  /** The texts that would have to be sent. */
  async unsent(texts: string[]): Promise<string[]> {
    const known = await this.known(texts);
    return texts.filter((_, i) => !known[i]);
  }

  /** From 0 to 1, for each text. */
  async similarities(query: string, texts: string[], signal?: AbortSignal): Promise<number[]> {
    const missing = await this.unsent([...new Set([query, ...texts])]);
    for (let at = 0; at < missing.length; at += EMBEDDING_BATCH) {
      const batch = missing.slice(at, at + EMBEDDING_BATCH);
      const vectors = await embed(this.connection, batch, { signal, onSent: this.onSent });
      vectors.forEach((vector, i) => this.store.write(['scores', this.key(batch[i]!), vector]));
    }
    const [wanted, ...others] = await this.known([query, ...texts]);
    return others.map((vector) => Math.max(0, Math.min(1, cosine(wanted!, vector!))));
  }
}

/** Reciprocal rank fusion: what both rankings like comes first, and neither's scale matters. */
export function fused<T>(...rankings: T[][]): T[] {
  const scores = new Map<T, number>();
  for (const ranking of rankings)
    ranking.forEach((item, place) => scores.set(item, (scores.get(item) ?? 0) + 1 / (60 + place)));
  return [...scores].sort((a, b) => b[1] - a[1]).map(([item]) => item);
}
