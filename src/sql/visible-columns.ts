import { is } from './lexer';
import { findByName, sameName } from './names';
import type { FromItem, Query } from './parse';
import { labelOf, scopesOf } from './scopes';
import { asReference, type Span } from './tree';
import type { Column } from './types';

export interface Named {
  name: string;
  columns: Column[];
}

export interface Visible<T> {
  /** The alias or name that the query knows it by. */
  label: string;
  table?: T;
  columns: Column[];
}

/** The tables that a place in a query can see, innermost first. A CTE's columns are read off its SELECT list. */
export function visibleAt<T extends Named>(sql: string, offset: number, tables: T[]): Visible<T>[] {
  const scopes = scopesOf(sql);
  const ctes = scopes.flatMap(({ query }) => query.ctes);
  const outputs = (query: Query, depth: number): Column[] => {
    const { body } = query;
    if (body.kind !== 'select')
      return body.kind === 'other' ? [] : outputs(body.kind === 'set' ? body.left : body.query, depth);
    const all = depth > 5 ? [] : body.sources.flatMap((source) => see(source, depth + 1).columns);
    if (!body.select) return all;
    return body.items.flatMap(({ expression, alias }) => {
      const column = findByName(all, asReference(expression)?.name ?? '');
      return is(expression.at(-1), '*') ? all : alias ? [{ name: alias, type: column?.type ?? '' }] : (column ?? []);
    });
  };
  const see = (source: FromItem, depth = 0): Visible<T> => {
    const query = source.query ?? findByName(ctes, source.table ?? '')?.query;
    const table = query ? undefined : findByName(tables, source.table ?? '');
    return { label: labelOf(source), table, columns: query ? outputs(query, depth) : (table?.columns ?? []) };
  };
  const reaches = ({ start, end }: Span) => start <= offset && (offset <= end || !sql.slice(end, offset).trim());
  return scopes
    .filter(({ query }) => reaches(query))
    .reverse()
    .flatMap(({ query: { body } }) => (body.kind === 'select' ? body.sources.map((source) => see(source)) : []));
}

export function columnAt<T extends Named>(
  visible: Visible<T>[],
  reference: { qualifier?: string; name: string } | undefined,
) {
  for (const { label, table, columns } of reference ? visible : []) {
    const column =
      (!reference!.qualifier || sameName(label, reference!.qualifier)) && findByName(columns, reference!.name);
    if (column) return { table, column };
  }
  return undefined;
}
