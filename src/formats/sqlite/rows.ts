import initSqlJs, { type Database, type SqlJsStatic } from 'sql.js';
import { quoteName } from '../../sql/quote';
import { tagOf } from '../grid/forms';
import { GridBuilder, type Grid } from '../grid/grid';
import { lookAt, NOT_UTF8 } from '../text/plain-bytes';

type ColumnCall = (statement: number, column: number) => number;

/** sql.js, with SQLite's own C functions and its memory. Its `get` would decode a string for every cell. */
export type Sqlite = SqlJsStatic &
  Record<`_sqlite3_column_${'type' | 'text' | 'blob' | 'bytes' | 'double'}`, ColumnCall> & {
    memory: WebAssembly.Memory;
  };

const [INTEGER, FLOAT, BLOB, NULL, DASH] = [1, 2, 4, 5, 45];
const [TEXT, NUMBER] = [tagOf({ kind: 'text', text: '' }), tagOf({ kind: 'number', text: '' })];
const ISO_DATE = /^\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:?\d\d)?)?$/;

const decoder = new TextDecoder();
const escaped = (bytes: Uint8Array) => Array.from(bytes, (byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join('');

function spelled(bytes: Uint8Array, start: number, end: number): string {
  let text = '';
  for (let at = start; at < end; at++) text += String.fromCharCode(bytes[at]!);
  return text;
}

/** sql.js starts once, and gives later callers the same instance. */
let memory: unknown;

export async function startSqlite(wasm: ArrayBuffer): Promise<Sqlite> {
  const module = await WebAssembly.compile(wasm);
  const sqlite = await initSqlJs({
    // The old functions are not SQLite's: none may stand in a generated column, and their log() has another base.
    useOldExtensionFunctions: false,
    instantiateWasm(imports, done) {
      void WebAssembly.instantiate(module, imports).then((instance) => {
        memory = Object.values(instance.exports).find((one) => one instanceof WebAssembly.Memory);
        done(instance);
      });
      return {};
    },
  });
  return Object.assign(sqlite, { memory }) as Sqlite;
}

/** SQLite has no date type, so ISO dates are looked for even in text columns. Any other text there stays text. */
export function readRows(
  sqlite: Sqlite,
  db: Database,
  name: string,
  columns: [name: string, declared: string, sql?: string][],
): Grid {
  const {
    _sqlite3_column_type: typeAt,
    _sqlite3_column_text: textAt,
    _sqlite3_column_bytes: sizeAt,
    _sqlite3_column_double: doubleAt,
    memory,
  } = sqlite;
  const holdsText = columns.map(([, declared]) => /CHAR|CLOB|TEXT/i.test(declared));
  const statement = db.prepare(
    `SELECT ${columns.map(([column, , value]) => value ?? quoteName(column)).join(', ')} FROM ${quoteName(name)}`,
  );
  // The C statement is the first field of sql.js's, under a name that its minifier chooses.
  const handle = Object.values(statement)[0] as number;
  const builder = new GridBuilder();
  builder.column(columns.length - 1);
  let [bytes, view] = [new Uint8Array(memory.buffer), new DataView(memory.buffer)];
  try {
    for (let place = 0; statement.step(); builder.endRow(++place, columns.length))
      for (let i = 0; i < columns.length; i++) {
        const type = typeAt(handle, i);
        const cells = builder.columns[i]!;
        if (type === FLOAT) cells.putText(place, String(doubleAt(handle, i)), NUMBER);
        if (type === FLOAT || type === NULL) continue;
        const start = type === BLOB ? sqlite._sqlite3_column_blob(handle, i) : textAt(handle, i);
        const end = start + sizeAt(handle, i);
        // Memory that has grown leaves its old views empty.
        if (bytes.length === 0) [bytes, view] = [new Uint8Array(memory.buffer), new DataView(memory.buffer)];
        const isDate =
          type !== BLOB &&
          end - start < 40 &&
          bytes[start + 4] === DASH &&
          bytes[start + 7] === DASH &&
          ISO_DATE.test(spelled(bytes, start, end));
        const tag = type === INTEGER ? NUMBER : holdsText[i] && !isDate ? TEXT : 0;
        if (type === BLOB) cells.putText(place, escaped(bytes.subarray(start, end)), TEXT);
        else if (lookAt(bytes, start, end) === NOT_UTF8)
          cells.putText(place, decoder.decode(bytes.subarray(start, end)), tag);
        else if (tag || end > start) cells.putBytes(place, view, start, end, tag);
      }
    return builder.finish(columns.length);
  } finally {
    statement.free();
  }
}
