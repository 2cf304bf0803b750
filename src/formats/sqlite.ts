import initSqlJs, { type Database, type SqlValue } from 'sql.js';
import wasmUrl from 'sql.js/dist/sql-wasm-browser.wasm?url';
import { quoteName } from '../sql/quote';
import { messageOf } from '../text/errors';
import { quoted } from '../text/wording';
import { bytesOf } from './bytes';
import { checkSize, LIMITS } from './limits';
import { newReport, Unreadable, type Keys, type ReadContext, type ReadFile, type ReadTable } from './read-types';
import { typeRecords, type RecordColumn } from './table/records';
import type { Row } from './table/rows';
import type { Value } from './values/value';

type Stored = SqlValue | bigint;

const select = <T extends unknown[]>(db: Database, sql: string, ...values: string[]) =>
  (db.exec(sql, values)[0]?.values ?? []) as T[];

const ISO_DATE = /^\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:?\d\d)?)?$/;
const escaped = (bytes: Uint8Array) => Array.from(bytes, (byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join('');

/** SQLite has no date type, so ISO dates are looked for even in text columns. Any other text there stays text. */
function valueOf(stored: Stored, declared: string): Value {
  if (stored === null) return '';
  if (stored instanceof Uint8Array) return { kind: 'text', text: escaped(stored) };
  if (typeof stored !== 'string') return { kind: 'number', text: String(stored) };
  return /CHAR|CLOB|TEXT/i.test(declared) && !ISO_DATE.test(stored) ? { kind: 'text', text: stored } : stored;
}

function* rowsOf(db: Database, name: string, declared: string[]): Generator<Row[]> {
  const statement = db.prepare(`SELECT * FROM ${quoteName(name)}`);
  const get = statement.get.bind(statement) as (values: null, config: { useBigInt: true }) => Stored[];
  try {
    let batch: Row[] = [];
    for (let line = 1; statement.step(); line++) {
      if (
        batch.push({ line, cells: get(null, { useBigInt: true }).map((stored, i) => valueOf(stored, declared[i]!)) }) <
        5000
      )
        continue;
      yield batch;
      batch = [];
    }
    yield batch;
  } finally {
    statement.free();
  }
}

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

async function readTable(db: Database, name: string, isView: boolean, context: ReadContext): Promise<ReadTable> {
  const info = select<[string, string]>(db, 'SELECT name, type FROM pragma_table_xinfo(?) WHERE hidden <> 1', name);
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
  const report = newReport('SQLite');
  if (isView)
    report.notices.push({ text: `${quoted(name)} is a view in the file; its rows were copied into a table.` });
  const rows = () =>
    rowsOf(
      db,
      name,
      info.map(([, declared]) => declared),
    );
  const read = await typeRecords(columns, rows, context.options[name] ?? {}, context.locale, report);
  return { part: name, title: name, keys: keysOf(db, name), report, ...read };
}

/** Reads every table and view of a SQLite database. */
export async function readSqlite(file: Blob, context: ReadContext): Promise<ReadFile> {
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

  const db = new (await initSqlJs({ wasmBinary: await context.download(wasmUrl) })).Database(bytes);
  try {
    const listing = `SELECT m.name, m.type FROM sqlite_master m WHERE m.type IN ('table', 'view') AND m.name NOT LIKE 'sqlite\\_%' ESCAPE '\\'
      AND m.name NOT IN (SELECT name FROM pragma_table_list WHERE type = 'shadow') ORDER BY m.type = 'view', m.rowid`;
    const objects = select<[string, string]>(db, listing).filter(([name]) => (context.only ?? name) === name);
    if (!objects.length) throw new Unreadable('is an empty SQLite database: it has no tables.');
    const result: ReadFile = { tables: [], errors: [] };
    for (const [i, [name, type]] of objects.entries()) {
      try {
        result.tables.push(await readTable(db, name, type === 'view', context));
      } catch (error) {
        if (/malformed/.test(messageOf(error))) throw error;
        result.errors.push(`has a ${type}, ${quoted(name)}, that could not be read: ${messageOf(error)}`);
      }
      context.progress((i + 1) / objects.length);
    }
    if (writeAhead)
      result.tables[0]?.report.notices.push({
        text: 'This database keeps a write-ahead log. Changes that are still in its -wal file are not included.',
      });
    return result;
  } catch (error) {
    throw error instanceof Unreadable ? error : new Unreadable(`is a damaged SQLite database (${messageOf(error)}).`);
  } finally {
    db.close();
  }
}
