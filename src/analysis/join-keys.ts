import type { Catalog } from '../catalog/catalog';
import { tableKeys } from '../catalog/keys';
import type { Profile, Vocabulary } from '../catalog/profile';
import type { ForeignKey } from '../catalog/records/keys';
import { hasFile } from '../catalog/sources';
import { isImported, type DataTable, type Table } from '../catalog/table';
import { quoteName } from '../sql/quote';
import { isInteger, type Column } from '../sql/types';
import { isIdWord } from '../text/id-words';
import { nameWords } from '../text/words';

const MOST_TRIALS = 300;

const keyKind = ({ type }: Column) =>
  isInteger(type) ? 'integer' : type === 'VARCHAR' || type === 'UUID' ? type : undefined;

function isUnique(table: DataTable, column: string): boolean {
  if (table.primaryKey?.length === 1 && table.primaryKey[0] === column) return true;
  const profile = table.profiles?.[table.columns.findIndex(({ name }) => name === column)];
  return (
    profile !== undefined &&
    !profile.approximate &&
    profile.distinct > 0 &&
    profile.distinct === table.rowCount - profile.nulls
  );
}

/** Values such as INV-2001 are not in two columns by chance. */
const areCodes = (table: DataTable, column: Column) => table.profiles?.[table.columns.indexOf(column)]?.codes;

/** Whether the names alone suggest that a column points at another table's key. */
function namedAlike(column: Column, target: Table, key: Column): boolean {
  const [own, theirs, table] = [nameWords(column.name), nameWords(key.name), nameWords(target.name)];
  const generic = theirs.length === 1 && (isIdWord(theirs[0]) || theirs[0] === 'name');
  const ends = (words: string[]) => own.join('').endsWith(words.join(''));
  if (!generic && ends(theirs))
    return keyKind(key) !== 'integer' || /(id|key|code|no|number|ref|sku)$/.test(theirs.at(-1)!);
  const noun = table.at(-1) ?? '';
  return generic ? ends([noun, ...theirs]) || own.join('') === noun : own.join('') === noun && isIdWord(theirs.at(-1));
}

/** The share of a column's distinct values that occur in another. */
export async function overlap(
  catalog: Catalog,
  table: Table,
  column: string,
  target: Table,
  key: string,
  background = false,
): Promise<number> {
  const [row] = await catalog.use(
    [table, target],
    (session, loaded) =>
      session.rows<
        [number | null]
      >(`SELECT avg((value IN (SELECT ${quoteName(key)}::VARCHAR FROM ${quoteName(loaded.nameOf(target))} WHERE ${quoteName(key)} IS NOT NULL))::INTEGER)
      FROM (SELECT DISTINCT ${quoteName(column)}::VARCHAR AS value FROM (FROM ${quoteName(loaded.nameOf(table))} LIMIT 100000) WHERE ${quoteName(column)} IS NOT NULL)`),
    { background },
  );
  return row![0] ?? 0;
}

const vocabularies = new WeakMap<Profile[], Promise<(Vocabulary | null)[] | undefined>>();

/** All of a text column's values, if it has few enough for its profile to have kept them. */
async function listedValues(catalog: Catalog, table: DataTable, column: Column): Promise<string[] | undefined> {
  const { profiles, dataId, columns } = table;
  if (!profiles || column.type !== 'VARCHAR') return undefined;
  if (!vocabularies.has(profiles)) vocabularies.set(profiles, catalog.store.get('values', dataId));
  const at = columns.indexOf(column);
  const values = (await vocabularies.get(profiles))?.[at]?.values;
  return !profiles[at]?.approximate && values?.length === profiles[at]?.distinct ? values : undefined;
}

/** The same as `overlap`, without the engine where both lists are at hand. Many small files make many trials. */
async function sharedValues(catalog: Catalog, table: DataTable, column: Column, target: DataTable, key: Column) {
  const [own, theirs] = [await listedValues(catalog, table, column), await listedValues(catalog, target, key)];
  if (!own?.length || !theirs) return overlap(catalog, table, column.name, target, key.name, true);
  const keys = new Set(theirs);
  return own.filter((value) => keys.has(value)).length / own.length;
}

/**
 * Finds join keys between a new table and the others. Names and values must agree; text may go by values alone, but
 * any two columns of small numbers overlap. What the user has declared, added or rejected is left as it is.
 */
export async function inferJoinKeys(catalog: Catalog, fresh: DataTable): Promise<void> {
  const others = catalog.dataTables.filter((table) => table.profiles && table.rowCount > 0 && table.id !== fresh.id);
  const pairs = others.flatMap(
    (other) =>
      [
        [fresh, other],
        [other, fresh],
      ] as [DataTable, DataTable][],
  );
  const trials = pairs.flatMap(([table, target]) => {
    // A database that declares its keys has said all there is to say about its own tables.
    const file = isImported(table) ? table.sources[0].fileId : '';
    const inFile = (one: DataTable) => hasFile(one, file);
    const declares = (one: DataTable) => inFile(one) && one.foreignKeys?.some((key) => !key.status);
    if (inFile(target) && catalog.dataTables.some(declares)) return [];
    const keys = target.columns.filter((key) => keyKind(key) && isUnique(target, key.name));
    return table.columns.flatMap((column, i) =>
      keys.flatMap((key) => {
        const profile = table.profiles?.[i];
        if (keyKind(column) !== keyKind(key)) return [];
        const named = namedAlike(column, target, key);
        const byValues =
          keyKind(key) !== 'integer' &&
          !profile?.prose &&
          (areCodes(table, column) ? true : (profile?.distinct ?? 0) >= 5 && !isUnique(table, column.name));
        if (!named && !byValues) return [];
        // Between two unique columns, the link runs towards the table that the key is named after, or else the larger.
        const owns = (one: Table) =>
          Number(
            nameWords(key.name)
              .join('')
              .startsWith(nameWords(one.name).at(-1)?.[0] ?? ''),
          ) + Number(nameWords(key.name)[0] === nameWords(one.name).at(-1));
        const backwards =
          isUnique(table, column.name) &&
          (column.name === key.name || !named) &&
          (owns(table) - owns(target) || table.rowCount - target.rowCount || (table.id < target.id ? 1 : -1)) > 0;
        return !backwards
          ? [
              {
                table,
                column,
                target,
                key,
                named,
                rank: Number(named) * 4 + owns(target) + 1 / nameWords(target.name).length,
              },
            ]
          : [];
      }),
    );
  });
  for (const { table, column, target, key, named } of trials.sort((a, b) => b.rank - a.rank).slice(0, MOST_TRIALS)) {
    const known = () => tableKeys(catalog.get(table.id)).foreignKeys;
    const settles = (link: ForeignKey) =>
      link.columns.includes(column.name) &&
      catalog.get(link.tableId) &&
      (link.status !== 'rejected' || link.tableId === target.id);
    if (known().some(settles)) continue;
    const share = await sharedValues(catalog, table, column, target, key);
    // A key may have been declared while the values were compared.
    if (share < (named || areCodes(table, column) ? 0.6 : 0.95) || known().some(settles)) continue;
    catalog.update(table, {
      foreignKeys: [
        ...known(),
        { columns: [column.name], tableId: target.id, references: [key.name], status: 'inferred' },
      ],
    });
  }
}
