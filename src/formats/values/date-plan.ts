import { localZone } from '../../engine/time-zones';
import { quoted } from '../../text/wording';
import { dateOrderOf, noteConvention } from './conventions';
import { compactDate, LAST_SHORT_YEAR, parseDate, serialDate } from './dates';
import type { ColumnPlan, Planning } from './planning';

/** The last year that two digits can stand for. Nobody is born in 2055, but a loan may end then. */
function latestShortYear({ census, isNamedAs }: Planning): number {
  const now = new Date().getFullYear();
  if (isNamedAs('past')) return now;
  return census.dates.lastCentury && !isNamedAs('future') ? now + 10 : 2000 + LAST_SHORT_YEAR;
}

/** Whether dates such as 25/12/19 lie in a few recent years if the year is first, and are strewn over decades if it is last. */
function startsWithYear({ census: { shortYears }, setting }: Planning): boolean {
  const { first, last, neverFirst } = shortYears;
  const span = (years: Set<number>) => Math.max(...years) - Math.min(...years);
  const isRecent = Math.max(...first) <= new Date().getFullYear() + 1;
  return (
    !neverFirst &&
    !setting.options.dateOrder &&
    last.size > 3 &&
    isRecent &&
    span(first) <= 3 &&
    span(last) >= 10 + 2 * span(first)
  );
}

export function planDates(plan: Planning): ColumnPlan {
  if (!startsWithYear(plan)) return planInOrder(plan);
  const { column, census, say, typed } = plan;
  say(`Dates in ${column} were read with the year first, since they would otherwise be strewn over decades.`, true);
  if (census.dates.zoned) (plan.report.zoned ??= []).push(plan.name);
  return typed(census.dates.timed ? 'TIMESTAMP' : 'DATE', (cell) =>
    cell.kind === 'date' ? cell.date.yearFirst : undefined,
  );
}

function planInOrder(plan: Planning): ColumnPlan {
  const { name, census, setting, report, column, chosen, say, staysText, few, typed } = plan;
  const { counts, bare } = census;
  const [order, grounds] = dateOrderOf(census, name, setting);
  const misfits = census.dates[order === 'day' ? 'month' : 'day'];
  // When both orders occur, the dates that could be either are unknowable.
  if (
    !chosen &&
    misfits &&
    (grounds === 'user' ? !few(misfits, counts.date - misfits) : misfits > census.dates[order] / 50)
  ) {
    return staysText(
      grounds === 'user'
        ? `its dates cannot be read ${order} first`
        : 'some of its dates put the day first and some the month',
    );
  }
  if (census.ambiguousDate || census.dates[order]) {
    report.used.dateOrder ??= order;
    noteConvention(plan, 'dateOrder', [order, grounds]);
  }
  const reading = order === 'day' ? 'day first, then month' : 'month first, then day';
  if (census.ambiguousDate && (grounds === 'locale' || grounds === 'habit')) {
    const why = grounds === 'locale' ? "following your browser's language" : 'as is usual with dots';
    say(
      `Dates in ${column} such as ${quoted(census.ambiguousDate)} could be read either way. Read them ${reading}, ${why}.`,
      true,
    );
  } else if (census.ambiguousDate || census.dates[order])
    say(`Dates in ${column} are ${reading}${grounds === 'earlier' ? ", as in the table's other files" : ''}.`);
  const lastYear = latestShortYear(plan);
  if (census.dates.shortYear) say(`${column} has two-digit years, read as ${lastYear - 99} to ${lastYear}.`);
  if (census.dates.zoned) {
    (report.zoned ??= []).push(name);
    say(
      `Times in ${column} were converted to your time zone, ${localZone()}. Any that named no zone were taken as UTC.`,
    );
  }
  const fromNumbers = Boolean(chosen) || bare.dates === counts.number;
  const timed = census.dates.timed > 0 || (fromNumbers && census.extents['.'].scale > 0);
  return typed(census.dates.nanoseconds ? 'TIMESTAMP_NS' : timed ? 'TIMESTAMP' : 'DATE', (cell, text) => {
    if (cell.kind === 'date') {
      const date = cell.date[order];
      return date && cell.date.shortYear && Number(date.slice(0, 4)) > lastYear ? `19${date.slice(2)}` : date;
    }
    // A month stands for its first day, if the user says that it is a date.
    if (chosen && cell.kind === 'text')
      return (parseDate(`${text}-01`) ?? (/^\p{L}/u.test(text) ? parseDate(`1 ${text}`) : undefined))?.[order];
    return cell.kind === 'number' && fromNumbers
      ? (compactDate(text) ?? (text[0] === '-' ? undefined : serialDate(Number(cell.number['.']))))
      : undefined;
  });
}
