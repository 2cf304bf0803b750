import { filledCount, type Row } from '../table/rows';
import { readingOf, type Interpretation } from '../values/census';
import { textOf, type Value } from '../values/value';

const isYear = (value: Value | undefined) => /^(19|20)\d\d$/.test(textOf(value));

/** What a table's ordinary rows look like, to tell them from headers and footnotes. */
export class Pattern {
  /** The kind of each column that is not text. */
  readonly kinds = new Map<number, Interpretation['kind']>();
  /** How many cells an ordinary row fills. */
  readonly filled: number;
  private readonly yearColumns = new Set<number>();

  constructor(rows: Row[]) {
    const sample = rows.slice(0, 200);
    this.filled = sample.map(filledCount).sort((a, b) => a - b)[sample.length >> 1] ?? 0;
    const width = Math.max(0, ...sample.map((row) => row.cells.length));
    for (let column = 0; column < width; column++) {
      const kinds = sample
        .map((row) => readingOf(row.cells[column]).kind)
        .filter((kind) => kind !== 'blank' && kind !== 'marker');
      const kind = (['number', 'date', 'time', 'boolean'] as const).find(
        (k) => kinds.filter((other) => other === k).length > kinds.length / 2,
      );
      if (kind) this.kinds.set(column, kind);
      if (sample.filter((row) => isYear(row.cells[column])).length > kinds.length / 4) this.yearColumns.add(column);
    }
  }

  /** Counts a row's cells in typed columns: those of the column's kind, years where none belong, and other labels. */
  compare(row: Row): { fits: number; years: number; labels: number } {
    const result = { fits: 0, years: 0, labels: 0 };
    for (const [column, expected] of this.kinds) {
      const { kind } = readingOf(row.cells[column]);
      if (kind === 'blank' || kind === 'marker') continue;
      if (kind !== expected) result.labels++;
      else result[isYear(row.cells[column]) && !this.yearColumns.has(column) ? 'years' : 'fits']++;
    }
    return result;
  }

  /** Whether a row reads as column names: labels or a run of years where the table has numbers or dates. */
  isHeading(row: Row): boolean {
    const { fits, years, labels } = this.compare(row);
    if (labels > 0 && labels + years >= fits) return true;
    const numbers = row.cells
      .map(textOf)
      .filter((text) => /^\d+$/.test(text))
      .map(Number);
    const step = numbers.length > 1 ? numbers[1]! - numbers[0]! : 1;
    const even = step !== 0 && numbers.every((number, i) => number === numbers[0]! + i * step);
    const named = !this.kinds.has(0) && numbers.length < row.cells.length;
    if (years > 0 && fits === 0)
      return years > 1 ? even || (named && years === this.kinds.size) : named && this.kinds.size === 1;
    return named && even && step === 1 && numbers.length >= 4 && numbers[0]! <= 1 && fits === numbers.length;
  }
}
