import type { Pattern } from '../layout/pattern';
import { filledCount, type Hint, type Row } from '../table/rows';
import { textOf, type Value } from '../values/value';
import { labelKind, type LabelKind } from './labels';

/** What, apart from its figures, sets a row off from ordinary ones. */
export interface Signs {
  label?: LabelKind;
  text: string;
  /** Whether it leaves blank some, or all, of the names and dates that other rows have. */
  bare?: 'some' | 'all';
  /** Whether it has percentages where other rows have amounts. */
  isPercent?: boolean;
  formula?: Hint['formula'];
  /** How many of its cells have that formula. */
  formulas: number;
}

const isPercentage = (cell: Value | undefined) => (typeof cell === 'object' ? cell.percent : cell?.endsWith('%'));

/** Reads the signs of a table's rows, given its first ones. */
export class SignReader {
  /** Whether its rows are events with dates of their own, as a total never is. */
  readonly isDated: boolean;
  /** The columns of names and dates that an ordinary row fills. */
  readonly named: number[];
  readonly numbers: number[];
  /** The number columns that do not hold percentages. */
  private readonly amounts: number[];

  constructor(head: Row[], pattern: Pattern, width: number) {
    const rows = head.filter((row) => filledCount(row) > 1);
    const share = (column: number) => rows.filter(({ cells }) => textOf(cells[column])).length / rows.length;
    const columns = Array.from({ length: width }, (_, column) => column);
    this.numbers = columns.filter((column) => pattern.kinds.get(column) === 'number');
    this.amounts = this.numbers.filter(
      (column) => rows.filter(({ cells }) => isPercentage(cells[column])).length < (rows.length * share(column)) / 4,
    );
    this.named = columns.filter((column) => !this.numbers.includes(column) && share(column) >= 0.55);
    this.isDated = this.named.some((column) => pattern.kinds.get(column) === 'date');
  }

  /** Whether a cell in this column could give its row a sign. */
  mayBeSign(column: number, cell: Value): boolean {
    return (
      textOf(cell)[0] === ' ' ||
      (typeof cell === 'string' && labelKind(cell) !== undefined) ||
      (Boolean(isPercentage(cell)) && this.amounts.includes(column))
    );
  }

  /** How far in a row's label stands: by its column, its indentation and its outline level. */
  depth({ cells, hints, level = 0 }: Row): number {
    const column = Math.max(
      0,
      cells.findIndex((cell) => textOf(cell)),
    );
    const text = textOf(cells[column]);
    return (
      column * 100 +
      level * 4 +
      (hints?.[column]?.indent ?? (text[0] === ' ' ? text.length - text.trimStart().length : 0))
    );
  }

  of({ cells, hints }: Row): Signs | undefined {
    let label: LabelKind | undefined;
    let text = '';
    for (let i = 0; i < cells.length && label !== 'total'; i++) {
      const cell = cells[i];
      if (
        typeof cell !== 'string' ||
        (cell.charCodeAt(cell.length - 1) < 58 && cell.charCodeAt(0) < 58 && !/\p{L}/u.test(cell))
      )
        continue;
      const kind = labelKind(cell);
      if (kind && (!label || kind === 'total' || kind === 'derived') && (i < 8 || kind === 'total'))
        [label, text] = [kind, cell.trim()];
    }
    const isPercent =
      this.amounts.some((column) => isPercentage(cells[column])) &&
      this.amounts.every((column) => !cells[column] || isPercentage(cells[column]));
    if (isPercent) label = 'derived';
    let blanks = 0;
    for (const column of this.named) if (!cells[column]) blanks++;
    const formulas = hints ? this.numbers.flatMap((column) => hints[column]?.formula ?? []) : [];
    const formula = (['sum', 'statistic', 'arithmetic'] as const).find((kind) => formulas.includes(kind));
    if (!label && !blanks && !formula) return undefined;
    const hasWords = cells.some((cell, column) => cell && !this.numbers.includes(column));
    return {
      label,
      text,
      isPercent,
      bare: blanks ? (hasWords ? 'some' : 'all') : undefined,
      formula,
      formulas: formulas.filter((kind) => kind === formula).length,
    };
  }
}
