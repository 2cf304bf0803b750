import type { Encode } from '../models/encoder/encoder';
import { termsOf } from './terms';
import { centreOf, likeness, meanOf, type Vector } from './vectors';

/** A text that is this like a topic is plainly on it. With none such, nothing matches. */
const PLAIN = 0.3;
/** How many of those show how this column speaks of the topic. */
const BEST_FEW = 5;
/** The lowest line between matches and the rest; and the highest that an unrelated text is taken to be. */
const [LOWEST_LINE, MOST_USUAL] = [0.24, 0.3];
/** How far from the usual text towards the best few the line is. */
const TOWARDS_BEST = 0.6;
/** In a text of more words than this, one sentence on a topic is drowned by the others. */
const LONG = 25;
const MOST_SENTENCES = 12;

function partsOf(text: string): string[] {
  const sentences = text.split(/\s+/).length > LONG ? text.split(/(?<=[.!?;])\s+|\n+/).filter((one) => one.trim()) : [];
  return sentences.length > 1 ? [text, ...sentences.slice(0, MOST_SENTENCES)] : [text];
}

/** A long text is judged half as a whole, and half by its nearest sentence. */
function nearness(parts: Vector[], topic: Vector): number {
  const all = parts.map((part) => likeness(part, topic));
  return ((all[0] ?? 0) + Math.max(...all)) / 2;
}

/** Moves a topic towards what sets its plainest texts apart from the rest, which finds those that say it in other words. */
function widened(topic: Vector, texts: Vector[][]): Vector | undefined {
  const usual = meanOf(texts.flatMap((parts) => parts.slice(0, 1)));
  const plain = texts
    .map((parts) => ({ parts, near: nearness(parts, topic) }))
    .filter(({ near }) => near >= PLAIN)
    .sort((a, b) => b.near - a.near)
    .slice(0, BEST_FEW)
    .flatMap(({ parts }) => parts.toSorted((a, b) => likeness(b, topic) - likeness(a, topic)).slice(0, 1));
  const shifts = plain.map((vector) => vector.map((value, i) => (value - (usual[i] ?? 0)) / BEST_FEW));
  return plain.length ? centreOf([topic, ...shifts]) : undefined;
}

/** No fixed likeness parts the matches from the rest, since it rises with a topic's length and with what all the texts share. */
function lineIn(all: number[]): number {
  const sorted = all.toSorted((a, b) => b - a);
  const best = sorted[Math.min(BEST_FEW - 1, Math.floor(sorted.length / 4))] ?? 0;
  const usual = Math.min(MOST_USUAL, sorted[Math.floor(sorted.length / 2)] ?? 0);
  return Math.min(0.95, Math.max(LOWEST_LINE, usual + TOWARDS_BEST * (best - usual)));
}

/** How far each of a column's texts is about a topic, from 0 to 1. At 0.5 it is a match. */
export async function topicScores(topic: string, texts: string[], encode: Encode): Promise<number[]> {
  const split = texts.map(partsOf);
  const [asked = new Float32Array(), ...vectors] = await encode([topic, ...split.flat()]);
  let at = 0;
  const parts = split.map(({ length }) => vectors.slice(at, (at += length)));
  const wider = widened(asked, parts);
  const all = parts.map((own) => Math.max(0, nearness(own, wider ?? asked)));
  const line = wider ? lineIn(all) : PLAIN;
  const wanted = termsOf(topic);
  // Nobody would accept that a text with all of the topic's words is missed.
  const saysIt = (text = '') => wanted.length > 0 && wanted.every((term) => termsOf(text).includes(term));
  return all.map((near, i) => {
    if (near >= line) return +Math.min(1, 0.5 + (near - line) / (1 - line) / 2).toFixed(4);
    return saysIt(texts[i]) ? 0.5 : Math.floor((near / line) * 5000) / 10_000;
  });
}
