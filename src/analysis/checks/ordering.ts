import { is } from '../../sql/lexer';
import { quoteName } from '../../sql/quote';
import { aggregatesIn, expressionsOf, resolved, withoutDirection } from '../../sql/scopes';
import { asReference, split } from '../../sql/tree';
import { counted } from '../../text/wording';
import { nameWords } from '../../text/words';
import type { Check } from './checked-query';

export const unionDrops: Check = async function* (checked) {
  const { query, role } = checked.scope;
  const { body } = query;
  if (body.kind !== 'set' || body.operator !== 'union' || role === 'test') return;
  // One column of ids or names is a list of who, where repeats are meant to go.
  const [only, another] = await checked.describe(checked.text(body));
  if (only && !another && (only.type === 'VARCHAR' || nameWords(only.name).at(-1) === 'id')) return;
  const [kept, left, right] = [
    await checked.count(checked.text(body)),
    await checked.count(checked.text(body.left)),
    await checked.count(checked.text(body.right)),
  ];
  const dropped = (left ?? NaN) + (right ?? NaN) - (kept ?? NaN);
  if (dropped > 0)
    yield {
      check: 'union',
      text: `UNION dropped ${counted(dropped, 'row')} that repeated another. If every row should count, use UNION ALL.`,
    };
};

export const limitWithoutOrder: Check = async function* (checked) {
  const { query, role } = checked.scope;
  const size = query.limit?.nodes[0];
  if (size?.kind !== 'number' || query.order || (role === 'test' && size.value === '1') || Number(size.value) === 0)
    return;
  // A first look at a table asks for any few rows.
  const { items = [], group, distinct } = checked.select ?? {};
  if (
    role === 'top' &&
    checked.select &&
    !group &&
    !distinct &&
    items.every(({ expression }) => is(expression.at(-1), '*'))
  )
    return;
  if (query.body.kind === 'nested' && query.body.query.order) return;
  const only = checked.select?.sources.length === 1 ? checked.select.sources[0]!.query : undefined;
  if (
    !only?.order &&
    ((await checked.count(`FROM (\n${checked.text(query.body)}\n) LIMIT ${Number(size.value) + 1}`)) ?? 0) >
      Number(size.value)
  ) {
    yield {
      check: 'limit',
      text: `LIMIT has no ORDER BY, so it keeps ${counted(Number(size.value), 'row')} by chance rather than by rank.`,
    };
  }
};

export const numbersAsText: Check = async function* (checked) {
  const { select, scope } = checked;
  if (!select) return;
  const sorted = split(scope.query.order?.nodes ?? [], ',').map((entry) => resolved(select, withoutDirection(entry)));
  const extremes = expressionsOf(scope.query)
    .flatMap(aggregatesIn)
    .filter(({ name, arguments: [first] }) => (name === 'min' || name === 'max') && !is(first, 'distinct'));
  for (const reference of [...sorted, ...extremes.map((call) => call.arguments)].map(asReference)) {
    const found = reference && (await checked.resolve(reference));
    if (found?.column.type !== 'VARCHAR') continue;
    const column = quoteName(found.column.name);
    const values = `SELECT value, TRY_CAST(value AS DOUBLE) AS number FROM (SELECT DISTINCT ${column} AS value FROM ${checked.text(found.source.nodes)} WHERE ${column} <> '' LIMIT 2000)`;
    const [row] = await checked.rows<[boolean]>(
      `SELECT count(number) >= count(*) * 0.8 AND bool_or(number < before) FROM (SELECT *, lag(number IGNORE NULLS) OVER (ORDER BY value) AS before FROM (${values}))`,
    );
    if (row?.[0])
      yield {
        check: 'text-order',
        text: `${found.column.name} holds numbers kept as text, so it sorts like words, with 9 after 10. Use TRY_CAST(… AS DOUBLE) to sort by size.`,
      };
  }
};
