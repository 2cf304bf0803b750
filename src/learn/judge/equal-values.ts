import { monthNumber } from '../../formats/values/months';
import { firstDayOf, periodOf } from '../../formats/values/periods';
import type { Cell } from '../../sql/types';
import type { Rows } from './task';

/** A period as its first day, or a month of no year as its number. */
function plainPeriod(cell: string): string | undefined {
  const { unit, year, month, day } = periodOf(cell) ?? {};
  if (year !== undefined) return firstDayOf(year, month, day);
  return unit === 'month' ? String(month) : undefined;
}

const plainDays = (cell: string) => (cell === '00:00:00' ? '0' : /^(-?\d+) days?$/.exec(cell)?.[1]);

const monthIn = (cell: string) => (/^(0?[1-9]|1[0-2])$/.test(cell) ? Number(cell) : monthNumber(cell));

export const isNumeric = (cell: Cell) => cell === null || /^-?\d+(\.\d+)?(e[+-]?\d+)?$/.test(cell);

/** Whole numbers keep every digit; others are compared to 11, since sums of doubles differ with their order. */
const plainNumber = (cell: string) =>
  /^-?\d+$/.test(cell) ? String(BigInt(cell)) : String(Number(Number(cell).toPrecision(11)));

function plainColumn(cells: Cell[], exact: boolean): Cell[] {
  let values = cells.map((cell) => cell && cell.replace(/^(\d{4}-\d\d-\d\d) 00:00:00$/, '$1'));
  for (const spell of exact ? [] : [plainPeriod, plainDays]) {
    const spelled = values.map((value) => (value === null ? null : spell(value)));
    if (!spelled.includes(undefined)) values = spelled as Cell[];
  }
  if (!exact && values.every((value) => value === null || /^\d{4}-01-01$/.test(value)))
    return values.map((value) => value && value.slice(0, 4));
  return values.every(isNumeric) ? values.map((value) => value && plainNumber(value)) : values;
}

/** A result's columns, with values that mean the same written the same. */
export const plainColumns = ({ columns, rows }: Rows, exact: boolean) =>
  columns.map((_, i) =>
    plainColumn(
      rows.map((row) => row[i] ?? null),
      exact,
    ),
  );

/** The result with its year and month columns as one, if it has such a pair. */
export function withMonthsJoined({ columns, rows }: Rows): Rows | undefined {
  const all = (i: number, test: (cell: string) => unknown) =>
    rows.every(({ [i]: cell = null }) => cell === null || test(cell));
  const year = columns.findIndex((_, i) => all(i, (cell) => /^(19|20)\d\d$/.test(cell)));
  const months = [...columns.keys()].filter((i) => i !== year && all(i, monthIn));
  const month = months.find((i) => /month/i.test(columns[i]!.name)) ?? months[0];
  if (year < 0 || month === undefined) return undefined;
  const joined = (row: Cell[]) => row[year] && row[month] && firstDayOf(Number(row[year]), monthIn(row[month]));
  return {
    columns: columns.filter((_, i) => i !== year),
    rows: rows.map((row) => row.with(month, joined(row) ?? null).filter((_, i) => i !== year)),
  };
}

/** The most digits that any of these numbers has after its point. */
export const decimalsOf = (cells: Cell[]) =>
  cells.reduce((most, cell) => Math.max(most, /\.(\d+)$/.exec(cell ?? '')?.[1]!.length ?? 0), 0);

export const scaled = (cells: Cell[], factor: number, decimals?: number) =>
  cells.map((cell) => {
    const value = Number(cell) * factor;
    const unit = 10 ** (decimals ?? 0);
    const rounded =
      decimals === undefined
        ? value
        : (Math.sign(value) * Math.round(Number((Math.abs(value) * unit).toPrecision(12)))) / unit;
    return cell && String(Number(rounded.toPrecision(11)));
  });
