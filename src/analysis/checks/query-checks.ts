import type { Warning } from '../../catalog/warning';
import { CheckedQuery, type Check, type Prober } from './checked-query';
import { andBeforeOr, neverOrAlways, nullsDropped, patterns } from './conditions';
import { equalsNull, filterValues, lastDay, notInNulls, otherClock } from './filters';
import { leftJoinMisused, missingCondition, wrongKey } from './joins';
import { distortedAverage, meaninglessSum } from './measures';
import { limitWithoutOrder, numbersAsText, unionDrops } from './ordering';
import { repeatedRows } from './repeated-rows';
import { keysJoinedByAnd, misreadItems, misusedCalls } from './select-list';
import { amountsOfOrders, severalCurrencies, wholeListsOfTicks } from './shapes';

/** Each check, with what it looks for. */
const CHECKS = new Map<Check, string>([
  [equalsNull, 'comparisons with NULL'],
  [neverOrAlways, 'tests that are always or never true'],
  [andBeforeOr, 'AND mixed with OR'],
  [nullsDropped, 'NULLs that a test drops'],
  [patterns, 'patterns'],
  [misreadItems, 'missing commas and quotes'],
  [misusedCalls, 'misused functions'],
  [keysJoinedByAnd, 'AND among keys'],
  [wrongKey, 'a join on the wrong key'],
  [leftJoinMisused, 'a misused LEFT JOIN'],
  [filterValues, 'filter values that occur nowhere'],
  [notInNulls, 'NULLs after NOT IN'],
  [lastDay, 'a range that misses its last day'],
  [otherClock, 'times in another zone'],
  [missingCondition, 'a join with no condition'],
  [limitWithoutOrder, 'a LIMIT with no order'],
  [numbersAsText, 'numbers sorted as text'],
  [unionDrops, 'rows that UNION drops'],
  [repeatedRows, 'rows that a join repeats'],
  [meaninglessSum, 'a sum of balances, prices or rates'],
  [amountsOfOrders, "an order's amount among its lines"],
  [wholeListsOfTicks, 'lists of ticked options'],
  [severalCurrencies, 'amounts in several currencies'],
  [distortedAverage, 'an average that a few values distort'],
]);

/** Does one check, and says whether it could be made. */
export type Attempt = (subject: string, work: () => Promise<unknown>) => Promise<void>;

/** Runs every check on each of a statement's queries. A mended query is offered only if it binds. */
export async function checkQueries(
  queries: CheckedQuery[],
  prober: Prober,
  attempt: Attempt,
  hasData = true,
): Promise<Warning[]> {
  const warnings: Warning[] = [];
  for (const [check, subject] of CHECKS) {
    for (const query of hasData || check === equalsNull ? queries : []) {
      await attempt(subject, async () => {
        for await (const { mended, ...warning } of check(query))
          warnings.push(mended && (await prober.describe(mended.sql)).length ? { ...warning, mended } : warning);
      });
    }
  }
  return warnings;
}
