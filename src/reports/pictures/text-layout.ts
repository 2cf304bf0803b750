import { clipped } from '../../text/wording';

/** Pictures use one family of widths on every machine, so that a saved one fits as it did when it was drawn. */
export const FONT = "Arial, Helvetica, 'Liberation Sans', sans-serif";

/** The widths of its characters, in ems. */
const WIDTHS: [RegExp, number][] = [
  [/[ijl'’|]/, 0.23],
  [/[ .,:;!/ftI[\]]/, 0.28],
  [/[r()-]/, 0.34],
  [/[ckszvxyJ]/, 0.5],
  [/[mM%W@…]/, 0.93],
  [/[w&\p{Lu}]/u, 0.73],
  [/[\u1100-\u11ff\u2e80-\uffff]|\p{Extended_Pictographic}/u, 1.1],
  [/[ -~£€]/, 0.56],
];

export const widthOf = (text: string, size = 12) =>
  [...text].reduce((sum, char) => sum + (WIDTHS.find(([pattern]) => pattern.test(char))?.[1] ?? 0.62), 0) * size;

/** Breaks text into lines. If it needs more than `most`, the middle goes, since long names tend to differ at their ends. */
export function wrapped(text: string, width: number, most = Infinity, size = 12): string[] {
  const lines = [''];
  for (const word of clipped(text, 2000).split(/\s+/)) {
    const joined = `${lines.at(-1)} ${word}`.trim();
    if (widthOf(joined, size) <= width) lines[lines.length - 1] = joined;
    else {
      if (lines.at(-1)) lines.push('');
      for (const char of word) {
        if (lines.at(-1) && widthOf(lines.at(-1) + char, size) > width) lines.push('');
        lines[lines.length - 1] += char;
      }
    }
  }
  if (lines.length <= most) return lines;
  const tail = [...text.trim()].slice(-200);
  while (tail.length > 1 && widthOf(`…${tail.join('')}`, size) > width) tail.shift();
  return [...lines.slice(0, most - 1), `…${tail.join('').replace(/^\S{0,12} /, '')}`];
}

/** Labels in as few lines as keep them all distinct. */
export function wrappedApart(labels: string[], width: number, most: number): string[][] {
  const all = labels.map((label) => wrapped(label, width, most));
  return most < 8 && new Set(all.map(String)).size < new Set(labels).size ? wrappedApart(labels, width, most + 1) : all;
}
