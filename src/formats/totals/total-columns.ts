import type { Amounts } from './amounts';
import { labelKind } from './labels';

const SAMPLE = 200;

/** The places of the columns that add up a run of the columns beside them, as a year does its months. */
export function findTotalColumns(amounts: Amounts, names: string[], rows: number[]): number[] {
  const some = rows.slice(0, SAMPLE);
  const totals: number[] = [];
  for (const step of [-1, 1]) {
    for (const [column, values] of amounts.columns.entries()) {
      const filled = some.filter((row) => values[row]);
      if (filled.length > 1 && filled.every((row) => values[row] === 1 || values[row] === 100)) continue;
      const sums = filled.map(() => 0);
      const isNamed = /total|worded/.test(labelKind(names[column]!) ?? '');
      for (
        let other = column + step, parts = 0;
        amounts.columns[other] && filled.length && !totals.includes(column);
        other += step
      ) {
        if (totals.includes(other)) continue;
        filled.forEach((row, i) => (sums[i]! += amounts.columns[other]![row]!));
        const agree = filled.filter(
          (row, i) => Math.abs(values[row]! - sums[i]!) <= amounts.tolerance(column, values[row]!, parts + 1),
        ).length;
        if (++parts > (isNamed ? 1 : 2) && agree >= Math.max(isNamed ? 1 : 3, filled.length * 0.9)) totals.push(column);
      }
    }
  }
  return totals.sort((a, b) => a - b);
}
