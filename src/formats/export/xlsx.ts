import { utils, write, type CellObject } from '@e965/xlsx';
import { freeName } from '../../sql/names';
import { isInteger, kindOf, type Cell, type Column } from '../../sql/types';
import { affixes, type Unit } from '../../text/units';
import { clipped, quoted } from '../../text/wording';

const LONGEST_CELL = 32_767;

export interface SheetToWrite {
  title: string;
  /** Lines of text over the table. */
  above?: string[];
  columns: (Column & { unit?: Unit })[];
  rows: Cell[][];
}

function formatOf(unit: Unit | undefined, type: string): string | undefined {
  if (unit?.kind === 'percent' && !unit.whole) return '0.0%';
  const [before, after] = affixes(unit).map((text) => text && `"${text.replaceAll('"', '')}"`);
  return unit && `${before}#,##0${isInteger(type) ? '' : '.00'}${after}`;
}

/** A typed cell where Excel can hold the value exactly, and text where it cannot. Text is never a formula. */
function cellOf(text: Cell, { name, type, unit }: SheetToWrite['columns'][0]): CellObject | null {
  if (text === null) return null;
  const kind = kindOf(type);
  if (kind === 'boolean') return { t: 'b', v: text === 'true' };
  const exact = type === 'DOUBLE' || text.replace(/\D/g, '').replace(/^0+|0+$/g, '').length <= 15;
  if (kind === 'number' && exact && Number.isFinite(Number(text))) {
    const scale = Number(/,(\d+)\)/.exec(type)?.[1] ?? 0);
    return {
      t: 'n',
      v: Number(text),
      z:
        formatOf(unit, type) ??
        (scale ? `0.${'0'.repeat(Math.min(scale, 15))}` : text.length > 11 && type.includes('INT') ? '0' : 'General'),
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

export function writeXlsx(sheets: SheetToWrite[]): Blob {
  const book = utils.book_new();
  for (const { title, above = [], columns, rows } of sheets) {
    const lines = above.flatMap((text) => text.split('\n')).map((text) => [clipped(text, LONGEST_CELL)]);
    const sheet = utils.aoa_to_sheet(
      [
        ...lines,
        ...(lines.length ? [[]] : []),
        columns.map(({ name }) => name),
        ...rows.map((row) => row.map((cell, i) => cellOf(cell, columns[i]!))),
      ],
      { dense: true },
    );
    sheet['!cols'] = columns.map(({ name }, i) => ({
      wch: Math.min(50, Math.max(name.length, ...rows.slice(0, 100).map((row) => row[i]?.length ?? 0)) + 5),
    }));
    const name = title
      .replace(/[^\p{L}\p{N} ]/gu, '_')
      .slice(0, sheets.length > 1 ? 27 : 31)
      .replace(/^(history)?$/i, 'Result');
    utils.book_append_sheet(book, sheet, freeName(name, book.SheetNames));
  }
  return new Blob([write(book, { type: 'array', bookType: 'xlsx', compression: true, bookSST: true }) as ArrayBuffer]);
}
