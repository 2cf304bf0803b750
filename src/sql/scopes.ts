import { is } from './lexer';
import { sameName } from './names';
import { parse, parseNodes, type Cte, type FromItem, type Query, type Select } from './parse';
import { bracketed } from './quote';
import { asReference, callsIn, isSubquery, runs, split, textAt, type Node } from './tree';

/** A query at any depth, with what it needs in order to run by itself. */
export interface Scope {
  query: Query;
  /** `test` is a subquery after IN or EXISTS, where neither order nor repeats matter. */
  role: 'top' | 'table' | 'branch' | 'value' | 'test';
  /** The names of the CTEs that it can see. */
  ctes: string[];
  /** Puts those CTEs before a piece of SQL. */
  wrap(sql: string): string;
}

export function withCtes(
  sql: string,
  outer: Pick<Scope, 'ctes' | 'wrap'>,
  ctes: Cte[],
  recursive: boolean,
): Pick<Scope, 'ctes' | 'wrap'> {
  if (!ctes.length) return outer;
  const prefix = `WITH ${recursive ? 'RECURSIVE ' : ''}${textAt(sql, ctes)}`;
  return {
    ctes: [...outer.ctes, ...ctes.map((cte) => cte.name)],
    wrap: (inner) => outer.wrap(`${prefix}\nSELECT * FROM ${bracketed(inner)}`),
  };
}

export const NO_CTES: Pick<Scope, 'ctes' | 'wrap'> = { ctes: [], wrap: (sql) => sql };

/** Every expression of a query's own clauses. */
export function expressionsOf({ body, order }: Query): Node[][] {
  if (body.kind !== 'select') return [];
  const clauses = [body.select, body.where, body.group, body.having, body.qualify, order];
  return [
    ...clauses.flatMap((clause) => (clause ? [clause.nodes] : [])),
    ...body.sources.flatMap((source) => (source.on ? [source.on] : [])),
  ];
}

export function subqueriesIn(nodes: Node[]): { query: Query; role: Scope['role'] }[] {
  return [...runs(nodes)].flatMap((run) =>
    run.flatMap((node, i) =>
      isSubquery(node)
        ? [
            {
              query: parseNodes(node.nodes),
              role: is(run[i - 1], 'in', 'exists', 'any', 'all') ? 'test' : 'value',
            } as const,
          ]
        : [],
    ),
  );
}

function* walk(sql: string, query: Query, role: Scope['role'], outer: Pick<Scope, 'ctes' | 'wrap'>): Generator<Scope> {
  const { ctes, recursive, body } = query;
  const inner = withCtes(sql, outer, ctes, recursive);
  yield { query, role, ...inner };
  for (const [i, cte] of ctes.entries())
    yield* walk(sql, cte.query, 'table', recursive ? inner : withCtes(sql, outer, ctes.slice(0, i), false));
  if (body.kind === 'nested') yield* walk(sql, body.query, role, inner);
  if (body.kind === 'set')
    for (const side of [body.left, body.right]) yield* walk(sql, side, role === 'test' ? role : 'branch', inner);
  if (body.kind === 'select')
    for (const source of body.sources) if (source.query) yield* walk(sql, source.query, 'table', inner);
  for (const sub of expressionsOf(query).flatMap(subqueriesIn)) yield* walk(sql, sub.query, sub.role, inner);
}

/** A query and all the queries inside it, outermost first. */
export const scopesOf = (sql: string) => [...walk(sql, parse(sql), 'top', NO_CTES)];

export const labelOf = (source: FromItem) => source.alias ?? source.table ?? '';

export const AGGREGATES = new Set(
  `count count_if sum avg mean min max median mode stddev stddev_pop stddev_samp variance var_pop var_samp string_agg group_concat listagg list
  array_agg any_value first last arg_max arg_min max_by min_by bool_and bool_or quantile quantile_cont quantile_disc approx_count_distinct corr product
  skewness kurtosis corr_p_value t_test_p_value normality_p_value`.split(/\s+/),
);

export const aggregatesIn = (nodes: Node[]) =>
  callsIn(nodes).filter((call) => AGGREGATES.has(call.name) && !call.windowed);

export const withoutDirection = (nodes: Node[]) => {
  const at = nodes.findIndex((node) => is(node, 'asc', 'desc', 'nulls'));
  return at < 0 ? nodes : nodes.slice(0, at);
};

/** What a GROUP BY or ORDER BY entry means, when it is a position or an alias of the SELECT list. */
export function resolved(select: Select, nodes: Node[]): Node[] {
  if (nodes.length === 1 && nodes[0]!.kind === 'number')
    return select.items[Number(nodes[0]!.value) - 1]?.expression ?? nodes;
  const reference = asReference(nodes);
  return (
    (reference &&
      !reference.qualifier &&
      select.items.find((item) => item.alias && sameName(item.alias, reference.name))?.expression) ||
    nodes
  );
}

/** The expressions that a query groups by. */
export function groupKeys(select: Select): Node[][] {
  const nodes = select.group?.nodes ?? [];
  if (is(nodes[0], 'all'))
    return select.items.map((item) => item.expression).filter((expression) => !aggregatesIn(expression).length);
  return split(nodes, ',').map((key) => resolved(select, key));
}
