import { RESERVED } from '../sql/keywords';
import { is, lex } from '../sql/lexer';
import { AGGREGATES, aggregatesIn, expressionsOf, scopesOf, type Scope } from '../sql/scopes';
import { applyEdits, callsIn, runs, textAt, type Span } from '../sql/tree';

const select = ({ query: { body } }: Scope) => (body.kind === 'select' ? body : undefined);
const calls = (scope: Scope) => expressionsOf(scope.query).flatMap(callsIn);

/** The ideas of SQL in teaching order: each with a hint, and where a query uses it. */
export const CONCEPTS: Record<string, [hint: string, find: (scope: Scope) => (Span | undefined)[] | undefined]> = {
  SELECT: ['SELECT names the columns to show, and FROM the table.', (scope) => [select(scope)?.select]],
  WHERE: ['WHERE keeps only the rows that pass a test.', (scope) => [select(scope)?.where]],
  'ORDER BY': ['ORDER BY sorts the rows; DESC puts the highest first.', (scope) => [scope.query.order]],
  LIMIT: ['LIMIT keeps only the first rows.', (scope) => [scope.query.limit]],
  DISTINCT: ['DISTINCT drops repeats.', (scope) => [select(scope)?.distinct]],
  NULL: [
    'IS NULL finds missing values, and coalesce fills them in.',
    (scope) =>
      expressionsOf(scope.query)
        .flatMap((nodes) => [...runs(nodes)])
        .flatMap((run) => (run.some((node) => is(node, 'null', 'coalesce')) ? run : [])),
  ],
  Aggregates: [
    'count, sum, avg, min and max turn many rows into one figure.',
    (scope) => expressionsOf(scope.query).flatMap(aggregatesIn),
  ],
  'GROUP BY': ['GROUP BY gives one row for each value of a column.', (scope) => [select(scope)?.group]],
  HAVING: ['HAVING filters groups, as WHERE filters rows.', (scope) => [select(scope)?.having]],
  Dates: [
    "year(d) and date_trunc('month', d) turn a date into its period.",
    (scope) => calls(scope).filter(({ name }) => /^(date_?\w+|year|month|day|strftime|extract)$/.test(name)),
  ],
  JOIN: ['JOIN … ON matches rows of two tables by a shared key.', (scope) => select(scope)?.sources.slice(1)],
  'LEFT JOIN': [
    'LEFT JOIN also keeps rows with no match, with NULL for what is missing.',
    (scope) => select(scope)?.sources.filter(({ join }) => join.includes('left')),
  ],
  CASE: [
    'CASE WHEN … THEN … ELSE … END chooses a value for each row.',
    (scope) =>
      expressionsOf(scope.query)
        .flatMap((nodes) => [...runs(nodes)])
        .flatMap((run) => (run.some((node) => is(node, 'case')) ? run : [])),
  ],
  Subqueries: [
    'A query in brackets can stand where a value or a list would.',
    (scope) =>
      scope.role === 'value' || scope.role === 'test'
        ? [scope.query]
        : select(scope)?.sources.map((source) => source.query),
  ],
  WITH: ['WITH gives a name to an intermediate result.', (scope) => scope.query.ctes],
  UNION: [
    'UNION, INTERSECT and EXCEPT combine the rows of two queries.',
    ({ query: { body } }) => (body.kind === 'set' ? [body.keyword] : []),
  ],
  Windows: [
    'A function with OVER (…) looks across related rows without merging them.',
    (scope) =>
      calls(scope)
        .filter((call) => call.windowed)
        .map(() => select(scope)?.select),
  ],
};

/** The concepts that a query uses, each with the text that uses it. */
export function conceptsIn(sql: string): Map<string, string> {
  const scopes = scopesOf(sql);
  const texts = Object.entries(CONCEPTS).map(([name, [, find]]) => {
    const spans = scopes.flatMap((scope) => find(scope) ?? []).filter((span) => span !== undefined);
    return [name, spans.map((span) => textAt(sql, span).replace(/\s+/g, '').toLowerCase()).join()] as const;
  });
  return new Map(texts.filter(([, text]) => text));
}

const STRUCTURE = new Set([...RESERVED, ...AGGREGATES, 'over', 'partition', 'between', 'exists', 'filter', 'interval']);

/** The query with blanks for its names and values. */
export function skeletonOf(sql: string): string {
  const tokens = lex(sql, { comments: true });
  const blanks = tokens.filter(
    (token, i) =>
      token.kind !== 'symbol' && !(token.kind === 'word' && (STRUCTURE.has(token.value) || is(tokens[i + 1], '('))),
  );
  return applyEdits(
    sql,
    blanks.map((token) => ({ ...token, text: token.kind === 'comment' ? '' : '___' })),
  ).replaceAll('___.___', '___');
}
