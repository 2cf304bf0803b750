import { is, lex, type Token } from './lexer';
import { spanOf, textAt, type Span } from './tree';

/** The statements of a script, without their semicolons. */
export const statementsIn = (sql: string): Span[] => {
  const parts: Token[][] = [[]];
  for (const token of lex(sql)) {
    if (is(token, ';')) parts.push([]);
    else parts.at(-1)!.push(token);
  }
  return parts.filter((part) => part.length).map(spanOf);
};

/** What Run means: the selection, or else the statement that the cursor is in or has just left. A script of one runs whole. */
export function chosenPart(sql: string, cursor?: Span): Span {
  const all = statementsIn(sql);
  if (cursor && lex(textAt(sql, cursor)).length > 1) return cursor;
  return (
    (cursor && all.length > 1 && (all.findLast(({ start }) => start <= cursor.start) ?? all[0])) || {
      start: 0,
      end: sql.length,
    }
  );
}

/** The query after EXPLAIN, if the SQL begins with that. */
export function explained(sql: string): { query: string; start: number; analyse: boolean } | undefined {
  const [first, second] = lex(sql);
  const analyse = is(second, 'analyze', 'analyse');
  const start = (analyse ? second : first)?.end ?? 0;
  return is(first, 'explain') ? { query: sql.slice(start), start, analyse } : undefined;
}
