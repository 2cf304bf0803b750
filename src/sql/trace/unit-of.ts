import { is } from '../lexer';
import { isGroup, isSubquery, split, type Node } from '../tree';
import { columnsNamed, pathAt, type Labelled, type TracedColumn } from './uses';

/** Functions whose result is in the unit of their first argument. */
const KEEP_UNIT = new Set(
  'sum avg mean median min max abs round floor ceil coalesce nullif greatest least first last any_value arg_max arg_min max_by min_by lag lead first_value last_value quantile_cont quantile_disc stddev'.split(
    ' ',
  ),
);

/** The columns that an expression's unit follows from: those multiplied, and those divided by. */
interface UnitTerms {
  times: TracedColumn[];
  per: TracedColumn[];
}

const NONE: UnitTerms = { times: [], per: [] };

/** Nothing if the unit cannot be told, or a constant scales it. */
function ofFactor(nodes: Node[], levels: Labelled[]): UnitTerms | undefined {
  const [first, second] = nodes;
  if (is(first, 'distinct', '-')) return ofFactor(nodes.slice(1), levels);
  if (isGroup(first) && !isSubquery(first)) return unitTerms(first.nodes, levels);
  if (is(first, 'count')) return NONE;
  if (first?.kind === 'word' && isGroup(second))
    return KEEP_UNIT.has(first.value) ? unitTerms(split(second.nodes, ',')[0] ?? [], levels) : undefined;
  const found = columnsNamed(pathAt(nodes, 0), levels);
  return found.length === 1 ? { times: found, per: [] } : undefined;
}

/** Follows the first term of a sum, or the first outcome of a CASE, since the others must be in the same unit. */
function unitTerms(nodes: Node[], levels: Labelled[]): UnitTerms | undefined {
  const start = is(nodes[0], 'case') ? nodes.findIndex((node) => is(node, 'then')) + 1 : 0;
  const end = nodes.findIndex(
    (node, i) => i > start && is(node, '+', '-', 'when', 'else', 'end') && !is(nodes[i - 1], '*', '/'),
  );
  const term = nodes.slice(start, end < 0 ? undefined : end);
  const terms: UnitTerms = { times: [], per: [] };
  for (const product of split(term, '*')) {
    for (const [i, factor] of split(product, '/').entries()) {
      const found = ofFactor(factor, levels);
      if (!found) return undefined;
      terms.times.push(...(i ? found.per : found.times));
      terms.per.push(...(i ? found.times : found.per));
    }
  }
  return terms;
}

/** The table columns that give an expression its unit. */
export function unitOf(nodes: Node[], levels: Labelled[]): TracedColumn['unit'] {
  const terms = unitTerms(nodes, levels);
  if (!terms || [...terms.times, ...terms.per].some(({ unit }) => !unit)) return undefined;
  const side = (own: TracedColumn[], other: TracedColumn[]) => [
    ...own.flatMap(({ unit }) => unit!.times),
    ...other.flatMap(({ unit }) => unit!.per),
  ];
  return { times: side(terms.times, terms.per), per: side(terms.per, terms.times) };
}
