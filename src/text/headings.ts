import { clipped } from './wording';

/** A tool's note on a column's type, as in `Age<gx:number>`, and pictures. */
const DECORATION = /<\w+(:\w+)?>|[\p{Extended_Pictographic}\p{Emoji_Modifier}]|\u200d|\ufe0f/gu;
/** A form's question that only asks for a thing: "What is your age?" */
const ASKS_FOR = /^what(?:['’]s| is| was| are) (?:your|the) ([^?]+)\??/i;

/** A heading without what is no part of its name. */
export function plainHeading(heading: string): string {
  const bare = heading.replace(DECORATION, '').replace(/\s+/g, ' ').trim();
  return bare.replace(ASKS_FOR, '$1') || heading;
}

const LONGEST = 32;

/** How many words two lists of them share at their starts. */
const sharedStart = (a: string[], b: string[]) => {
  const at = a.findIndex((word, i) => word !== b[i]);
  return at < 0 ? a.length : at;
};

/** Headings that are short enough to stand side by side. One that starts as another does is given from where they part. */
export function shortHeadings(headings: string[]): string[] {
  const long = headings.filter(({ length }) => length > LONGEST).map((heading) => heading.split(' '));
  return headings.map((heading) => {
    if (heading.length <= LONGEST) return heading;
    const words = heading.split(' ');
    const others = long.filter((other) => other.join(' ') !== heading);
    const shared = Math.min(words.length - 1, Math.max(0, ...others.map((other) => sharedStart(words, other))));
    const own = words.slice(0, shared).join(' ').length > LONGEST / 3 ? `…${words.slice(shared).join(' ')}` : heading;
    return words.length > 1
      ? clipped(own, LONGEST)
      : `${heading.slice(0, LONGEST / 2)}…${heading.slice(1 - LONGEST / 2)}`;
  });
}
