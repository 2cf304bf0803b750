import { is, isName, lex } from '../../sql/lexer';
import { findByName, sameName } from '../../sql/names';
import { plainName } from '../../sql/quote';
import { scopesOf } from '../../sql/scopes';
import { referenceEndingAt, type Span } from '../../sql/tree';
import type { Column } from '../../sql/types';
import { columnAt, visibleAt, type Named } from '../../sql/visible-columns';

export interface Suggestion {
  kind: 'table' | 'column';
  label: string;
  text: string;
  detail: string;
}

export interface Completion<T> {
  /** What a suggestion replaces. */
  span: Span;
  suggestions: Suggestion[];
  /** Whether keywords and functions fit here too. */
  open: boolean;
  /** The column whose values fit here. */
  valuesOf?: { table: T; column: Column };
}

export function complete<T extends Named>(sql: string, offset: number, tables: T[]): Completion<T> {
  const tokens = lex(sql, { comments: true });
  const inside = tokens.find((token) => token.kind !== 'symbol' && token.start < offset && offset <= token.end);
  // An unclosed quote runs to the end of the text, and must not take the rest of the query with it.
  const unclosed =
    inside &&
    /^(text|name)$/.test(inside.kind) &&
    (inside.end - inside.start < 2 || sql[inside.end - 1] !== sql[inside.start]);
  const span = inside ? { start: inside.start, end: unclosed ? offset : inside.end } : { start: offset, end: offset };
  const before = tokens.filter((token) => token.end <= span.start && token.kind !== 'comment');
  const none = { span, suggestions: [], open: false };
  if (inside?.kind === 'comment' || inside?.kind === 'number') return none;
  const visible = visibleAt(`${sql.slice(0, span.start)}_${sql.slice(span.end)}`, span.start, tables);

  let at = before.length - 1;
  while (is(before[at], ',') && before[at - 1]?.kind === 'text') at -= 2;
  if (is(before[at], '(') && is(before[at - 1], 'in')) at--;
  const compared = is(before[at], '=', '<>', '!=', 'in', 'like', 'ilike')
    ? columnAt(visible, referenceEndingAt(before, at - (is(before[at - 1], 'not') ? 2 : 1)))
    : undefined;
  const valuesOf =
    compared?.table && compared.column.type === 'VARCHAR'
      ? { table: compared.table, column: compared.column }
      : undefined;
  if (inside?.kind === 'text') return { ...none, valuesOf };

  const column = ({ name, type }: Column, prefix = ''): Suggestion => ({
    kind: 'column',
    label: prefix + name,
    text: (prefix && `${plainName(prefix.slice(0, -1))}.`) + plainName(name),
    detail: type.toLowerCase(),
  });
  if (is(before.at(-1), '.') && isName(before.at(-2))) {
    const owner = before.at(-2)!.value;
    const columns =
      visible.find(({ label }) => sameName(label, owner))?.columns ?? findByName(tables, owner)?.columns ?? [];
    return { ...none, suggestions: columns.map((one) => column(one)) };
  }
  if (is(before.at(-1), 'from', 'join', 'describe', 'summarize', 'pivot')) {
    const ctes = scopesOf(sql).flatMap(({ query }) => query.ctes.map(({ name }) => ({ name, columns: [] })));
    return {
      ...none,
      suggestions: [...ctes, ...tables].map(({ name, columns }) => ({
        kind: 'table',
        label: name,
        text: plainName(name),
        detail: columns
          .slice(0, 4)
          .map((one) => one.name)
          .join(', '),
      })),
    };
  }
  const sources = visible.length ? visible : tables.slice(0, 20).map(({ columns }) => ({ label: '', columns }));
  const suggestions = sources.flatMap(({ label, columns }) =>
    columns.map((one) =>
      column(
        one,
        label && sources.filter((other) => findByName(other.columns, one.name)).length > 1 ? `${label}.` : '',
      ),
    ),
  );
  return {
    span,
    suggestions: [...new Map(suggestions.map((one) => [one.text, one])).values()],
    open: inside?.kind !== 'name',
    valuesOf,
  };
}
