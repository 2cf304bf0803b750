import { utils, write, type CellObject } from '@e965/xlsx';
import { freeName } from '../../sql/names';
import { isInteger, kindOf, type Cell, type Column } from '../../sql/types';
import { affixes, type Unit } from '../../text/units';
import { clipped, quoted } from '../../text/wording';

const LONGEST_CELL = 32_767;
const TIME = /^(?:(\d{4}-\d\d-\d\d)|(\d+) days?)? ?(?:(\d+):(\d\d):([\d.]+))?$/;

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

/** Excel reads _x0041_ as A, unless its first underscore is itself written that way. Neither it nor XML can hold U+FFFE or U+FFFF as they are. */
const literal = (text: string) =>
  text.replace(
    /_(?=x[\da-f]{4}_)|[\ufffe\uffff]/gi,
    (char) => `_x${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );

/** A date, a time or a duration as a number of days. Excel has none before March 1900, no months of any length, and no negative times. */
function timeCell(text: string, type: string): CellObject | undefined {
  const parts = /^(DATE|TIME\w*|INTERVAL)$/.test(type) && TIME.exec(text);
  const [, day, days = '0', hours = '0', minutes = '0', seconds = '0'] = parts || [];
  if (!parts || (day && day < '1900-03')) return undefined;
  const whole = day ? Date.parse(day) / 86_400_000 + 25_569 : Number(days);
  const clock = `${type === 'INTERVAL' ? '[h]' : 'hh'}:mm:ss${seconds.includes('.') ? '.000' : ''}`;
  return {
    t: 'n',
    v: whole + (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) / 86_400,
    z: type === 'DATE' ? 'yyyy-mm-dd' : day ? `yyyy-mm-dd ${clock}` : clock,
  };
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
  const time = timeCell(text, type);
  if (time) return time;
  if (text.length > LONGEST_CELL)
    throw new Error(
      `A value of ${quoted(name)} is longer than Excel's limit for a cell. Export as CSV or Parquet instead.`,
    );
  return { t: 's', v: literal(text) };
}

export function writeXlsx(sheets: SheetToWrite[]): Blob {
  const book = utils.book_new();
  for (const { title, above = [], columns, rows } of sheets) {
    const lines = above.flatMap((text) => text.split('\n')).map((text) => [literal(clipped(text, LONGEST_CELL))]);
    const sheet = utils.aoa_to_sheet(
      [
        ...lines,
        ...(lines.length ? [[]] : []),
        columns.map(({ name }) => literal(name)),
        ...rows.map((row) => row.map((cell, i) => cellOf(cell, columns[i]!))),
      ],
      { dense: true },
    );
    sheet['!cols'] = columns.map(({ name }, i) => ({
      wch: Math.min(50, Math.max(name.length, ...rows.slice(0, 100).map((row) => row[i]?.length ?? 0)) + 5),
    }));
    const name = title
      .replace(/[^\p{L}\p{M}\p{N} ]/gu, '_')
      .slice(0, sheets.length > 1 ? 27 : 31)
      .replace(/\p{Cs}/u, '')
      .replace(/^(history)?$/i, 'Result');
    utils.book_append_sheet(book, sheet, freeName(name, book.SheetNames));
  }
  return new Blob([write(book, { type: 'array', bookType: 'xlsx', compression: true, bookSST: true }) as ArrayBuffer]);
}
