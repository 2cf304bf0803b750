import type { Session } from '../../engine/session';
import { is } from '../../sql/lexer';
import { countsOf, parse, type Query } from '../../sql/parse';
import { applyEdits } from '../../sql/tree';
import { rowsOf, type Rows } from './task';

/** A sorted query's rows with no LIMIT, with ties broken one way and then the other. Where the two part, rows tie. */
export interface Ties {
  upward: Rows;
  downward: Rows;
  offset: number;
}

/** The query that decides the order, inside any `SELECT * FROM (…)`. */
function outermost(query: Query): Query {
  const { body, order, limit } = query;
  const [only, another] = body.kind === 'select' && !body.where ? body.sources : [];
  return !order && !limit && only?.query && !another ? outermost(only.query) : query;
}

export async function tiesOf(session: Session, sql: string, columns: number): Promise<Ties | undefined> {
  const { order, limit } = outermost(parse(sql));
  const cut = limit ? countsOf(sql, limit) : { offset: 0 };
  const at = order?.end ?? limit?.start;
  if (at === undefined || !cut || is(order?.nodes[0], 'all')) return undefined;
  const broken = (direction: string) => {
    const keys = Array.from({ length: columns }, (_, i) => `${i + 1} ${direction}`).join(', ');
    return rowsOf(
      session,
      applyEdits(sql, [{ start: at, end: limit?.end ?? at, text: `${order ? ',' : 'ORDER BY'} ${keys}` }]),
    );
  };
  return {
    upward: await broken('ASC NULLS LAST'),
    downward: await broken('DESC NULLS FIRST'),
    offset: cut.offset,
  };
}

/** Whether some way of breaking the ties gives these rows. */
export function fitsTies(
  { upward, downward, offset }: Ties,
  keysOf: (rows: Rows) => string[],
  given: string[],
  inOrder: boolean,
): boolean {
  const [up, down] = [keysOf(upward), keysOf(downward)];
  const unsettled = new Map<string, number>();
  const note = (key: string, change: number) => {
    const count = (unsettled.get(key) ?? 0) + change;
    return count ? unsettled.set(key, count) : unsettled.delete(key);
  };
  const rest = [...given];
  let start = 0;
  for (let end = 1; end <= up.length && rest.length; end++) {
    note(up[end - 1]!, 1);
    note(down[end - 1] ?? '', -1);
    if (unsettled.size && end < up.length) continue;
    const tied = up.slice(start, end);
    for (let due = Math.min(rest.length, end - Math.max(start, offset)); due > 0; due--) {
      const at = inOrder ? (tied.includes(rest[0]!) ? 0 : -1) : rest.findIndex((key) => tied.includes(key));
      if (at < 0) return false;
      tied.splice(tied.indexOf(rest.splice(at, 1)[0]!), 1);
    }
    start = end;
  }
  return !rest.length;
}
