import type { Warning } from '../../catalog/warning';
import { asReference, callsIn } from '../../sql/tree';
import { kindOf } from '../../sql/types';
import { spokenNumber } from '../../text/units';
import { clipped, counted, listed } from '../../text/wording';
import type { Check, CheckedQuery } from './checked-query';

/** The calls of these aggregates on one plain column, with that column. */
function callsOnColumns({ select }: CheckedQuery, ...names: string[]) {
  const calls = select?.from ? callsIn(select.select?.nodes ?? []) : [];
  return calls.flatMap((call) => {
    const reference = names.includes(call.name) && asReference(call.arguments);
    return reference ? [{ call, reference }] : [];
  });
}

export const meaninglessSum: Check = async function* (checked) {
  for (const { reference } of callsOnColumns(checked, 'sum')) {
    const combine = (await checked.meaningOf(reference))?.combine;
    const name = checked.text(reference);
    if (combine === 'latest')
      yield {
        check: 'sum',
        text: `${name} is a balance, so adding its rows counts the same money or stock again and again. The latest value is usually what is meant.`,
      };
    if (combine === 'average')
      yield {
        check: 'sum',
        text: `${name} is a price, rate or score, so its sum may mean nothing. An average is usually what is meant.`,
      };
  }
};

/** An average is distorted if leaving a few values out moves it by this much. */
const SHIFT = { placeholders: 0.05, extremes: 0.3 };
/** Extreme values lie this many interquartile ranges beyond the quartiles, and are at most this share of the rows. */
const EXTREME = { ranges: 10, share: 0.05 };

/** Whether the spread is so small that leaving out any few values cannot shift the average. It saves sorting them. */
async function isSteady(checked: CheckedQuery, values: string): Promise<boolean> {
  const [row] = await checked.rows<number[]>(`SELECT count(x), avg(x), avg(x * x) FROM ${values}`);
  const [count = 0, average = 0, square = 0] = row!;
  const share = Math.max(1 / count, EXTREME.share);
  const furthest = Math.sqrt((Math.max(0, square - average ** 2) * share) / (1 - share));
  return furthest <= (Math.abs(average) - furthest) * SHIFT.extremes;
}

export const distortedAverage: Check = async function* (checked) {
  for (const { call, reference } of callsOnColumns(checked, 'avg', 'mean')) {
    if (kindOf((await checked.resolve(reference))?.column.type ?? '') !== 'number' || checked.scope.role === 'value')
      continue;
    const meaning = await checked.meaningOf(reference);
    const { from, where } = checked.select!;
    const name = checked.text(reference);
    const values = `(SELECT ${name}::DOUBLE AS x ${checked.text(from)}\n${checked.text(where)})`;
    if (!meaning?.placeholders?.length && (await isSteady(checked, values))) continue;
    const isPlaceholder = `x IN (${meaning?.placeholders?.map(Number).filter(Number.isFinite).join(', ') || 'NULL'}) IS TRUE`;
    const reach = `${EXTREME.ranges} * (q[3] - q[1])`;
    const isExtreme = `NOT ${isPlaceholder} AND q[3] > q[1] AND (x > q[3] + ${reach} OR x < q[1] - ${reach})`;
    const [row] = await checked.rows<number[]>(
      `SELECT count(x), avg(x), any_value(q[2]), count(x) FILTER (${isPlaceholder}), avg(x) FILTER (NOT ${isPlaceholder}), count(x) FILTER (${isExtreme}), avg(x) FILTER (NOT ${isPlaceholder} AND NOT (${isExtreme}))
       FROM ${values}, (SELECT quantile_cont(x, [0.25, 0.5, 0.75]) AS q FROM ${values})`,
    );
    const [count = 0, average = 0, median = 0, placeholders = 0, known = 0, extremes = 0, usual = 0] = row!;
    const said = (value: number) => spokenNumber(value, meaning?.unit);
    const warning = (odd: number, cause: string, without: number): Warning => ({
      check: 'average',
      unquoted: `${clipped(checked.text(call), 50)} is pulled by ${counted(odd, 'unusual value')}. Without them it is ${said(without)}.`,
      text: `${clipped(checked.text(call), 50)} is pulled by ${cause}. Over all its rows it is ${said(average)}; without them it is ${said(without)}, and the median is ${said(median)}.`,
    });
    if (placeholders && placeholders < count && Math.abs(average - known) > Math.abs(known) * SHIFT.placeholders)
      yield warning(
        placeholders,
        `${counted(placeholders, 'value')} of ${listed(meaning!.placeholders!, 3, 'or')}, which may stand for “unknown”`,
        known,
      );
    else if (
      extremes &&
      extremes <= Math.max(1, count * EXTREME.share) &&
      count >= 8 &&
      Math.abs(known - usual) > Math.abs(usual) * SHIFT.extremes
    )
      yield warning(extremes, counted(extremes, 'extreme value'), usual);
  }
};
