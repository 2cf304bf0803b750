import { tidy } from '../values/value';

const RULE = /^[\s+|]*[-=_]{2,}[-=_\s+|]*$/;

/** Where the columns after the first begin, if lines are aligned with spaces. */
export function findCuts(text: string): number[] | undefined {
  const all = text
    .split(/\r\n?|\n/)
    .slice(0, 400)
    .filter((line) => line.trim() && !line.includes('\t'));
  const ruled = all.find((line) => RULE.test(line) && /[-=_] +[-=_]/.test(line));
  if (ruled) return [...ruled.matchAll(/(?<=[-=_] +)[-=_]/g)].map(({ index }) => index);
  const lines = all.filter((line) => /\S {2,}\S/.test(line) && !RULE.test(line)).map((line) => line.trimEnd());
  if (lines.length < 3 || lines.length < all.length * 0.6) return undefined;
  const width = Math.min(2000, Math.max(...lines.map(({ length }) => length)));
  const isClear = (at: number) => lines.filter((line) => (line[at] ?? ' ') !== ' ').length <= lines.length / 50;
  const gaps = [
    ...Array.from({ length: width }, (_, at) => (isClear(at) ? ' ' : 'x'))
      .join('')
      .matchAll(/(?<=x) +(?=x)/g),
  ];
  // One space in every line may be inside a value, as between a date and its time.
  const isGutter = ({ index, 0: { length } }: RegExpExecArray) =>
    length > 1 || lines.filter((line) => line[index - 1] === ' ' || line[index + 1] === ' ').length > lines.length / 3;
  const cuts = gaps.filter(isGutter).map((gap) => gap.index + gap[0].length);
  const named = (cut: number, i: number) => lines.filter((line) => line.slice(cut, cuts[i + 1]).trim()).length > 1;
  return cuts.length && cuts.every(named) ? cuts : undefined;
}

/** A line's cells. A word is never cut: one that is too wide goes to the column that holds its middle. */
export function alignedCells(line: string, cuts: number[]): string[] {
  const spans: [start: number, end: number][] = [];
  for (const { index, 0: word } of RULE.test(line) ? [] : line.matchAll(/\S+/g)) {
    // A title runs on with single spaces, over any gutter.
    const column =
      /\S {2,}\S/.test(line) || !cuts.some((cut) => /\S\S/.test(line.slice(cut - 1, cut + 1)))
        ? cuts.filter((cut) => cut <= index + word.length / 2).length
        : 0;
    spans[column] = [spans[column]?.[0] ?? index, index + word.length];
  }
  return Array.from({ length: cuts.length + 1 }, (_, column) =>
    spans[column] ? tidy(line.slice(...spans[column])) : '',
  );
}
