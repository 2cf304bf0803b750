import { is } from './lexer';
import { sameName } from './names';
import type { Select } from './parse';
import { isGroup, runs, spanOf, split, type Node, type Span } from './tree';

export interface WindowSpec {
  partition: Node[][];
  order: Node[][];
  /** ROWS, RANGE or GROUPS, and what follows. */
  frame: Node[];
}

export interface WindowCall extends Span, WindowSpec {
  name: string;
  arguments: Node[];
}

/** These look at a row's place in its partition, whatever the frame. */
export const ignoresFrame = (name: string) =>
  /^(row_number|rank|dense_rank|percent_rank|cume_dist|ntile|lag|lead)$/.test(name);

/** The window after OVER, written out or named in the query's WINDOW clause. */
export function windowOf(over: Node | undefined, named: Node[] = []): WindowSpec {
  const nodes = isGroup(over) ? over.nodes : over ? [over] : [];
  const definitions = split(named, ',');
  const base = definitions.find(([name]) => nodes[0] && sameName(name!.value, nodes[0].value));
  const inherited =
    base &&
    windowOf(
      base[2],
      definitions.filter((other) => other !== base).flatMap((other) => [...other, COMMA]),
    );
  const starts = [['partition'], ['order'], ['rows', 'range', 'groups']].map((words) =>
    nodes.findIndex((node) => is(node, ...words)),
  );
  const part = (i: number, skip: number) =>
    starts[i]! < 0
      ? undefined
      : nodes.slice(
          starts[i]! + skip,
          starts.find((start) => start > starts[i]!),
        );
  const [partition, order] = [part(0, 2), part(1, 2)];
  return {
    partition: partition ? split(partition, ',') : (inherited?.partition ?? []),
    order: order ? split(order, ',') : (inherited?.order ?? []),
    frame: part(2, 0) ?? inherited?.frame ?? [],
  };
}

const COMMA: Node = { kind: 'symbol', value: ',', start: 0, end: 0 };

export function windowCallsIn(nodes: Node[], select: Select): WindowCall[] {
  return [...runs(nodes)].flatMap((run) =>
    run.flatMap((node, i) => {
      const [inner, at] = [run[i + 1], i + (is(run[i + 2], 'filter') ? 4 : 2)];
      if (node.kind !== 'word' || is(node, 'filter') || !isGroup(inner) || !is(run[at], 'over') || !run[at + 1])
        return [];
      return {
        ...spanOf([node, run[at + 1]!]),
        name: node.value,
        arguments: inner.nodes,
        ...windowOf(run[at + 1], select.window?.nodes),
      };
    }),
  );
}

/** A frame's first and last row, as SQL. With none written, it ends at the current row and its ties, or with no order takes in everything. */
export function boundsOf({ frame, order }: WindowSpec): {
  unit: string;
  from?: Node[];
  to?: Node[];
  excludes: boolean;
  isWhole: boolean;
} {
  const excluded = frame.findIndex((node) => is(node, 'exclude'));
  const bounds = frame.slice(is(frame[1], 'between') ? 2 : 1, excluded < 0 ? undefined : excluded);
  const [from, to] = split(bounds, 'and');
  const isWhole = frame.length ? is(from?.[0], 'unbounded') && is(to?.[0], 'unbounded') : !order.length;
  return { unit: frame[0]?.value ?? 'range', from, to, excludes: excluded >= 0, isWhole };
}
