import type { Catalog } from '../catalog/catalog';
import type { Profile, Vocabulary } from '../catalog/profile';
import type { DataTable } from '../catalog/table';
import { inferJoinKeys } from './join-keys';
import { profileColumn } from './profile-column';
import { findTotalValue } from './total-value';

/** Wider tables have the rest of their columns left unprofiled. */
const MOST_COLUMNS = 300;

async function profileTable(catalog: Catalog, table: DataTable): Promise<void> {
  const profiles: Profile[] = [];
  const vocabularies: (Vocabulary | null)[] = [];
  for (const column of table.columns.slice(0, MOST_COLUMNS)) {
    const { profile, vocabulary } = await catalog.with(
      table,
      async (session, named) => {
        const found = await profileColumn(session, named, column);
        if (found.vocabulary?.complete)
          found.profile.totalValue = await findTotalValue(session, named, column, found.vocabulary.values);
        return found;
      },
      { background: true },
    );
    profiles.push(profile);
    vocabularies.push(vocabulary ?? null);
  }
  if (catalog.get(table.id)?.dataId !== table.dataId) return;
  catalog.store.write(['values', table.dataId, vocabularies]);
  catalog.update(table, { profiles });
  await inferJoinKeys(
    catalog,
    catalog.dataTables.find(({ id }) => id === table.id)!,
  );
}

const needsProfile = (table: DataTable) => !table.profiles && table.kind !== 'declared';

/** Profiles every table that has no profile yet, and finds its join keys. It gives way to whatever the user does. */
export async function profileTables(catalog: Catalog, failed = new Set<string>()): Promise<void> {
  const next = () => catalog.dataTables.find((table) => needsProfile(table) && !failed.has(table.dataId));
  for (let table; (table = next());) {
    const { dataId } = table;
    await catalog.saved((other) => other.dataId === dataId);
    // A table works without a profile, so one that cannot be made is noted and not tried again.
    await profileTable(catalog, table).catch(() => failed.add(dataId));
  }
}
