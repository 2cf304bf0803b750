import type { Days } from '../../catalog/records/sources';
import { counted, daysInWords } from '../../text/wording';
import type { Combination } from './combine';

function rowsInWords(count: number, spans: (Days | undefined)[]): string {
  const days = spans.flatMap((one) => (one ? [one.from, one.to] : [])).sort();
  const [from, to] = [days[0], days.at(-1)];
  if (!count) return 'no new rows';
  return `${counted(count, 'row')}${from && to ? `, ${daysInWords(from, to)}` : ''}`;
}

/** What the last few sources bring to a table that had `before` rows: "41 rows, 1–31 December 2026; 6 are already there". */
export function additionInWords(before: number, combination: Combination, added: number): string {
  const { rowCount, sources, edits, combined, freshDays } = combination;
  const offered = sources.slice(-added).reduce((sum, { rows }) => sum + rows.rowCount, 0);
  const gained = Math.max(0, rowCount - before);
  const edited = combined.once ? Math.min(edits, offered - gained) : 0;
  const known = offered - gained - edited;
  return [
    rowsInWords(gained, freshDays.slice(-added)),
    known > 0 && `${counted(known, 'is', 'are')} already there`,
    edited > 0 && `${counted(edited, 'has', 'have')} been edited`,
  ]
    .filter(Boolean)
    .join('; ');
}

/** What all of a table's sources come to. */
export function wholeInWords({ rowCount, sources, combined: { once, overlapping } }: Combination): string {
  const rows = rowsInWords(
    rowCount,
    sources.map(({ days }) => days),
  );
  return once && overlapping ? `${rows}; ${counted(overlapping, 'repeat')} left out` : rows;
}
