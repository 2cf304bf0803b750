import { is } from '../lexer';
import { asReference, isGroup, nest, split, type Group, type Node, type Reference } from '../tree';

export interface SemanticCall {
  /** Absent unless the call is written as (column, 'text'). */
  column?: Reference;
  topic?: string;
}

function* searches(nodes: Node[]): Generator<SemanticCall> {
  for (const [i, node] of nodes.entries()) {
    const next = nodes[i + 1];
    if (node.kind === 'group') yield* searches((node as Group).nodes);
    if (!is(node, 'semantic_rank', 'semantic_match') || !isGroup(next)) continue;
    const [column = [], topic = []] = split(next.nodes, ',');
    yield {
      column: asReference(column),
      topic: topic.length === 1 && topic[0]!.kind === 'text' ? topic[0]!.value : undefined,
    };
  }
}

/** The calls of semantic_rank and semantic_match in a query. */
export const searchesIn = (sql: string) => (/semantic_/i.test(sql) ? [...searches(nest(sql))] : []);
