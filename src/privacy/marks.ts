import { Stopped } from '../engine/errors';
import type { Session } from '../engine/session';
import { is, lex } from '../sql/lexer';
import { bracketed, quoteName } from '../sql/quote';
import type { Catalog } from '../catalog/catalog';
import type { Knowledge } from '../knowledge/knowledge';
import { isResult, type Result, type Table } from '../catalog/table';

export const hasSecrets = (table: Table) =>
  Boolean(table.secrecy && (table.secrecy.columns.length || table.secrecy.rows));

export const isPrivate = (table: Table, column: string) => Boolean(table.secrecy?.columns.includes(column));

/** What a result made from private columns is taken to be until it has been examined: private throughout. */
export const unexamined = (table: Pick<Table, 'columns'>): Table['secrecy'] => ({
  columns: table.columns.map(({ name }) => name),
  rows: true,
  unexamined: true,
});

export function setPrivate(
  catalog: Catalog,
  knowledge: Knowledge,
  table: Table,
  column: string,
  secret: boolean,
): void {
  if (secret) knowledge.configure({ tightenings: knowledge.settings.getState().tightenings + 1 });
  const others = table.secrecy?.columns.filter((name) => name !== column) ?? [];
  catalog.update(table.id, { secrecy: { columns: secret ? [...others, column] : others } });
  for (const result of catalog.all.filter(isResult))
    if (result.origin.roots.includes(table.id)) catalog.update(result.id, { secrecy: unexamined(result) });
}

/** The table as it would be had its private values never existed. */
function blanked(table: Table): string {
  const columns = table.columns.map(({ name, type }) =>
    isPrivate(table, name) ? `NULL::${type} AS ${quoteName(name)}` : quoteName(name),
  );
  return `${quoteName(table.name)} AS (SELECT ${columns.join(', ')} FROM main.${quoteName(table.name)}${table.secrecy?.rows ? ' WHERE false' : ''})`;
}

async function differences(session: Session, result: Result, sources: Table[]): Promise<Table['secrecy']> {
  const tokens = lex(result.origin.sql);
  const real = `FROM main.${quoteName(result.name)}`;
  const blind = `WITH ${sources.map(blanked).join(', ')} SELECT * FROM ${bracketed(result.origin.sql)}`;
  // These reach past the blanked tables, or make column names of values.
  const escapes = tokens.some(
    (token, i) =>
      is(token, 'pivot', 'pivot_wider') ||
      /^(stats|histogram)$/i.test(token.value) ||
      (/^(main|memory)$/i.test(token.value) && is(tokens[i + 1], '.')),
  );
  const sameShape = !escapes && JSON.stringify(await session.describe(blind)) === JSON.stringify(result.columns);
  if (!sameShape || (await session.count(blind)) !== result.rowCount)
    return { ...unexamined(result)!, unexamined: false };

  const ordered = tokens.some((token) => is(token, 'order'));
  const names = result.columns.map(({ name }) => quoteName(name));
  const prints = async (groups: string[][]) => {
    const sums = groups.map(
      (group) =>
        `sum(hash(concat_ws(',', ${ordered ? '_quern_row' : "''"}, ${group.map((name) => `hash(${name})`).join(', ')})))::VARCHAR`,
    );
    const of = async (sql: string) =>
      (
        await session.rows(
          `SELECT ${sums.join(', ')} FROM (SELECT *, row_number() OVER () AS _quern_row FROM ${bracketed(sql)})`,
        )
      )[0]!;
    const [a, b] = [await of(real), await of(blind)];
    return groups.map((_, i) => a[i] === b[i]);
  };
  const equal = await prints(names.map((name) => [name]));
  const together = equal.includes(true) && (await prints([names.filter((_, i) => equal[i])]))[0];
  return { columns: result.columns.filter((_, i) => !together || !equal[i]).map(({ name }) => name) };
}

/**
 * Finds which of a result's columns owe nothing to a private one, by running its query again with the private values
 * blanked. What comes out the same can be shown, however the SQL was written. Any doubt leaves it private.
 */
export async function examined(catalog: Catalog, table: Table, signal?: AbortSignal): Promise<Table> {
  const result = catalog.get(table.id) ?? table;
  if (!isResult(result) || !result.secrecy?.unexamined) return result;
  const sources: Table[] = [];
  for (const { id, name, dataId } of result.origin.sources) {
    const source = catalog.get(id);
    if (source?.dataId !== dataId || source.name !== name) return result;
    sources.push(await examined(catalog, source, signal));
  }
  try {
    const secret = sources.filter(hasSecrets);
    const secrecy = secret.length
      ? await catalog.use([result, ...sources], (session) => differences(session, result, secret), { signal })
      : undefined;
    // A column marked in the meantime makes this finding stale.
    if (catalog.get(result.id)?.secrecy === result.secrecy) catalog.update(result.id, { secrecy });
  } catch (error) {
    if (error instanceof Stopped) throw error;
  }
  return catalog.get(result.id) ?? result;
}
