import type { Catalog } from '../../catalog/catalog';
import { sourcesOf } from '../../catalog/sources';
import { saidAbout, type DataTable, type Table } from '../../catalog/table';

interface Parts {
  catalog: Catalog;
  imports: { inTurn(work: () => Promise<void>): Promise<void> };
}

const filesOf = (table: Table | undefined) =>
  sourcesOf(table)
    .map(({ fileId }) => fileId)
    .join();

/**
 * Holds on to tables before their sources change. Given what came of the change, it returns the way back, which keeps
 * the tidy steps and whatever else has been said about them since.
 */
export async function beforeChange({ catalog, imports }: Parts, tables: DataTable[]) {
  const restore = await catalog.remember(tables);
  return (changed: DataTable[]) => () =>
    imports.inTurn(async () => {
      await catalog.saved();
      const latest = changed.flatMap(({ id }) => catalog.dataTables.find((table) => table.id === id) ?? []);
      const moved = latest.find((now) => !changed.some((then) => then.id === now.id && filesOf(then) === filesOf(now)));
      if (moved) throw new Error(`The sources of ${moved.name} have changed since, so that cannot be undone.`);
      const isNew = ({ id }: Table) => !tables.some((table) => table.id === id);
      latest.filter(isNew).forEach(({ id }) => catalog.remove(id));
      restore();
      for (const now of latest) {
        const { id, tidy } = now;
        const back = catalog.dataTables.find((table) => table.id === id);
        if (!back) continue;
        catalog.update(back, { ...saidAbout(now), shapes: undefined });
        if (JSON.stringify(tidy?.steps) === JSON.stringify(back.tidy?.steps)) continue;
        const { tidyTable } = await import('../../prepare/tidy/tidy-table');
        await tidyTable(catalog, back, tidy?.steps ?? []);
      }
    });
}
