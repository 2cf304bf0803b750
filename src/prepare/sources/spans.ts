import type { Days, Span } from '../../catalog/records/sources';
import type { Session } from '../../engine/session';
import { quoteName } from '../../sql/quote';
import { kindOf, type Column } from '../../sql/types';

const DAY = 86_400_000;
/** A column dates the rows only if nearly all have a value in it. */
const LEAST_FILLED = 0.8;
/** Fewer days than this do not show how often there is usually a row. */
const FEWEST_DAYS = 10;
const LONGEST_MONTH = 31;

const daysBetween = (from: string, to: string) => (Date.parse(to) - Date.parse(from)) / DAY;
const moved = (day: string, days: number) => new Date(Date.parse(day) + days * DAY).toISOString().slice(0, 10);

const isDay = (column: string) => `year(${quoteName(column)}) BETWEEN 1000 AND 9999`;

/** Each source's span in one column. */
export async function spansBy(session: Session, rows: string, name: string): Promise<Map<number, Span>> {
  const found = await session.rows<[number, string, string, number, number, boolean | null]>(
    `SELECT _quern_source, min(day)::VARCHAR, max(day)::VARCHAR, count(*), coalesce(max(step), 0),
       CASE WHEN count(*) > 1 THEN arg_min(place, day) > arg_max(place, day) END
     FROM (SELECT *, day - lag(day) OVER (PARTITION BY _quern_source ORDER BY day) AS step FROM (
       SELECT _quern_source, ${quoteName(name)}::DATE AS day, min(_quern_place) AS place FROM ${rows}
       WHERE ${isDay(name)} GROUP BY 1, 2))
     GROUP BY 1`,
  );
  return new Map(
    found.map(([source, from, to, dayCount, longestStep, newestFirst]) => [
      source,
      { from, to, dayCount, longestStep, newestFirst: newestFirst ?? undefined },
    ]),
  );
}

/** The column that the files were cut by, and each source's span in it: the first date, unless another is far tighter. */
export async function spansOf(session: Session, rows: string, columns: Column[]) {
  let best: { column: string; spans: Map<number, Span>; length: number } | undefined;
  for (const column of columns.filter(({ type }) => kindOf(type) === 'date')) {
    const [[filled] = [0]] = await session.rows<[number]>(
      `SELECT count(${quoteName(column.name)}) / count(*) FROM ${rows}`,
    );
    if (!(filled >= LEAST_FILLED)) continue;
    const spans = await spansBy(session, rows, column.name);
    const length = [...spans.values()].reduce((sum, { from, to }) => sum + daysBetween(from, to) + 1, 0);
    if (!best || length < best.length / 2) best = { column: column.name, spans, length };
  }
  return best;
}

/** The days between each span and those before it. */
export function daysBetweenSpans(spans: Days[]): Days[] {
  const between: Days[] = [];
  let reached: string | undefined;
  for (const { from, to } of spans.toSorted((a, b) => a.from.localeCompare(b.from))) {
    if (reached && daysBetween(reached, from) > 1) between.push({ from: moved(reached, 1), to: moved(from, -1) });
    if (!reached || to > reached) reached = to;
  }
  return between;
}

function holdsWholeMonth({ from, to }: Days): boolean {
  const start = new Date(moved(from, -1));
  return Date.UTC(start.getUTCFullYear(), start.getUTCMonth() + 2, 0) <= Date.parse(to);
}

/** The stretches between files that are too long to be a quiet spell. */
export function gapsBetween(spans: Span[]): Days[] {
  const between = daysBetweenSpans(spans);
  const stepOf = ({ from, to }: Days) => daysBetween(from, to) + 2;
  // Files of one day each show what is usual only by the steps between them.
  const usual = Math.max(...spans.map(({ longestStep }) => longestStep)) || Math.min(...between.map(stepOf));
  const isDense = spans.reduce((sum, { dayCount }) => sum + dayCount, 0) >= FEWEST_DAYS;
  // Two days are allowed for a weekend, and two more for a holiday beside it.
  return between.filter(
    (gap) =>
      (isDense && stepOf(gap) > 2 * usual + 4) ||
      (holdsWholeMonth(gap) && usual <= LONGEST_MONTH && stepOf(gap) > Math.max(usual, LONGEST_MONTH)),
  );
}

/** A table runs the way that its first file does, so that the latest balance of a day is still at the same end. */
export const runsNewestFirst = (spans: (Span | undefined)[]) =>
  spans.map((span) => span?.newestFirst).find((one) => one !== undefined) ?? false;

export const isWhollyDated = async (session: Session, rows: string, column: string) =>
  !(await session.count(`FROM ${rows} WHERE NOT coalesce(${isDay(column)}, false) LIMIT 1`));
