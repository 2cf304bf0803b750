import type { Column } from '../../sql/types';
import { bytesOf } from '../bytes';
import { NOTE } from '../layout/footnotes';
import type { CsvData, ImportReport, ReadContext } from '../read-types';
import { Body } from '../table/body';
import { SAMPLE_ROWS, type Rewritten } from '../table/rewrite';
import { filledCount, firstText, isBlank } from '../table/rows';
import { planColumns, survey } from '../table/survey';
import { Amounts } from '../totals/amounts';
import type { Signs } from '../totals/signs';
import { findSummaryRows } from '../totals/summary-rows';
import { textOf } from '../values/value';
import { splitAll, type Dialect } from './fields';
import { Scan } from './scan';

/** Whether DuckDB's own cast gives what our reading of the value does. */
const castsAlike = (text: string, ours: string | null | undefined) =>
  ours === text || ours === text.toLowerCase() || ours === text.replace('T', ' ').replace(/Z$/, '');

/** A total or a note at the end can be spelled like any other row, so the scan alone would not see it. */
async function endsPlainly(file: Blob, dialect: Dialect, textColumns: number[]): Promise<boolean> {
  const text = new TextDecoder().decode(await bytesOf(file, Math.max(0, file.size - 65_536)));
  const rows = splitAll(text.slice(text.indexOf('\n') + 1), dialect).filter((row) => !isBlank(row));
  const last = rows.at(-1);
  if (!last || filledCount(last) < 2 || NOTE.test(firstText(last))) return false;
  return textColumns.length === 0 || textColumns.some((index) => textOf(last.cells[index]));
}

/** Whether the careful reader would find no repeated header, heading or total in a file that has been scanned. */
function isAllData(dialect: Dialect, scan: Scan, { reader }: Body): boolean {
  const amounts = new Amounts(
    scan.numbers.map(({ values }) => values),
    scan.rows,
  );
  const signs = new Map<number, Signs>();
  for (const [place, text] of scan.oddRows) {
    const found = reader.of(splitAll(text, dialect)[0]!);
    if (found) signs.set(place, found);
  }
  return findSummaryRows({ amounts, signs, headings: [], isDated: reader.isDated }).size === 0;
}

/** * The shortcut for a large, clean file: once a scan has shown that every value is spelled as DuckDB expects, DuckDB
 * reads the user's file itself. It gives the same table as the careful reader, or nothing if there is any doubt.
 */
export async function readPlain(
  file: Blob,
  headText: string,
  dialect: Dialect,
  context: ReadContext,
  report: ImportReport,
): Promise<Rewritten | undefined> {
  const { separator } = dialect;
  if (!separator || dialect.backslash || separator > '~' || separator === ' ') return undefined;
  const head = splitAll(headText, dialect, false).slice(0, 300);
  if (head.length < 2 || head.every(isBlank)) return undefined;
  const surveyed = await survey(
    { rows: () => [head], separator, options: context.options[''] ?? {}, locale: context.locale },
    report,
  );
  const { columns } = surveyed;
  const header = report.used.headerLine === 1;
  const body = head.slice(header ? 1 : 0);
  const sample = body.slice(0, SAMPLE_ROWS);
  context.glimpse(
    columns.map(({ name }) => name),
    sample
      .filter(({ line }) => line >= surveyed.lines.first)
      .map((row) => columns.map(({ index }) => textOf(row.cells[index]) || null)),
  );
  if (!surveyed.isPlain || body.some(isBlank) || columns.length !== head[0]!.cells.length) return undefined;

  const textColumns = columns
    .filter(({ census }) => census.counts.text > census.filled * 0.9)
    .map(({ index }) => index);
  if (!(await endsPlainly(file, dialect, textColumns))) return undefined;
  const asPlanned = (planned: Column[]): CsvData => ({
    kind: 'csv',
    file,
    separator,
    header,
    rewritten: false,
    longestLine: 0,
    columns: planned.map(({ name, type }) => ({ name, type })),
  });
  const early = planColumns(surveyed, structuredClone(report));
  const promising = early.every(
    ({ type, convert }, i) =>
      type === 'VARCHAR' ||
      sample.every(({ cells }) => !textOf(cells[i]) || castsAlike(textOf(cells[i]), convert(cells[i]))),
  );
  const forecast = promising && context.forecast ? asPlanned(early) : undefined;
  if (forecast) context.forecast?.(forecast);

  const watched = columns.map(({ index, census }) => !(textColumns.includes(index) && census.filled > 20));
  const scan = new Scan(separator, watched, header, surveyed.body);
  const mark = await bytesOf(file, 0, 3);
  if (!(await scan.run(file, mark[0] === 0xef && mark[1] === 0xbb ? 3 : 0, context.progress))) return undefined;

  if (!isAllData(dialect, scan, surveyed.body)) return undefined;

  const hadValues = columns.map(({ census }) => census.filled > census.counts.text);
  columns.forEach(({ census }, i) => scan.examples[i]!.forEach((value) => census.add(value)));
  const plans = planColumns(surveyed, report);
  const agrees = plans.every((plan, i) => {
    // Examples show which values occur but not how often, so they cannot weigh strays against the rest.
    if (plan.type === 'VARCHAR') return !hadValues[i] || columns[i]!.census.counts.text === 0;
    return (
      watched[i] && !scan.varied.has(i) && scan.examples[i]!.every((value) => castsAlike(value, plan.convert(value)))
    );
  });
  if (!agrees) return undefined;
  return {
    rowCount: scan.rows,
    sample: sample.map((row) => plans.map((plan, i) => plan.convert(row.cells[i]) ?? null)),
    data: {
      ...asPlanned(plans),
      longestLine: scan.longestLine,
      asForecast: JSON.stringify(forecast?.columns) === JSON.stringify(asPlanned(plans).columns),
    },
  };
}
