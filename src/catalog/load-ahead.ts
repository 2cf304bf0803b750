import { mentionedNames } from '../sql/lexer';
import type { Column } from '../sql/types';
import type { Catalog } from './catalog';
import { isWorthLoadingAhead } from './loaded-tables';

/** Loads the columns that a query names while it is still being written. Whatever fails is met again when it runs. */
export async function loadAhead(catalog: Catalog, sql: string): Promise<void> {
  const names = mentionedNames(sql);
  const tables = catalog.mentionedIn(sql).filter(isWorthLoadingAhead);
  const isNamed = ({ name }: Column) => names.has(name.toLowerCase());
  if (!tables.some(({ columns }) => columns.some(isNamed))) return;
  await catalog
    .use(
      tables,
      async (session) => {
        // What waits is most likely this very query, which would have to start the load again.
        session.givesWay = false;
        await session.supplier?.before(sql, false);
      },
      { background: true },
    )
    .catch(() => {});
}
