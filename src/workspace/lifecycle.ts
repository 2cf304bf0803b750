import { titleOf } from '../analysis/charts/choose-chart';
import { rowIdsOf, type Catalog } from '../catalog/catalog';
import { latestSource, sourcesOf } from '../catalog/sources';
import { isImported, isResult, type Table } from '../catalog/table';
import type { Engine } from '../engine/engine';
import type { Knowledge } from '../knowledge/knowledge';
import type { Privacy } from '../privacy/privacy';
import type { Store } from '../storage/store';
import { DEFAULT_NAME } from '../storage/workspace-list';
import { listed } from '../text/wording';
import type { Answers } from './asking/answers';
import type { Conversations } from './asking/conversations';
import type { Imports } from './data/imports';
import type { Device } from './device';
import type { Editor } from './editing/editor';
import type { Course } from './learning/course';
import type { Progress } from './learning/progress';
import type { ModelRequests } from './models/model-requests';
import type { PageEncoder } from './models/page-encoder';
import type { Search } from './models/search';
import type { Reports } from './reporting/reports';
import type { Status } from './status';

interface Parts {
  store: Store;
  engine: Engine;
  device: Device;
  catalog: Catalog;
  knowledge: Knowledge;
  privacy: Privacy;
  status: Status;
  search: Search;
  encoder: PageEncoder;
  requests: ModelRequests;
  conversations: Conversations;
  editor: Editor;
  progress: Progress;
  course: Course;
  answers: Answers;
  imports: Imports;
  reports: Reports;
}

/** Opening, saving, naming, emptying and closing a workspace. */
export class Lifecycle {
  private noted = '';
  private watching = false;

  constructor(private readonly parts: Parts) {}

  /** Brings back everything that was saved. Rows stay in storage until a query needs them. */
  async open(): Promise<void> {
    const { store, catalog, knowledge, privacy, conversations, editor, progress, status } = this.parts;
    this.watch();
    const [name, unfinished] = await Promise.all([
      store.get<string>('state', 'name'),
      store.get<string[]>('state', 'unfinished'),
      // No table may be seen without its marks.
      privacy.marks.records.open().then(() => catalog.open()),
      knowledge.open(),
      conversations.open(),
      editor.open(),
      progress.open(),
      this.parts.reports.open(),
    ]);
    await this.parts.search.open();
    status.state.setState({ name: name ?? DEFAULT_NAME });
    if (!unfinished) return;
    store.write(['state', 'unfinished']);
    status.announce(
      `The page closed before ${listed(unfinished)} was saved, so that change is not here. Everything else is.`,
      true,
    );
  }

  rename(name: string): void {
    this.parts.store.write(['state', 'name', name]);
    this.parts.status.state.setState({ name });
  }

  /** Resolves when nothing is left to save: true if all of it is on disk. */
  async saved(): Promise<boolean> {
    const { catalog, requests, search, store } = this.parts;
    await Promise.all([catalog.saved(), requests.recorded(), search.swept()]);
    return store.settled();
  }

  /** Ends whatever is under way, and saves: true if all of it is on disk. */
  async finish(): Promise<boolean> {
    await this.stopWork();
    return this.saved();
  }

  /** Stops writing, so that another tab can. The workspace can still be exported. */
  async freeze(): Promise<void> {
    this.parts.store.freeze();
    await this.stopWork();
  }

  /** Stops using the store for good. */
  async close(saveFirst: boolean): Promise<void> {
    if (saveFirst) await this.finish();
    await this.parts.store.close();
    await this.stopWork();
    this.parts.encoder.close();
  }

  /** Whether closing the page now would lose something. */
  get atRisk(): boolean {
    const { store, status } = this.parts;
    return status.state.getState().storageProblem !== undefined || (!store.frozen && this.noted !== '');
  }

  /** Deletes everything in the workspace. */
  async empty(): Promise<void> {
    const { catalog, store, search, status } = this.parts;
    await this.stopWork();
    catalog.all.forEach((table) => catalog.remove(table.id));
    status.dismiss();
    await search.swept();
    await store.clear();
    await this.open();
  }

  /** The whole workspace as a `.quern` file. */
  async file(): Promise<Blob> {
    await this.saved();
    return (await import('../storage/workspace-file')).writeWorkspace(this.parts.store);
  }

  async download(): Promise<void> {
    this.parts.device.download(await this.file(), `${this.parts.status.state.getState().name}.quern`);
  }

  /** What takes space in this workspace, largest first. */
  async spaceUsed(): Promise<{ label: string; bytes: number }[]> {
    const { store, catalog } = this.parts;
    await this.saved();
    const [chunks, files, requests] = await Promise.all([
      store.entries<Blob[]>('chunks'),
      store.entries<Blob>('files'),
      store.all<{ body: Blob }>('requests'),
    ]);
    const sizeOf = (blobs: Blob[]) => blobs.reduce((sum, blob) => sum + blob.size, 0);
    const fileName = (id: string) => catalog.all.flatMap(sourcesOf).find(({ fileId }) => fileId === id)?.fileName;
    const labelOf = (table?: Table) =>
      table && isResult(table) && table.origin.inReport
        ? `${titleOf(catalog.all, table)} (in a report)`
        : (table?.name ?? 'Replaced rows');
    return [
      ...chunks.map(([id, blobs]) => ({
        label: labelOf(catalog.all.find((table) => rowIdsOf(table).includes(id))),
        bytes: sizeOf(blobs),
      })),
      ...files.map(([id, { size }]) => ({ label: `${fileName(id)} (the original)`, bytes: size })),
      { label: 'The record of what was sent', bytes: sizeOf(requests.map(({ body }) => body)) },
    ]
      .filter(({ bytes }) => bytes > 0)
      .sort((a, b) => b.bytes - a.bytes);
  }

  private watch(): void {
    if (this.watching) return;
    this.watching = true;
    const { store, engine, catalog, imports, status } = this.parts;
    store.onStatus = ({ writing, problem }) => {
      status.state.setState({ writing, storageProblem: problem });
      if (!writing) this.noteUnfinished();
    };
    engine.onFailure = (error) => status.announce(error.message, true);
    catalog.onLost = (message) => status.announce(message, true);
    imports.state.subscribe(() => this.noteUnfinished());
    catalog.state.subscribe(() => this.noteUnfinished());
  }

  /** Ends everything that could still write to the workspace. */
  private async stopWork(): Promise<void> {
    const { editor, course, answers, imports, requests, reports, encoder } = this.parts;
    editor.stop();
    encoder.stop();
    await Promise.all([answers.stop(), imports.cancelAll(), reports.stop(), course.close()]);
    await requests.recorded();
  }

  /** Notes what is still on its way to the disk, so that if the page dies, the next one can say what is missing. */
  private noteUnfinished(): void {
    const { imports, catalog, store } = this.parts;
    const reading = imports.state
      .getState()
      .jobs.filter(({ state }) => state === 'reading' || state === 'waiting')
      .map(({ name }) => name);
    const saving = catalog.unsavedTables.map((table) =>
      isImported(table) ? latestSource(table).fileName : table.name,
    );
    const other = store.refused.some(
      ([collection, key]) => !['tables', 'chunks', 'files', 'values'].includes(collection) && key !== 'unfinished',
    );
    const names = [...new Set([...reading, ...saving, ...(other ? ['some other work'] : [])])];
    if (names.join() === this.noted) return;
    this.noted = names.join();
    store.write(['state', 'unfinished', names.length ? names : undefined]);
  }
}
