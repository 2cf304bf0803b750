import type { Grid } from '../grid/grid';
import type { SignReader } from '../totals/signs';
import { textOf } from '../values/value';
import type { Row } from './rows';

/** A row is plain data; or that, but for a blank where others have a name; or must be looked at whole. */
export const [PLAIN, PARTLY_BARE, ODD] = [0, 1, 2];

/**
 * Sorts a table's rows a column at a time, so that the rules for headings, totals and repeated headers need look only
 * at the few that they could apply to. `above` holds the header and the titles. Also gives each row's first filled column.
 */
export function sortRows(grid: Grid, reader: SignReader, above: Row[]): { sorts: Uint8Array; firsts: Uint16Array } {
  const { length, filled, columns } = grid;
  const [sorts, hasWords, firsts] = [new Uint8Array(length), new Uint8Array(length), new Uint16Array(length)];
  for (let column = columns.length - 1; column >= 0; column--) {
    const { forms, codes } = columns[column]!;
    const openings = above.flatMap(({ cells }) => (cells.findIndex(textOf) === column ? textOf(cells[column]) : []));
    const byForm = new Uint8Array(forms.count).map((_, form) => {
      if (form === 0) return reader.named.includes(column) ? PARTLY_BARE : PLAIN;
      const cell = forms.valueOf(form);
      const mayRepeat = openings.some((text) =>
        forms.templates.has(form) ? text.length === textOf(cell).length && /\d/.test(text) : text === textOf(cell),
      );
      return mayRepeat || reader.mayBeSign(column, cell) ? ODD : PLAIN;
    });
    const words = Number(!reader.numbers.includes(column));
    for (let place = 0; place < length; place++) {
      const form = codes[place]!;
      sorts[place]! |= byForm[form]!;
      if (form === 0) continue;
      hasWords[place]! |= words;
      firsts[place] = column;
    }
  }
  for (let place = 0; place < length; place++)
    if (
      sorts[place]! > ODD ||
      (sorts[place] === PARTLY_BARE && !hasWords[place]) ||
      (filled[place] === 1 && columns.length > 1)
    )
      sorts[place] = ODD;
  for (const [line, { hints = [], level }] of grid.looks) {
    const place =
      level || hints.some((hint) => hint?.indent || (hint?.formula ?? 'other') !== 'other') ? grid.placeOf(line) : -1;
    if (grid.lines[place] === line) sorts[place] = ODD;
  }
  return { sorts, firsts };
}
