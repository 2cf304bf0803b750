import { bracketed } from '../sql/quote';
import { singleQuery, unbracketed } from './guard';
import type { Session } from './session';

/** How the engine would run one read-only query. With `analyse` it does run it, and adds counts and times. */
export async function planOf(
  session: Session,
  { query, analyse }: { query: string; analyse: boolean },
): Promise<string> {
  try {
    const sql = `EXPLAIN ${analyse ? 'ANALYZE ' : ''}SELECT * FROM ${bracketed(await singleQuery(session, query))}`;
    return (await session.rows<[string, string]>(sql)).map(([, plan]) => plan).join('\n');
  } catch (error) {
    throw unbracketed(error);
  }
}
