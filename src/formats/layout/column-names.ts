import { distinctNames } from '../../sql/names';
import { filledCount, isMerged, type Row } from '../table/rows';
import { textOf } from '../values/value';

/** Joins header rows into one name for each column; empty where the file gives none. A group's name spans the blanks after it. */
export function joinNames(header: Row[], width: number): string[] {
  const textAt = (level: number, column: number) => textOf(header[level]!.cells[column]);
  const isNamedBelow = (level: number, column: number) =>
    header.some((_, lower) => lower > level && textAt(lower, column));
  function partOf(level: number, column: number): string {
    const row = header[level]!;
    const labels = [...new Set(row.cells.map(textOf).filter(Boolean))];
    // One long label over every column is the table's title.
    if (
      level < header.length - 1 &&
      labels.length === 1 &&
      labels[0]!.length > 12 &&
      width > 6 &&
      textAt(level, 1) &&
      textAt(level, width - 1)
    )
      return '';
    const widest = Math.max(0, ...header.slice(level + 1).map(filledCount));
    // Where a header merges its groups, a label that is not merged is over one column alone.
    const spans =
      !isMerged(row) &&
      !(level > 0 && header.some(isMerged)) &&
      isNamedBelow(level, column) &&
      filledCount(row) <= widest;
    const beginsGroup = (at: number) =>
      header.some((_, upper) => upper < level && textAt(upper, at) && textAt(upper, at) !== textAt(upper, at - 1));
    let at = column;
    while (spans && at > 0 && !textAt(level, at) && !beginsGroup(at)) at--;
    const text = textAt(level, at)
      .replaceAll('\0', '')
      .replace(/\s*[\r\n]\s*/g, ' ')
      .trim();
    // "Site:" says what its row holds, not what its column does.
    return text.endsWith(':') && header.length > 2 && isNamedBelow(level, column) ? '' : text;
  }
  return Array.from({ length: width }, (_, column) =>
    [...new Set(header.map((_, level) => partOf(level, column)).filter(Boolean))].join(' '),
  );
}

export const completeNames = (names: string[]) => distinctNames(names.map((name, i) => name || `column_${i + 1}`));
