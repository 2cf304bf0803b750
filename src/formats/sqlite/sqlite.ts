import wasmUrl from 'sql.js/dist/sql-wasm-browser.wasm?url';
import type { Database } from 'sql.js';
import { quoteName } from '../../sql/quote';
import { messageOf } from '../../text/errors';
import { quoted } from '../../text/wording';
import { bytesOf } from '../bytes';
import { checkSize, LIMITS } from '../limits';
import type { ReadContext } from '../read-context';
import { newReport, Unreadable, type ImportReport, type Keys, type ReadFile, type ReadTable } from '../read-types';
import { typeRecords, type RecordColumn } from '../table/records';
import { readRows, startSqlite, type Sqlite } from './rows';
import { select } from './select';
import { storedTimes } from './stored-times';
import { unpackVirtualTables } from './virtual-tables';

function keysOf(db: Database, name: string): Keys {
  const primaryOf = (table: string) =>
    select<[string]>(db, 'SELECT name FROM pragma_table_info(?) WHERE pk ORDER BY pk', table).flat();
  const links = select<[number, string, string, string | null]>(
    db,
    'SELECT id, "table", "from", "to" FROM pragma_foreign_key_list(?) ORDER BY id DESC, seq',
    name,
  );
  const foreign = [...new Set(links.map(([id]) => id))].map((id) => {
    const pairs = links.filter((link) => link[0] === id);
    const part = pairs[0]![1];
    return {
      part,
      columns: pairs.map((pair) => pair[2]),
      references: pairs.map((pair, i) => pair[3] ?? primaryOf(part)[i] ?? ''),
    };
  });
  return { primary: primaryOf(name), foreign };
}

function declaredType(declared: string): string | undefined {
  if (/DATETIME|TIMESTAMP/i.test(declared)) return 'TIMESTAMP';
  if (/DATE/i.test(declared)) return 'DATE';
  if (/INT/i.test(declared)) return 'BIGINT';
  return /REAL|FLOA|DOUB|NUM|DEC/i.test(declared) ? 'DOUBLE' : undefined;
}

/** A generated column may call a function that only the file's own application has. */
function readableColumns(db: Database, table: string, report: ImportReport): [name: string, declared: string][] {
  const all = select<[string, string, number]>(
    db,
    'SELECT name, type, hidden FROM pragma_table_xinfo(?) WHERE hidden <> 1',
    table,
  );
  return all.flatMap(([name, declared, generated]): [string, string][] => {
    try {
      if (generated) select(db, `SELECT ${quoteName(name)} FROM ${quoteName(table)} LIMIT 0`);
      return [[name, declared]];
    } catch (error) {
      report.notices.push({
        text: `${quoted(name)} was left out, since it cannot be worked out here (${messageOf(error)}).`,
        look: true,
      });
      return [];
    }
  });
}

function readTable(sqlite: Sqlite, db: Database, name: string, isView: boolean, context: ReadContext): ReadTable {
  const report = newReport('SQLite');
  const info = readableColumns(db, name, report);
  const isBlob = (column: string) =>
    select(
      db,
      `SELECT typeof(${quoteName(column)}) FROM ${quoteName(name)} WHERE ${quoteName(column)} IS NOT NULL LIMIT 1`,
    )[0]?.[0] === 'blob' &&
    !select(db, `SELECT 1 FROM ${quoteName(name)} WHERE typeof(${quoteName(column)}) NOT IN ('blob', 'null') LIMIT 1`)
      .length;
  const columns = info.map(([column, declared]): RecordColumn => ({
    name: column,
    type: isBlob(column) ? 'BLOB' : undefined,
    declared: declaredType(declared),
  }));
  const spelled = info.map(([column, declared]): [string, string, string?] => {
    const times = /DATE|TIMESTAMP/i.test(declared) ? storedTimes(db, name, column) : undefined;
    if (times)
      report.notices.push({ text: `${quoted(column)} holds its times as numbers, which were read as ${times.name}.` });
    return [column, declared, times?.sql];
  });
  if (isView)
    report.notices.push({ text: `${quoted(name)} is a view in the file; its rows were copied into a table.` });
  const read = typeRecords(
    columns,
    readRows(sqlite, db, name, spelled),
    context.options[name] ?? {},
    context.locale,
    report,
  );
  return { part: name, title: name, keys: keysOf(db, name), report, ...read };
}

/** An order that only the file's own application knows stops SQLite from reading. Reading in the stored order needs none. */
function forgetCollations(db: Database): void {
  const unknown = /\bCOLLATE\s+(?!["'`[]?(BINARY|NOCASE|RTRIM)\b)("[^"]*"|'[^']*'|`[^`]*`|\[[^\]]*\]|\w+)/gi;
  const entries = select<[number, string]>(db, "SELECT rowid, sql FROM sqlite_master WHERE sql LIKE '%collate%'");
  if (!entries.some(([, sql]) => sql.match(unknown))) return;
  db.run('PRAGMA writable_schema = ON');
  for (const [id, sql] of entries)
    db.run('UPDATE sqlite_master SET sql = ? WHERE rowid = ?', [sql.replace(unknown, ''), id]);
  // An index in such an order would mislead a search.
  db.run("DELETE FROM sqlite_master WHERE type = 'index' AND sql IS NOT NULL; PRAGMA writable_schema = RESET");
}

/** Reads every table and view of a SQLite database. */
export async function readSqlite(file: Blob, fileName: string, context: ReadContext): Promise<ReadFile> {
  checkSize(file.size, LIMITS.sqliteBytes, 'a SQLite database');
  const bytes = await bytesOf(file);
  if (bytes.length < 512) throw new Unreadable('is an incomplete SQLite database: it has been cut short.');
  const view = new DataView(bytes.buffer);
  const pageSize = view.getUint16(16) === 1 ? 65_536 : view.getUint16(16);
  const statesSize = view.getUint32(24) === view.getUint32(92);
  if (statesSize && view.getUint32(28) * pageSize > bytes.length)
    throw new Unreadable('is an incomplete SQLite database: it has been cut short.');
  const writeAhead = bytes[18] === 2;
  // A copy in memory has no log beside it, and must not look for one.
  bytes.fill(1, 18, 20);

  const sqlite = await startSqlite(await context.download(wasmUrl));
  const db = new sqlite.Database(bytes);
  try {
    forgetCollations(db);
    const { hidden, notices } = unpackVirtualTables(db);
    const listing = `SELECT m.name, m.type FROM sqlite_master m WHERE m.type IN ('table', 'view') AND m.name NOT LIKE 'sqlite\\_%' ESCAPE '\\'
      AND m.name NOT IN (SELECT name FROM pragma_table_list WHERE type = 'shadow') ORDER BY m.type = 'view', m.rowid`;
    const objects = select<[string, string]>(db, listing).filter(
      ([name]) => (context.only ?? name) === name && !hidden.has(name),
    );
    if (!objects.length && writeAhead)
      throw new Unreadable(
        `has no tables of its own: they may still be in ${fileName}-wal. Add the two files together.`,
      );
    if (!objects.length) throw new Unreadable('is an empty SQLite database: it has no tables.');
    const result: ReadFile = { tables: [], errors: [] };
    for (const [i, [name, type]] of objects.entries()) {
      try {
        result.tables.push(readTable(sqlite, db, name, type === 'view', context));
      } catch (error) {
        if (/malformed/.test(messageOf(error))) throw error;
        result.errors.push(`has a ${type}, ${quoted(name)}, that could not be read: ${messageOf(error)}`);
      }
      context.progress((i + 1) / objects.length);
    }
    result.tables[0]?.report.notices.push(...notices.map((text) => ({ text })));
    if (writeAhead)
      result.tables[0]?.report.notices.push({
        text: 'This database keeps a write-ahead log. Changes that are still in its -wal file are not included, unless you add the two files together.',
      });
    return result;
  } catch (error) {
    if (error instanceof Unreadable) throw error;
    const unsupported = /no such (function|module|collation)|non-deterministic/.test(messageOf(error));
    throw new Unreadable(
      `${unsupported ? 'needs a SQLite feature that Quern lacks' : 'is a damaged SQLite database'} (${messageOf(error)}).`,
    );
  } finally {
    db.close();
  }
}
