import { createStore } from 'zustand/vanilla';
import type { Catalog } from '../../catalog/catalog';
import type { Source, Whereabouts } from '../../catalog/records/sources';
import { hasFile } from '../../catalog/sources';
import { isImported, type ImportedTable } from '../../catalog/table';
import { thingsToReview } from '../../catalog/tidying';
import { Stopped, unlessStopped } from '../../engine/errors';
import { Unreadable } from '../../formats/read-types';
import type { Knowledge } from '../../knowledge/knowledge';
import type { Imported, ImportRequest } from '../../prepare/import-file';
import { canJoin, type Arrival } from '../../prepare/sources/arrivals';
import type { Cell } from '../../sql/types';
import { newId } from '../../storage/ids';
import { messageOf } from '../../text/errors';
import type { Device } from '../device';
import type { Editor } from '../editing/editor';
import type { Status } from '../status';
import { beforeChange } from './undo';

export type FileRequest = Omit<ImportRequest, 'signal' | 'progress' | 'glimpse'> & {
  /** Where a published file is, which says for certain what it is a new version of. */
  path?: string;
};

export interface ImportJob {
  id: string;
  /** Files that came at once share this. */
  batch: string;
  name: string;
  startedAt: number;
  state: 'waiting' | 'reading' | 'done';
  progress: number;
  /** The file's first rows, while the rest is being read. */
  glimpse?: { names: string[]; rows: Cell[][] };
  tableIds: string[];
  /** What it did, if that is more than to make tables. */
  said?: string;
  /** Puts back what it changed. */
  undo?: () => void;
  errors: string[];
  controller: AbortController;
}

export interface JobOutcome extends Imported {
  said?: string;
  undo?: () => Promise<void> | void;
}

/** What a job's work is given. */
export type Running = Required<Pick<ImportRequest, 'signal' | 'progress' | 'glimpse'>>;
export type Work = (running: Running) => Promise<JobOutcome>;

/** What becomes of a file that is like one that is here: the user is asked, or it stands apart, replaces its namesake, or adds its rows. */
export type WhenAlike = 'ask' | 'apart' | 'replace' | 'append';

/** Notes, scripts and YAML have no signature, so they alone go by their names. */
export const isDocument = (name: string) => /\.(sql|ya?ml|md|markdown)$/i.test(name);

/** Whether copied text is a block of a spreadsheet's cells. */
export const isCells = (text: string) => {
  const lines = text.trim().split(/\r?\n/);
  return lines.length > 1 && lines.filter((line) => /\S\t/.test(line)).length >= Math.max(2, lines.length / 2);
};

const newJob = (name: string, batch = newId()): ImportJob => ({
  id: newId(),
  batch,
  name,
  startedAt: Date.now(),
  state: 'waiting',
  progress: 0,
  tableIds: [],
  errors: [],
  controller: new AbortController(),
});

interface Parts {
  device: Device;
  catalog: Catalog;
  knowledge: Knowledge;
  status: Status;
  editor: Editor;
  /** What knows of tables with several files. Its own work runs as jobs here. */
  combining: {
    /** Marks the new tables that may belong to another, and gives the questions about them. */
    notice(fresh: ImportedTable[]): Arrival[];
    adding(arrival: Arrival, running: Running): Promise<JobOutcome>;
    replacing(table: ImportedTable, source: Source, file: FileRequest, running: Running): Promise<JobOutcome>;
    recombined(table: ImportedTable): Promise<ImportedTable>;
  };
}

/** The files that are being read, one after another, and what came of the latest. */
export class Imports {
  readonly state = createStore(() => ({ jobs: [] as ImportJob[] }));
  private queue: Promise<Imported> = Promise.resolve({ tables: [], errors: [] });
  private held = Promise.resolve();

  constructor(private readonly parts: Parts) {}

  addFiles(files: File[], whenAlike: WhenAlike = 'ask', places = new Map<File, Whereabouts>()): Promise<Imported> {
    const { status } = this.parts;
    // The course shows nothing of the user's own tables.
    if (status.state.getState().place === 'Learn') status.go('Ask');
    // SQLite keeps two more files beside an open database.
    const isCompanion = ({ name }: File) =>
      files.some((other) => name === `${other.name}-wal` || name === `${other.name}-shm`);
    const logOf = ({ name }: File) => files.find((other) => other.name === `${name}-wal`);
    return this.start(
      files
        .filter((file) => !isCompanion(file))
        .map((file) => ({ file, name: file.name, modified: file.lastModified, log: logOf(file), ...places.get(file) }))
        .sort((a, b) => (a.disk?.path ?? '').localeCompare(b.disk?.path ?? '', 'en', { numeric: true })),
      whenAlike,
    );
  }

  addCells(text: string): Promise<Imported> {
    return this.start([
      { file: new Blob([text]), name: 'pasted', options: { '': text.includes('\t') ? { separator: '\t' } : {} } },
    ]);
  }

  /** Reads files one after another. One that cannot be read does not stop the others. */
  start(requests: FileRequest[], whenAlike: WhenAlike = 'ask'): Promise<Imported> {
    const batch = newId();
    const jobs = requests.map((request) => ({ request, job: newJob(request.name, batch) }));
    this.list(jobs.map(({ job }) => job));
    this.queue = this.queue.then(async () => {
      const { editor, combining } = this.parts;
      const known = new Set(this.parts.catalog.all.map(({ id }) => id));
      const all: Imported = { tables: [], errors: [] };
      for (const { request, job } of jobs) {
        const { tables, errors } = await this.perform(job, (running) => this.read(request, running, whenAlike));
        if (tables[0] && !all.tables.length) editor.introduce(tables[0].id);
        all.tables.push(...tables);
        all.errors.push(...errors);
      }
      if (whenAlike !== 'ask' && whenAlike !== 'append') return all;
      const found = combining.notice(all.tables.filter(({ id }) => !known.has(id)));
      for (const arrival of whenAlike === 'append' ? found.filter(canJoin) : []) {
        const job = newJob(arrival.matches[0].target.name);
        this.list([job], true);
        const { tables, errors } = await this.perform(job, (running) => combining.adding(arrival, running));
        const others = all.tables.filter(
          ({ id }) => this.parts.catalog.get(id) && !tables.some((one) => one.id === id),
        );
        Object.assign(all, { tables: [...others, ...tables], errors: [...all.errors, ...errors] });
      }
      return all;
    });
    return this.queue;
  }

  /** Does some work on tables' rows as a job of its own, with progress, Cancel and a line that says what came of it. */
  run(name: string, work: Work, besideOthers = false): Promise<Imported> {
    const job = newJob(name);
    this.list([job], besideOthers);
    this.queue = this.queue.then(() => this.perform(job, work));
    return this.queue;
  }

  /** Reads one file, within a job. */
  async read(request: FileRequest, running: Running, whenAlike?: WhenAlike): Promise<JobOutcome> {
    if (isDocument(request.name) && !request.replaces) return this.readDocument(request);
    const replaces = whenAlike === 'replace' ? this.namesakes(request.name) : (request.replaces ?? []);
    const [combined] = whenAlike === 'replace' ? replaces.filter(({ sources }) => sources.length > 1) : [];
    const source = combined?.sources.findLast(({ fileName }) => fileName === request.name);
    if (combined && source) return this.parts.combining.replacing(combined, source, request, running);
    return this.readTables({ ...request, replaces }, running);
  }

  dismiss(id: string): void {
    this.jobs.find((job) => job.id === id)?.controller.abort();
    this.state.setState({ jobs: this.jobs.filter((job) => job.id !== id) });
  }

  /** Clears the lines of finished imports that need no look. */
  dismissQuiet(): void {
    const stands = (job: ImportJob) =>
      job.state !== 'done' ||
      job.errors.length ||
      job.tableIds.some((id) => thingsToReview(this.parts.catalog.get(id)).length);
    this.state.setState({ jobs: this.jobs.filter(stands) });
  }

  /** Cancels every import and forgets their messages. */
  async cancelAll(): Promise<void> {
    this.jobs.forEach((job) => this.dismiss(job.id));
    this.queue = this.queue.then(() => ({ tables: [], errors: [] }));
    await this.queue;
  }

  /** Makes questions wait for more than the files in hand. */
  holdQuestions(work: Promise<void>): Promise<void> {
    this.held = work.catch(() => {});
    return work;
  }

  /** Resolves, with the outcome of the latest files, once no import is under way. */
  finished(signal?: AbortSignal): Promise<Imported> {
    const last = async (): Promise<Imported> => {
      const { queue } = this;
      const outcome = await queue;
      return queue === this.queue ? outcome : last();
    };
    return unlessStopped(this.held.then(last), signal);
  }

  /** Changes a table's rows between imports. Questions wait for it as they do for a file. */
  inTurn<T>(work: () => Promise<T>): Promise<T> {
    const before = this.queue;
    const done = before.then(work);
    this.queue = done.catch(() => {}).then(() => before);
    return done;
  }

  private get jobs(): ImportJob[] {
    return this.state.getState().jobs;
  }

  private update(id: string, change: Partial<ImportJob>): void {
    this.state.setState({ jobs: this.jobs.map((job) => (job.id === id ? { ...job, ...change } : job)) });
  }

  private list(jobs: ImportJob[], besideOthers = false): void {
    this.state.setState({ jobs: [...this.jobs.filter((job) => besideOthers || job.state !== 'done'), ...jobs] });
  }

  /** The tables of the latest file of this name. */
  private namesakes(name: string): ImportedTable[] {
    const imported = this.parts.catalog.all.filter(isImported);
    const source = imported.flatMap(({ sources }) => sources).findLast(({ fileName }) => fileName === name);
    return imported.filter((table) => source && hasFile(table, source.fileId));
  }

  private async perform({ id, controller: { signal } }: ImportJob, work: Work): Promise<Imported> {
    this.update(id, { state: 'reading' });
    const running: Running = {
      signal,
      progress: (progress) => this.update(id, { progress }),
      glimpse: (names, rows) => this.update(id, { glimpse: { names, rows } }),
    };
    const { tables, errors, said, undo }: JobOutcome = await (
      signal.aborted ? Promise.reject(new Stopped()) : work(running)
    ).catch((error: unknown) => ({ tables: [], errors: error instanceof Stopped ? [] : [messageOf(error)] }));
    const undoOnce = () => {
      this.dismiss(id);
      this.parts.status.launch(Promise.resolve(undo?.()));
    };
    const tableIds = tables.map((table) => table.id);
    this.update(id, { state: 'done', glimpse: undefined, tableIds, errors, said, undo: undo && undoOnce });
    return { tables, errors };
  }

  private async readDocument({ file, name, path }: FileRequest): Promise<JobOutcome> {
    try {
      const { importDocument } = await import('../../prepare/import-document');
      const { added, undo } = await importDocument(this.parts.catalog, this.parts.knowledge, file, name, path);
      return { tables: [], errors: [], said: `Read ${name}: ${added}.`, undo };
    } catch (error) {
      return {
        tables: [],
        errors: [`${name} ${error instanceof Unreadable ? error.message : `could not be read: ${messageOf(error)}`}`],
      };
    }
  }

  private async readTables(request: FileRequest, running: Running): Promise<JobOutcome> {
    const { catalog, device, combining } = this.parts;
    const { replaces = [] } = request;
    try {
      const { importFile } = await import('../../prepare/import-file');
      const undoFor = replaces.length ? await beforeChange({ catalog, imports: this }, replaces) : undefined;
      const { tables, errors } = await importFile({ catalog, ...device }, { ...request, ...running });
      // A report may group by the column of sources, so a table that had it keeps it.
      for (const [i, table] of tables.entries())
        if (replaces.some(({ id, combined }) => id === table.id && combined))
          tables[i] = await combining.recombined(table);
      return { tables, errors, undo: tables.length ? undoFor?.(tables) : undefined };
    } catch (error) {
      if (error instanceof Stopped) throw error;
      return { tables: [], errors: [`${request.name} could not be read: ${messageOf(error)}`] };
    }
  }
}
