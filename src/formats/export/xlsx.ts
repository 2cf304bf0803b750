import { utils, write, type CellObject } from '@e965/xlsx';
import { kindOf, type Cell, type Column } from '../../sql/types';
import { quoted } from '../../text/wording';

const LONGEST_CELL = 32_767;

/** A typed cell where Excel can hold the value exactly, and text where it cannot. Text is never a formula. */
function cellOf(text: Cell, { name, type }: Column): CellObject | null {
  if (text === null) return null;
  const kind = kindOf(type);
  if (kind === 'boolean') return { t: 'b', v: text === 'true' };
  const exact = type === 'DOUBLE' || text.replace(/\D/g, '').replace(/^0+|0+$/g, '').length <= 15;
  if (kind === 'number' && exact && Number.isFinite(Number(text))) {
    const scale = Number(/,(\d+)\)/.exec(type)?.[1] ?? 0);
    return {
      t: 'n',
      v: Number(text),
      z: scale ? `0.${'0'.repeat(Math.min(scale, 15))}` : text.length > 11 && type.includes('INT') ? '0' : 'General',
    };
  }
  if (kind === 'date' && /^\d{4}-\d\d-\d\d( [\d:]{8}(\.\d{1,3})?)?$/.test(text) && text >= '1900-03') {
    return {
      t: 'n',
      v: Date.parse(`${text.replace(' ', 'T')}${type === 'DATE' ? '' : 'Z'}`) / 86_400_000 + 25_569,
      z: type === 'DATE' ? 'yyyy-mm-dd' : 'yyyy-mm-dd hh:mm:ss',
    };
  }
  if (text.length > LONGEST_CELL)
    throw new Error(
      `A value of ${quoted(name)} is longer than Excel's limit for a cell. Export as CSV or Parquet instead.`,
    );
  return { t: 's', v: text };
}

export function writeXlsx(title: string, columns: Column[], rows: Cell[][]): Blob {
  const sheet = utils.aoa_to_sheet(
    [columns.map(({ name }) => name), ...rows.map((row) => row.map((cell, i) => cellOf(cell, columns[i]!)))],
    { dense: true },
  );
  sheet['!cols'] = columns.map(({ name }, i) => ({
    wch: Math.min(50, Math.max(name.length, ...rows.slice(0, 100).map((row) => row[i]?.length ?? 0)) + 2),
  }));
  const book = utils.book_new();
  utils.book_append_sheet(
    book,
    sheet,
    title
      .replace(/[^\p{L}\p{N} ]/gu, '_')
      .slice(0, 31)
      .replace(/^history$/i, 'Result'),
  );
  return new Blob([write(book, { type: 'array', bookType: 'xlsx', compression: true, bookSST: true }) as ArrayBuffer]);
}
