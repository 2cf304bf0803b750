import { is } from './lexer';
import { spanOf, split, textAt, type Edit, type Node } from './tree';

const isLiteral = (nodes: Node[]) => nodes.length === 1 && (nodes[0]!.kind === 'text' || nodes[0]!.kind === 'number');

/** A test of the form "something, an operator, a literal". */
export function literalTest(sql: string, test: Node[]) {
  const operator = test.at(-2);
  if (
    test.length < 3 ||
    !isLiteral(test.slice(-1)) ||
    !is(operator, '=', '<>', '!=', '<', '<=', '>', '>=') ||
    is(test[0], 'not')
  )
    return undefined;
  return {
    subject: textAt(sql, test.slice(0, -2)),
    operator: operator!.value.replace('!=', '<>'),
    value: test.at(-1)!,
    written: textAt(sql, test.at(-1)!),
    span: spanOf(test),
  };
}

/** Finds "x = 1 OR 2", and how to write it with IN. */
export function valuesAfterOr(sql: string, run: Node[]): { subject: string; value: string; edit: Edit } | undefined {
  const parts = split(run, 'or');
  const at = parts.findIndex((part, i) => i > 0 && isLiteral(split(part, 'and')[0]!));
  const first = at > 0 ? literalTest(sql, split(parts[at - 1]!, 'and').at(-1)!) : undefined;
  if (!first || !/^(=|<>)$/.test(first.operator)) return undefined;
  const values: Node[] = [];
  for (const part of parts.slice(at))
    if (!isLiteral(split(part, 'and')[0]!) || (values.push(part[0]!) && part.length > 1)) break;
  const list = [first.written, ...values.map((value) => textAt(sql, value))].join(', ');
  return {
    subject: first.subject,
    value: textAt(sql, values[0]!),
    edit: {
      start: first.span.start,
      end: values.at(-1)!.end,
      text: `${first.subject} ${first.operator === '=' ? '' : 'NOT '}IN (${list})`,
    },
  };
}
