import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import initSqlJs from 'sql.js';
import { addFiles } from '../browser.mjs';

/** @import { Page } from '@playwright/test' */
/** @typedef {{ database: string, question: string, hint?: string, gold: string[] }} Question */
/**
 * @typedef {object} Schema An entry of Spider's tables.json.
 * @property {string} db_id
 * @property {string[]} table_names_original
 * @property {[table: number, name: string][]} column_names_original
 * @property {string[]} column_types
 * @property {[from: number, to: number][]} foreign_keys
 */
/** @typedef {{ name: string, path: string, questions: Question[], schemas?: Schema[] }} QuestionSet */
/** @typedef {(sql: string) => Promise<unknown[][] | undefined>} GoldRows */

/** @param {string} path */
const json = (path) => JSON.parse(readFileSync(path, 'utf8'));

/**
 * The question sets in a folder: itself, or each folder inside it that has a questions.json.
 * @param {string} folder
 * @returns {QuestionSet[]}
 */
export function questionSets(folder) {
  /** @param {string} path */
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

/**
 * Loads a set's database into the page, and returns a function that gives a gold query's rows, or nothing if it fails.
 * @param {Page} page
 * @param {QuestionSet} set
 * @param {string} name
 * @returns {Promise<GoldRows>}
 */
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

/**
 * A schema of Spider's tables.json as a DDL script, under its original names.
 * @param {Schema} schema
 */
export function ddlOf({
  table_names_original: tables,
  column_names_original: columns,
  column_types: types,
  foreign_keys: keys,
}) {
  /** @param {string} name */
  const quote = (name) => `"${name.replaceAll('"', '""')}"`;
  /**
   * @param {[number, string]} column
   * @param {number} i
   */
  const definition = ([, name], i) => {
    const target = columns[keys.find(([from]) => from === i)?.[1] ?? -1];
    return `${quote(name)} ${types[i]}${target ? ` REFERENCES ${quote(tables[target[0]])} (${quote(target[1])})` : ''}`;
  };
  return tables
    .map(
      (name, t) =>
        `CREATE TABLE ${quote(name)} (${columns.flatMap((column, i) => (column[0] === t ? definition(column, i) : [])).join(', ')});`,
    )
    .join('\n');
}

/**
 * @param {string} sql
 * @param {string[]} names
 */
export const goldTables = (sql, names) =>
  names.filter((name) => new RegExp(`\\b(from|join)\\s+["\`]?${name.replace(/\W/g, '\\$&')}\\b`, 'i').test(sql));

/**
 * The text values that a gold query compares with. SQLite also takes them in double quotes.
 * @param {string} sql
 */
export const goldValues = (sql) =>
  [...sql.matchAll(/(?:=|\bin\s*\((?:\s*'[^']*'\s*,)*)\s*(?:'([^']+)'|"([^"]+)")/gi)]
    .map((match) => match[1] ?? match[2])
    .filter((value) => /\p{L}/u.test(value));

/**
 * Whether a query has a literal that is this value, in any case, or a LIKE pattern that is part of it.
 * @param {string} sql
 * @param {string} value
 */
export function filtersOn(sql, value) {
  const wanted = value.trim().toLowerCase();
  return [...sql.toLowerCase().matchAll(/'([^']+)'|"([^"]+)"|[=<>]\s*(-?[\d.]+)/g)]
    .map((match) => (match[1] ?? match[2] ?? match[3] ?? '').trim())
    .some(
      (text) =>
        text === wanted || (/^%|%$/.test(text) && /[^%]{2}/.test(text) && wanted.includes(text.replaceAll('%', ''))),
    );
}
