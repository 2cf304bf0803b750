import { kindOf, type Cell, type Column } from '../../sql/types';
import { guarded } from '../text/guards';

/** One line of delimited text. NULL is an empty field, and empty text is a pair of quotes. */
export function delimitedLine(cells: Cell[], columns: Column[] | undefined, separator: ',' | '\t'): string {
  const fields = cells.map((cell, i) => {
    if (cell === null) return '';
    const text = columns && kindOf(columns[i]!.type) === 'number' ? cell : guarded(cell);
    return /^$|^\s|\s$|["\r\n\t,;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  });
  return `${fields.join(separator)}\r\n`;
}

/** CSV for Excel: the byte-order mark is what makes it read accents correctly. */
export async function writeCsv(columns: Column[], pages: AsyncIterable<Cell[][]> | Cell[][][]): Promise<Blob> {
  const parts = [
    new Blob([
      '\ufeff',
      delimitedLine(
        columns.map((column) => column.name),
        undefined,
        ',',
      ),
    ]),
  ];
  for await (const rows of pages) parts.push(new Blob([rows.map((row) => delimitedLine(row, columns, ',')).join('')]));
  return new Blob(parts, { type: 'text/csv;charset=utf-8' });
}
