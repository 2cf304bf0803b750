import type { Encode } from '../models/encoder/encoder';
import { STOP_WORDS, termsOf } from './terms';
import { likeness, pacer } from './vectors';

/** What people often write about without using the word. */
const USUAL_SUBJECTS =
  `price|fees|refunds|billing|payments|discounts|pay|rent|delivery|packaging|damaged goods|product quality|size and fit|missing items
  |out of stock|returns|customer service|rude staff|friendly staff|waiting time|opening hours|appointments|booking|phone calls|communication
  |website|mobile app|logging in|software bugs|internet connection|instructions|food|drinks|cleanliness|noise|temperature|comfort|toilets
  |parking|transport|location|safety|repairs|equipment|pests|rubbish|crowding|accessibility|children|entertainment|sport|pets|management
  |workload|working hours|training|promotion|teamwork|remote work|teaching|exams|medical care|medication|privacy|cancellation`.split(
    /\s*\|/,
  );
const [LONGEST_PHRASE, MOST_PHRASES, MOST_THEMES] = [2, 300, 12];
/** A text counts for a phrase by how much more like it it is than the usual text, beyond this. */
const CHANCE = 0.12;
/** A phrase that adds less than this share of what the first did is no theme. */
const LEAST_SHARE = 0.25;

/** Each phrase of a text as it is written, by its terms. */
function phrasesIn(text: string): Map<string, string> {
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

/** The phrases that most texts have, of those that several do. */
function commonPhrases(texts: string[]): string[] {
  const all = Map.groupBy(
    texts.flatMap((text) => [...phrasesIn(text)]),
    ([terms]) => terms,
  );
  const repeated = [...all.values()].filter(({ length }) => length > 1).sort((a, b) => b.length - a.length);
  return repeated.slice(0, MOST_PHRASES).flatMap(([first]) => first?.[1] ?? []);
}

/** Picks, again and again, the phrase that says the most of what the texts are about and earlier phrases do not. */
export async function themePhrases(all: string[], encode: Encode): Promise<string[]> {
  // "Good" and "n/a" are about nothing, unless most texts are as short.
  const longer = all.filter((text) => termsOf(text).length > 2);
  const texts = longer.length > all.length / 3 ? longer : all;
  const phrases = [...new Set([...USUAL_SUBJECTS, ...commonPhrases(texts)])];
  const [ofTexts, ofPhrases] = [await encode(texts), await encode(phrases)];
  const pause = pacer();
  const fits: number[][] = [];
  for (const phrase of ofPhrases) {
    const likes = ofTexts.map((text) => likeness(text, phrase));
    const usual = likes.toSorted((a, b) => a - b)[likes.length >> 1] ?? 0;
    fits.push(likes.map((like) => like - usual - CHANCE));
    await pause();
  }
  const chosen: { phrase: string; gain: number }[] = [];
  let said = texts.map(() => 0);
  while (chosen.length < MOST_THEMES) {
    const gains = fits.map((fit) => fit.reduce((sum, one, i) => sum + Math.max(0, one - (said[i] ?? 0)), 0));
    const gain = Math.max(...gains);
    if (gain <= LEAST_SHARE * (chosen[0]?.gain ?? 0)) break;
    const best = gains.indexOf(gain);
    chosen.push({ phrase: phrases[best] ?? '', gain });
    said = said.map((one, i) => Math.max(one, fits[best]?.[i] ?? 0));
    await pause();
  }
  return chosen.map(({ phrase }) => phrase);
}
