import { is, isName, lex } from '../../sql/lexer';
import { distinctNames, findByName } from '../../sql/names';
import { isGroup, nest, split, textAt, type Node } from '../../sql/tree';
import type { Column } from '../../sql/types';
import type { Keys } from '../read-types';
import type { NoteText } from './note';

export interface CreateTable {
  name: string;
  columns: Column[];
  keys: Keys;
}

const TYPES: [RegExp, string][] = [
  [/^interval/, 'INTERVAL'],
  [/^((tiny|small|medium|big)?(int(eger|\d+)?|serial))\b/, 'BIGINT'],
  [/^(float|double|real|binary_)/, 'DOUBLE'],
  [/^(small)?money/, 'DECIMAL(19,4)'],
  [/^(timestamp|(small)?datetime)/, 'TIMESTAMP'],
  [/^date/, 'DATE'],
  [/^time/, 'TIME'],
  [/^(bool|bit\b)/, 'BOOLEAN'],
  [/^(bytea|\w*blob|(var)?binary)/, 'BLOB'],
];

/** The nearest DuckDB type to one of any database. */
function typeOf(declared: string): string {
  const decimal = /^(?:decimal|numeric|number|dec)\b\s*(?:\(\s*(\d+)\s*(?:,\s*(\d+))?)?/.exec(declared);
  const width = Math.min(38, Math.max(1, Number(decimal?.[1])));
  const type = decimal
    ? decimal[1]
      ? `DECIMAL(${width},${Math.min(width, Number(decimal[2] ?? 0))})`
      : 'DOUBLE'
    : TYPES.find(([pattern]) => pattern.test(declared))?.[1];
  return (type ?? 'VARCHAR') + (/^[\w ]+(\([\d, ]+\))?\[\]/.test(declared) ? '[]' : '');
}

/** Puts other databases' quoting, `name` and [name], into the standard form. */
const standardised = (script: string) =>
  script.replace(
    /--.*|\/\*[^]*?\*\/|'(?:[^']|'')*'|"[^"]*"|`([^`]*)`|\[([^\]\d][^\]]*)\]|^\s*(GO)\s*$|^\s*#(.*)/gim,
    (all, ticked?: string, squared?: string, go?: string, hashed?: string) => {
      const name = ticked ?? squared;
      return go
        ? ';'
        : hashed !== undefined
          ? `--${hashed}`
          : name === undefined
            ? all
            : `"${name.replaceAll('"', '""')}"`;
    },
  );

/** Reads the tables, keys and comments of a DDL script. Nothing in it is run. */
export function readDdl(original: string): { tables: CreateTable[]; notes: NoteText[] } {
  const sql = standardised(original);
  const tables: CreateTable[] = [];
  const notes: NoteText[] = [];
  const comments = lex(sql, { comments: true }).filter((token) => token.kind === 'comment');
  const lineEnd = (at: number) => (sql.indexOf('\n', at) + 1 || sql.length + 1) - 1;
  const commentsIn = (start: number, end: number) =>
    comments
      .filter((comment) => comment.start >= start && comment.start < end)
      .map(({ value }) => value.replace(/^--+|^\/\*+|\*+\/$|^\s*\* /gm, '').trim())
      .filter((text) => /\p{L}/u.test(text));
  const describe = (table: string, column: string | undefined, texts: string[]) =>
    texts.length && notes.push({ kind: 'description', table, column, text: texts.join(' ') });
  const spelled = (node: Node) => (node.kind === 'word' ? textAt(sql, node) : node.value);
  const pathAt = (nodes: Node[], at: number) => {
    const parts: string[] = [];
    while (is(nodes[at], 'if', 'not', 'exists', 'only')) at++;
    do parts.push(nodes[at] ? spelled(nodes[at]!) : '');
    while (is(nodes[at + 1], '.') && (at += 2));
    return { parts, name: parts.at(-1)!, next: at + 1 };
  };
  const names = (group: Node | undefined) =>
    isGroup(group) ? split(group.nodes, ',').map((part) => spelled(part[0]!)) : [];
  const inlineComment = (nodes: Node[]) =>
    nodes
      .filter((node, i) => node.kind === 'text' && (is(nodes[i - 1], 'comment') || is(nodes[i - 2], 'comment')))
      .map((node) => node.value);

  function readKeys({ keys }: CreateTable, nodes: Node[], column?: string): void {
    const columnsAfter = (word: string) =>
      column ? [column] : names(nodes.slice(nodes.findIndex((node) => is(node, word))).find(isGroup));
    if (nodes.some((node) => is(node, 'primary'))) keys.primary = columnsAfter('primary');
    const at = nodes.findIndex((node) => is(node, 'references'));
    if (at < 0) return;
    const target = pathAt(nodes, at + 1);
    keys.foreign.push({ columns: columnsAfter('foreign'), part: target.name, references: names(nodes[target.next]) });
  }

  function readTable(nodes: Node[], at: number, previousEnd: number): void {
    const { name, next } = pathAt(nodes, at + 1);
    const body = nodes[next];
    if (!isGroup(body)) return;
    const table: CreateTable = { name, columns: [], keys: { primary: [], foreign: [] } };
    const definitions = split(body.nodes, ',');
    let from = Math.min(lineEnd(body.start), definitions[0]?.[0]!.start ?? Infinity);
    describe(name, undefined, [...commentsIn(previousEnd, from), ...inlineComment(nodes.slice(next))]);
    for (const [i, definition] of definitions.entries()) {
      const first = definition[0]!;
      // A column's comments stand above it or at the end of its line.
      const to = Math.min(lineEnd(definition.at(-1)!.end), definitions[i + 1]?.[0]!.start ?? Infinity);
      const isIndex =
        is(first, 'key', 'index') &&
        definition.slice(1, 3).some((node) => isGroup(node) && node.nodes[0]?.kind !== 'number');
      if (isIndex || is(first, 'primary', 'foreign', 'constraint', 'unique', 'check', 'like', 'fulltext'))
        readKeys(table, definition);
      else if (isName(first)) {
        table.columns.push({
          name: spelled(first),
          type: typeOf(textAt(sql, definition.slice(1)).toLowerCase().replaceAll('"', '')),
        });
        readKeys(table, definition, spelled(first));
        describe(name, spelled(first), [...commentsIn(from, to), ...inlineComment(definition)]);
      }
      from = to;
    }
    distinctNames(table.columns.map((column) => column.name)).forEach(
      (distinct, i) => (table.columns[i]!.name = distinct),
    );
    if (table.columns.length && !findByName(tables, name)) tables.push(table);
  }

  let previousEnd = 0;
  const statements = split(
    nest(sql).flatMap((node): Node[] =>
      is(node, 'create') ? [{ ...node, kind: 'symbol', value: ';' }, node] : [node],
    ),
    ';',
  );
  for (const nodes of statements) {
    const at = nodes.slice(0, 6).findIndex((node) => is(node, 'table'));
    if (is(nodes[0], 'create') && at > 0) readTable(nodes, at, previousEnd);
    if (is(nodes[0], 'alter') && at > 0) {
      const table = findByName(tables, pathAt(nodes, at + 1).name);
      if (table) for (const change of split(nodes, ',')) readKeys(table, change);
    }
    if (is(nodes[0], 'comment') && is(nodes[2], 'table', 'column') && nodes.at(-1)!.kind === 'text') {
      const { parts, name } = pathAt(nodes, 3);
      const onColumn = is(nodes[2], 'column');
      describe(onColumn ? (parts.at(-2) ?? '') : name, onColumn ? name : undefined, [nodes.at(-1)!.value]);
    }
    previousEnd = lineEnd(nodes.at(-1)!.end);
  }
  for (const key of tables.flatMap((table) => table.keys.foreign))
    if (!key.references.length) key.references = findByName(tables, key.part)?.keys.primary ?? [];
  return { tables, notes };
}
