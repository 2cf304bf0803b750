import { is } from '../lexer';
import { findByName, sameName } from '../names';
import {
  joinsBy,
  parse,
  parseNodes,
  type FromItem,
  type Query,
  type Select,
  type SelectItem,
  type SetOperation,
} from '../parse';
import { aggregatesIn, labelOf } from '../scopes';
import { isGroup, isSubquery, runs, split, type Node, type Span } from '../tree';
import type { Named } from '../visible-columns';
import { addsUp } from './adds-up';
import { unitOf } from './unit-of';
import {
  columnsNamed,
  pathAt,
  sourcesOfAll,
  union,
  Untraceable,
  usesOf,
  type Labelled,
  type Relation,
  type TableColumn,
  type TracedColumn,
} from './uses';

/** What a query can see from outside itself. */
interface Surroundings {
  tables: Named[];
  /** The tables that have been read so far. */
  read: Map<Named, Relation>;
  ctes: { name: string; relation: Relation }[];
  /** The queries around it, innermost first. */
  outer: Labelled[];
}

const SERIES = ['range', 'generate_series', 'unnest'];

const uses = (nodes: Node[] | undefined, around: Surroundings, skip?: Span[]) =>
  usesOf(nodes ?? [], around.outer, (inner) => traceQuery(parseNodes(inner), around), skip);

const within = (around: Surroundings, level: Labelled) => ({ ...around, outer: [level, ...around.outer] });

/** A query as a table. DuckDB renames a column whose name is taken, and later names could then mean either. */
function asTable({ columns, rows }: Relation, names: string[]): Relation {
  const renamed = columns.map((column, i) => ({ ...column, name: names[i] ?? column.name }));
  const given = renamed.flatMap(({ name }) => name?.toLowerCase() ?? []);
  if (new Set(given).size < given.length) throw new Untraceable();
  return { columns: renamed, rows };
}

function readTable(name: string, qualified: boolean, { ctes, tables, read }: Surroundings): Relation {
  const cte = qualified ? undefined : findByName(ctes, name);
  if (cte) return cte.relation;
  const table = findByName(tables, name);
  if (!table) throw new Untraceable();
  if (!read.has(table)) {
    const columns = table.columns
      .map(({ name: column }) => ({
        name: column,
        from: [{ table, column }],
        copied: true,
      }))
      .map((one) => ({ ...one, unit: { times: one.from, per: [] } }));
    read.set(table, { columns, rows: [] });
  }
  return read.get(table)!;
}

function traceFromItem({ nodes, query, table, alias }: FromItem, around: Surroundings): Relation {
  const start = is(nodes[0], 'lateral') ? 1 : 0;
  const path = pathAt(nodes, start);
  const [head, next] = [nodes[start], nodes[start + 1]];
  let relation: Relation;
  let length = 1;
  if (query) relation = traceQuery(query, around);
  else if (is(head, ...SERIES) && isGroup(next)) {
    const from = uses(next.nodes, around);
    [relation, length] = [{ columns: [{ name: head!.value, from, copied: false }], rows: from }, 2];
  } else if (table && path.length)
    [relation, length] = [readTable(table, path.length > 1, around), path.length * 2 - 1];
  else throw new Untraceable();

  const rest = nodes.slice(start + length).filter((node) => !is(node, 'as'));
  const names = alias ? rest[1] : undefined;
  // Anything more is a PIVOT, a sample or syntax that is not known here.
  if (rest.length !== Number(Boolean(alias)) + Number(isGroup(names))) throw new Untraceable();
  return asTable(relation, isGroup(names) ? split(names.nodes, ',').map(([name]) => name!.value) : []);
}

/** The FROM clause: what can be named, and what a star stands for. */
function traceFrom(select: Select, around: Surroundings): Relation & { level: Labelled } {
  const level: Labelled = [];
  let columns: TracedColumn[] = [];
  let rows: TableColumn[] = [];
  for (const item of select.sources) {
    if (joinsBy(item, 'natural')) throw new Untraceable();
    const relation = traceFromItem(item, within(around, level));
    level.push({ label: labelOf(item), columns: relation.columns });
    const isKey = ({ name = '' }: TracedColumn) => (item.using ?? []).some((key) => sameName(key, name));
    const keys = [...columns, ...relation.columns].filter(isKey);
    rows = union(rows, relation.rows, sourcesOfAll(keys), uses(item.on, within(around, level)));
    if (!joinsBy(item, 'semi', 'anti')) columns = [...columns, ...relation.columns.filter((column) => !isKey(column))];
  }
  return { columns, rows, level };
}

/** The columns of `*` or `t.*`, less any after EXCLUDE. Nothing if the item is not a star. */
function starColumns(nodes: Node[], all: TracedColumn[], level: Labelled): TracedColumn[] | undefined {
  const at = is(nodes[1], '.') ? 2 : 0;
  if (!is(nodes[at], '*')) return undefined;
  const columns = at ? level.find(({ label }) => sameName(label, nodes[0]!.value))?.columns : all;
  const [word, list, more] = nodes.slice(at + 1);
  if (columns && !word) return columns;
  if (!columns || more || !is(word, 'exclude') || !isGroup(list) || list.nodes.some((node) => is(node, '.')))
    throw new Untraceable();
  return columns.filter(({ name = '' }) => !list.nodes.some(({ value }) => sameName(value, name)));
}

function traceItem({ expression, alias }: SelectItem, around: Surroundings): TracedColumn {
  let bare = expression;
  while (bare.length === 1 && isGroup(bare[0]) && !isSubquery(bare[0])) bare = bare[0].nodes;
  const path = pathAt(bare, 0);
  const name = bare.length === path.length * 2 - 1 ? path.at(-1) : undefined;
  const named = name === undefined ? [] : columnsNamed(path, around.outer);
  const copied = named.length > 0 && named.every((column) => column.copied && sameName(column.name ?? '', name!));
  // A struct's field takes its name from the last part, even after a bracket.
  const field = is(bare.at(-2), '.') ? bare.at(-1)!.value : undefined;
  return {
    name: alias ?? name ?? field,
    from: uses(expression, around),
    copied,
    addsUp: addsUp(expression, around.outer),
    unit: unitOf(expression, around.outer),
  };
}

/** The columns that GROUP BY or ORDER BY picks by position. */
function positioned(nodes: Node[], columns: TracedColumn[]): TracedColumn[] {
  return split(nodes, ',').flatMap(([first, ...rest]) => {
    const list = is(first, 'rollup', 'cube', 'grouping') ? rest.at(-1) : first;
    if (isGroup(list) && !isSubquery(list)) return positioned(list.nodes, columns);
    return first!.kind === 'number' ? (columns[Number(first!.value) - 1] ?? []) : [];
  });
}

/** What a SELECT list does to the rows: unnest multiplies them, and a window leaves them in its own order. */
const reshaping = (nodes: Node[]) =>
  [...runs(nodes)].flatMap((run) => run.filter((_, i) => is(run[i - 1], 'unnest', 'unlist', 'over')));

function traceSelect(select: Select, order: Node[], outside: Surroundings): Relation {
  const { level, ...from } = traceFrom(select, outside);
  const columns = select.select ? [] : [...from.columns];
  const aliases: TracedColumn[] = [];
  const listing = { ...outside, outer: [level, [{ label: '', columns: aliases }], ...outside.outer] };
  const keys: TableColumn[] = [];
  for (const item of select.items) {
    const star = starColumns(item.expression, from.columns, level);
    columns.push(...(star ?? [traceItem(item, listing)]));
    keys.push(...(star ? sourcesOfAll(star) : uses(item.expression, listing, aggregatesIn(item.expression))));
    if (item.alias) aliases.push(columns.at(-1)!);
  }

  // In the other clauses a name may be an alias or a column, and counts as both.
  const later = within(outside, [...level, { label: '', columns: aliases }]);
  const group = select.group?.nodes ?? [];
  const everything = (nodes: Node[]) => is(nodes[0], 'all', '*');
  const clauses = [select.where, select.having, select.qualify, select.window, select.distinct].map(
    (clause) => clause?.nodes,
  );
  const rows = union(
    from.rows,
    ...[...clauses, reshaping(select.select?.nodes ?? [])].map((nodes) => uses(nodes, later)),
    everything(group) ? keys : uses(group, later),
    select.distinct || everything(order) ? sourcesOfAll(columns) : [],
    everything(order) ? [] : uses(order, later),
    sourcesOfAll([...positioned(group, columns), ...positioned(order, columns)]),
  );
  return { columns, rows };
}

function traceSet({ left, right, operator }: SetOperation, around: Surroundings): Relation {
  const [a, b] = [traceQuery(left, around), traceQuery(right, around)];
  if (/name/.test(operator) || a.columns.length !== b.columns.length) throw new Untraceable();
  const columns = a.columns.map(({ name, from, copied }, i) => ({
    name,
    unit: a.columns[i]!.unit,
    addsUp: b.columns[i]?.addsUp === false ? false : a.columns[i]?.addsUp,
    from: union(from, b.columns[i]!.from),
    copied: copied && b.columns[i]!.copied,
  }));
  return { columns, rows: union(a.rows, b.rows, operator === 'union all' ? [] : sourcesOfAll(columns)) };
}

function traceQuery({ ctes, recursive, body, order, limit }: Query, outside: Surroundings): Relation {
  if (recursive || body.kind === 'other') throw new Untraceable();
  const around = { ...outside };
  for (const { name, query, columns } of ctes)
    around.ctes = [{ name, relation: asTable(traceQuery(query, around), columns) }, ...around.ctes];
  if (body.kind === 'select') {
    const { columns, rows } = traceSelect(body, order?.nodes ?? [], around);
    return { columns, rows: union(rows, uses(limit?.nodes, around)) };
  }
  const { columns, rows } = body.kind === 'set' ? traceSet(body, around) : traceQuery(body.query, around);
  const sorting = order
    ? union(sourcesOfAll(columns), uses(order.nodes, within(around, [{ label: '', columns }])))
    : [];
  return { columns, rows: union(rows, sorting, uses(limit?.nodes, around)) };
}

/** Follows each column of a query that binds back to the columns of these tables. Gives nothing unless it can follow all of it. */
export function traceColumns(sql: string, tables: Named[]): (Relation & { read: Named[] }) | undefined {
  const read = new Map<Named, Relation>();
  try {
    return { ...traceQuery(parse(sql), { tables, read, ctes: [], outer: [] }), read: [...read.keys()] };
  } catch (error) {
    if (error instanceof Untraceable) return undefined;
    throw error;
  }
}
