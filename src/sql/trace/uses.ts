import { RESERVED } from '../keywords';
import { is, isName } from '../lexer';
import { sameName } from '../names';
import { isGroup, isSubquery, type Node, type Span } from '../tree';
import type { Named } from '../visible-columns';

/** A column of one of the tables that a query was given. Each has one object, so sets of them need no keys. */
export interface TableColumn {
  table: Named;
  column: string;
}

export interface TracedColumn {
  /** Absent for an expression that was given none. */
  name?: string;
  /** The columns that its values are worked out from. */
  from: TableColumn[];
  /** Whether each value is one of theirs, unchanged. */
  copied: boolean;
  /** Whether its values can be added up, where the SQL tells. */
  addsUp?: boolean;
  /** The columns whose product, over the product of `per`, has its unit. Absent if that cannot be told. */
  unit?: { times: TableColumn[]; per: TableColumn[] };
}

/** What a query, or something in its FROM, gives. */
export interface Relation {
  columns: TracedColumn[];
  /** The columns that decide which rows there are, and their order. */
  rows: TableColumn[];
}

/** The columns that one query's expressions can name, under the labels that qualify them. */
export type Labelled = { label: string; columns: TracedColumn[] }[];

/** Thrown at the first piece of SQL whose meaning is not certain. */
export class Untraceable extends Error {}

export const union = (...lists: TableColumn[][]) => [...new Set(lists.flat())];
export const sourcesOfAll = (columns: TracedColumn[]) => union(...columns.map(({ from }) => from));

/** What a dotted name can mean, in the innermost query that knows it: a column, a field of one, or a whole row. */
export function columnsNamed(path: string[], levels: Labelled[]): TracedColumn[] {
  const called = (columns: TracedColumn[], wanted = '') =>
    columns.filter(({ name }) => name !== undefined && sameName(name, wanted));
  for (const level of levels) {
    const qualified = level.flatMap(({ label, columns }) =>
      path.flatMap((part, i) => (sameName(label, part) ? called(columns, path[i + 1]) : [])),
    );
    const found = qualified.length ? qualified : level.flatMap(({ columns }) => called(columns, path[0]));
    if (found.length) return found;
  }
  return levels.flat().flatMap(({ label, columns }) => (path.some((part) => sameName(label, part)) ? columns : []));
}

/** The parts of the dotted name that starts here. */
export function pathAt(nodes: Node[], at: number): string[] {
  const path: string[] = [];
  for (let i = at; isName(nodes[i]) && (i === at || is(nodes[i - 1], '.')); i += 2) path.push(nodes[i]!.value);
  return path;
}

/** `#2`, `COLUMNS(…)` and a star among arguments pick columns without naming them. */
function picksUnnamed(nodes: Node[], at: number): boolean {
  if (is(nodes[at], '#') || (is(nodes[at], 'columns') && isGroup(nodes[at + 1]))) return true;
  return is(nodes[at], '*') && (at === 0 || is(nodes[at - 1], '.', ',', 'distinct'));
}

/**
 * Every column that an expression may read. A keyword that happens to be a column's name counts as that column,
 * so the list errs on the long side.
 */
export function usesOf(
  nodes: Node[],
  levels: Labelled[],
  subquery: (nodes: Node[]) => Relation,
  skip: Span[] = [],
): TableColumn[] {
  const usesAt = (node: Node, i: number): TableColumn[] => {
    if (skip.some(({ start, end }) => node.start >= start && node.end <= end)) return [];
    if (isSubquery(node)) {
      const { columns, rows } = subquery(node.nodes);
      return is(nodes[i - 1], 'exists') ? rows : union(rows, sourcesOfAll(columns));
    }
    if (node.kind === 'group') {
      const countsRows = is(nodes[i - 1], 'count') && node.nodes.length === 1 && is(node.nodes[0], '*');
      return countsRows ? [] : usesOf(node.nodes, levels, subquery, skip);
    }
    if (picksUnnamed(nodes, i)) throw new Untraceable();
    if (!isName(node) || is(nodes[i - 1], '.', '::', 'as') || isGroup(nodes[i + 1])) return [];
    if (node.kind === 'word' && RESERVED.has(node.value)) return [];
    const found = columnsNamed(pathAt(nodes, i), levels);
    // DuckDB names an unnamed expression after its text, and only a quoted name can match that.
    if (!found.length && node.kind === 'name') throw new Untraceable();
    return sourcesOfAll(found);
  };
  return union(...nodes.map(usesAt));
}
