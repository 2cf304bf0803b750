import { is } from '../lexer';
import { AGGREGATES } from '../scopes';
import { callsIn, isSubquery, referencesIn, runs, type Node } from '../tree';
import { columnsNamed, type Labelled } from './uses';

/** Whether an expression is a total, if its own SQL tells. An average, a ratio or a running figure is not. */
export function isTotal(expression: Node[]): boolean | undefined {
  const calls = callsIn(expression).filter(
    ({ name }) => AGGREGATES.has(name) && !/^(any_value|first|last)$/.test(name),
  );
  const divides = [...runs(expression)].some((run) =>
    run.some((node, i) => is(node, '/') && run[i + 1]?.kind !== 'number'),
  );
  if (divides || callsIn(expression).some(({ windowed }) => windowed)) return false;
  const [subquery] = expression.filter(isSubquery);
  if (!calls.length) return subquery && isTotal(subquery.nodes);
  return calls.every((call) => /^(sum|count|count_if)$/.test(call.name) && !is(call.arguments[0], 'distinct'));
}

const onlyCounts = (expression: Node[]) =>
  isTotal(expression) === true && callsIn(expression).every(({ name }) => name !== 'sum');

/** The same, with what the columns that it names were. Nothing that is made from an average adds up. */
export function addsUp(expression: Node[], levels: Labelled[]): boolean | undefined {
  const named = referencesIn(expression).flatMap(({ qualifier, name }) =>
    columnsNamed(qualifier ? [qualifier, name] : [name], levels),
  );
  if (!onlyCounts(expression) && named.some((column) => column.addsUp === false)) return false;
  return isTotal(expression) ?? (named.length > 0 && named.every((column) => column.addsUp) ? true : undefined);
}
