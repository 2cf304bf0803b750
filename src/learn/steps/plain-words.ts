import { RESERVED } from '../../sql/keywords';
import { is } from '../../sql/lexer';
import { isGroup, isSubquery, split, textAt, type Node } from '../../sql/tree';
import { clipped, listed } from '../../text/wording';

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

/** An expression as nearly in English as is still exact. `tableOf` gives the name to show for an alias, or nothing to drop it. */
export function plainWords(sql: string, nodes: Node[], tableOf: (alias: string) => string | undefined): string {
  const inner = (part: Node[]) => plainWords(sql, part, tableOf);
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
      say(patternWords(next.value, not) ?? `${not ? 'does not match' : 'matches'} '${next.value}'`, 1);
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
      const distinct = is(next.nodes[0], 'distinct');
      const subject = inner(next.nodes.slice(distinct ? 1 : 0));
      const plain = !is(after, 'over', 'filter');
      if (plain && node.value === 'count')
        say(
          subject === '*' || subject === ''
            ? 'the number of rows'
            : `the number of ${distinct ? 'different ' : ''}${subject} values`,
          1,
        );
      else if (plain && !distinct && Object.hasOwn(AGGREGATES, node.value))
        say(`${AGGREGATES[node.value]} of ${subject}`, 1);
      else say(clipped(textAt(sql, [node, next]).replace(/\s+/g, ' '), 70), 1);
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
