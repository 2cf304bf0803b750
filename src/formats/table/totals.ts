import { readingOf, type Census } from '../values/census';
import { decimalMarkOf, type Setting } from '../values/conventions';
import { textOf } from '../values/value';
import type { Row } from './rows';

const WORDS =
  '(?:(?:grand|sub)[ -]?)?totals?|totale?|totaal|totalt|totaux|sous-total|sum|summe|summa|suma|somme|gesamt(?:summe|ergebnis)?|insgesamt|zwischensumme|razem|celkem|toplam|yhteensä|i alt|итого|всего|overall|all';
const LABEL = new RegExp(`^(?:${WORDS})(?!\\p{L})|(?<!\\p{L})(?:${WORDS}):?$|[合总總小総][计計]|[합총소]계`, 'iu');
const ONLY_LABEL = new RegExp(`^(?!all$)(?:${WORDS}):?$`, 'iu');

export const hasTotalLabel = (row: Row) =>
  row.cells.some(
    (cell) =>
      typeof cell === 'string' &&
      cell.length > 1 &&
      cell.length < 60 &&
      !(cell.charCodeAt(0) < 58 && cell.charCodeAt(cell.length - 1) < 58) &&
      LABEL.test(cell),
  );

export const isNamedTotal = (row: Row) => row.cells.some((cell) => ONLY_LABEL.test(textOf(cell)));

/** A row that may be a total, with what the ordinary rows above it add up to under each decimal mark. */
export interface Suspect {
  row: Row;
  rowsAbove: number;
  sums: { '.': number; ',': number }[];
}

export const suspect = (row: Row, rowsAbove: number, censuses: Census[]): Suspect => ({
  row,
  rowsAbove,
  sums: censuses.map(({ extents }) => ({ '.': extents['.'].sum, ',': extents[','].sum })),
});

/** The suspects that really add up other rows: all of those above, those since the last total, or all of those below. */
export function realTotals(suspects: Suspect[], ordinaryRows: number, setting: Setting): Set<Row> {
  const { censuses } = setting;
  const marks = censuses.map((census) => decimalMarkOf(census, setting)[0]);
  const numbersOf = (row: Row) =>
    marks.map((mark, column) => {
      const reading = readingOf(row.cells[column]);
      return reading.kind === 'number' && censuses[column]!.counts.number > 0 ? reading.number[mark] : undefined;
    });
  const addsUp = (row: Row, sums: number[], count: number, least: number) => {
    const figures = numbersOf(row).flatMap((text, column) => (text && Number(text) !== 0 ? [{ text, column }] : []));
    const matches = figures.filter(({ text, column }) => {
      const [total, sum] = [Number(text), sums[column]!];
      // Rounded figures may miss their rounded total by a little, but never by a visible share of it.
      const unit = 10 ** -Math.max(text.split('.')[1]?.length ?? 0, 0);
      return (
        Math.abs(total - sum) <=
        Math.max(Math.abs(total) * 1e-11, Math.min(unit * Math.sqrt(count), Math.abs(total) * 0.001))
      );
    });
    // Averages and rates stand in totals rows too, so not every figure has to be a sum.
    const needed = isNamedTotal(row) ? figures.length / 3 : figures.length * 0.6;
    return count >= least && matches.length > 0 && matches.length >= needed;
  };

  const totals = new Set<Row>();
  const kept = { sums: marks.map(() => 0), rows: 0 };
  const starts = [{ sums: marks.map(() => 0), rows: 0 }];
  for (const { row, rowsAbove, sums } of suspects) {
    const here = {
      sums: marks.map((mark, column) => sums[column]![mark] + kept.sums[column]!),
      rows: rowsAbove + kept.rows,
    };
    // A group of one row has a subtotal too, but only beside other totals is that more than chance.
    const least = totals.size > 0 || isNamedTotal(row) || /sub/i.test(row.cells.map(textOf).join()) ? 1 : 2;
    const since = (start: typeof here) =>
      addsUp(
        row,
        here.sums.map((sum, column) => sum - start.sums[column]!),
        here.rows - start.rows,
        least,
      );
    const leads =
      here.rows === 0 &&
      addsUp(
        row,
        marks.map((mark, column) => censuses[column]!.extents[mark].sum),
        ordinaryRows,
        2,
      );
    if (leads || since(starts[0]!) || starts.slice(-30).some(since)) {
      totals.add(row);
      starts.push(here);
    } else {
      kept.rows++;
      numbersOf(row).forEach((text, column) => (kept.sums[column]! += Number(text ?? 0)));
    }
  }
  return totals;
}
