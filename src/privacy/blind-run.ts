import { type Catalog } from '../catalog/catalog';
import type { LoadedTables } from '../catalog/loaded-tables';
import { listsTables } from '../catalog/mentions';
import type { Result, Table } from '../catalog/table';
import { Stopped } from '../engine/errors';
import type { Session } from '../engine/session';
import { is, lex, type Token } from '../sql/lexer';
import { bracketed, quoteName } from '../sql/quote';
import { holdsNames } from '../sql/types';

/** What no model may see of a table: these columns and, with `rows`, even how many rows there are. */
export interface Withheld {
  columns: string[];
  rows: boolean;
}

export const NOTHING_WITHHELD: Withheld = { columns: [], rows: false };
export const allWithheld = ({ columns }: Table): Withheld => ({ columns: columns.map(({ name }) => name), rows: true });

/** One of a result's inputs: the name that its SQL uses, the table now, and what to blank. */
export interface BlindInput {
  label: string;
  table: Table;
  withheld: Withheld;
}

/** The table as it would be had its private values never existed. The names inside a type are values too. */
function blanked({ label, table, withheld }: BlindInput, loaded: LoadedTables): string {
  const columns = table.columns.map(({ name, type }) =>
    withheld.columns.includes(name)
      ? `NULL::${holdsNames(type) ? 'VARCHAR' : type} AS ${quoteName(name)}`
      : quoteName(name),
  );
  return `${quoteName(label)} AS (SELECT ${columns.join(', ')} FROM main.${quoteName(loaded.nameOf(table))}${withheld.rows ? ' WHERE false' : ''})`;
}

/** Whether SQL reaches past the blanked tables, or makes column names of values. */
function escapes(sql: string): boolean {
  const tokens = lex(sql);
  const reaches = (token: Token, i: number) =>
    is(token, 'pivot', 'pivot_wider') ||
    /^(stats|histogram)$/i.test(token.value) ||
    (/^(main|memory)$/i.test(token.value) && is(tokens[i + 1], '.'));
  return listsTables(sql) || tokens.some(reaches);
}

async function differences(session: Session, result: Result, real: string, blind: string): Promise<Withheld> {
  const names = result.columns.map(({ name }) => quoteName(name));
  const blindNames = (await session.describe(blind)).map(({ name }) => quoteName(name));
  if (blindNames.join() !== names.join() || (await session.count(blind)) !== result.rowCount)
    return allWithheld(result);

  const position = lex(result.origin.sql).some((token) => is(token, 'order')) ? '_quern_row' : "''";
  const agree = async (groups: string[][]) => {
    const sums = groups.map(
      (group) => `sum(hash(concat_ws(',', ${position}, ${group.map((name) => `hash(${name})`).join(', ')})))::VARCHAR`,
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
  const equal = await agree(names.map((name) => [name]));
  const together = equal.includes(true) && (await agree([names.filter((_, i) => equal[i])]))[0];
  return { columns: result.columns.filter((_, i) => !together || !equal[i]).map(({ name }) => name), rows: false };
}

/**
 * Runs a result's query again with the private values blanked. A column that comes out the same owes them nothing,
 * however the SQL was written. Gives nothing if the query cannot be run that way.
 */
export async function runBlind(
  catalog: Catalog,
  result: Result,
  inputs: BlindInput[],
  signal?: AbortSignal,
): Promise<Withheld | undefined> {
  const { sql } = result.origin;
  if (escapes(sql)) return undefined;
  const compare = (session: Session, loaded: LoadedTables) => {
    const tables = inputs.length ? `WITH ${inputs.map((input) => blanked(input, loaded)).join(', ')} ` : '';
    return differences(
      session,
      result,
      `FROM main.${quoteName(loaded.nameOf(result))}`,
      `${tables}SELECT * FROM ${bracketed(sql)}`,
    );
  };
  try {
    return await catalog.use([result, ...inputs.map(({ table }) => table)], compare, { signal });
  } catch (error) {
    if (error instanceof Stopped) throw error;
    return undefined;
  }
}
