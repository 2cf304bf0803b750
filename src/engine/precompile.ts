import type { Session } from './session';
import { readStream, restore } from './snapshot';

const NAME = '_quern_precompile';
const ROWS = `SELECT range AS a, DATE '2024-01-02' AS b, 'x' || range AS c, 1.25::DECIMAL(18,2) AS d FROM range(2)`;

/** A browser compiles each of DuckDB's functions on its first call. This makes those calls before the user's work does. */
export async function precompile(session: Session): Promise<void> {
  const columns = await session.describe(ROWS);
  try {
    await restore(session, { name: NAME, columns }, [await readStream(session, ROWS, columns)]);
    await session.rows(`SELECT c, count(*), sum(a * d)::VARCHAR FROM ${NAME} GROUP BY c ORDER BY sum(d) DESC`);
  } finally {
    await session.execute(`DROP TABLE IF EXISTS ${NAME}`);
  }
}
