import { namesWhole } from './labels';
import { leavesOf, STATEMENT_ROWS } from './other-summaries';
import { agreement } from './sums';
import type { Figures, Verdicts } from './verdicts';

/** A total may miss its parts by this share, for rounding or a row that was left out. */
const NEAR = 0.005;
const FEWEST_PARTS = 4;
const MOST_TOTALS = 20;

/** Rows that add up to a stated total a second time, whatever comes after them. */
export function findRestatements(figures: Figures, verdicts: Verdicts): void {
  const { amounts, isDated } = figures;
  if (amounts.length > STATEMENT_ROWS || isDated || verdicts.size > MOST_TOTALS) return;
  for (const [total, { kind, end = total }] of [...verdicts]) {
    const values = amounts.columns.find((column, i) => column[total] && !amounts.grains[i]?.signed);
    if (kind !== 'total' || !values || end === total) continue;
    let run: number[] = [];
    let sum = 0;
    for (let row = Math.max(end, total) + 1; row < amounts.length && !verdicts.has(row); row++) {
      run.push(row);
      sum += values[row] ?? 0;
      if (sum < (values[total] ?? 0) - amounts.tolerance(amounts.columns.indexOf(values), sum, run.length)) continue;
      const { bits, matches, misses } = agreement(amounts, total, run);
      if (run.length < 2 || bits < 10 || misses > matches / 2) break;
      for (const part of run) verdicts.set(part, { kind: 'breakdown', certain: false });
      [run, sum] = [[], 0];
    }
  }
}

/** A first or last row that all but equals the sum of the others, whatever it is called. */
export function findNearTotals(figures: Figures, verdicts: Verdicts): void {
  const { amounts, signs, isDated } = figures;
  const isSkipped = new Set([...figures.headings, ...verdicts.keys()]);
  const parts = amounts.length - isSkipped.size - 1;
  for (const row of parts < FEWEST_PARTS ? [] : [0, amounts.length - 1]) {
    if (isSkipped.has(row) || (isDated && !signs.get(row)?.bare)) continue;
    const filled = amounts.columns.filter((values) => values[row]);
    const near = filled.filter((values) => {
      const own = values[row] ?? 0;
      let sum = -own;
      for (const value of values) sum += value;
      for (const other of isSkipped) sum -= values[other] ?? 0;
      // Small whole numbers meet by chance.
      return Math.abs(own - sum) <= Math.abs(own) * NEAR && (Math.abs(own) >= 1 / NEAR || !Number.isInteger(own));
    });
    if (near.length && near.length >= filled.length / 2) verdicts.set(row, { kind: 'near', certain: false });
  }
}

/** A row such as World that is larger than every other. Where groups overlap, no sum can prove it. */
export function findWholes(figures: Figures, verdicts: Verdicts): void {
  const { amounts, signs, isDated } = figures;
  const named = [...signs].filter(([row, { text }]) => !verdicts.has(row) && namesWhole(text));
  if (isDated || named.length !== 1) return;
  const leaves = leavesOf(figures, verdicts);
  for (const [row] of leaves.length > FEWEST_PARTS ? named : []) {
    const filled = amounts.columns.filter((values) => values[row]);
    const largest = filled.filter((values) =>
      leaves.every((leaf) => leaf === row || (values[leaf] ?? 0) < (values[row] ?? 0)),
    );
    if (largest.length && largest.length >= filled.length / 2) verdicts.set(row, { kind: 'whole', certain: false });
  }
}
