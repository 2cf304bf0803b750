/** What a spreadsheet would run as a formula, and the same behind apostrophes, which have to be told from a guard. */
const RUNS = /^'*(\s*[=+\-@＝＋－＠]|[\t\r])/;

/** Text with an apostrophe in front, if a spreadsheet would otherwise run it. */
export const guarded = (text: string) => (RUNS.test(text) ? `'${text}` : text);

/** A value without what a program put round it to keep a spreadsheet from changing it: `'-4.5`, `'-4.5'` or `="00123"`. */
export function unguarded(text: string): string {
  if (text[0] === "'") return RUNS.test(text) ? text.slice(1).replace(/(?<=^[-+][\d.,]+)'$/, '') : text;
  return text[0] === '=' ? (/^="([^"]*)"$/.exec(text)?.[1] ?? text) : text;
}
