import type { Catalog } from '../catalog/catalog';
import type { Profile, Vocabulary } from '../catalog/profile';
import type { DataTable } from '../catalog/table';
import { LIMITS } from '../formats/limits';
import { inferJoinKeys } from './join-keys';
import { measureColumn } from './measure-column';
import { profileColumn } from './profile-column';
import { findShapes } from './shapes/find-shapes';
import { addSharedPlaceholders } from './shared-placeholders';
import { findTotalValue } from './total-value';

async function profileTable(catalog: Catalog, table: DataTable): Promise<void> {
  const profiles: Profile[] = [];
  const vocabularies: (Vocabulary | null)[] = [];
  const gathered = catalog.gathered.get(table.dataId);
  catalog.gathered.delete(table.dataId);
  for (const [i, column] of table.columns.slice(0, LIMITS.profiled).entries()) {
    const figures =
      gathered?.[i] ??
      (await catalog.with(table, (session, named) => measureColumn(session, named, column), { background: true }));
    const { profile, vocabulary } = profileColumn(column, table.rowCount, figures);
    if (vocabulary?.complete) profile.totalValue = await findTotalValue(catalog, table, column, vocabulary.values);
    // Comparing thousands of spellings would hold up the page, if many columns went at once.
    if (figures.counts.length > 1000) await new Promise((resume) => setTimeout(resume));
    profiles.push(profile);
    vocabularies.push(vocabulary ?? null);
  }
  await addSharedPlaceholders(catalog, table, profiles);
  if (catalog.get(table.id)?.dataId !== table.dataId) return;
  catalog.store.write(['values', table.dataId, vocabularies]);
  catalog.update(table, { profiles });
  await inferJoinKeys(
    catalog,
    catalog.dataTables.find(({ id }) => id === table.id)!,
  );
}

const needsProfile = (table: DataTable) => !table.profiles && table.kind !== 'declared';

/** Profiles every table that has no profile yet, and finds join keys and shapes. It gives way to whatever the user does. */
export async function profileTables(catalog: Catalog, failed = new Set<string>()): Promise<void> {
  const next = () => catalog.dataTables.find((table) => needsProfile(table) && !failed.has(table.dataId));
  for (let table; (table = next());) {
    const { dataId } = table;
    await catalog.saved((other) => other.dataId === dataId);
    // A table works without a profile, so one that cannot be made is noted and not tried again.
    await profileTable(catalog, table).catch(() => failed.add(dataId));
  }
  const shapeless = () => catalog.dataTables.find(({ profiles, shapes }) => profiles && !shapes);
  for (let table; (table = shapeless());) await findShapes(catalog, table);
}
