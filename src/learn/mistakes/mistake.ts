import { distance } from 'fastest-levenshtein';
import type { TableKeys } from '../../catalog/records/keys';
import { isName, type Token } from '../../sql/lexer';
import { sameName } from '../../sql/names';
import { scopesOf } from '../../sql/scopes';
import { applyEdits, type Edit, type Node, type Span } from '../../sql/tree';
import type { Named } from '../../sql/visible-columns';
import { clipped } from '../../text/wording';
import { folded } from '../../text/words';

export interface Mistake {
  span: Span;
  explanation: string;
  fixes: { label: string; sql: string }[];
  /** The explanation holds only if one of its fixes works. */
  isGuess?: boolean;
}

/** A query that the engine has refused. */
export interface Case {
  sql: string;
  error: string;
  tokens: Token[];
  /** Where DuckDB's caret points, or -1. */
  at: number;
  tables: (Named & TableKeys & { id?: string })[];
}

export type Rule = (given: Case) => Mistake | undefined;

export const fix = (sql: string, label: string, ...edits: Edit[]) => ({ label, sql: applyEdits(sql, edits) });

export const insertion = (at: number, text: string): Edit => ({ start: at, end: at, text });

/** A mistake that one replacement mends. */
export const replaced = (
  { sql }: Case,
  span: Span,
  text: string,
  explanation: string,
  label = `Use ${clipped(text, 40)}`,
): Mistake => ({
  span,
  explanation,
  fixes: [fix(sql, label, { start: span.start, end: span.end, text })],
});

/** Every run of tokens in the SQL, those in subqueries too. */
export function allRuns(nodes: Node[]): Node[][] {
  return [nodes, ...nodes.flatMap((node) => (node.kind === 'group' ? allRuns(node.nodes) : []))];
}

export function nearest(name: string, names: string[]): string | undefined {
  const key = (text: string) => folded(text).replaceAll(' ', '');
  const cost = (other: string) =>
    key(other).length > 3 && key(name).length > 3 && (key(other).includes(key(name)) || key(name).includes(key(other)))
      ? 2
      : distance(key(name), key(other));
  const best = names.toSorted((a, b) => cost(a) - cost(b))[0];
  return best !== undefined && cost(best) <= Math.max(name.length > 3 ? 2 : 1, name.length / 3) ? best : undefined;
}

/** The occurrence of a name that the error points at, or else its first. */
export function occurrence({ tokens, at }: Case, name: string): Token | undefined {
  const named = tokens.filter((token) => isName(token) && sameName(token.value, name));
  return named.find((token) => token.end > at) ?? named[0];
}

export const scopeAt = (sql: string, offset: number) =>
  scopesOf(sql).findLast(({ query }) => query.start <= offset && offset < query.end);
