import type { Cell } from '../../sql/types';
import type { Rows } from './task';

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const MONTH_NAME =
  '(jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)';
const monthNumber = (name: string) => MONTHS.indexOf(name.slice(0, 3).toLowerCase()) + 1;
const firstDay = (year: string, month: number) =>
  month >= 1 && month <= 12 ? `${year}-${String(month).padStart(2, '0')}-01` : undefined;

/** Ways to write a period or a number of days, each with the one way in which they are compared. */
const SPELLINGS: [RegExp, (first: string, second: string) => string | undefined][] = [
  [/^(\d{4})[-/.](\d\d)$/, (year, month) => firstDay(year, Number(month))],
  [/^(\d{4})[-/](\d)$/, (year, month) => firstDay(year, Number(month))],
  [/^((?:19|20)\d\d)(\d\d)$/, (year, month) => firstDay(year, Number(month))],
  [/^(\d\d?)[-/](\d{4})$/, (month, year) => firstDay(year, Number(month))],
  [new RegExp(`^${MONTH_NAME}[ -](\\d{4})$`, 'i'), (name, year) => firstDay(year, monthNumber(name))],
  [new RegExp(`^(\\d{4})[ -]${MONTH_NAME}$`, 'i'), (year, name) => firstDay(year, monthNumber(name))],
  [/^(\d{4})[ -]?Q([1-4])$/i, (year, quarter) => firstDay(year, Number(quarter) * 3 - 2)],
  [/^Q([1-4])[ -](\d{4})$/i, (quarter, year) => firstDay(year, Number(quarter) * 3 - 2)],
  [new RegExp(`^${MONTH_NAME}$`, 'i'), (name) => String(monthNumber(name))],
  [/^(-?\d+) days?$|^00:00:00$/, (days) => days ?? '0'],
];

export const isNumeric = (cell: Cell) => cell === null || /^-?\d+(\.\d+)?(e[+-]?\d+)?$/.test(cell);

/** Whole numbers keep every digit; others are compared to 11, since sums of doubles differ with their order. */
const plainNumber = (cell: string) =>
  /^-?\d+$/.test(cell) ? String(BigInt(cell)) : String(Number(Number(cell).toPrecision(11)));

function plainColumn(cells: Cell[], exact: boolean): Cell[] {
  let values = cells.map((cell) => cell && cell.replace(/^(\d{4}-\d\d-\d\d) 00:00:00$/, '$1'));
  for (const [pattern, spell] of exact ? [] : SPELLINGS) {
    const spelled = values.map((value) => {
      const match = value === null ? null : (pattern.exec(value) ?? undefined);
      return match && spell(match[1]!, match[2]!);
    });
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
  const all = (i: number, test: RegExp) => rows.every((row) => row[i] === null || test.test(row[i]!));
  const year = columns.findIndex((_, i) => all(i, /^(19|20)\d\d$/));
  const months = [...columns.keys()].filter(
    (i) => i !== year && all(i, new RegExp(`^(0?[1-9]|1[0-2]|${MONTH_NAME})$`, 'i')),
  );
  const month = months.find((i) => /month/i.test(columns[i]!.name)) ?? months[0];
  if (year < 0 || month === undefined) return undefined;
  const joined = (row: Cell[]) =>
    row[year] && row[month] && firstDay(row[year], Number(row[month]) || monthNumber(row[month]));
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
