import { joinKeysOf, tableKeys } from '../../catalog/keys';
import type { Table } from '../../catalog/table';
import { EngineFailure, Stopped } from '../../engine/errors';
import type { Session } from '../../engine/session';
import { is, lex, mentionedNames } from '../../sql/lexer';
import { sameName } from '../../sql/names';
import { quoteName, quoteText } from '../../sql/quote';
import { labelOf, scopesOf } from '../../sql/scopes';
import { textAt } from '../../sql/tree';
import { isInteger, type Cell } from '../../sql/types';
import { nameWords } from '../../text/words';
import type { Rows } from './task';

/** Some of a table's rows, and the rules that all its rows keep. An honest answer may rely on those, so variants keep them too. */
export interface Sample extends Rows {
  name: string;
  /** A row that passes the solution's filters. */
  passing?: Cell[];
  /** The columns that the solution names. */
  used: number[];
  nullable: boolean[];
  /** Sets of columns in which no two rows agree. */
  unique: number[][];
  /** The columns of its primary key, and those that other tables point at. */
  keys: number[];
  links: { columns: number[]; target: number; references: number[]; isComplete: boolean }[];
}

/** Rows for each sample's table. */
export type Variant = Cell[][][];

const SAMPLED = 80;

/** Gives nothing for SQL that fails, unless the engine has stopped. */
export const orNothing = <T>(work: Promise<T>) =>
  work.catch((error: unknown) =>
    error instanceof Stopped || error instanceof EngineFailure ? Promise.reject(error) : undefined,
  );

/** For each table, rows that get through the solution's joins and filters together. */
async function passingRows(session: Session, tables: Table[], solution: string): Promise<Variant> {
  const found: Variant = tables.map(() => []);
  for (const {
    query: { body },
    wrap,
    ctes,
  } of scopesOf(solution)) {
    if (body.kind !== 'select' || !body.from) continue;
    const sources = body.sources.flatMap((source) => {
      const at = tables.findIndex(
        ({ name }) => sameName(name, source.table ?? '') && !ctes.some((cte) => sameName(cte, name)),
      );
      return at < 0
        ? []
        : {
            at,
            cells: tables[at]!.columns.map(({ name }) => `${quoteName(labelOf(source))}.${quoteName(name)}::VARCHAR`),
          };
    });
    if (!sources.length) continue;
    const lists = sources.map(({ cells }, i) => `[${cells.join(', ')}] AS source_${i}`);
    const sql = `SELECT ${lists.join(', ')} ${textAt(solution, body.from)}\n${body.where ? textAt(solution, body.where) : ''}\nLIMIT 15`;
    for (const row of (await orNothing(session.rows<Cell[][]>(wrap(sql)))) ?? [])
      row.forEach((cells, i) => cells.some((cell) => cell !== null) && found[sources[i]!.at]!.push(cells));
  }
  return found;
}

export async function samplesOf(session: Session, tables: Table[], solution: string): Promise<Sample[]> {
  const passing = await passingRows(session, tables, solution);
  const named = mentionedNames(solution);
  // To group or thin out one table by a column is to expect repeats in it.
  const expectsRepeats =
    tables.length === 1 && lex(solution).some((token) => is(token, 'group', 'distinct', 'partition'));
  const placesOf = ({ columns }: Table, names: string[]) =>
    names.map((name) => columns.findIndex((column) => column.name === name));
  const linksOf = (table: Table) => joinKeysOf(table, tables);
  const samples: Sample[] = [];
  for (const [at, table] of tables.entries()) {
    const { name, columns } = table;
    const from = `FROM ${quoteName(name)}`;
    const tests = columns.map(
      ({ name }) =>
        `[count(${quoteName(name)}) < count(*), count(DISTINCT ${quoteName(name)}) = count(${quoteName(name)})]`,
    );
    const [facts] = await session.rows<[boolean, boolean][]>(`SELECT ${tests.join(', ')} FROM (${from} LIMIT 100000)`);
    const pointedAt = tables
      .flatMap(linksOf)
      .filter(({ target }) => target === table)
      .map(({ references }) => placesOf(table, references));
    const keys = [placesOf(table, tableKeys(table).primaryKey), ...pointedAt].filter((key) => key.length);
    const isLabel = ({ name, type }: (typeof columns)[number]) =>
      (type === 'VARCHAR' && !expectsRepeats) || (isInteger(type) && nameWords(name).at(-1) === 'id');
    const links: Sample['links'] = [];
    for (const { columns: own, target, references } of linksOf(table)) {
      const same = own
        .map((column, i) => `child.${quoteName(column)} = parent.${quoteName(references[i]!)}`)
        .join(' AND ');
      const orphans = `${from} AS child ANTI JOIN ${quoteName(target.name)} AS parent ON ${same} WHERE child.${quoteName(own[0]!)} IS NOT NULL LIMIT 1`;
      links.push({
        columns: placesOf(table, own),
        target: tables.indexOf(target),
        references: placesOf(target, references),
        isComplete: (await orNothing(session.count(orphans))) === 0,
      });
    }
    const some = await session.cells(
      table.rowCount > SAMPLED ? `${from} USING SAMPLE reservoir(${SAMPLED / 2} ROWS) REPEATABLE (1)` : from,
      columns,
    );
    const known = new Set(some.map((row) => JSON.stringify(row)));
    samples.push({
      name,
      columns,
      rows: [
        ...some,
        ...passing[at]!.filter((row) => !known.has(JSON.stringify(row)) && known.add(JSON.stringify(row))),
      ],
      passing: passing[at]![0],
      used: [...columns.keys()].filter((i) => named.has(columns[i]!.name.toLowerCase())),
      nullable: facts!.map(([hasNull]) => hasNull),
      unique: [...keys, ...[...columns.keys()].filter((i) => facts![i]![1] && isLabel(columns[i]!)).map((i) => [i])],
      keys: keys.flat(),
      links,
    });
  }
  return samples;
}

/** Puts a variant in the place of the real tables, as temporary tables of the same names. */
export function standIn(session: Session, samples: Sample[], variant: Variant): Promise<void> {
  const statements = samples.map(({ name, columns }, at) => {
    const values = variant[at]!.map(
      (row) => `(${row.map((cell) => (cell === null ? 'NULL' : quoteText(cell))).join(', ')})`,
    );
    return `CREATE OR REPLACE TEMP TABLE ${quoteName(name)} (${columns.map((column) => `${quoteName(column.name)} ${column.type}`).join(', ')});
      ${values.length ? `INSERT INTO temp.main.${quoteName(name)} VALUES ${values.join(', ')};` : ''}`;
  });
  return session.execute(statements.join('\n'));
}

export const removeStandIns = (session: Session, samples: Sample[]) =>
  session.execute(samples.map(({ name }) => `DROP TABLE IF EXISTS temp.main.${quoteName(name)};`).join(''));
