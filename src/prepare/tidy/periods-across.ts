import { sourcesOf } from '../../catalog/sources';
import type { DataTable } from '../../catalog/table';
import type { StepOf } from '../../catalog/tidying';
import { monthNumber } from '../../formats/values/months';
import { freeName } from '../../sql/names';
import { quoteText } from '../../sql/quote';
import { kindOf, type Column } from '../../sql/types';
import { capitalised } from '../../text/wording';

/** A column's name as a period. `month` is the first of its months. */
interface NamedPeriod {
  column: Column;
  unit: 'Month' | 'Quarter' | 'Year' | 'Date';
  year?: number;
  month?: number;
  day?: number;
}

const fullYear = (digits: string | undefined) =>
  digits ? Number(digits) + (digits.length === 2 ? 2000 : 0) : undefined;

export function periodOf(column: Column): NamedPeriod | undefined {
  const name = column.name.trim();
  const year = /^(?:FY ?|Y|X)?((?:19|20)\d\d)(?: \[YR\d{4}\])?$/i.exec(name)?.[1];
  if (year) return { column, unit: 'Year', year: Number(year) };
  const iso = /^(\d{4})[-/M](\d\d)(?:-(\d\d))?$/.exec(name);
  if (iso) return { column, unit: 'Month', year: Number(iso[1]), month: Number(iso[2]), day: Number(iso[3] ?? 1) };
  const [, before, word = '', after] =
    /^(?:(\d{4})[ -]?)?(Q[1-4]|\p{L}+\.?)(?:[ '’/-]+(\d{4}|\d\d))?$/iu.exec(name) ?? [];
  const isQuarter = /^q\d/i.test(word);
  const month = isQuarter ? Number(word[1]) * 3 - 2 : monthNumber(word);
  return month ? { column, unit: isQuarter ? 'Quarter' : 'Month', year: fullYear(before ?? after), month } : undefined;
}

/** The columns that are months, quarters or years, if there are enough of one kind to be a series. */
export function periodsAcross(columns: Column[]): NamedPeriod[] {
  const all = columns.flatMap((column) => periodOf(column) ?? []);
  const [most = []] = [...Map.groupBy(all, ({ unit }) => unit).values()].sort((a, b) => b.length - a.length);
  const numbers = most.filter(({ column }) => kindOf(column.type) === 'number');
  if (numbers.length < (most[0]?.unit === 'Year' ? 2 : 3)) return [];
  const isDaily =
    new Set(most.map(({ year, month }) => `${year} ${month}`)).size < most.length && most.every(({ day }) => day);
  return isDaily ? most.map((period) => ({ ...period, unit: 'Date' })) : most;
}

/** The year that a table's title, sheet or file names. */
export function yearNamedBy(table: DataTable): number | undefined {
  const texts = sourcesOf(table).flatMap(({ report, part, fileName }) => [...(report.titles ?? []), part, fileName]);
  return fullYear([...texts, table.name].map((text) => /(?<!\d)(19|20)\d\d(?!\d)/.exec(text)?.[0]).find(Boolean));
}

/** How far the year moves from one column to the next: on after December and back before January, but not otherwise. */
function yearTurn(before: NamedPeriod | undefined, { month = 1, unit }: NamedPeriod): number {
  const last = unit === 'Quarter' ? 10 : 12;
  if (before?.month === last && month === 1) return 1;
  return before?.month === 1 && month === last ? -1 : 0;
}

/** Each period as a SQL value. A year that a column does not name is that of the column before it. */
export function periodValues(periods: NamedPeriod[], firstYear: number | undefined): string[] {
  if (periods.some((period) => !period.year) && !firstYear) return periods.map(({ column }) => quoteText(column.name));
  let year = firstYear ?? 0;
  const seen = new Set<string>();
  return periods.map((period, i) => {
    year = period.year ?? year + yearTurn(periods[i - 1], period);
    // A month that comes round again is in another year, though December was skipped.
    if (!period.year && seen.has(`${year} ${period.month}`)) year++;
    seen.add(`${year} ${period.month}`);
    const pad = (part = 1) => String(part).padStart(2, '0');
    return period.unit === 'Year'
      ? String(year)
      : `DATE '${year}-${pad(period.month)}-${pad(period.unit === 'Date' ? period.day : 1)}'`;
  });
}

/** The step that would turn a table's months or years into rows, if it has them across its columns. */
export function periodsToRows(table: DataTable): StepOf<'unpivot'> | undefined {
  const [first] = periodsAcross(table.columns);
  const taken = table.columns.map(({ name }) => name);
  const subject = /budget|forecast|sales|revenue|spend|cost|target|population/i.exec(table.name)?.[0];
  return (
    first && {
      kind: 'unpivot',
      columns: 'periods',
      name: freeName(first.unit, taken),
      value: freeName(capitalised(subject ?? 'amount'), taken),
    }
  );
}
