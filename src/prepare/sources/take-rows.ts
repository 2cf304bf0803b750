import { doubtsOf } from '../../catalog/doubts';
import { versionOf } from '../../catalog/lineage';
import type { SourceWithRows, StoredRows } from '../../catalog/records/sources';
import { COPIED, sourcesWithRows } from '../../catalog/sources';
import { isImported, type DataTable, type DerivedTable, type ImportedTable } from '../../catalog/table';
import { untidied } from '../../catalog/tidying';
import { newReport } from '../../formats/read-types';
import { quoteName, quoteText } from '../../sql/quote';
import { newId } from '../../storage/ids';
import { columnsOf } from './arrivals';
import { likeness } from './columns';
import type { Wanted } from './set-sources';
import type { SourceReader } from './source-reader';

/** The user's word on how a table's files are read, less what says where it stands in one of them. */
function sharedOptions({ sources }: ImportedTable) {
  const { types, verdicts, keepTotals, keepBlanks, encoding } = sources.at(-1)?.options ?? {};
  return Object.entries({ types, verdicts, keepTotals, keepBlanks, encoding }).filter(([, value]) => value);
}

const withoutFile = (name: string, rows: StoredRows, readAt: number): SourceWithRows => ({
  ...{ fileId: newId(), fileName: name, label: name, part: '', options: {}, report: newReport(COPIED) },
  readAt,
  rows,
});

function copyOf(table: DataTable): SourceWithRows {
  const { name, dataId, columns, rowCount, times } = table;
  const source = withoutFile(name, { dataId, columns, rowCount, times }, Date.now());
  const doubts = doubtsOf(table).map(({ text, column, labels }) => ({ text, column, labels }));
  return { ...source, report: { ...source.report, doubts }, copyOf: versionOf(table) };
}

/** Whether a table fits another only as its tidy steps have left it, or has no files to give. */
export const isCopied = (table: DataTable, target: DataTable) =>
  !isImported(table) || likeness(table.columns, columnsOf(target)) > likeness(columnsOf(table), columnsOf(target));

/** A table's rows as sources of another: its files, read as the other's are, or else a copy of its rows. */
export async function sourcesFrom(
  reader: SourceReader,
  table: DataTable,
  target: DataTable,
): Promise<SourceWithRows[]> {
  if (!isImported(table) || isCopied(table, target)) return [copyOf(table)];
  const shared = isImported(target) ? sharedOptions(target) : [];
  const all: SourceWithRows[] = [];
  for (const source of sourcesWithRows(table)) {
    const options = { ...Object.fromEntries(shared), ...source.options };
    const isNews = shared.some(([key]) => !(key in source.options));
    all.push({ ...(isNews ? await reader.readAgain(source, { options }) : source), label: undefined });
  }
  return all;
}

/**
 * A stack that format version 2 stored, as sources. Its last column says which part each row came from. A part that is
 * still here gives its present rows, and the rest are cut from the stack.
 */
async function partsOf(reader: SourceReader, stack: DerivedTable): Promise<Wanted> {
  const { catalog } = reader.importer;
  const base = untidied(stack);
  const names = base.columns.map(({ name }) => quoteName(name));
  const [columns, last] = [names.slice(0, -1).join(', '), names.at(-1)];
  await catalog.saved();
  return catalog.use([], async (session, loaded) => {
    const rows = await reader.load(session, loaded, base);
    const labels = await session.rows<[string]>(`SELECT ${last} FROM ${rows} GROUP BY 1 ORDER BY min(rowid)`);
    const parts = stack.lineage.inputs.map(({ id }) => catalog.dataTables.find((table) => table.id === id));
    const isAligned = labels.length === parts.length;
    const sources: SourceWithRows[] = isAligned ? [] : parts.flatMap((part) => (part ? copyOf(part) : []));
    for (const [i, [label]] of isAligned || parts.includes(undefined) ? labels.entries() : []) {
      const part = isAligned && parts[i];
      if (part) {
        sources.push({ ...copyOf(part), label });
        continue;
      }
      const working = loaded.reserve(newId());
      await session.arrow(
        `CREATE TABLE ${working} AS SELECT ${columns} FROM ${rows} WHERE ${last} = ${quoteText(label)}`,
      );
      const source = withoutFile(label, await reader.keep(session, working, base.times), stack.createdAt);
      sources.push({ ...source, report: { ...source.report, doubts: stack.doubts } });
    }
    const repeated = await session.count(
      `SELECT 1 FROM ${rows} GROUP BY ${columns} HAVING count(DISTINCT ${last}) > 1`,
    );
    return { sources, overlap: repeated && isAligned ? 'all' : undefined };
  });
}

/** The sources that a table has now. Those that are copies of another table take its present rows. */
export async function presentSources(reader: SourceReader, table: DataTable): Promise<Wanted> {
  if (table.kind === 'derived') return partsOf(reader, table);
  if (!isImported(table)) return { sources: [] };
  const { catalog } = reader.importer;
  const sources = sourcesWithRows(table).map((source) => {
    const now = catalog.dataTables.find(({ id }) => id === source.copyOf?.id);
    return now && now.dataId !== source.copyOf?.dataId ? { ...copyOf(now), label: source.label } : source;
  });
  return { sources, overlap: table.overlap };
}
