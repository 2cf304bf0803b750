import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import initSqlJs from 'sql.js';
import { addFiles } from '../browser.mjs';

const json = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** The question sets in a folder: itself, or each folder inside it that has a questions.json. */
export function questionSets(folder) {
  const isSet = (path) => existsSync(join(path, 'questions.json'));
  const folders = isSet(folder)
    ? [folder]
    : readdirSync(folder)
        .map((name) => join(folder, name))
        .filter(isSet);
  return folders.map((path) => ({
    name: basename(path),
    path,
    questions: json(join(path, 'questions.json')),
    schemas: existsSync(join(path, 'tables.json')) ? json(join(path, 'tables.json')) : undefined,
  }));
}

/** Loads a set's database into the page, and returns a function that gives a gold query's rows, or nothing if it fails. */
export async function openDatabase(page, set, name) {
  const path = join(set.path, 'databases', `${name}.sqlite`);
  if (name === 'sample' && !existsSync(path)) {
    // The sample shop is generated in the page, so its gold queries are DuckDB's.
    await page.evaluate(() => window.quern.addSample());
    return (sql) =>
      page.evaluate(
        (text) => window.quern.inspect(text, { maxRows: 50_000 }).then(({ error, rows }) => (error ? undefined : rows)),
        sql,
      );
  }
  const { errors } = await addFiles(page, [path]);
  if (errors.length) console.error(errors.join('\n'));
  const db = new (await initSqlJs()).Database(readFileSync(path));
  return async (sql) => {
    try {
      return db.exec(sql)[0]?.values ?? [];
    } catch {
      return undefined;
    }
  };
}

/** A schema of Spider's tables.json as a DDL script, under its original names. */
export function ddlOf({
  table_names_original: tables,
  column_names_original: columns,
  column_types: types,
  foreign_keys: keys,
}) {
  const quote = (name) => `"${name.replaceAll('"', '""')}"`;
  const definition = ([, name], i) => {
    const target = columns[keys.find(([from]) => from === i)?.[1]];
    return `${quote(name)} ${types[i]}${target ? ` REFERENCES ${quote(tables[target[0]])} (${quote(target[1])})` : ''}`;
  };
  return tables
    .map(
      (name, t) =>
        `CREATE TABLE ${quote(name)} (${columns.flatMap((column, i) => (column[0] === t ? definition(column, i) : [])).join(', ')});`,
    )
    .join('\n');
}

export const goldTables = (sql, names) =>
  names.filter((name) => new RegExp(`\\b(from|join)\\s+["\`]?${name.replace(/\W/g, '\\$&')}\\b`, 'i').test(sql));

/** The text values that a gold query compares with. SQLite also takes them in double quotes. */
export const goldValues = (sql) =>
  [...sql.matchAll(/(?:=|\bin\s*\((?:\s*'[^']*'\s*,)*)\s*(?:'([^']+)'|"([^"]+)")/gi)]
    .map((match) => match[1] ?? match[2])
    .filter((value) => /\p{L}/u.test(value));
