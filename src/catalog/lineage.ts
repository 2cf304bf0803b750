import type { ZonedTimes } from '../engine/clock';
import { localZone } from '../engine/time-zones';
import { UNREAD } from '../formats/read-types';
import { is, lex } from '../sql/lexer';
import { sameName } from '../sql/names';
import { traceColumns } from '../sql/trace/trace-columns';
import type { Relation, TableColumn, TracedColumn } from '../sql/trace/uses';
import type { Column } from '../sql/types';
import type { Named } from '../sql/visible-columns';
import { listsTables, tablesMentioned } from './mentions';
import type { Lineage, Loss, RootColumn, TableVersion, Trace } from './records/lineage';
import { remarksOf, reportOf } from './sources';
import { isResult, type Table } from './table';
import { columnsFrom, problemsOf, tidyingOf } from './tidying';

export const versionOf = ({ id, dataId, name }: Table): TableVersion => ({ id, dataId, name });
const distinctBy = <T>(items: T[], keyOf: (item: T) => string) => [
  ...new Map(items.map((item) => [keyOf(item), item])).values(),
];
const distinct = (columns: RootColumn[]) => distinctBy(columns, ({ tableId, column }) => `${tableId} ${column}`);

export const rootsOf = (tables: Table[]) =>
  distinctBy(
    tables.flatMap((table) => (isResult(table) ? table.lineage.roots : versionOf(table))),
    ({ dataId }) => dataId,
  );

/** A result passes its own trace on; a data table is where a trace ends. */
function traceOf(table: Table): Lineage['trace'] {
  if (isResult(table)) return table.lineage.trace;
  return {
    columns: table.columns.map(({ name }) => ({ from: [{ tableId: table.id, column: name }], copied: true })),
    rows: [],
  };
}

export function lossesOf(table: Table): Loss[] {
  const all = [...lossesBeforeSteps(table), ...(tidyingOf(table)?.outcomes.flatMap(({ losses }) => losses) ?? [])];
  return [
    ...all.map((loss) => ({ ...loss, affects: loss.affects?.flatMap((column) => columnsFrom(table, column)) })),
    ...problemsOf(table).map((text) => ({ table: table.name, count: 0, text })),
  ];
}

/** Whether a row was set aside because it could not be read, and not as a total or a note. */
export const isUnreadRow = ({ reason }: { reason: string }) => Object.values(UNREAD).includes(reason);

function lossesBeforeSteps(table: Table): Loss[] {
  if (table.kind === 'declared') return [];
  if (table.kind !== 'imported') return table.lineage.losses;
  const { strays, setAside } = reportOf(table);
  const lostRows = setAside.filter(isUnreadRow).length;
  const values = [...Map.groupBy(strays, ({ column }) => column)].map(([column, { length }]) => ({
    table: table.name,
    column,
    count: length,
    affects: [column],
  }));
  const remarks = remarksOf(table).flatMap(({ text, warns }): Loss[] =>
    warns
      ? [
          {
            table: table.name,
            count: 0,
            text: `${text} See the sources of ${table.name}.`,
            affects: warns === true ? undefined : warns,
          },
        ]
      : [],
  );
  return [...values, ...(lostRows ? [{ table: table.name, count: lostRows }] : []), ...remarks];
}

function lossesFrom(inputs: Table[], names: string[], relation: Relation | undefined): Loss[] {
  const losses = inputs.flatMap((input) =>
    lossesOf(input).flatMap(({ affects, ...loss }): Loss[] => {
      const lacks = ({ table, column }: TableColumn) => table === input && affects!.includes(column);
      if (!affects || !relation || relation.rows.some(lacks)) return [loss];
      const reached = names.filter((_, i) => relation.columns[i]!.from.some(lacks));
      return reached.length ? [{ ...loss, affects: reached }] : [];
    }),
  );
  return distinctBy(losses, (loss) => JSON.stringify(loss));
}

/** The lineage of rows made from these inputs, as a trace of its SQL has found them. */
export function lineageFrom(inputs: Table[], made: Column[], relation: Relation | undefined): Lineage {
  const tables = {
    inputs: inputs.map(versionOf),
    roots: rootsOf(inputs),
    losses: lossesFrom(
      inputs,
      made.map(({ name }) => name),
      relation,
    ),
  };
  const behind = new Map<Named, Map<string, Trace['columns'][number]>>();
  const inherited: RootColumn[] = [];
  for (const input of inputs) {
    const trace = traceOf(input);
    if (trace === 'unknown') return { ...tables, trace };
    behind.set(input, new Map(input.columns.map(({ name }, i) => [name, trace.columns[i]!])));
    inherited.push(...trace.rows);
  }
  if (!relation) return { ...tables, trace: 'unknown' };
  const follow = (columns: TableColumn[]) => columns.map(({ table, column }) => behind.get(table)!.get(column)!);
  const unitOf = (unit: TracedColumn['unit']) => {
    const units = (columns: TableColumn[]) =>
      follow(columns).map((one) => (one.copied ? { times: one.from.slice(0, 1), per: [] } : one.unit));
    const [times, per] = [units(unit?.times ?? []), units(unit?.per ?? [])];
    if (!unit || [...times, ...per].includes(undefined)) return undefined;
    const side = (own: typeof times, other: typeof times) => [
      ...own.flatMap((one) => one!.times),
      ...other.flatMap((one) => one!.per),
    ];
    return { times: side(times, per), per: side(per, times) };
  };
  const columns = relation.columns.map(({ from, copied, unit, addsUp }) => ({
    addsUp: follow(unit?.times ?? from).some((one) => one.addsUp === false)
      ? false
      : (addsUp ?? (copied ? follow(from)[0]?.addsUp : undefined)),
    unit: copied ? undefined : unitOf(unit),
    from: distinct(follow(from).flatMap((one) => one.from)),
    copied: copied && follow(from).every((one) => one.copied),
  }));
  return {
    ...tables,
    trace: { columns, rows: distinct([...inherited, ...follow(relation.rows).flatMap((one) => one.from)]) },
  };
}

const NO_TABLE_AFTER = [
  '=',
  '<>',
  'like',
  'then',
  'else',
  'as',
  'select',
  'by',
  'where',
  'and',
  'or',
  'distinct',
  'on',
  'having',
];

/** What a query reads, out of the tables that it mentions. */
export interface TablesRead {
  tables: Table[];
  relation?: Relation;
  /** It asks the engine which tables there are, and so draws on all of them without reading any. */
  listed?: Table[];
}

export function tablesReadBy(sql: string, mentioned: Table[]): TablesRead {
  if (listsTables(sql)) return { tables: tablesMentioned(mentioned, sql), listed: mentioned };
  const relation = traceColumns(sql, mentioned);
  if (relation) return { tables: mentioned.filter((table) => relation.read.includes(table)), relation };
  // Every name in the SQL may then be a table's, unless it only ever stands where no table can.
  const tokens = lex(sql);
  const mayBeRead = ({ name }: Table) => {
    const before = tokens.flatMap((token, i) => (sameName(token.value, name) ? [tokens[i - 1]] : []));
    return !before.length || before.some((token) => !is(token, ...NO_TABLE_AFTER));
  };
  return { tables: mentioned.filter(mayBeRead) };
}

/** The lineage of a query that has run. A trace that found another number of columns was wrong, and is not kept. */
export function lineageOfQuery({ tables, relation, listed }: TablesRead, columns: Column[]): Lineage {
  const lineage = lineageFrom(tables, columns, relation?.columns.length === columns.length ? relation : undefined);
  return listed ? { ...lineage, roots: rootsOf(listed) } : lineage;
}

/** The columns of a new table that are zoned times of its inputs, unchanged. They are on the clock by now. */
export function timesFrom(columns: Column[], { trace }: Lineage, inputs: Table[]): ZonedTimes | undefined {
  if (trace === 'unknown') return undefined;
  const zoned = inputs.flatMap((input) => {
    const behind = traceOf(input);
    return input.columns.flatMap(({ name }, i) =>
      behind !== 'unknown' && input.times?.columns.includes(name) ? behind.columns[i]!.from : [],
    );
  });
  const isZoned = ({ tableId, column }: RootColumn) =>
    zoned.some((other) => other.tableId === tableId && other.column === column);
  const names = columns
    .filter((_, i) => trace.columns[i]!.copied && trace.columns[i]!.from.every(isZoned))
    .map(({ name }) => name);
  return names.length ? { zone: localZone(), columns: names } : undefined;
}
