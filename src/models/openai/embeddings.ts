import { ModelError } from '../errors';
import type { Listeners } from '../model';
import type { Connection } from '../providers';
import { call } from './http';

/** Within every provider's limits: Gemini takes 100 inputs, and OpenAI 8,192 tokens each and 300,000 in all. */
export const EMBEDDING_BATCH = 96;
const LONGEST_INPUT = 2500;

/** One unit vector for each text. None may be empty. */
export async function embed(connection: Connection, texts: string[], listeners: Listeners): Promise<Float32Array[]> {
  const input = texts.map((text) => text.slice(0, LONGEST_INPUT).toWellFormed());
  const response = await call(connection, '/embeddings', { model: connection.name, input }, listeners);
  const { data } = (await response.json().catch(() => ({}))) as { data?: { index?: number; embedding: number[] }[] };
  // Gemini leaves out an index of 0.
  const vectors = texts.map(
    (_, i) => (data?.some((item) => item.index) ? data.find((item) => (item.index ?? 0) === i) : data?.[i])?.embedding,
  );
  return vectors.map((vector) => {
    if (!Array.isArray(vector)) throw new ModelError('request', 'The reply did not hold an embedding for each text.');
    const length = Math.hypot(...vector) || 1;
    return Float32Array.from(vector, (value) => value / length);
  });
}
