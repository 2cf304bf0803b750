import { formatBytes } from '../../text/sizes';
import { LIMITS } from '../limits';
import { Unreadable } from '../read-types';
import type { Row } from '../table/rows';
import { composed, tidy } from '../values/value';
import { alignedCells } from './aligned';
import { unguarded } from './guards';

export interface Dialect {
  /** Empty for a single column. */
  separator: string;
  /** Whether a quote inside a quoted field is written \" instead of "". */
  backslash: boolean;
  /** Whether its fields stand between single quotes. */
  single?: boolean;
  /** The usual number of fields, once known. It shows when a stray quote has joined rows. */
  width?: number;
  /** Where each column after the first begins, in text that is aligned with spaces. */
  cuts?: number[];
}

const [LF, CR, SPACE, TAB] = [10, 13, 32, 9];
const MORE = Symbol('the text ends inside this row');

/** Splits delimited text into rows as it arrives. A quote that opens no proper field is an ordinary character. */
export class Splitter {
  /** Lines on which a quote was left open, and lines on which a quoted value swallows what look like whole rows. */
  readonly unclosed: number[] = [];
  readonly swallowing: number[] = [];
  private text = '';
  /** The line on which the next row starts. */
  line = 1;
  /** How many values have had a guard taken off. */
  guards = 0;
  private readonly mark: number;
  private readonly quote: string;

  constructor(private readonly dialect: Dialect) {
    this.mark = dialect.separator ? dialect.separator.charCodeAt(0) : -1;
    this.quote = dialect.single ? "'" : '"';
  }

  unguarded(text: string): string {
    const bare = unguarded(text);
    if (bare !== text) this.guards++;
    return bare;
  }

  push(chunk: string, last: boolean): Row[] {
    this.text += chunk;
    const rows: Row[] = [];
    let position = 0;
    while (position < this.text.length) {
      const found = this.rowAt(position, last);
      if (!found) break;
      rows.push(found.row);
      position = found.end;
    }
    this.text = this.text.slice(position);
    this.checkLength(this.text.length);
    return rows;
  }

  /** The row that starts this text, and where it ends, unless more text is needed to tell. */
  first(text: string, last: boolean): { row: Row; end: number } | undefined {
    this.text = text;
    const found = this.rowAt(0, last);
    this.text = '';
    if (!found) this.checkLength(text.length);
    return found;
  }

  private checkLength(length: number): void {
    if (length > LIMITS.lineCharacters)
      throw new Unreadable(
        `has a line longer than the limit of ${formatBytes(LIMITS.lineCharacters)} (line ${this.line}).`,
      );
  }

  private rowAt(position: number, last: boolean): { row: Row; end: number } | undefined {
    let found = this.dialect.cuts ? this.aligned(position, last) : this.row(position, last, true);
    if (found === MORE) return undefined;
    const { width, separator } = this.dialect;
    if (found.breaks > 0 && width && width > 1) {
      const lines = this.text
        .slice(position, found.end)
        .trimEnd()
        .split(/\r\n?|\n/);
      if (lines.every((line) => line.split(separator).length === width)) {
        if (found.cells.length === width) this.swallowing.push(this.line);
        else found = this.row(position, last, false) as typeof found;
      }
    }
    const { indent, end, breaks, unclosed } = found;
    const cells = found.cells.map((cell) => this.unguarded(cell));
    const { line } = this;
    if (unclosed) this.unclosed.push(line);
    this.line += breaks + 1;
    return { row: indent ? { line, cells, hints: [{ indent }] } : { line, cells }, end };
  }

  private aligned(start: number, last: boolean) {
    const ending = /\r\n|\n|\r(?=[^])/g;
    ending.lastIndex = start;
    const found = ending.exec(this.text);
    if (!found && !last) return MORE;
    const cells = alignedCells(this.text.slice(start, found?.index), this.dialect.cuts!);
    return { cells, breaks: 0, unclosed: false, indent: 0, end: found ? ending.lastIndex : this.text.length };
  }

  private row(start: number, last: boolean, multiline: boolean) {
    const { text, mark } = this;
    const cells: string[] = [];
    let [breaks, unclosed, indent] = [0, false, 0];
    for (let at = start; ; at++) {
      let first = at;
      while (text.charCodeAt(first) === SPACE) first++;
      if (at === start && text.charCodeAt(first) > 57) indent = first - at;
      const quoted = text[first] === this.quote ? this.quoted(first, last, multiline) : undefined;
      if (quoted === MORE) return MORE;
      if (quoted) {
        cells.push(quoted.value.trim() ? composed(quoted.value) : '');
        breaks += quoted.breaks;
        at = quoted.end;
      } else {
        for (let code; at < text.length && (code = text.charCodeAt(at)) !== mark && code !== LF && code !== CR;) at++;
        const cell = tidy(text.slice(first, at));
        if (cell[0] === '"' && cell.lastIndexOf('"') === 0) unclosed = true;
        cells.push(cell);
      }
      const code = text.charCodeAt(at);
      if (code === mark) continue;
      if (!last && at >= text.length - (code === CR ? 1 : 0)) return MORE;
      return { cells, breaks, unclosed, indent, end: at + (code === CR && text.charCodeAt(at + 1) === LF ? 2 : 1) };
    }
  }

  private quoted(open: number, last: boolean, multiline: boolean) {
    const { text, mark, quote } = this;
    const mayWait = !last && text.length - open < LIMITS.lineCharacters / 2;
    let loose = false;
    for (let at = open + 1; ; at++) {
      at = text.indexOf(quote, at);
      if (at < 0) return mayWait ? MORE : undefined;
      if (this.dialect.backslash && /(?<!\\)(\\\\)*\\$/.test(text.slice(Math.max(open, at - 20), at))) continue;
      if (text[at + 1] === quote) {
        at++;
        continue;
      }
      let end = at + 1;
      for (let code; (code = text.charCodeAt(end)) === SPACE || (code === TAB && mark !== TAB);) end++;
      if (end >= text.length && !last) return MORE;
      const code = text.charCodeAt(end);
      const closes = end >= text.length || code === mark || code === LF || code === CR;
      const inner = text.slice(open + 1, at);
      const breaks = inner.match(/\r\n?|\n/g)?.length ?? 0;
      // Lone quotes inside a value are forgiven on one line, but never allowed to join lines or fields.
      if (breaks > 0 && (loose || !closes || !multiline)) return undefined;
      if (closes) {
        const value = this.dialect.backslash
          ? inner.replace(/\\(["\\])/g, '$1')
          : inner.includes(quote)
            ? inner.replaceAll(quote + quote, quote)
            : inner;
        return { value, breaks, end };
      }
      if (text.charCodeAt(at - 1) === mark) return undefined;
      loose = true;
    }
  }
}

export const splitAll = (text: string, dialect: Dialect, whole = true) => new Splitter(dialect).push(text, whole);
