import type { LoadedTables } from '../../catalog/loaded-tables';
import type { SourceWithRows } from '../../catalog/records/sources';
import type { Session } from '../../engine/session';
import { quoteName } from '../../sql/quote';
import { kindOf, type Column } from '../../sql/types';
import { newId } from '../../storage/ids';
import type { UnitedColumn } from './columns';
import type { SourceReader } from './source-reader';

/** An engine task in which sources are put together. */
export interface Combining {
  session: Session;
  loaded: LoadedTables;
  reader: SourceReader;
}

/** Each source's SQL for a column. An empty one says nothing of its type; if types still differ, all become text. */
async function aligned(session: Session, names: string[], { within }: UnitedColumn) {
  const kindsOf = (columns: (Column | undefined)[]) =>
    new Set(columns.flatMap((one) => (one ? (kindOf(one.type) === 'other' ? one.type : kindOf(one.type)) : [])));
  const filled = [...within];
  for (const [i, column] of kindsOf(within).size > 1 ? within.entries() : [])
    if (column && !(await session.count(`FROM ${names[i]} WHERE ${quoteName(column.name)} IS NOT NULL LIMIT 1`)))
      filled[i] = undefined;
  const isText = kindsOf(filled).size !== 1;
  return {
    isMixed: kindsOf(filled).size > 1,
    values: filled.map((column) => `${column ? quoteName(column.name) : 'NULL'}${isText ? '::VARCHAR' : ''}`),
  };
}

/** Puts all sources' rows in one engine table, with the number of each one's source and its place there. */
export async function pool({ session, loaded, reader }: Combining, sources: SourceWithRows[], united: UnitedColumn[]) {
  const names: string[] = [];
  for (const { rows } of sources) names.push(await reader.load(session, loaded, rows));
  const columns: { name: string; isMixed: boolean; values: string[] }[] = [];
  for (const column of united) columns.push({ name: column.name, ...(await aligned(session, names, column)) });
  const selects = names.map((from, i) => {
    const items = columns.map(({ name, values }) => `${values[i]} AS ${quoteName(name)}`);
    return `SELECT ${items.join(', ')}, ${i} AS _quern_source, row_number() OVER () AS _quern_place FROM ${from}`;
  });
  const rows = loaded.reserve(newId());
  await session.arrow(`CREATE TABLE ${rows} AS ${selects.join(' UNION ALL ')}`);
  await session.execute(names.map((name) => `DROP TABLE ${name};`).join(' '));
  return {
    rows,
    columns: (await session.describe(`FROM ${rows}`)).slice(0, united.length),
    mixed: columns.filter(({ isMixed }) => isMixed).map(({ name }) => name),
  };
}
