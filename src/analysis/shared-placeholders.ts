import type { Catalog } from '../catalog/catalog';
import type { Profile } from '../catalog/profile';
import type { DataTable } from '../catalog/table';
import { quoteName } from '../sql/quote';
import { inferMeaning } from './meanings/infer-meaning';

/** Of the rows where either column holds the number, the share where both must. Chance gives less, unless most rows hold it. */
const OVERLAP = 0.6;
const FEWEST_ROWS = 3;
/** With fewer different values, 0 is a step on a scale. */
const FEWEST_VALUES = 6;

async function coincide(catalog: Catalog, table: DataTable, known: string, other: string, value: number) {
  const [inKnown, inOther] = [known, other].map((name) => `${quoteName(name)} = ${value}`);
  const counts = [inOther, `${inKnown} AND ${inOther}`, `${inKnown} OR ${inOther}`].map(
    (condition) => `count(*) FILTER (WHERE ${condition})`,
  );
  const [[own, both, either] = [0, 0, 0]] = await catalog.with(
    table,
    (session, { name }) =>
      session.rows<[number, number, number]>(`SELECT ${counts.join(', ')} FROM ${quoteName(name)}`),
    { background: true },
  );
  return both >= FEWEST_ROWS && both >= either * OVERLAP && own <= table.rowCount / 2;
}

/**
 * Adds the placeholders that only a like column gives away. A few light things can hide that a weight of 0 means
 * "unknown", but not if the height is unknown in the same rows. Amounts are left alone: where a price is 0, so is the total.
 */
export async function addSharedPlaceholders(catalog: Catalog, table: DataTable, profiles: Profile[]): Promise<void> {
  const measures = table.columns.flatMap((column, i) => {
    const profile = profiles[i];
    if (profile?.min === undefined || profile.distinct < FEWEST_VALUES) return [];
    const { role, combine = 'average' } = inferMeaning({ ...table, profiles }, column);
    return role === 'measure' && combine === 'average' ? { name: column.name, profile } : [];
  });
  const known = measures.flatMap(({ name, profile }) => (profile.placeholders ?? []).map((value) => ({ name, value })));
  for (const { name, profile } of measures) {
    for (const { name: source, value } of known) {
      const { min, max, placeholders = [] } = profile;
      const isSuspect = [min, max].map(Number).includes(Number(value)) && !placeholders.includes(value);
      if (isSuspect && (await coincide(catalog, table, source, name, Number(value))))
        profile.placeholders = [...placeholders, value];
    }
  }
}
