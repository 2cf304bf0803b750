import type { Database, SqlValue } from 'sql.js';
import { is } from '../../sql/lexer';
import { quoteName } from '../../sql/quote';
import { isGroup, nest, split, textAt, type Node } from '../../sql/tree';
import { quoted } from '../../text/wording';
import { select } from './select';

/** The tables in which each module keeps its workings. sql.js lacks these modules, and so takes them for data. */
const SHADOWS = {
  fts5: ['data', 'idx', 'content', 'docsize', 'config'],
  rtree: ['node', 'rowid', 'parent'],
  rtree_i32: ['node', 'rowid', 'parent'],
};

interface VirtualTable {
  name: string;
  module: keyof typeof SHADOWS;
  columns: string[];
  /** R-tree columns that are not coordinates. */
  extras: string[];
  /** Whether a search index has its text in another table, or nowhere. */
  external: boolean;
}

function virtualTables(db: Database): VirtualTable[] {
  return select<[string, string]>(
    db,
    "SELECT name, sql FROM sqlite_master WHERE type = 'table' AND rootpage = 0",
  ).flatMap(([name, sql]) => {
    const nodes = nest(sql);
    const list = nodes.findLast(isGroup);
    const module = nodes[nodes.findIndex((node) => is(node, 'using')) + 1]?.value.toLowerCase() ?? '';
    if (!list || !Object.hasOwn(SHADOWS, module)) return [];
    const parts = split(list.nodes, ',');
    const nameOf = (part: Node[]) =>
      /^(?:`([^`]*)`|\[([^\]]*)\])/.exec(textAt(sql, part))?.slice(1).join('') ??
      (part[0]!.kind === 'word' ? textAt(sql, part[0]!) : part[0]!.value);
    return {
      name,
      module: module as VirtualTable['module'],
      columns: parts.filter((part) => !is(part[0], '+') && !is(part[1], '=')).map(nameOf),
      extras: parts.filter((part) => is(part[0], '+')).map((part) => nameOf(part.slice(1))),
      external: parts.some((part) => is(part[0], 'content') && is(part[1], '=')),
    };
  });
}

/** A leaf of an R-tree is a count and then its entries: an 8-byte id and 4 bytes for each coordinate. */
function copyRTree(db: Database, { name, module, columns, extras }: VirtualTable): void {
  const [nodes, rowids] = [quoteName(`${name}_node`), quoteName(`${name}_rowid`)];
  db.run(
    `CREATE TEMP TABLE _quern_leaves (${columns.map((_, i) => `c${i} ${i && module === 'rtree' ? 'REAL' : 'INTEGER'}`).join(', ')})`,
  );
  const insert = db.prepare(`INSERT INTO _quern_leaves VALUES (${columns.map(() => '?').join(', ')})`);
  for (const [data] of select<[Uint8Array]>(
    db,
    `SELECT data FROM ${nodes} WHERE nodeno IN (SELECT nodeno FROM ${rowids})`,
  )) {
    const view = new DataView(data.buffer, data.byteOffset, data.length);
    const coordinate = (at: number) =>
      module === 'rtree' ? Number(view.getFloat32(at).toPrecision(7)) : view.getInt32(at);
    for (let entry = 0; entry < view.getUint16(2); entry++) {
      const at = 4 + entry * (4 + columns.length * 4);
      const values: SqlValue[] = columns.map((_, i) => (i ? coordinate(at + 4 + i * 4) : String(view.getBigInt64(at))));
      insert.run(values);
    }
  }
  insert.free();
  const all = [
    ...columns.map((column, i) => `c${i} AS ${quoteName(column)}`),
    ...extras.map((column, i) => `a${i} AS ${quoteName(column)}`),
  ];
  db.run(
    `CREATE TEMP TABLE ${quoteName(name)} AS SELECT ${all.join(', ')} FROM _quern_leaves JOIN ${rowids} AS r ON r.rowid = c0 ORDER BY c0`,
  );
  db.run('DROP TABLE _quern_leaves');
}

/** Stands a plain table in for each FTS5 and R-tree table. Returns the names that are not data, and what to say of them. */
export function unpackVirtualTables(db: Database): { hidden: Set<string>; notices: string[] } {
  const hidden = new Set<string>();
  const notices: string[] = [];
  for (const table of virtualTables(db)) {
    const { name, module, columns, external } = table;
    for (const suffix of SHADOWS[module]) if (suffix !== 'content' || !external) hidden.add(`${name}_${suffix}`);
    if (module !== 'fts5') copyRTree(db, table);
    else if (external) {
      hidden.add(name);
      notices.push(`${quoted(name)} is a search index with no text of its own, and was left out.`);
    } else {
      const content = columns.map((column, i) => `c${i} AS ${quoteName(column)}`).join(', ');
      db.run(
        `CREATE TEMP TABLE ${quoteName(name)} AS SELECT ${content} FROM ${quoteName(`${name}_content`)} ORDER BY id`,
      );
    }
  }
  return { hidden, notices };
}
