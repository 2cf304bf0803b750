import { createStore } from 'zustand/vanilla';
import { isImported, type ImportedTable } from '../../catalog/table';
import { thingsToReview } from '../../catalog/tidying';
import { Stopped, unlessStopped } from '../../engine/errors';
import { Unreadable } from '../../formats/read-types';
import type { Imported, ImportRequest } from '../../prepare/import-file';
import type { Cell } from '../../sql/types';
import { newId } from '../../storage/ids';
import { messageOf } from '../../text/errors';
import type { Parts } from '../workspace';

type FileRequest = Omit<ImportRequest, 'signal' | 'progress' | 'glimpse'> & {
  /** Where a published file is, which says for certain what it is a new version of. */
  path?: string;
};

export interface ImportJob {
  id: string;
  request: FileRequest;
  startedAt: number;
  /** `undecided` waits for the user to choose between replacing a file of the same name and keeping both. */
  state: 'undecided' | 'waiting' | 'reading' | 'done';
  progress: number;
  /** The file's first rows, while the rest is being read. */
  glimpse?: { names: string[]; rows: Cell[][] };
  tableIds: string[];
  /** What a file of notes or queries added, in words. */
  added?: string;
  /** Puts back what it replaced. */
  undo?: () => void;
  errors: string[];
  controller: AbortController;
}

export type SameName = 'ask' | 'replace' | 'keep';

/** Notes, scripts and YAML have no signature, so they alone go by their names. */
export const isDocument = (name: string) => /\.(sql|ya?ml|md|markdown)$/i.test(name);

/** Whether copied text is a block of a spreadsheet's cells. */
export const isCells = (text: string) => {
  const lines = text.trim().split(/\r?\n/);
  return lines.length > 1 && lines.filter((line) => /\S\t/.test(line)).length >= Math.max(2, lines.length / 2);
};

/** The files that are being read, one after another, and what came of the latest. */
export class Imports {
  readonly state = createStore(() => ({ jobs: [] as ImportJob[] }));
  private queue: Promise<Imported> = Promise.resolve({ tables: [], errors: [] });
  private held = Promise.resolve();

  constructor(private readonly parts: Parts) {}

  addFiles(files: File[], sameName: SameName = 'ask'): Promise<Imported> {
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
        .map((file) => ({ file, name: file.name, modified: file.lastModified, log: logOf(file) })),
      sameName,
    );
  }

  addCells(text: string): Promise<Imported> {
    return this.start([
      { file: new Blob([text]), name: 'pasted', options: { '': text.includes('\t') ? { separator: '\t' } : {} } },
    ]);
  }

  start(requests: FileRequest[], sameName: SameName = 'keep'): Promise<Imported> {
    const jobs = requests.map((request): ImportJob => {
      const earlier = sameName === 'keep' ? [] : this.namesakes(request.name);
      return {
        id: newId(),
        startedAt: Date.now(),
        request: sameName === 'replace' ? { ...request, replaces: earlier } : request,
        state: earlier.length && sameName === 'ask' ? 'undecided' : 'waiting',
        progress: 0,
        tableIds: [],
        errors: [],
        controller: new AbortController(),
      };
    });
    this.state.setState({ jobs: [...this.jobs.filter((job) => job.state !== 'done'), ...jobs] });
    return this.enqueue(jobs.filter((job) => job.state === 'waiting'));
  }

  settleName(job: ImportJob, choice: 'replace' | 'keep'): Promise<Imported> {
    this.update(job.id, { state: 'waiting' });
    const replaces = choice === 'replace' ? this.namesakes(job.request.name) : undefined;
    return this.enqueue([{ ...job, request: { ...job.request, replaces } }]);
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
    await this.enqueue([]);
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

  private offerUndo(id: string, undo: () => void): void {
    const once = () => {
      this.dismiss(id);
      undo();
    };
    this.update(id, { undo: once });
  }

  /** The tables of the latest file of this name. */
  private namesakes(name: string): ImportedTable[] {
    const imported = this.parts.catalog.all.filter(isImported);
    const fileId = imported.findLast(({ source }) => source.fileName === name)?.source.fileId;
    return imported.filter(({ source }) => source.fileId === fileId);
  }

  /** One that cannot be read does not stop the others. */
  private enqueue(jobs: ImportJob[]): Promise<Imported> {
    this.queue = this.queue.then(async () => {
      const all: Imported = { tables: [], errors: [] };
      for (const job of jobs) {
        const asDocument = isDocument(job.request.name) && !job.controller.signal.aborted;
        const { tables, errors } = await (asDocument ? this.readDocument(job) : this.readTables(job));
        this.update(job.id, { state: 'done', glimpse: undefined, tableIds: tables.map(({ id }) => id), errors });
        if (tables[0] && !all.tables.length) this.parts.editor.introduce(tables[0].id);
        all.tables.push(...tables);
        all.errors.push(...errors);
      }
      return all;
    });
    return this.queue;
  }

  private async readDocument({ id, request: { file, name, path } }: ImportJob): Promise<Imported> {
    try {
      const { importDocument } = await import('../../prepare/import-document');
      const { added, undo } = await importDocument(this.parts.catalog, this.parts.knowledge, file, name, path);
      this.update(id, { added });
      if (undo) this.offerUndo(id, undo);
      return { tables: [], errors: [] };
    } catch (error) {
      return {
        tables: [],
        errors: [`${name} ${error instanceof Unreadable ? error.message : `could not be read: ${messageOf(error)}`}`],
      };
    }
  }

  private async readTables({ id, request, controller: { signal } }: ImportJob): Promise<Imported> {
    const { catalog, device } = this.parts;
    this.update(id, { state: 'reading' });
    try {
      const { importFile } = await import('../../prepare/import-file');
      const restore = request.replaces?.length ? await catalog.remember(request.replaces) : undefined;
      const read = await importFile(
        { catalog, locale: device.locale, withReader: device.withReader },
        {
          ...request,
          signal,
          progress: (progress) => this.update(id, { progress }),
          glimpse: (names, rows) => this.update(id, { glimpse: { names, rows } }),
        },
      );
      const added = read.tables.filter((table) => !request.replaces?.some((old) => old.id === table.id));
      if (restore && read.tables.length) {
        this.offerUndo(id, () => {
          added.forEach((table) => catalog.remove(table.id));
          restore();
        });
      }
      return read;
    } catch (error) {
      return {
        tables: [],
        errors: error instanceof Stopped ? [] : [`${request.name} could not be read: ${messageOf(error)}`],
      };
    }
  }
}
