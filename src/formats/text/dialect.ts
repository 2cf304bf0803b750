import { commonest, isBlank, type Row } from '../table/rows';
import { readingOf } from '../values/census';
import { textOf } from '../values/value';
import { findCuts } from './aligned';
import { splitAll, type Dialect } from './fields';

/** In order of preference: a tab or semicolon is rarely there by chance, and a comma often is. */
const SEPARATORS = ['\t', ';', '|', ','];

const isTyped = (cell: Row['cells'][0]) => ['number', 'date'].includes(readingOf(cell).kind);

/** Excel's first line that names the separator. */
export const declaredSeparator = (text: string) => /^"?sep=(.)"?[,;\t]*(?:\r|\n|$)/i.exec(text)?.[1];

/** Whether a file is one column whose values happen to hold the separator, as sentences and amounts hold commas. */
function isOneColumn(rows: Row[], lines: Row[], separator: string, width: number): boolean {
  const [first, second] = rows;
  if (separator === '\t' || first!.cells.length > 1 || !second || second.line > first!.line + 1) return false;
  const values = lines.slice(1).map((row) => String(row.cells[0]));
  if (values.filter(isTyped).length >= values.length * 0.9) return true;
  const start = rows.findIndex((row) => row.cells.length === width);
  const span = rows.slice(start, rows.findLastIndex((row) => row.cells.length === width) + 1);
  if (span.filter((row) => row.cells.length === width).length < span.length * 0.6) return true;
  const prose = values.every((text) =>
    text
      .split(separator)
      .slice(1)
      .every((part) => part.startsWith(' ')),
  );
  return prose
    ? !span.every((row, i) => i === 0 || row.cells.some(isTyped)) || span.length === 1
    : span.length === 1 && rows.length > 2;
}

/** Whether the first line has several fields, each between single quotes. */
const isSingleQuoted = (text: string) => /^'(?![=+\-@'])[^'\r\n]*'( *[,;\t|] *'[^'\r\n]*')+[\r\n]/.test(text);

/** Whether rows have the same number of fields, with names over them and at least one column of numbers or dates. */
function isSpaced([names, ...rows]: Row[]): boolean {
  if (!names || names.cells.length < 2 || rows.length < 2 || names.cells.some(isTyped)) return false;
  // One typed column beside one of words may be "12 kg" under "Net weight".
  const typed = names.cells.filter((_, i) => rows.every(({ cells }) => isTyped(cells[i] ?? ''))).length;
  const varies = names.cells.every((_, i) => new Set(rows.map(({ cells }) => cells[i])).size > 1);
  const isName = !rows.every(({ cells }) => isTyped(cells[0] ?? '')) || typed > 1;
  return typed > 0 && varies && isName && rows.every(({ cells }) => cells.length === names.cells.length);
}

/** Whether each line is one quoted value that is itself a row, as when a spreadsheet saves a file that it did not split. */
export function holdsRows(text: string, whole: boolean): boolean {
  const lines = splitAll(text, { separator: '', backslash: false }, whole).filter((row) => !isBlank(row));
  const inner = lines.map(({ cells }) => textOf(cells[0])).join('\n');
  const dialect = detectDialect(inner, true);
  const rows = splitAll(inner, dialect);
  const isEven = rows.length > 1 && rows.every(({ cells }) => cells.length === dialect.width);
  return isEven && rows.slice(1).every(({ cells }) => cells.some(isTyped));
}

/** Finds the separator that splits the start of a file into the most even rows. */
export function detectDialect(text: string, whole: boolean, chosen?: string): Dialect {
  const backslash = /[,;\t|\n]"[^"\n]*[^\\"]\\"[^",;\t|\r\n]/.test(text) && !/[^,;\t|\n"\\]""[^,;\t|\r\n]/.test(text);
  const single = isSingleQuoted(text);
  const split = (separator: string) =>
    splitAll(text, { separator, backslash, single }, whole)
      .filter((row) => !isBlank(row))
      .slice(0, 400);
  const given = chosen ?? declaredSeparator(text);
  const candidates = (given === undefined ? SEPARATORS : [given]).map((separator, rank) => {
    const rows = split(separator);
    const width = commonest(rows.map((row) => row.cells.length).filter((length) => length > 1));
    const even = rows.filter((row) => row.cells.length === width);
    const cells = even.slice(0, 50).flatMap((row) => row.cells.slice(0, 100));
    const typed = cells.filter(isTyped).length / (cells.length || 1);
    const quotesLeft = cells.filter((cell) => /^"|"$/.test(String(cell))).length / (cells.length || 1);
    return {
      separator,
      rows,
      width,
      score: even.length * (1 + typed / 2 - quotesLeft / 2 + Math.min(width, 20) / 100 - rank / 1000),
    };
  });
  const { separator, rows, width } = candidates.sort((a, b) => b.score - a.score)[0]!;
  // Amounts in aligned text may have commas, but its header has none.
  const isEven = width > 1 && rows.slice(0, 3).every((row) => row.cells.length === width);
  const cuts =
    given === ' ' || (given === undefined && (width === 0 || (separator === ',' && !isEven)))
      ? findCuts(text)
      : undefined;
  const isDelimited =
    given === undefined &&
    rows.filter((row) => row.cells.length === width && !row.cells.some((cell) => /\S {2,}\S/.test(String(cell))))
      .length >
      rows.length / 2;
  if (cuts && !isDelimited) return { separator: ' ', backslash, cuts };
  if (given === undefined && width === 0 && isSpaced(split(' '))) return { separator: ' ', backslash };
  if (given === undefined && (width === 0 || isOneColumn(rows, split(''), separator, width)))
    return { separator: '', backslash };
  return { separator, backslash, single, width };
}
