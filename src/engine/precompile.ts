import type { Session } from './session';
import { readChunk, restore } from './snapshot';

const NAME = '_quern_precompile';
const CSV = 'a,b,c,d,e,f\n1,2024-01-02,x,1.25,true,2024-01-02 03:04:05\n2,2024-02-03,"y, z",,false,\n';
const COLUMNS = ['BIGINT', 'DATE', 'VARCHAR', 'DECIMAL(18,2)', 'BOOLEAN', 'TIMESTAMP'].map((type, i) => ({
  name: 'abcdef'[i]!,
  type,
}));

/** A browser compiles each of DuckDB's functions on its first call. This makes those calls before the user's work does. */
export async function precompile(session: Session): Promise<void> {
  const table = { name: NAME, columns: COLUMNS };
  const types = COLUMNS.map(({ name, type }) => `${name}: '${type}'`).join(', ');
  try {
    await session.withFile(new Blob([CSV]), (path) =>
      session.arrow(
        `CREATE TABLE ${NAME} AS FROM read_csv('${path}', columns = {${types}}, auto_detect = false, header = true)`,
      ),
    );
    await restore(session, table, [await readChunk(session, table, 0)]);
    await session.rows(`SELECT c, count(*), sum(a * d)::VARCHAR FROM ${NAME} GROUP BY c ORDER BY sum(d) DESC`);
  } finally {
    await session.execute(`DROP TABLE IF EXISTS ${NAME}`);
  }
}
