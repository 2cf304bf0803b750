import { RESERVED } from '../keywords';
import { is, isName, lex } from '../lexer';
import { sameName } from '../names';
import { parseNodes } from '../parse';
import { plainName } from '../quote';
import { applyEdits, isGroup, isSubquery, nest, type Edit, type Node, type Span } from '../tree';

const BEFORE_TABLE = [
  'from',
  'join',
  'pivot',
  'unpivot',
  'pivot_wider',
  'pivot_longer',
  'describe',
  'summarize',
  'show',
  'table',
];
const AFTER_FROM = [
  'select',
  'where',
  'group',
  'having',
  'window',
  'qualify',
  'order',
  'limit',
  'union',
  'except',
  'intersect',
];
/** Functions whose arguments are separated by FROM. */
const WORDY_FUNCTIONS = ['extract', 'substring', 'trim', 'overlay'];

interface Mention extends Span {
  name: string;
  /** Whether an alias could follow it, and none does. */
  takesAlias: boolean;
}

/** The names that WITH defines in this run, each with where it starts to apply. */
function ctesIn(run: Node[]): { name: string; from: number }[] {
  const { ctes, recursive } = parseNodes(run);
  return ctes.map(({ name, start, end }) => ({ name, from: recursive ? start : end }));
}

/** Every place where SQL names a table, found by the words around it, so that no clause has to be understood. */
function* mentions(run: Node[], outerCtes: string[], within: 'query' | 'from' | 'call'): Generator<Mention> {
  const ctes = ctesIn(run);
  let inFrom = within === 'from';
  for (const [i, node] of run.entries()) {
    const visible = [...outerCtes, ...ctes.filter(({ from }) => from <= node.start).map(({ name }) => name)];
    const startsFrom = (at: number) =>
      within !== 'call' &&
      is(run[at], ...BEFORE_TABLE) &&
      !(is(run[at - 1], 'distinct') && is(run[at - 2], 'is', 'not'));
    const isTable = startsFrom(i - 1) || (inFrom && (i === 0 || is(run[i - 1], ',')));
    if (is(node, 'from', 'join') && startsFrom(i)) inFrom = true;
    if (is(node, ...AFTER_FROM)) inFrom = false;
    if (node.kind === 'group') {
      const wordy = is(run[i - 1], ...WORDY_FUNCTIONS) && !isSubquery(node);
      const joins = isTable && !isSubquery(node) ? 'from' : 'query';
      yield* mentions(node.nodes, visible, wordy ? 'call' : joins);
      continue;
    }
    if (!isTable || !(isName(node) || node.kind === 'text')) continue;
    // `alias: table` puts the alias first.
    let last = is(run[i + 1], ':') ? i + 2 : i;
    const first = last;
    while (is(run[last + 1], '.')) last += 2;
    const [named, next] = [run[last], run[last + 1]];
    if (!named || isGroup(next) || (first === last && visible.some((cte) => sameName(cte, named.value)))) continue;
    const aliased =
      first > i || is(next, 'as') || (isName(next) && !(next!.kind === 'word' && RESERVED.has(next!.value)));
    yield { name: named.value, start: run[first]!.start, end: named.end, takesAlias: inFrom && !aliased };
  }
}

/** The query with some of its tables under other names. Each keeps its old name as an alias where that is used, so nothing else changes. */
export function withTables(sql: string, names: [from: string, to: string][]): string {
  const found = [...mentions(nest(sql), [], 'query')];
  const others = lex(sql).filter(
    (token) => isName(token) && !found.some(({ start, end }) => token.start >= start && token.end <= end),
  );
  const edits = found.flatMap(({ name, takesAlias, ...span }): Edit[] => {
    const [from, to] = names.find(([old]) => sameName(old, name)) ?? [];
    if (to === undefined || to === from) return [];
    const used = others.some(({ value }) => sameName(value, name));
    return [{ ...span, text: plainName(to) + (takesAlias && used ? ` AS ${plainName(name)}` : '') }];
  });
  return applyEdits(sql, edits);
}
