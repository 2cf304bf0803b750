import type { Session } from '../../engine/session';

/** Numbers that people type for "unknown". */
const SENTINEL = /^(0|-1|-?9{2,}8?|-1000+)$/;

/** The values at either end of a number column that are such numbers, repeated or absurd, and far from all the rest. */
export async function placeholdersIn(
  session: Session,
  from: string,
  column: string,
  ends: (string | undefined)[],
): Promise<string[]> {
  const suspects = [...new Set(ends.map(Number).filter((end) => SENTINEL.test(String(end))))];
  const found: string[] = [];
  for (const suspect of suspects) {
    const x = `${column}::DOUBLE`;
    const others = `FILTER (WHERE ${x} NOT IN (${suspects.join(', ')}))`;
    const [[gap, spread, different] = []] = await session.rows<[number, number, number]>(
      `SELECT min(abs(${x} - (${suspect}))) ${others}, (approx_quantile(${x}, 0.75) ${others} - approx_quantile(${x}, 0.25) ${others})::DOUBLE, approx_count_distinct(${x}) ${others} FROM ${from}`,
    );
    // Nothing is the commonest real amount, so 0 must lie further out than the others do.
    if (different! >= 5 && spread! > 0 && gap! > spread! * (suspect === 0 ? 1.5 : 3)) found.push(String(suspect));
  }
  return found;
}
