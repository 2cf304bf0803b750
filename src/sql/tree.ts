import { is, isName, lex, type Token } from './lexer';

export interface Span {
  start: number;
  end: number;
}

/** Whatever stands between a pair of brackets. */
export interface Group extends Span {
  kind: 'group';
  value: '(' | '[' | '{';
  nodes: Node[];
}

export type Node = Token | Group;

/** Brackets may stand this deep inside one another. Code that walks a tree of them would run out of stack at a few thousand. */
export const DEEPEST = 200;

/** Tokens with their brackets nested. An unclosed bracket runs to the end, and whatever is too deep stays flat. */
export function nest(sql: string): Node[] {
  const stack: Group[] = [{ kind: 'group', value: '(', nodes: [], start: 0, end: sql.length }];
  let tooDeep = 0;
  for (const token of lex(sql)) {
    const opens = is(token, '(', '[', '{');
    if (tooDeep || (opens && stack.length > DEEPEST)) {
      tooDeep += Number(opens) - Number(is(token, ')', ']', '}'));
      stack.at(-1)?.nodes.push(token);
    } else if (opens) {
      const group: Group = {
        kind: 'group',
        value: token.value as Group['value'],
        nodes: [],
        start: token.start,
        end: sql.length,
      };
      stack.at(-1)!.nodes.push(group);
      stack.push(group);
    } else if (is(token, ')', ']', '}') && stack.length > 1) stack.pop()!.end = token.end;
    else stack.at(-1)!.nodes.push(token);
  }
  return stack[0]!.nodes;
}

export const spanOf = (nodes: Span[]): Span => ({ start: nodes[0]?.start ?? 0, end: nodes.at(-1)?.end ?? 0 });

export function textAt(sql: string, where: Span | Span[]): string {
  const { start, end } = Array.isArray(where) ? spanOf(where) : where;
  return sql.slice(start, end);
}

export const isGroup = (node: Node | undefined): node is Group & { value: '(' } =>
  node?.kind === 'group' && node.value === '(';

const QUERY_STARTS = ['select', 'from', 'with', 'values', 'pivot', 'unpivot', 'describe', 'summarize'];

export function isSubquery(node: Node | undefined): node is Group & { isQuery: true } {
  if (!isGroup(node)) return false;
  const [first, second] = node.nodes;
  return (
    is(first, ...QUERY_STARTS) ||
    (isSubquery(first) && (!second || is(second, 'union', 'intersect', 'except', 'order', 'limit')))
  );
}

/** Splits at a word or symbol, but not inside CASE … END, nor at the AND of a BETWEEN. */
export function split(nodes: Node[], separator: string): Node[][] {
  const parts: Node[][] = [[]];
  let [cases, between] = [0, false];
  for (const node of nodes) {
    if (is(node, 'case')) cases++;
    if (is(node, 'end') && cases) cases--;
    if (!cases && is(node, separator) && !(between && separator === 'and')) parts.push([]);
    else parts.at(-1)!.push(node);
    if (!cases && is(node, 'between', 'and')) between = is(node, 'between');
  }
  return parts.filter((part) => part.length);
}

/** A run of nodes and every run in brackets inside it, short of subqueries. */
export function* runs(nodes: Node[]): Generator<Node[]> {
  yield nodes;
  for (const node of nodes) if (node.kind === 'group' && !isSubquery(node)) yield* runs((node as Group).nodes);
}

export interface Reference extends Span {
  qualifier?: string;
  name: string;
}

/** The name, perhaps with a table before it, that ends at this place. */
export function referenceEndingAt(nodes: Node[], at: number): (Reference & { first: number }) | undefined {
  const last = nodes[at];
  if (!isName(last) || is(nodes[at + 1], '.') || isGroup(nodes[at + 1]) || is(nodes[at - 1], '::', 'as'))
    return undefined;
  const first = is(nodes[at - 1], '.') && isName(nodes[at - 2]) ? at - 2 : at;
  return {
    qualifier: first < at ? nodes[first]!.value : undefined,
    name: last!.value,
    start: nodes[first]!.start,
    end: last!.end,
    first,
  };
}

/** Everything in an expression that could be a column. Keywords are among them; they match no column. */
export const referencesIn = (nodes: Node[]): Reference[] =>
  [...runs(nodes)].flatMap((run) => run.flatMap((_, i) => referenceEndingAt(run, i) ?? []));

/** The expression as a column, if it is nothing more. */
export function asReference(nodes: Node[]): Reference | undefined {
  const reference = referenceEndingAt(nodes, nodes.length - 1);
  return reference?.first === 0 ? reference : undefined;
}

export interface FunctionCall extends Span {
  name: string;
  arguments: Node[];
  filter?: Group;
  windowed: boolean;
  /** Its window, if that is written out. */
  over?: Group;
}

export function callsIn(nodes: Node[]): FunctionCall[] {
  return [...runs(nodes)].flatMap((run) =>
    run.flatMap((node, i) => {
      const [inner, filter] = [run[i + 1], is(run[i + 2], 'filter') ? (run[i + 3] as Group) : undefined];
      const over = run[i + (filter ? 5 : 3)];
      const windowed = is(run[i + (filter ? 4 : 2)], 'over');
      if (node.kind !== 'word' || !isGroup(inner) || isSubquery(inner)) return [];
      return [
        {
          name: node.value,
          arguments: inner.nodes,
          filter,
          windowed,
          over: windowed && isGroup(over) ? over : undefined,
          start: node.start,
          end: (filter ?? inner).end,
        },
      ];
    }),
  );
}

export interface Edit extends Span {
  text: string;
}

export const applyEdits = (sql: string, edits: Edit[]) =>
  edits
    .toSorted((a, b) => b.start - a.start)
    .reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), sql);
