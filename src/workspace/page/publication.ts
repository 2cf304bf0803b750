import { isDataTable } from '../../catalog/table';
import type { Settings } from '../../knowledge/knowledge';
import { queryItems, stateOf } from '../../reports/report';
import { findByName } from '../../sql/names';
import type { Store } from '../../storage/store';
import { isDocument } from '../data/imports';
import type { Workspace } from '../workspace';

/** public/quern.json, as the build has checked it. */
export interface Publication {
  name?: string;
  files: { path: string; hash: string }[];
  /** The report that a visit opens on. */
  report?: { path: string; hash: string };
  settings?: Partial<Settings>;
  private?: Record<string, string[]>;
}

declare global {
  const __PUBLICATION__: Publication | null;
}

async function fetched(path: string) {
  const response = await fetch(path.split('/').map(encodeURIComponent).join('/'), { cache: 'no-cache' });
  if (!response.ok) throw new Error(`The published file ${path} could not be loaded (HTTP ${response.status}).`);
  return { file: await response.blob(), name: path.split('/').at(-1)!, path };
}

async function update(
  publication: Publication,
  { lifecycle, modelSettings, imports, tables }: Workspace,
  store: Store,
): Promise<void> {
  const known = (await store.get<Record<string, string>>('state', 'published')) ?? {};
  const rules = JSON.stringify([publication.name, publication.settings]);
  if (known[''] !== rules) {
    if (publication.name) lifecycle.rename(publication.name);
    modelSettings.configure(publication.settings ?? {});
  }
  const adopted: Record<string, string> = { ...known, '': rules };
  try {
    for (const { path, hash } of publication.files.filter((file) => known[file.path] !== file.hash)) {
      const request = await fetched(path);
      const { errors, tables: read } = await imports.start([request], 'replace');
      if (!errors.length && (read.length || isDocument(path))) adopted[path] = hash;
    }
  } finally {
    // Private marks are renewed on every visit, so that they hold even if the last one was cut short.
    for (const [name, columns] of Object.entries(publication.private ?? {})) {
      for (const wanted of columns) {
        const table = findByName(tables.all.filter(isDataTable), name);
        const column = findByName(table?.columns ?? [], wanted)?.name;
        if (table && column && !tables.isPrivate(table, column)) tables.setPrivate(table, column, true);
        // A mark that names no column may be a misspelling, and then it is safer to send nothing.
        else if (table && !column) modelSettings.configure({ privacy: 'schema' });
      }
    }
    imports.dismissQuiet();
  }
  // Only once the tables are on disk, or a crash would leave them marked as loaded.
  void lifecycle.saved().then(() => store.write(['state', 'published', adopted]));
}

const REPORT_ID = 'published';

/** A changed report takes the place of the last one. Either way, it is on today's data. */
async function openReport(
  { path, hash }: NonNullable<Publication['report']>,
  { reports, tables }: Workspace,
  store: Store,
): Promise<void> {
  let report = reports.find(REPORT_ID);
  if (!report || (await store.get('state', 'publishedReport')) !== hash) {
    const [{ reportIn }, { file }] = await Promise.all([import('../../reports/report-file'), fetched(path)]);
    report = reports.create(reportIn(await file.text(), REPORT_ID, tables.all.filter(isDataTable)));
    store.write(['state', 'publishedReport', hash]);
  }
  reports.choose(REPORT_ID);
  if (queryItems(report).some((item) => item.run?.problem ?? stateOf(tables.all, report, item).outOfDate))
    await reports.refresh(report);
}

/** Loads the published files that are new or have changed. What the visitor has made stays. */
export async function adopt(
  publication: Publication,
  workspace: Workspace,
  store: Store,
  opensOnReport: boolean,
): Promise<void> {
  if (publication.report && opensOnReport) workspace.status.go('Report');
  await workspace.imports.holdQuestions(update(publication, workspace, store));
  if (publication.report) await openReport(publication.report, workspace, store);
}
