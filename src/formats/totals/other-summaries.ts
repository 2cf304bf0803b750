import { STATISTICS } from './labels';
import { agreement } from './sums';
import type { Figures, Verdicts } from './verdicts';

/** Beyond this many rows, a table is a list of records, not a statement or a census. */
export const STATEMENT_ROWS = 2000;

export const leavesOf = ({ amounts, headings }: Figures, verdicts: Verdicts) => {
  const others = new Set(headings);
  return Array.from({ length: amounts.length }, (_, row) => row).filter(
    (row) => !verdicts.has(row) && !others.has(row),
  );
};

/** Ways to add and subtract this many figures: every way for a few, and else the first less the rest. */
const signsFor = (count: number) =>
  count > 4
    ? [Array.from({ length: count }, (_, i) => (i ? -1 : 1))]
    : Array.from({ length: 2 ** (count - 1) }, (_, way) =>
        Array.from({ length: count }, (_, i) => (i && (way >> (i - 1)) & 1 ? -1 : 1)),
      );

/** Rows such as "Net income", which take some totals from another. */
export function findDifferences(figures: Figures, verdicts: Verdicts): void {
  const { amounts, signs, headings, isDated } = figures;
  if (amounts.length > STATEMENT_ROWS || isDated) return;
  let outer: number[] = [];
  for (let row = 0; row < amounts.length; row++) {
    if (headings.includes(row) || !amounts.hasAny(row)) continue;
    const { end = row } = verdicts.get(row) ?? {};
    outer = outer.filter((other) => other < Math.min(end, row));
    const isNamed = /total|worded|result|balance/.test(signs.get(row)?.label ?? '');
    const mayBe = !verdicts.get(row)?.certain && (isNamed || verdicts.has(outer.at(-1)!));
    const repeats = signs.get(row)?.label === 'result' && outer.length > 0 && verdicts.has(outer.at(-1)!);
    for (let count = repeats ? 1 : 2; mayBe && count <= Math.min(30, outer.length); count++) {
      const parts = outer.slice(-count);
      const best = signsFor(count)
        .map((way) => agreement(amounts, row, parts, way))
        .sort((a, b) => b.bits - a.bits)[0]!;
      const hasTotal = parts.some((part) => verdicts.has(part));
      const bits = best.bits + (hasTotal ? 3 : 0) - Math.min(4, count - 1);
      if (best.matches < 1 || best.others > best.matches / 2 || bits < (isNamed ? 1 : 10)) continue;
      verdicts.set(row, { kind: 'total', certain: bits >= (isNamed ? 4 : 24), end: parts[0] });
      outer = outer.slice(0, -count);
      break;
    }
    outer.push(row);
    row = Math.max(row, end);
  }
}

function statisticOf(name: string, values: number[]): number | undefined {
  const sorted = values.toSorted((a, b) => a - b);
  const word = name.replace(/^(overall|monthly|weekly|daily|national) |\W+$/gi, '');
  if (STATISTICS.mean.test(word)) return values.reduce((sum, value) => sum + value, 0) / values.length;
  if (STATISTICS.median.test(word)) return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
  return undefined;
}

/** Average and Median rows that are just that, and the Max or Target rows that stand with them. Alone, Max is somebody's name. */
export function findStatistics(figures: Figures, verdicts: Verdicts): void {
  const { amounts, signs } = figures;
  const labelled = [...signs].filter(
    ([row, { label }]) => !verdicts.has(row) && (label === 'statistic' || label === 'target'),
  );
  if (!labelled.length || labelled.length > 200) return;
  const leaves = leavesOf(figures, verdicts).filter((row) => !labelled.some(([other]) => other === row));
  for (const [row, { text }] of labelled) {
    const above = leaves.filter((leaf) => leaf < row);
    const group = above.slice(
      Math.max(
        0,
        above.findLastIndex((leaf, i) => i > 0 && leaf - above[i - 1]! > 1),
      ),
    );
    const filled = amounts.columns.filter((values) => values[row]);
    const holds = (rows: number[]) => (values: Float64Array) => {
      const all = rows.map((leaf) => values[leaf]!);
      const slack = 0.51 * 10 ** -(String(values[row]).split('.')[1]?.length ?? 0);
      return [all, all.filter(Boolean)].some(
        (some) => some.length > 1 && Math.abs(statisticOf(text, some)! - values[row]!) <= slack,
      );
    };
    const isProven =
      filled.length > 0 && [leaves, group].some((rows) => filled.filter(holds(rows)).length >= filled.length / 2);
    const atEdge = row > leaves.at(-1)! || row < leaves[0]!;
    if (
      statisticOf(text, [0]) !== undefined &&
      (isProven ? atEdge || group.at(-1)! >= row - 2 : atEdge && !figures.isDated)
    )
      verdicts.set(row, { kind: 'statistic', certain: isProven && (atEdge || verdicts.size > 0) });
  }
  const joinsSummary = (row: number) =>
    row > leaves.at(-1)! && [row - 1, row + 1].some((next) => verdicts.get(next)?.certain && next > leaves.at(-1)!);
  for (const [row] of [...labelled, ...labelled.toReversed()])
    if (joinsSummary(row)) verdicts.set(row, { kind: 'statistic', certain: true });
}

/** Rows that split one total again, as ages do after sexes: the table falls into runs that each add up to the same. */
export function findBreakdowns(figures: Figures, verdicts: Verdicts): void {
  const { amounts, isDated } = figures;
  if (amounts.length > STATEMENT_ROWS || isDated) return;
  const leaves = leavesOf(figures, verdicts);
  const wholes = amounts.columns.map((values) => leaves.reduce((sum, row) => sum + values[row]!, 0));
  for (let runs = Math.min(8, leaves.length >> 1); runs > 1; runs--) {
    const splits = amounts.columns.flatMap((values, column) => {
      const each = wholes[column]! / runs;
      const ends: number[] = [];
      let sum = 0;
      for (const [i, row] of amounts.grains[column]!.signed ? [] : leaves.entries())
        if (Math.abs((sum += values[row]!) - each * (ends.length + 1)) <= each * 1e-9 && i - (ends.at(-1) ?? -1) > 1)
          ends.push(i);
      const isStated = [...verdicts.keys()].some((row) => Math.abs(values[row]! - each) <= each * 1e-9);
      const isCopy = leaves.slice(0, ends[0]! + 1).every((row, i) => values[row] === values[leaves[i + ends[0]! + 1]!]);
      const bits = (runs - 1) * amounts.bits(column, wholes[column]! / leaves.length, 0) + (isStated ? 8 : 0);
      return each > 0 && ends.length === runs && !isCopy && (isStated || ![1, 100].includes(+each.toFixed(6)))
        ? [{ ends, bits }]
        : [];
    });
    const same = splits.filter(({ ends }) => ends.join() === splits[0]!.ends.join());
    if (same.reduce((sum, { bits }) => sum + bits, 0) < 10) continue;
    for (const row of leaves.slice(same[0]!.ends[0]! + 1)) verdicts.set(row, { kind: 'breakdown', certain: false });
    return;
  }
}

/** Reports end with totals of rows that they do not all show: "Total: Account" under "Total: Campaigns". */
function findClosingTotals({ amounts, signs }: Figures, verdicts: Verdicts): void {
  const closing: number[] = [];
  for (let row = amounts.length - 1; verdicts.get(row)?.certain || signs.get(row)?.label === 'total'; row--)
    closing.push(row);
  if (!closing.some((row) => verdicts.get(row)?.certain)) return;
  for (const row of closing) if (!verdicts.get(row)?.certain) verdicts.set(row, { kind: 'total', certain: true });
}

/** A firm may be called Total, but is no likelier than any other to be larger than the two before it. */
const isLarge = ({ amounts }: Figures, row: number) =>
  amounts.columns.some(
    (values) => Math.abs(values[row]!) > Math.max(Math.abs(values[row - 1]!), Math.abs(values[row - 2]!)),
  );

function findLabelled(figures: Figures, verdicts: Verdicts, hasTotals: boolean): void {
  const { amounts, signs, isDated } = figures;
  const derived = [...signs.values()].filter(({ label }) => label === 'derived').length;
  for (const [row, { label, bare, isPercent }] of signs) {
    if (verdicts.has(row) || (isDated && !bare && label !== 'balance')) continue;
    const isLast = row === amounts.length - 1;
    // A subtotal of nothing but zeros cannot be proven, and changes nothing.
    if (!amounts.hasAny(row)) {
      if (hasTotals && (label === 'total' || label === 'worded')) verdicts.set(row, { kind: 'total', certain: true });
    } else if (
      (label === 'total' && (hasTotals || bare || isLast || row === 0 || isLarge(figures, row))) ||
      (label === 'worded' && (hasTotals || (bare && isLast)))
    )
      verdicts.set(row, { kind: 'unproven', certain: false });
    else if (label === 'result' && hasTotals) verdicts.set(row, { kind: 'derived', certain: false });
    else if (label === 'balance' || (label === 'derived' && derived <= amounts.length / 2))
      verdicts.set(row, { kind: label, certain: Boolean(isPercent) && amounts.columns.length > 1 });
  }
}

/** Indented rows under a row with larger figures are some of it. */
function findIndented({ amounts }: Figures, depths: Uint32Array, verdicts: Verdicts): void {
  for (let row = 0; row < amounts.length; row++) {
    const inner: number[] = [];
    for (let next = row + 1; depths[next]! > depths[row]! && depths[next]! - depths[row]! < 100; next++)
      inner.push(next);
    if (!inner.length || verdicts.has(row) || !amounts.hasAny(row) || inner.some((next) => verdicts.has(next)))
      continue;
    const holds = amounts.columns.filter(
      (values) => values[row] && inner.reduce((sum, next) => sum + values[next]!, 0) <= values[row]!,
    );
    if (holds.length >= amounts.columns.length / 2)
      for (const next of inner) verdicts.set(next, { kind: 'part', certain: false });
    else verdicts.set(row, { kind: 'unproven', certain: false });
    row += inner.length;
  }
}

/** Rows whose words or indentation say that they are not data, though their figures do not show it. */
export function findUnproven(figures: Figures, verdicts: Verdicts): void {
  const hasTotals = [...verdicts.values()].some(({ certain }) => certain);
  findClosingTotals(figures, verdicts);
  findLabelled(figures, verdicts, hasTotals);
  if (figures.depths && !figures.isDated) findIndented(figures, figures.depths, verdicts);
}
