import { isOfOrder, shapeOf } from '../../catalog/shape';
import { sameName } from '../../sql/names';
import { plainName } from '../../sql/quote';
import { groupKeys } from '../../sql/scopes';
import { asReference, callsIn, referencesIn, runs, type Node } from '../../sql/tree';
import { listed } from '../../text/wording';
import { currencyColumn, looksLikeMoney } from '../meanings/currency-column';
import { bareWords } from '../meanings/infer-meaning';
import type { Check, CheckedQuery, Stored } from './checked-query';

/** The stored columns that some SQL names. */
async function storedIn(checked: CheckedQuery, parts: Node[][]): Promise<Stored[]> {
  const found: Stored[] = [];
  for (const reference of parts.flatMap((nodes) => [...runs(nodes)]).flatMap(referencesIn)) {
    const stored = await checked.storedAs(reference);
    if (stored) found.push(stored);
  }
  return found;
}

/** What a query adds up or averages, what it groups by, and what it filters on. */
async function partsOf(checked: CheckedQuery) {
  const { select } = checked;
  const calls = callsIn([...(select?.select?.nodes ?? []), ...(select?.having?.nodes ?? [])]).filter(({ name }) =>
    /^(sum|avg|mean|median)$/.test(name),
  );
  return {
    added: await storedIn(
      checked,
      calls.map((call) => call.arguments),
    ),
    groups: await storedIn(checked, select ? groupKeys(select) : []),
    tests: await storedIn(checked, [select?.where?.nodes ?? [], ...calls.map(({ filter }) => filter?.nodes ?? [])]),
  };
}

export const amountsOfOrders: Check = async function* (checked) {
  if (!checked.mayRead((table) => shapeOf(table, 'lines'))) return;
  const { added, groups, tests } = await partsOf(checked);
  for (const { table, column, isRowByRow } of added) {
    const lines = shapeOf(table, 'lines');
    if (!lines || !isRowByRow) continue;
    const { noun, key } = lines;
    const own = [...groups, ...tests].filter((other) => other.table === table && other.isRowByRow);
    const ofLine = own.find((other) => !isOfOrder(lines, other.column));
    const ofFirstLine = own.find((other) => lines.onFirstLine.includes(other.column));
    const { quantity, price, amount = quantity && price && `${plainName(quantity)} * ${plainName(price)}` } = lines;
    if (!isOfOrder(lines, column)) {
      if (ofFirstLine)
        yield {
          check: 'shape',
          text: `${ofFirstLine.column} stands only on each ${noun}'s first line, so its other lines are not counted with it.`,
        };
    } else if (ofLine) {
      const instead = amount ? ` A line's own amount is ${amount}.` : '';
      yield {
        check: 'shape',
        text: `${column} belongs to a whole ${noun}, so it cannot be split by ${ofLine.column}, which belongs to a line.${instead}`,
      };
    } else if (lines.repeated.includes(column))
      yield {
        check: 'shape',
        text: `${column} is repeated on each line of its ${noun}, so this counts it once for each line. Take one row for each ${key} first.`,
      };
  }
};

export const wholeListsOfTicks: Check = async function* (checked) {
  if (!checked.select || !checked.mayRead((table) => shapeOf(table, 'survey')?.ticks.length)) return;
  const keys = groupKeys(checked.select).filter(asReference);
  for (const { table, column } of await storedIn(checked, keys))
    if (shapeOf(table, 'survey')?.ticks.some((tick) => tick.column === column))
      yield {
        check: 'shape',
        text: `Each cell of ${column} lists several options, so this counts combinations and not options.`,
      };
};

export const severalCurrencies: Check = async function* (checked) {
  const hasSeveral = (table: Stored['table']) => (currencyColumn(table)?.currencies.length ?? 0) > 1;
  if (!checked.mayRead(hasSeveral)) return;
  const { added, groups } = await partsOf(checked);
  for (const { table, column } of added.filter((one) => hasSeveral(one.table))) {
    const { name = '', currencies = [] } = currencyColumn(table) ?? {};
    const type = table.columns.find((other) => other.name === column)?.type ?? '';
    const hasOwn = (await checked.meaningOf({ name: column, start: 0, end: 0 }))?.unit;
    if (
      hasOwn ||
      !looksLikeMoney(bareWords(column).join(' '), type) ||
      groups.some((group) => sameName(group.column, name))
    )
      continue;
    const { from, where } = checked.select ?? {};
    const sql = `SELECT DISTINCT ${plainName(name)} ${checked.text(from)}\n${checked.text(where)}`;
    if ((await checked.describe(sql)).length && ((await checked.count(sql)) ?? 0) < 2) continue;
    yield {
      check: 'currencies',
      unquoted: `${column} is in ${currencies.length} currencies, which this treats as one.`,
      text: `${column} is in several currencies (${listed(currencies)}), which this treats as one. Group by ${name}, or choose one.`,
    };
  }
};
