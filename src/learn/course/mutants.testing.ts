import { is, lex } from '../../sql/lexer';
import { scopesOf } from '../../sql/scopes';
import { applyEdits, textAt } from '../../sql/tree';

const SWAPS = {
  '>': ['>='],
  '>=': ['>'],
  '<': ['<='],
  '<=': ['<'],
  '<>': ['='],
  and: ['OR'],
  or: ['AND'],
  min: ['max'],
  max: ['min'],
  sum: ['max'],
  avg: ['median'],
  rank: ['row_number', 'dense_rank'],
  lag: ['lead'],
  desc: [''],
  distinct: [''],
  left: [''],
  all: [''],
  not: [''],
  union: ['UNION ALL'],
  intersect: ['UNION', 'INTERSECT ALL'],
  except: ['EXCEPT ALL'],
  ilike: ['LIKE'],
  view: ['TABLE'],
};

/** The SQL with one small slip each: a word swapped, a number off by one, or a clause left out. */
export function mutantsOf(sql) {
  const tokens = lex(sql);
  const edits = tokens.flatMap((token, i) => {
    const isIgnored = is(tokens[i - 1], 'select') && is(tokens[i + 1], 'from');
    if (token.kind === 'number' && !isIgnored)
      return [1, -1].map((step) => ({ ...token, text: String(Number(token.value) + step) }));
    if (is(tokens[i - 2], 'count') && is(tokens[i + 1], '.'))
      return [{ start: token.start, end: tokens[i + 2].end, text: '*' }];
    return (token.kind === 'text' ? [] : (SWAPS[token.value] ?? [])).map((text) => ({ ...token, text }));
  });
  const clauses = scopesOf(sql).flatMap(({ query: { order, limit, body } }) => [
    order,
    limit,
    body.where,
    body.having,
    body.qualify,
  ]);
  const partitions = [...sql.matchAll(/PARTITION BY \w+/g)].map(({ 0: text, index }) => ({
    start: index,
    end: index + text.length,
  }));
  return [...edits, ...[...clauses.filter(Boolean), ...partitions].map((span) => ({ ...span, text: '' }))].map(
    (edit) => ({
      change: `${textAt(sql, edit)} → ${edit.text}`,
      sql: applyEdits(sql, [edit]),
    }),
  );
}
