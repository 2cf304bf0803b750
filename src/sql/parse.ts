import { RESERVED } from './keywords';
import { is, isName } from './lexer';
import { isGroup, isSubquery, nest, spanOf, split, textAt, type Node, type Span } from './tree';

/** The span includes the clause's keywords; the nodes do not. */
export interface Clause extends Span {
  nodes: Node[];
}

export interface SelectItem {
  expression: Node[];
  alias?: string;
}

/** A table, subquery or function after FROM or JOIN. The span includes the join's keywords and condition. */
export interface FromItem extends Span {
  /** The join's keywords, such as left and join; a comma; or none for the first source. */
  join: string[];
  /** The source with its alias. */
  nodes: Node[];
  table?: string;
  alias?: string;
  query?: Query;
  on?: Node[];
  using?: string[];
}

/** Whether a source is joined with any of these keywords. */
export const joinsBy = ({ join }: FromItem, ...keywords: string[]) => keywords.some((word) => join.includes(word));

export interface Select extends Span {
  kind: 'select';
  /** Absent when a query starts with FROM and selects everything. */
  select?: Clause;
  distinct?: Clause;
  items: SelectItem[];
  from?: Clause;
  sources: FromItem[];
  where?: Clause;
  group?: Clause;
  having?: Clause;
  window?: Clause;
  qualify?: Clause;
}

export interface SetOperation extends Span {
  kind: 'set';
  /** "union", "union all", "except"… */
  operator: string;
  keyword: Span;
  left: Query;
  right: Query;
}

export interface Cte extends Span {
  name: string;
  /** Names given to its columns in brackets. */
  columns: string[];
  query: Query;
}

export interface Query extends Span {
  ctes: Cte[];
  recursive: boolean;
  body: Select | SetOperation | (Span & { kind: 'nested'; query: Query }) | (Span & { kind: 'other' });
  order?: Clause;
  limit?: Clause;
}

const JOIN_WORDS = [
  'natural',
  'asof',
  'positional',
  'inner',
  'left',
  'right',
  'full',
  'outer',
  'cross',
  'semi',
  'anti',
];
const CLAUSES = ['select', 'from', 'where', 'group', 'having', 'window', 'qualify'] as const;

const isAlias = (node: Node | undefined) =>
  node?.kind === 'name' || (node?.kind === 'word' && !RESERVED.has(node.value));
const keywordAt = (nodes: Node[], i: number, ...words: string[]) =>
  is(nodes[i], ...words) && !is(nodes[i - 1], '.', 'as');

function parseItem(nodes: Node[]): SelectItem {
  const [before, last] = [nodes.at(-2), nodes.at(-1)!];
  if (is(before, 'as')) return { expression: nodes.slice(0, -2), alias: last.value };
  if (is(nodes[1], ':')) return { expression: nodes.slice(2), alias: nodes[0]!.value };
  const endsValue =
    before &&
    (before.kind === 'word' ? !RESERVED.has(before.value) || is(before, 'end', 'null') : before.kind !== 'symbol');
  const isUnitOrWindow = is(nodes.at(-3), 'interval') || is(before, 'over');
  return endsValue && isAlias(last) && !isUnitOrWindow
    ? { expression: nodes.slice(0, -1), alias: last.value }
    : { expression: nodes };
}

function parseSource(join: Node[], rest: Node[]): FromItem {
  const at = rest.findIndex((_, i) => keywordAt(rest, i, 'on') || (is(rest[i], 'using') && isGroup(rest[i + 1])));
  const nodes = at < 0 ? rest : rest.slice(0, at);
  const source: FromItem = { ...spanOf([...join, ...rest]), join: join.map((node) => node.value), nodes };
  const condition = rest[at + 1];
  if (is(rest[at], 'on')) source.on = rest.slice(at + 1);
  else if (at >= 0 && isGroup(condition)) source.using = condition.nodes.filter(isName).map((node) => node.value);
  let next = is(nodes[0], 'lateral') ? 1 : 0;
  while (is(nodes[next + 1], '.')) next += 2;
  const head = nodes[next++];
  if (isSubquery(head)) source.query = parseNodes(head.nodes);
  else if (isGroup(nodes[next])) next++;
  else if (head && head.kind !== 'group') source.table = head.value;
  if (is(nodes[next], 'as')) next++;
  if (isAlias(nodes[next])) source.alias = nodes[next]!.value;
  return source;
}

function parseSources(all: Node[]): FromItem[] {
  // Joins work from the left, so brackets round the first of them change nothing.
  const [first, next] = all;
  const bare = isGroup(first) && !isSubquery(first) && (!next || is(next, ',', 'join', ...JOIN_WORDS));
  if (bare) return [...parseSources(first.nodes), ...parseJoins(all.slice(1))];
  return parseJoins(all);
}

function parseJoins(nodes: Node[]): FromItem[] {
  const sources: FromItem[] = [];
  let [join, start] = [[] as Node[], 0];
  for (let i = 0; i <= nodes.length; i++) {
    if (i < nodes.length && !is(nodes[i], ',') && !keywordAt(nodes, i, 'join')) continue;
    let first = i;
    while (is(nodes[i], 'join') && is(nodes[first - 1], ...JOIN_WORDS)) first--;
    if (first > start) sources.push(parseSource(join, nodes.slice(start, first)));
    [join, start] = [nodes.slice(first, i + 1), i + 1];
  }
  return sources;
}

function parseSelect(nodes: Node[]): Select {
  const select: Select = { kind: 'select', ...spanOf(nodes), items: [], sources: [] };
  const starts = [...nodes.keys()].filter((i) => {
    const inComparison = is(nodes[i], 'from') && is(nodes[i - 1], 'distinct') && is(nodes[i - 2], 'is', 'not');
    return keywordAt(nodes, i, ...CLAUSES) && !inComparison && !is(nodes[i - 1], 'within');
  });
  starts.forEach((start, n) => {
    const all = nodes.slice(start, starts[n + 1]);
    select[all[0]!.value as (typeof CLAUSES)[number]] = {
      ...spanOf(all),
      nodes: all.slice(is(all[0], 'group') ? 2 : 1),
    };
  });
  let list = select.select?.nodes ?? [];
  if (is(list[0], 'distinct', 'all')) {
    const length = is(list[1], 'on') ? 3 : 1;
    if (is(list[0], 'distinct')) select.distinct = { ...spanOf(list.slice(0, length)), nodes: list.slice(2, length) };
    list = list.slice(length);
  }
  if (select.select) select.select.nodes = list;
  select.items = split(list, ',').map(parseItem);
  select.sources = parseSources(select.from?.nodes ?? []);
  return select;
}

/** So many queries may be joined by UNION and the like. Each is a level deeper than the next, and DuckDB runs out of stack before 1,000. */
export const MOST_JOINED = 500;

function parseBody(nodes: Node[]): Query['body'] {
  if (nodes.filter((node) => is(node, 'union', 'except', 'intersect')).length >= MOST_JOINED)
    return { kind: 'other', ...spanOf(nodes) };
  // INTERSECT binds more tightly than the others, and all three work from the left.
  for (const words of [['union', 'except'], ['intersect']]) {
    const at = nodes.findLastIndex((_, i) => i > 0 && keywordAt(nodes, i, ...words));
    if (at < 0) continue;
    let end = at + 1;
    while (is(nodes[end], 'all', 'distinct', 'by', 'name')) end++;
    const keyword = nodes.slice(at, end);
    const [left, right] = [parseNodes(nodes.slice(0, at)), parseNodes(nodes.slice(end))];
    return {
      kind: 'set',
      ...spanOf(nodes),
      operator: keyword.map((node) => node.value).join(' '),
      keyword: spanOf(keyword),
      left,
      right,
    };
  }
  if (nodes.length === 1 && isGroup(nodes[0]))
    return { kind: 'nested', ...spanOf(nodes), query: parseNodes(nodes[0].nodes) };
  const samples = nodes.some((node, i) => is(node, 'using') && is(nodes[i + 1], 'sample'));
  return is(nodes[0], 'select', 'from') && !samples ? parseSelect(nodes) : { kind: 'other', ...spanOf(nodes) };
}

export function parseNodes(all: Node[]): Query {
  const ctes: Cte[] = [];
  const recursive = is(all[0], 'with') && is(all[1], 'recursive');
  let at = 0;
  while (is(all[at], at === 0 ? 'with' : ',')) {
    const name = at + (at === 0 && recursive ? 2 : 1);
    const end = all.findIndex((node, i) => i > name && isGroup(node) && is(all[i - 1], 'as', 'materialized'));
    const group = all[end];
    if (!isGroup(group)) break;
    const list = all[name + 1];
    const columns = isGroup(list) ? list.nodes.filter(isName).map((node) => node.value) : [];
    ctes.push({ ...spanOf(all.slice(name, end + 1)), name: all[name]!.value, columns, query: parseNodes(group.nodes) });
    at = end + 1;
  }
  let nodes = all.slice(at);
  const cut = (length: number, ...words: string[]): Clause | undefined => {
    const start = nodes.findIndex((_, i) => keywordAt(nodes, i, ...words));
    if (start < 0) return undefined;
    const clause = nodes.slice(start);
    nodes = nodes.slice(0, start);
    return { ...spanOf(clause), nodes: clause.slice(length) };
  };
  const limit = cut(1, 'limit', 'offset', 'fetch');
  const order = cut(2, 'order');
  return { ...spanOf(all), ctes, recursive, body: parseBody(nodes), order, limit };
}

/** Finds a query's clauses, and leaves expressions as text. It accepts anything; what it does not know is `other`. */
export const parse = (sql: string) => parseNodes(split(nest(sql), ';')[0] ?? []);

/** The numbers of a LIMIT that holds nothing else. */
export function countsOf(sql: string, limit: Clause): { count: number; offset: number } | undefined {
  const [first, count, keyword, offset, more] = nest(textAt(sql, limit));
  const numberIn = (node?: Node) => (node?.kind === 'number' ? Number(node.value) : NaN);
  const counts = { count: numberIn(count), offset: !keyword ? 0 : is(keyword, 'offset') ? numberIn(offset) : NaN };
  return is(first, 'limit') && !more && Number.isInteger(counts.count) && Number.isInteger(counts.offset)
    ? counts
    : undefined;
}
