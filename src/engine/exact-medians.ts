import { is } from '../sql/lexer';
import { quoteName } from '../sql/quote';
import { scopesOf } from '../sql/scopes';
import { applyEdits, asReference, isGroup, nest, spanOf, split, textAt, type Edit, type Node } from '../sql/tree';
import type { Session } from './session';

/** Functions that give a value between two others, and cut it to the decimal places of their input. */
const INTERPOLATING = ['median', 'quantile_cont', 'percentile_cont', 'mad', 'list_median', 'list_mad'];

const upTo = (nodes: Node[], ...words: string[]) => {
  const at = nodes.findIndex((node) => is(node, ...words));
  return at < 0 ? nodes : nodes.slice(0, at);
};

/** The values that are given to such functions, in every part of a query. */
function inputsIn(run: Node[]): { nodes: Node[]; type: string }[] {
  return run.flatMap((node, i) => {
    if (node.kind !== 'group') return [];
    const inner = inputsIn(node.nodes);
    if (!is(run[i - 1], ...INTERPOLATING)) return inner;
    const ordered = is(run[i + 1], 'within') ? run[i + 3] : undefined;
    const [first = []] = split(isGroup(ordered) ? ordered.nodes.slice(2) : node.nodes, ',');
    const nodes = upTo(first.slice(Number(is(first[0], 'distinct'))), 'order', 'asc', 'desc', 'nulls');
    const type = is(run[i - 1], 'list_median', 'list_mad') ? 'DOUBLE[]' : 'DOUBLE';
    return nodes.length ? [...inner, { nodes, type }] : inner;
  });
}

function around(nodes: Node[], before: string, after: string): Edit[] {
  const { start, end } = spanOf(nodes);
  return [
    { start, end: start, text: before },
    { start: end, end, text: after },
  ];
}

/**
 * DuckDB's median of the decimals 3.5 and 4.0 is 3.7. This casts each such input to DOUBLE, and keeps the column's name.
 * Dates and texts have medians too, so the engine is asked which inputs are decimals.
 */
export async function withExactMedians(session: Session, sql: string): Promise<string> {
  const edits: Edit[] = [];
  for (const { nodes, type } of inputsIn(nest(sql))) {
    // This binds only if the input's type starts with DECIMAL.
    const test = around(nodes, "struct_extract({'DECIMAL': ", `}, left(typeof(${textAt(sql, nodes)}\n), 7))`);
    const isDecimal = await session.describe(applyEdits(sql, test)).then(Boolean, (error: unknown) => {
      if (session.ended) throw error;
      return false;
    });
    if (isDecimal)
      edits.push(...(asReference(nodes) ? around(nodes, '', `::${type}`) : around(nodes, '(', `)::${type}`)));
  }
  if (!edits.length) return sql;
  const names = scopesOf(sql)
    .flatMap(({ query: { body } }) => (body.kind === 'select' ? body.items : []))
    .flatMap(({ expression, alias }) => {
      const { start, end } = spanOf(expression);
      const isChanged = edits.some((edit) => edit.start > start && edit.end < end);
      return isChanged && !alias ? { start: end, end, text: ` AS ${quoteName(textAt(sql, expression))}` } : [];
    });
  return applyEdits(sql, [...edits, ...names]);
}
