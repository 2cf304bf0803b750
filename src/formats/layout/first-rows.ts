import { filledCount, type Row } from '../table/rows';
import { textOf } from '../values/value';
import { Pattern } from './pattern';

export const MOST_TITLES = 60;

/** A table's first rows, and what can be asked of each by its place. A place with no row has none of these traits. */
export class FirstRows {
  /** How many cells each fills. */
  readonly widths: number[];
  /** How many a row of the table fills, at the least. */
  readonly enough: number;
  readonly firstFull: number;
  /** What the rows of data hold. */
  readonly pattern: Pattern;

  constructor(readonly rows: Row[]) {
    const widths = (this.widths = rows.map(filledCount));
    // Weighted by cells, so that many short titles cannot outvote a few wide rows.
    const typical = widths.flatMap((width) => Array<number>(Math.min(width, 20)).fill(width)).sort((a, b) => a - b);
    this.enough = Math.max(Math.min(2, Math.max(...widths)), Math.ceil((typical[typical.length >> 1] ?? 1) * 0.6));
    this.firstFull = Math.max(
      0,
      rows.findIndex((_, i) => this.isFull(i)),
    );
    const rest = rows.filter((_, i) => i > this.firstFull && this.width(i) >= Math.min(2, this.enough));
    this.pattern = new Pattern(rest.length > 3 ? rest.slice(Math.min(rest.length >> 1, MOST_TITLES)) : rest.slice(-2));
  }

  /** Whether any column holds numbers or dates. */
  get isTyped(): boolean {
    return this.pattern.kinds.size > 0;
  }

  width(i: number): number {
    return this.widths[i] ?? 0;
  }

  texts(i: number): string[] {
    return this.rows[i]?.cells.map(textOf) ?? [];
  }

  /** How its cells compare with the data's. */
  compared(i: number): Pick<ReturnType<Pattern['compare']>, 'fits' | 'labels' | 'years'> {
    const row = this.rows[i];
    return row ? this.pattern.compare(row) : { fits: 0, labels: 0, years: 0 };
  }

  isFull(i: number): boolean {
    return this.width(i) >= this.enough;
  }

  /** Whether no blank line stands between it and a row above, by default the one before. */
  touches(i: number, above = i - 1): boolean {
    const [row, other] = [this.rows[i], this.rows[above]];
    return row !== undefined && other !== undefined && row.line - other.line === i - above;
  }

  isHeading(i: number): boolean {
    const row = this.rows[i];
    return row !== undefined && this.pattern.isHeading(row);
  }

  isAllLabels(i: number): boolean {
    return this.isHeading(i) && this.compared(i).fits === 0;
  }

  spansColumns(i: number): boolean {
    return this.texts(i).slice(1).some(Boolean);
  }
}
