import type { Migration, StoredChange } from './migration';

interface Input {
  id: string;
  dataId: string;
  name: string;
}

interface OldReport {
  notices: { text: string }[];
  setAside: { reason: string }[];
  strays: { column: string }[];
}

/** The fields of a version 1 table that change. Its kind was told by which of them it had. */
interface OldTable extends Input {
  columns: { name: string; type: string }[];
  source?: { fileName: string; part: string; report: OldReport };
  declared?: object;
  origin?: { sql: string; sources: Input[]; roots: string[] };
  secrecy?: { columns: string[] };
}

/** Version 1 kept only the ids of the roots. A version that no surviving result names is left blank, so it matches none. */
function rootsOf(result: OldTable, tables: Map<string, OldTable>): Input[] {
  const read = new Map<string, Input>();
  const visit = ({ origin }: OldTable) => {
    for (const input of origin?.sources ?? []) {
      if (read.has(input.dataId)) continue;
      read.set(input.dataId, input);
      if (tables.has(input.id)) visit(tables.get(input.id)!);
    }
  };
  visit(result);
  return result.origin!.roots.flatMap((id) => {
    const versions = [...read.values()].filter((input) => input.id === id);
    return versions.length ? versions : { id, dataId: '', name: tables.get(id)?.name ?? 'a removed table' };
  });
}

/** Version 1 kept times that had a zone in UTC, and said so only in the import report. */
function timesInUtc({ columns, source }: OldTable): string[] {
  const notices =
    source?.report.notices
      .map(({ text }) => text)
      .filter((text) => /^Times in .* were converted to UTC\.$/s.test(text)) ?? [];
  // A notice shortens long names and long lists.
  const names = (text: string, name: string) =>
    text.includes(name.length > 60 ? `“${name.slice(0, 58)}` : `“${name}”`) || / more were converted/.test(text);
  return columns
    .filter(({ name, type }) => type.startsWith('TIMESTAMP') && notices.some((text) => names(text, name)))
    .map(({ name }) => name);
}

/** Version 1 kept a column's currency or percent sign only as a notice. */
function unitsOf({ columns, source }: OldTable): Record<string, object> {
  const units = columns.flatMap(({ name }): [string, object][] => {
    const said = source!.report.notices.flatMap(({ text }) =>
      text.startsWith(`“${name}” `) ? text.slice(name.length + 3) : [],
    );
    const symbol = said.map((text) => /^is in (\S+)\.$/.exec(text)?.[1]).find(Boolean);
    if (said.some((text) => text.startsWith('holds percentages'))) return [[name, { kind: 'percent' }]];
    return symbol ? [[name, { kind: 'currency', symbol }]] : [];
  });
  return Object.fromEntries(units);
}

/** With no trace, a column is taken to come from its namesake. */
function inherited({ columns, origin }: OldTable, from: OldTable[]) {
  const names = columns.map(({ name }) => name);
  const zoned = from
    .flatMap(timesInUtc)
    .filter((name) => columns.some((column) => column.name === name && column.type.startsWith('TIMESTAMP')));
  const losses = from.flatMap(({ name: table, source }) => {
    const { strays = [], setAside = [] } = source?.report ?? {};
    const lostRows = setAside.filter(({ reason }) => /fields|JSON/.test(reason)).length;
    const used = [...new Set(strays.map(({ column }) => column))].filter(
      (column) => names.includes(column) || origin?.sql.toLowerCase().includes(column.toLowerCase()),
    );
    const values = used.map((column) => ({
      table,
      column,
      count: strays.filter((stray) => stray.column === column).length,
      affects: names.includes(column) ? [column] : undefined,
    }));
    return [...values, ...(lostRows ? [{ table, count: lostRows }] : [])];
  });
  return { zoned: [...new Set(zoned)], losses };
}

function converted(old: OldTable, tables: Map<string, OldTable>): object {
  const { source, declared, origin, secrecy, ...rest } = old;
  const inUtc = (columns: string[]) => (columns.length ? { times: { zone: 'UTC', columns } } : {});
  if (declared) return { ...rest, kind: 'declared', declared };
  if (source)
    return {
      ...rest,
      ...inUtc(timesInUtc(old)),
      kind: 'imported',
      source: { ...source, report: { ...source.report, units: unitsOf(old) } },
    };
  if (origin) {
    const { sources, roots: ids, ...query } = origin;
    const roots = rootsOf(old, tables);
    const { zoned, losses } = inherited(
      old,
      [...tables.values()].filter(({ dataId }) => roots.some((root) => root.dataId === dataId)),
    );
    return {
      ...rest,
      ...inUtc(zoned),
      kind: 'result',
      origin: query,
      lineage: { inputs: sources, roots, trace: 'unknown', losses },
    };
  }
  // A stack did not record its parts. They had all of its columns but the last.
  const signature = (columns: OldTable['columns']) =>
    columns
      .map(({ name }) => name.toLowerCase())
      .sort()
      .join();
  const parts = [...tables.values()].filter(
    (part) => part.id < old.id && signature(part.columns) === signature(old.columns.slice(0, -1)),
  );
  const { zoned, losses } = inherited(old, parts);
  return { ...rest, ...inUtc(zoned), kind: 'derived', lineage: { inputs: [], roots: [], trace: 'unknown', losses } };
}

function marksOf({ id, columns, source, origin, secrecy }: OldTable): StoredChange[] {
  if (origin || !secrecy?.columns.length) return [];
  const file = source && `${source.fileName}/${source.part}`;
  return [['marks', id, { id, marked: secrecy.columns, columns: columns.map(({ name }) => name), file }]];
}

interface OldFinding {
  resultId: string;
  roots: string[];
}

/** Ids sort by time, so rows that are newer than a finding's result were not behind it. */
function rootsOfFinding({ resultId, roots }: OldFinding, tables: Map<string, OldTable>) {
  return roots.map((id) => {
    const dataId = tables.get(id)?.dataId ?? '';
    return { id, dataId: dataId < resultId ? dataId : '' };
  });
}

/** Version 1 sent a result's private values once its table had gone, so such a history must not be sent again. */
function tightening(tables: Map<string, OldTable>, state: Map<string, unknown>): StoredChange[] {
  const all = [...tables.values()];
  const orphaned = all.some(({ origin }) => origin?.roots.some((id) => !tables.has(id)));
  if (!orphaned || !all.some(({ secrecy }) => secrecy?.columns.length)) return [];
  const settings = state.get('settings') as { tightenings?: number } | undefined;
  return [['state', 'settings', { ...settings, tightenings: (settings?.tightenings ?? 0) + 1 }]];
}

/** Tables get a kind, results and stacks a lineage, and private marks and reports stores of their own. */
export const toVersion2: Migration = {
  newStores: ['marks', 'reports'],
  reads: ['tables', 'findings', 'state'],
  convert(records) {
    const tables = new Map(records['tables'] as [string, OldTable][]);
    return [
      ...[...tables].map(([key, table]): StoredChange => ['tables', key, converted(table, tables)]),
      ...[...tables.values()].flatMap(marksOf),
      ...(records['findings'] as [string, OldFinding][]).map(([key, finding]): StoredChange => [
        'findings',
        key,
        { ...finding, roots: rootsOfFinding(finding, tables) },
      ]),
      ...tightening(tables, new Map(records['state'])),
    ];
  },
};
