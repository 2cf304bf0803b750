import { RESERVED } from '../../sql/keywords';
import { is } from '../../sql/lexer';
import { asReference, callsIn, isGroup, isSubquery, split, textAt, type Group, type Node } from '../../sql/tree';
import { windowOf } from '../../sql/windows';
import { listed } from '../../text/wording';
import { windowWords } from './window-words';

const AGGREGATES: Record<string, string> = {
  sum: 'the total',
  avg: 'the average',
  min: 'the lowest',
  max: 'the highest',
  median: 'the median',
};
const COMPARISONS: Record<string, [plain: string, dates?: string]> = {
  '=': ['is'],
  '==': ['is'],
  '<>': ['is not'],
  '!=': ['is not'],
  '>': ['is more than', 'is after'],
  '>=': ['is at least', 'is on or after'],
  '<': ['is less than', 'is before'],
  '<=': ['is at most', 'is on or before'],
};

function patternWords(pattern: string, not: boolean): string | undefined {
  const [, start, core, end] = /^(%?)([^%_]+)(%?)$/.exec(pattern) ?? [];
  if (!start && !end) return undefined;
  const [does, verb] =
    start && end ? ['contains', 'contain'] : start ? ['ends with', 'end with'] : ['starts with', 'start with'];
  return `${not ? `does not ${verb}` : does} '${core}'`;
}

const ARITHMETIC = ['+', '-', '*', '/', '//', '%', '**', '^', '||', '::'];

/** A place in an expression. */
interface At {
  sql: string;
  nodes: Node[];
  i: number;
  node: Node;
  next?: Node;
  after?: Node;
  /** Whether NOT stands before it. */
  not: boolean;
  windows?: Node[];
  tableOf(alias: string): string | undefined;
  inner(part: Node[]): string;
}

/** Gives the words for what starts at a place, and how many nodes they stand for. */
type Rule = (at: At) => [text: string, length: number] | undefined;

function figure(name: Node, given: Group, inner: At['inner']): string | undefined {
  const distinct = is(given.nodes[0], 'distinct');
  const rest = given.nodes.slice(distinct ? 1 : 0);
  const isCompound = rest.length > 1 && !asReference(rest) && !(rest.length === 2 && isGroup(rest[1]));
  const subject = isCompound ? `(${inner(rest)})` : inner(rest);
  if (name.value === 'count')
    return subject === '*' || subject === ''
      ? 'the number of rows'
      : `the number of ${distinct ? 'different ' : ''}${subject} values`;
  if (Object.hasOwn(AGGREGATES, name.value))
    return `${AGGREGATES[name.value]} of ${distinct ? 'each different ' : ''}${subject}`;
  return undefined;
}

const qualifiedName: Rule = ({ sql, node, next, after, tableOf }) => {
  if (!is(next, '.') || !after) return undefined;
  const table = tableOf(node.value);
  return [`${table ? `${table}.` : ''}${after.kind === 'name' ? after.value : textAt(sql, after)}`, 3];
};

const exists: Rule = ({ node, next, not }) =>
  is(node, 'exists') && isSubquery(next) ? [`the subquery finds ${not ? 'no' : 'a'} row`, 2] : undefined;

const among: Rule = ({ node, next, not, inner }) => {
  if (!is(node, 'in') || !next) return undefined;
  const values = isGroup(next) && !isSubquery(next) && split(next.nodes, ',').map(inner);
  return [`is ${not ? 'not ' : ''}${values ? `one of ${listed(values, 6, 'or')}` : "among the subquery's rows"}`, 2];
};

const like: Rule = ({ node, next, not }) => {
  if (!is(node, 'like', 'ilike') || next?.kind !== 'text') return undefined;
  const words = patternWords(next.value, not) ?? `${not ? 'does not match' : 'matches'} '${next.value}'`;
  return [is(node, 'ilike') ? `${words} in any case` : words, 2];
};

const between: Rule = ({ node, not }) => (is(node, 'between') ? [`is ${not ? 'not ' : ''}between`, 1] : undefined);

/** The test that follows says it in its own words. */
const silentNot: Rule = ({ node, next, after }) =>
  is(node, 'not') && (is(next, 'in', 'exists', 'between') || (is(next, 'like', 'ilike') && after?.kind === 'text'))
    ? ['', 1]
    : undefined;

const isNull: Rule = ({ nodes, i, node, not }) =>
  is(node, 'null') && is(nodes[i - (not ? 2 : 1)], 'is') ? ['empty', 1] : undefined;

const comparison: Rule = ({ node, next }) => {
  const [plain, dates] = (node.kind === 'symbol' && COMPARISONS[node.value]) || [];
  const isOfDates = next && /^(\d{4}-\d\d-|date|current_date|timestamp|now$)/.test(next.value);
  return plain ? [(isOfDates && dates) || plain, 1] : undefined;
};

/** A function call, with its FILTER and OVER. */
const call: Rule = ({ sql, nodes, i, node: name, next: given, after, windows, inner }) => {
  if (name.kind !== 'word' || !isGroup(given) || isSubquery(given)) return undefined;
  if (is(name, 'and', 'or', 'not', 'when', 'then', 'else')) return undefined;
  const filter = is(after, 'filter') ? nodes[i + 3] : undefined;
  const over = i + (filter ? 4 : 2);
  const isWindow = is(nodes[over], 'over');
  const length = over - i + (isWindow ? 2 : 0);
  const phrase = figure(name, given, inner);
  const holdsFigures = callsIn(given.nodes).some((one) => one.windowed);
  let text =
    phrase ??
    (holdsFigures ? `${textAt(sql, name)}(${inner(given.nodes)})` : textAt(sql, [name, given]).replace(/\s+/g, ' '));
  if (isGroup(filter)) text += ` where ${inner(filter.nodes.slice(1))}`;
  if (isWindow)
    text = windowWords(name.value, split(given.nodes, ',').map(inner), text, windowOf(nodes[over + 1], windows), inner);
  // Without brackets, the words would not show where the figure ends and the arithmetic or the test goes on.
  const inSum = is(nodes[i - 1], ...ARITHMETIC) || is(nodes[i + length], ...ARITHMETIC);
  return [(length > 2 ? nodes.length > length : phrase && inSum) ? `(${text})` : text, length];
};

const brackets: Rule = ({ node, inner }) => {
  if (isSubquery(node)) return ["the subquery's result", 1];
  return isGroup(node) ? [`(${inner(node.nodes)})`, 1] : undefined;
};

const bareWord: Rule = ({ node: { kind, value } }) =>
  kind === 'name' || (kind === 'word' && (RESERVED.has(value) || value === 'is')) ? [value, 1] : undefined;

/** The first that applies is used. */
const RULES = [qualifiedName, exists, among, like, between, silentNot, isNull, comparison, call, brackets, bareWord];

function wordsAt(at: At): [text: string, length: number] {
  for (const rule of RULES) {
    const said = rule(at);
    if (said) return said;
  }
  return [textAt(at.sql, at.node), 1];
}

/**
 * An expression as nearly in English as is still exact. `tableOf` gives the name to show for an alias, or nothing to
 * drop it; `windows` is the query's WINDOW clause.
 */
export function plainWords(sql: string, nodes: Node[], tableOf: At['tableOf'], windows?: Node[]): string {
  const inner = (part: Node[]) => plainWords(sql, part, tableOf, windows);
  const words: string[] = [];
  for (let i = 0, node; (node = nodes[i]);) {
    const [next, after, not] = [nodes[i + 1], nodes[i + 2], is(nodes[i - 1], 'not')];
    const [text, length] = wordsAt({ sql, nodes, i, node, next, after, not, windows, tableOf, inner });
    if (text) words.push(text);
    i += length;
  }
  return words
    .join(' ')
    .replace(/ ?:: ?/g, '::')
    .replaceAll(' ,', ',');
}
