import type { Migration, StoredChange } from './migration';

interface Input {
  id: string;
  dataId: string;
  name: string;
}

/** The fields of a version 1 table that change. Its kind was told by which of them it had. */
interface OldTable extends Input {
  columns: { name: string }[];
  source?: { fileName: string; part: string };
  declared?: object;
  origin?: { sources: Input[]; roots: string[] };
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

function converted(old: OldTable, tables: Map<string, OldTable>): object {
  const { source, declared, origin, secrecy, ...rest } = old;
  if (origin) {
    const { sources, roots, ...query } = origin;
    const lineage = { inputs: sources, roots: rootsOf(old, tables), trace: 'unknown' };
    return { ...rest, kind: 'result', origin: query, lineage };
  }
  if (declared) return { ...rest, kind: 'declared', declared };
  if (source) return { ...rest, kind: 'imported', source };
  return { ...rest, kind: 'derived', lineage: { inputs: [], roots: [], trace: 'unknown' } };
}

function marksOf({ id, columns, source, origin, secrecy }: OldTable): StoredChange[] {
  if (origin || !secrecy?.columns.length) return [];
  const file = source && `${source.fileName}/${source.part}`;
  return [['marks', id, { id, marked: secrecy.columns, columns: columns.map(({ name }) => name), file }]];
}

/** Version 1 sent a result's private values once its table had gone, so such a history must not be sent again. */
function tightening(tables: Map<string, OldTable>, state: Map<string, unknown>): StoredChange[] {
  const all = [...tables.values()];
  const orphaned = all.some(({ origin }) => origin?.roots.some((id) => !tables.has(id)));
  if (!orphaned || !all.some(({ secrecy }) => secrecy?.columns.length)) return [];
  const settings = state.get('settings') as { tightenings?: number } | undefined;
  return [['state', 'settings', { ...settings, tightenings: (settings?.tightenings ?? 0) + 1 }]];
}

/** Tables get a kind, results and stacks a lineage, and private marks a store of their own. */
export const toVersion2: Migration = {
  newStores: ['marks'],
  reads: ['tables', 'state'],
  convert(records) {
    const tables = new Map(records['tables'] as [string, OldTable][]);
    return [
      ...[...tables].map(([key, table]): StoredChange => ['tables', key, converted(table, tables)]),
      ...[...tables.values()].flatMap(marksOf),
      ...tightening(tables, new Map(records['state'])),
    ];
  },
};
