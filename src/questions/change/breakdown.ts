import type { Catalog } from '../../catalog/catalog';
import type { Cell } from '../../sql/types';
import { spokenNumber, type Unit } from '../../text/units';
import { capitalised, clipped, counted, listed } from '../../text/wording';

/** One way to split a change. Its query gives each part, its two totals and their difference, the largest first. */
export interface Breakdown {
  by: string;
  sql: string;
}

/** The words for a change. */
export interface ChangeWords {
  what: string;
  by: string;
  before: string;
  after: string;
  unit?: Unit;
}

/** How many columns are tried. */
export const MOST_BREAKDOWNS = 8;
export const NO_CAUSE = 'this shows where the total changed, not what caused it.';

const total = (rows: Cell[][], column: number) => +rows.reduce((sum, row) => sum + Number(row[column]), 0).toFixed(6);

/** How far the part that stands out most is from moving in step with the whole. A column of many small parts scores low. */
function surprise(rows: Cell[][]): number {
  const size = (row: Cell[]) => Math.abs(Number(row[1])) + Math.abs(Number(row[2]));
  const [change, whole] = [total(rows, 3), rows.reduce((sum, row) => sum + size(row), 0) || 1];
  const excess = (row: Cell[]) => (Number(row[3]) - (change * size(row)) / whole) * (change < 0 ? -1 : 1);
  return rows.reduce((most, row) => Math.max(most, excess(row)), 0);
}

/** The breakdowns that account for most of a change in the fewest parts come first. */
export async function mostTellingFirst<T extends Breakdown>(
  breakdowns: T[],
  catalog: Catalog,
  signal?: AbortSignal,
): Promise<T[]> {
  const scored = [];
  for (const breakdown of breakdowns) {
    const { sql } = breakdown;
    const rows = await catalog.use(sql, async (session) => session.cells(sql, await session.describe(sql)), { signal });
    scored.push({ breakdown, score: surprise(rows) });
  }
  return scored.sort((a, b) => b.score - a.score).map(({ breakdown }) => breakdown);
}

/** The whole change, then its largest parts and the rest, which add up to it. */
export function changeFinding(rows: Cell[][], { what, by, before, after, unit }: ChangeWords): string {
  const [first, second, change] = [total(rows, 1), total(rows, 2), total(rows, 3)];
  const amount = (value: number) => spokenNumber(value, unit);
  const signed = (value: number) => `${value > 0 ? '+' : ''}${amount(value)}`;
  const rate = first > 0 ? ` (${spokenNumber(Math.abs(change) / first, { kind: 'percent' })})` : '';
  const whole = change
    ? `${change > 0 ? 'rose' : 'fell'} by ${amount(Math.abs(change))}${rate}, from ${amount(first)} in ${before} to ${amount(second)} in ${after}`
    : `was ${amount(first)} in both ${before} and ${after}`;
  const moved = rows.filter((row) => Number(row[3]));
  const named = moved.slice(0, moved.length === 4 ? 4 : 3);
  const rest = moved.slice(named.length);
  const parts = [
    ...named.map((row) => `${clipped(row[0] ?? '(empty)', 60)} ${signed(Number(row[3]))}`),
    ...(rest.length ? [`${counted(rest.length, 'other')} ${signed(total(rest, 3))}`] : []),
  ];
  return `${capitalised(what)} ${whole}.${parts.length ? ` By ${by}, that is ${listed(parts)}.` : ''}`;
}
