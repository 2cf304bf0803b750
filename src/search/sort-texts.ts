import type { SortGroup } from '../catalog/records/tidying';
import type { Encode } from '../models/encoder/encoder';
import { centreOf, likeness, pacer } from './vectors';

export interface SortGuess {
  text: string;
  group: string;
  /** By how much that group beats the next. */
  lead: number;
}

/** A group's name says as much as this many examples. */
const NAME_WEIGHT = 3;
/** The share of a text's fit that comes from the nearest example, and not from all of them together. */
const NEAREST_SHARE = 0.25;

/** Puts each text in the group that it is most like. The least sure come first. */
export async function sortTexts(texts: string[], groups: SortGroup[], encode: Encode): Promise<SortGuess[]> {
  const all = [...groups.flatMap(({ name, examples }) => [name, ...examples]), ...texts];
  const vectors = await encode(all.map((text) => text.toLowerCase()));
  const known = groups.map(({ name, examples }) => {
    const [named, ...shown] = vectors.splice(0, examples.length + 1);
    const names = named ? Array.from({ length: NAME_WEIGHT }, () => named) : [];
    return { name, centre: centreOf([...names, ...shown]), shown: shown.length ? shown : names };
  });
  const guesses: SortGuess[] = [];
  const pause = pacer();
  for (const [i, vector] of vectors.entries()) {
    const [best, next] = known
      .map(({ name, centre, shown }) => {
        const nearest = shown.reduce((most, one) => Math.max(most, likeness(vector, one)), -1);
        return { name, fit: (1 - NEAREST_SHARE) * likeness(vector, centre) + NEAREST_SHARE * nearest };
      })
      .sort((a, b) => b.fit - a.fit);
    if (best) guesses.push({ text: texts[i] ?? '', group: best.name, lead: best.fit - (next?.fit ?? 0) });
    await pause();
  }
  return guesses.sort((a, b) => a.lead - b.lead);
}
