import type { NoteText } from './note';

const PASSAGE = 1200;

/** Cuts at the largest break that fits: a paragraph, a line, a sentence, a word. */
function passages(text: string): string[] {
  const found: string[] = [];
  let rest = text.trim();
  while (rest.length > PASSAGE) {
    const at =
      ['\n\n', '\n', '. ', '。', ' ']
        .map((mark) => rest.lastIndexOf(mark, PASSAGE))
        .find((index) => index > PASSAGE / 3) ?? PASSAGE;
    found.push(
      rest
        .slice(0, at + 1)
        .trim()
        .toWellFormed(),
    );
    rest = rest.slice(at + 1).trim();
  }
  return rest ? [...found, rest.toWellFormed()] : found;
}

/** Splits a document into passages, each titled with the headings above it. */
export function readMarkdown(text: string, name: string): NoteText[] {
  const sections = [{ title: name, lines: [] as string[] }];
  const headings: string[] = [];
  let fenced = false;
  for (const line of text.split(/\r\n?|\n/)) {
    if (/^\s*(```|~~~)/.test(line)) fenced = !fenced;
    const heading = fenced ? null : /^(#{1,6})\s+(.+)$/.exec(line);
    if (heading) {
      headings.length = heading[1]!.length - 1;
      headings.push(heading[2]!.trim());
      sections.push({ title: headings.filter(Boolean).join(' › '), lines: [] });
    } else sections.at(-1)!.lines.push(line);
  }
  return sections.flatMap(({ title, lines }) =>
    passages(lines.join('\n')).map((passage): NoteText => ({ kind: 'document', title, text: passage })),
  );
}
