import { findNearTotals, findRestatements, findWholes } from './likely-totals';
import { findBreakdowns, findDifferences, findStatistics, findUnproven } from './other-summaries';
import { findSums, type Sum } from './sums';
import type { Figures, Verdicts } from './verdicts';

/** The strongest sign that a row is a total. */
type Evidence = 'total' | 'worded' | 'parent' | 'result' | 'hinted' | 'bare' | 'none';

/** Bits by which a match must beat chance to be flagged, and to be set aside; and the same for all the matches of its kind together. */
const NEEDED: Record<Evidence, { doubt: number; certain: number; together: number }> = {
  total: { doubt: -Infinity, certain: -Infinity, together: 0 },
  worded: { doubt: 0, certain: 4, together: 2 },
  parent: { doubt: 0, certain: 3, together: 4 },
  result: { doubt: 3, certain: 8, together: 12 },
  hinted: { doubt: 5, certain: 14, together: 24 },
  bare: { doubt: 4, certain: 8, together: 12 },
  none: { doubt: 7, certain: 24, together: 16 },
};

function evidenceOf({ signs, depths }: Figures, row: number, step: number): Evidence {
  const { label, bare } = signs.get(row) ?? {};
  if (label === 'total' || label === 'worded') return label;
  const inner = depths?.[row - step];
  if (inner !== undefined && inner > depths![row]! && inner - depths![row]! < 100) return 'parent';
  if (label === 'result' || label === 'hinted') return label;
  return bare ? 'bare' : 'none';
}

/** What one match shows by itself, given how many rows had the same chance. */
function judge(
  sum: Sum,
  evidence: Evidence,
  chances: number,
  { amounts, signs, isDated }: Figures,
): boolean | undefined {
  const isEvent = isDated && !signs.get(sum.row)?.bare;
  if (evidence === 'total') return true;
  if (sum.parts < 2) return undefined;
  const columns = sum.others ? sum.independent * Math.log2(amounts.columns.length) : 0;
  const surprise = sum.bits - (sum.whole ? 0 : Math.log2(chances) + Number(!sum.aligned)) - columns;
  const { doubt, certain } = NEEDED[isEvent && !sum.aligned ? 'none' : evidence];
  // With no other sign, one column is not enough: a payment may settle the invoices above it.
  const isPlain = evidence === 'none' || (evidence === 'bare' && signs.get(sum.row)!.bare === 'some');
  const isSure = isPlain
    ? !isEvent &&
      sum.parts > 2 &&
      ((sum.independent > 1 && surprise >= NEEDED.none.certain) ||
        (sum.whole && (sum.parts > 3 || sum.independent > 1) && surprise >= 16))
    : surprise >= certain ||
      (sum.whole && !sum.others && (evidence === 'bare' || (evidence === 'hinted' && sum.parts > 2 && surprise >= 8)));
  if (isSure) return true;
  return surprise >= doubt + (isEvent && isPlain ? 4 : 0) ? false : undefined;
}

function inOrder(length: number): Int32Array {
  const rows = new Int32Array(length);
  for (let row = 0; row < length; row++) rows[row] = row;
  return rows;
}

/** Finds totals under their parts, above them, and under them again. Matches of a `lenient` kind need only fit the table's seams. */
function scan(figures: Figures, known: Verdicts, lenient: Set<Evidence>) {
  const { amounts, signs, headings, strata, depths } = figures;
  const skipped = new Uint8Array(amounts.length);
  for (const row of [...headings, ...known.keys()]) skipped[row] = 1;
  const counts = new Map<Evidence, number>();
  for (const row of depths ? depths.keys() : signs.keys()) {
    const evidence = evidenceOf(figures, row, -1);
    if (!skipped[row] && amounts.hasAny(row)) counts.set(evidence, (counts.get(evidence) ?? 0) + 1);
  }
  counts.set('none', amounts.length);
  const found: { sum: Sum; evidence: Evidence; alone?: boolean }[] = [];
  for (const order of strata ?? [inOrder(amounts.length)]) {
    for (const [pass, step] of [1, -1, 1].entries()) {
      if (pass === 2 && !found.some(({ sum }) => sum.end > sum.row)) break;
      findSums(amounts, step > 0 ? order : order.reverse(), {
        skipped,
        isMarked: (row) =>
          ((signs.size > 0 && signs.has(row)) || depths !== undefined) &&
          counts.get(evidenceOf(figures, row, step))! < 5000 &&
          evidenceOf(figures, row, step) !== 'none',
        isEdge: (row) => step < 0 && signs.size > 0 && /total|result/.test(signs.get(row)?.label ?? ''),
        accept(sum) {
          const evidence = evidenceOf(figures, sum.row, step);
          // Gross profit is the sum of the expenses and the net profit under it, but is no heading of theirs.
          if (step < 0 && evidence === 'result') return false;
          // Some figures, such as moves within a region, do not add up. Exact sums in several others outweigh them.
          const isPlain = sum.independent > 1 && sum.parts > 2 && sum.bits >= 30;
          if (sum.misses > sum.matches * (evidence === 'total' || isPlain ? 2 : 0.5)) return false;
          // A lone row under a total may equal it by chance, unless it is all that the total is over.
          if (
            sum.parts < 2 &&
            (!sum.aligned || evidence === 'none' || (step < 0 && evidence !== 'parent' && evidence !== 'total'))
          )
            return false;
          const alone = judge(sum, evidence, counts.get(evidence) ?? 1, figures);
          const isTaken = alone !== undefined || (lenient.has(evidence) && (sum.aligned || evidence === 'worded'));
          if (isTaken) found.push({ sum, evidence, alone });
          return isTaken;
        },
      });
      if (step < 0) order.reverse();
    }
  }
  return { found, counts };
}

/** Adds the rows that add up others. Many faint matches count together if they make a pattern. */
function findTotals(figures: Figures, verdicts: Verdicts): void {
  const lenient = new Set(Object.keys(NEEDED) as Evidence[]);
  for (;;) {
    const { found, counts } = scan(figures, verdicts, lenient);
    const together = new Map<Evidence, boolean>();
    // A grand total that adds up only once they are left out vouches for the others.
    const isConfirmed = found.some(({ sum, evidence }) => evidence === 'total' && sum.whole && sum.bits >= 6);
    let failed = false;
    for (const [evidence, all] of Map.groupBy(found, (one) => one.evidence)) {
      const bits = all.reduce((sum, one) => sum + one.sum.bits, 0);
      const covered = all.reduce((sum, one) => sum + one.sum.parts + 1, 0) / figures.amounts.length;
      const isPattern =
        all.length > 1 &&
        bits >= NEEDED[evidence].together &&
        (evidence === 'none' ? covered >= 0.75 : all.length >= 0.7 * (counts.get(evidence) ?? 0));
      if (isPattern) together.set(evidence, evidence !== 'none' || ((bits >= 40 || isConfirmed) && !figures.isDated));
      else if (all.some(({ alone }) => alone === undefined)) failed = lenient.delete(evidence) || failed;
    }
    if (failed) continue;
    const hasSure = found.some(({ alone }) => alone);
    // "Total protein" is the sum of the two rows above it, and still a row of its own.
    const isSlight = ({ parts, independent, whole }: Sum) =>
      found.length === 1 && parts < 3 && independent < 2 && !whole;
    for (const { sum, evidence, alone } of found)
      verdicts.set(sum.row, {
        kind: 'total',
        end: sum.end,
        certain:
          evidence === 'worded' && isSlight(sum)
            ? false
            : Boolean(alone) || Boolean(together.get(evidence)) || (hasSure && evidence === 'worded'),
      });
    return;
  }
}

function byFormulas({ signs, amounts, isDated }: Figures, verdicts: Verdicts): void {
  const computed = [...signs].filter(([, { formula }]) => formula);
  // In a forecast, every row follows from those before it.
  if (computed.length > amounts.length * 0.6) return;
  for (const [row, { formula, formulas, label, bare }] of computed) {
    const figures = amounts.columns.filter((values) => values[row]).length;
    if (formulas * 3 < figures && !label && !bare) continue;
    // A row with a date or a name of its own may be an estimate that was worked out from others.
    const isOrdinary = !label && !bare && formula !== 'sum';
    if (isOrdinary && isDated) continue;
    const isAmid = !signs.has(row + 1) && row < amounts.length - 1;
    const certain = formula === 'arithmetic' ? formulas > 1 || label !== undefined : !(isOrdinary && isAmid);
    verdicts.set(row, { kind: formula === 'statistic' ? 'statistic' : 'total', certain });
  }
}

/** Finds the rows that sum up other rows. Formulas and arithmetic decide; a label is only evidence. */
export function findSummaryRows(figures: Figures): Verdicts {
  const verdicts: Verdicts = new Map();
  if (!figures.amounts.columns.length) return verdicts;
  byFormulas(figures, verdicts);
  const changes = [...figures.signs].filter(
    ([, { label, text }]) => label === 'derived' && /^(percent|%) change$/i.test(text),
  );
  if (changes.length > 2 && changes.length <= figures.amounts.length / 3 + 1)
    for (const [row] of changes) verdicts.set(row, { kind: 'derived', certain: true });
  findTotals(figures, verdicts);
  findDifferences(figures, verdicts);
  findStatistics(figures, verdicts);
  findBreakdowns(figures, verdicts);
  findRestatements(figures, verdicts);
  findUnproven(figures, verdicts);
  findNearTotals(figures, verdicts);
  findWholes(figures, verdicts);
  return verdicts;
}
