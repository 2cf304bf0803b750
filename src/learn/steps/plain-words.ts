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

/**
 * An expression as nearly in English as is still exact. `tableOf` gives the name to show for an alias, or nothing to
 * drop it; `windows` is the query's WINDOW clause.
 */
export function plainWords(
  sql: string,
  nodes: Node[],
  tableOf: (alias: string) => string | undefined,
  windows?: Node[],
): string {
  const inner = (part: Node[]) => plainWords(sql, part, tableOf, windows);

  function figure(name: Node, given: Group): string | undefined {
    const distinct = is(given.nodes[0], 'distinct');
    const rest = given.nodes.slice(distinct ? 1 : 0);
    const subject =
      rest.length > 1 && !asReference(rest) && !(rest.length === 2 && isGroup(rest[1]))
        ? `(${inner(rest)})`
        : inner(rest);
    if (name.value === 'count')
      return subject === '*' || subject === ''
        ? 'the number of rows'
        : `the number of ${distinct ? 'different ' : ''}${subject} values`;
    if (Object.hasOwn(AGGREGATES, name.value))
      return `${AGGREGATES[name.value]} of ${distinct ? 'each different ' : ''}${subject}`;
    return undefined;
  }

  /** A function call with its FILTER and OVER, and how many nodes those take. */
  function call(at: number): [text: string, length: number] {
    const [name, given, filter] = [
      nodes[at]!,
      nodes[at + 1] as Group,
      is(nodes[at + 2], 'filter') ? nodes[at + 3] : undefined,
    ];
    const over = at + (filter ? 4 : 2);
    const length = over - at + (is(nodes[over], 'over') ? 2 : 0);
    const phrase = figure(name, given);
    const holdsFigures = callsIn(given.nodes).some((one) => one.windowed);
    let text =
      phrase ??
      (holdsFigures ? `${textAt(sql, name)}(${inner(given.nodes)})` : textAt(sql, [name, given]).replace(/\s+/g, ' '));
    if (isGroup(filter)) text += ` where ${inner(filter.nodes.slice(1))}`;
    if (is(nodes[over], 'over'))
      text = windowWords(
        name.value,
        split(given.nodes, ',').map(inner),
        text,
        windowOf(nodes[over + 1], windows),
        inner,
      );
    // Without brackets, the words would not show where the figure ends and the arithmetic or the test goes on.
    const inSum = is(nodes[at - 1], ...ARITHMETIC) || is(nodes[at + length], ...ARITHMETIC);
    return [(length > 2 ? nodes.length > length : phrase && inSum) ? `(${text})` : text, length];
  }

  const words: string[] = [];
  for (let i = 0; i < nodes.length; i++) {
    const [node, next, after] = [nodes[i]!, nodes[i + 1], nodes[i + 2]];
    const not = is(nodes[i - 1], 'not');
    const say = (text: string, skip = 0) => {
      words.push(text);
      i += skip;
    };
    if (is(next, '.') && after) {
      const table = tableOf(node.value);
      say(`${table ? `${table}.` : ''}${after.kind === 'name' ? after.value : textAt(sql, after)}`, 2);
    } else if (is(node, 'exists') && isSubquery(next)) say(`the subquery finds ${not ? 'no' : 'a'} row`, 1);
    else if (is(node, 'in') && next)
      say(
        `is ${not ? 'not ' : ''}${isGroup(next) && !isSubquery(next) ? `one of ${listed(split(next.nodes, ',').map(inner), 6, 'or')}` : "among the subquery's rows"}`,
        1,
      );
    else if (is(node, 'like', 'ilike') && next?.kind === 'text')
      say(
        `${patternWords(next.value, not) ?? `${not ? 'does not match' : 'matches'} '${next.value}'`}${is(node, 'ilike') ? ' in any case' : ''}`,
        1,
      );
    else if (is(node, 'between')) say(`is ${not ? 'not ' : ''}between`);
    else if (is(node, 'not') && is(next, 'in', 'exists', 'between')) continue;
    else if (is(node, 'not') && is(next, 'like', 'ilike') && after?.kind === 'text') continue;
    else if (is(node, 'null') && (is(nodes[i - 1], 'is') || (not && is(nodes[i - 2], 'is')))) say('empty');
    else if (node.kind === 'symbol' && COMPARISONS[node.value]) {
      const [plain, dates] = COMPARISONS[node.value]!;
      say((next && /^(\d{4}-\d\d-|date|current_date|timestamp|now$)/.test(next.value) && dates) || plain);
    } else if (
      node.kind === 'word' &&
      isGroup(next) &&
      !isSubquery(next) &&
      !is(node, 'and', 'or', 'not', 'when', 'then', 'else')
    ) {
      const [text, length] = call(i);
      say(text, length - 1);
    } else if (isSubquery(node)) say("the subquery's result");
    else if (isGroup(node)) say(`(${inner(node.nodes)})`);
    else
      say(
        node.kind === 'name' || (node.kind === 'word' && (RESERVED.has(node.value) || node.value === 'is'))
          ? node.value
          : textAt(sql, node),
      );
  }
  return words
    .join(' ')
    .replace(/ ?:: ?/g, '::')
    .replaceAll(' ,', ',');
}
