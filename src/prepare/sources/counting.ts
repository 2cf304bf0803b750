import type { Overlap, SourceWithRows } from '../../catalog/records/sources';
import { overlapRemarks } from './remarks';

/** Files with this share of the smaller one's rows in common are exports of one list. */
const MOSTLY = 0.5;

interface Circumstances {
  /** The user's word on rows that are alike. */
  chosen?: 'once' | 'all';
  isDated: boolean;
  /** The unit of time that the files are named for. */
  period?: string;
}

/** Decides whether a row that is in several sources counts once, and says what comes of that. */
export function countingOf(sources: SourceWithRows[], overlap: Overlap, { chosen, isDated, period }: Circumstances) {
  const { key, repeats, edits, unmatched } = overlap;
  const counts = sources.map(({ rows }) => rows.rowCount);
  const total = counts.reduce((sum, count) => sum + count, 0);
  const comparable = total - Math.max(...counts);
  const overlapping = repeats + edits;
  const mostlyShared = overlapping > 0 && overlapping >= comparable * MOSTLY;
  // A row that is alike in two periods' files belongs to each, unless a key shows it to be one of a few that spilled over.
  const isOnce = period ? Boolean(key) && !mostlyShared : true;
  const once = chosen ? chosen === 'once' : isOnce;
  return {
    once,
    overlapping,
    rowCount: once ? total - overlapping : total,
    areSnapshots: repeats > 0 && mostlyShared && (isDated ? edits + unmatched > 0 : repeats >= comparable * MOSTLY),
    remarks: overlapRemarks(overlap, { once, mostlyShared, isChosen: Boolean(chosen), isDated, period, total }),
  };
}
