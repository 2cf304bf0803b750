import { is, isName, lex } from './lexer';
import { sameName } from './names';
import { plainName } from './quote';
import { scopesOf } from './scopes';
import { applyEdits, type Edit } from './tree';

/** The query with some of its tables under other names. Each keeps its old name as an alias, so nothing else changes. */
export function withTables(sql: string, names: [from: string, to: string][]): string {
  const changed = names.filter(([from, to]) => from !== to);
  const renamed = (name: string) => changed.find(([from]) => sameName(from, name))?.[1];
  const edits = scopesOf(sql).flatMap(({ query: { body }, ctes }): Edit[] => {
    if (body.kind === 'other') {
      const tokens = lex(sql).filter(({ start }) => start >= body.start && start < body.end);
      const tables = tokens.filter(
        (token, i) =>
          isName(token) &&
          renamed(token.value) &&
          is(tokens[i - 1], 'from', 'join', 'pivot', 'unpivot', 'describe', 'summarize'),
      );
      return tables.map((token) => ({ ...token, text: plainName(renamed(token.value)!) }));
    }
    return (body.kind === 'select' ? body.sources : []).flatMap(({ table, alias, nodes }) => {
      const to = table && !ctes.some((cte) => sameName(cte, table)) && renamed(table);
      const qualifies =
        !alias && lex(sql).some((token, i, all) => sameName(token.value, table ?? '') && is(all[i + 1], '.'));
      return to
        ? [
            {
              ...nodes.find(({ value }) => value === table)!,
              text: plainName(to) + (qualifies ? ` AS ${plainName(table)}` : ''),
            },
          ]
        : [];
    });
  });
  return applyEdits(sql, edits);
}
