import type { StepOf } from '../../catalog/records/tidying';
import { sourcesOf } from '../../catalog/sources';
import type { DataTable } from '../../catalog/table';
import { firstDayOf, periodOf } from '../../formats/values/periods';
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

const UNITS = { year: 'Year', quarter: 'Quarter', month: 'Month', day: 'Month' } as const;

/** A day stands for its month until the other columns show that they are days. */
export function periodNaming(column: Column): NamedPeriod | undefined {
  const period = periodOf(column.name);
  // A heading of four digits may be an account or a size.
  const isLikely = period?.unit !== 'year' || /(19|20)\d\d/.test(column.name);
  return period && isLikely ? { ...period, column, unit: UNITS[period.unit] } : undefined;
}

/** The columns that are months, quarters or years, if there are enough of one kind to be a series. */
export function periodsAcross(columns: Column[]): NamedPeriod[] {
  const all = columns.flatMap((column) => periodNaming(column) ?? []);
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
  return [...texts, table.name].map((text) => Number(/(?<!\d)(19|20)\d\d(?!\d)/.exec(text)?.[0])).find(Boolean);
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
    return period.unit === 'Year'
      ? String(year)
      : `DATE '${firstDayOf(year, period.month, period.unit === 'Date' ? period.day : 1)}'`;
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
