import { createStore } from 'zustand/vanilla';
import { Stopped, unlessStopped } from '../../engine/errors';
import { Unreadable } from '../../formats/read-types';
import type { Imported, ImportRequest } from '../../prepare/import-file';
import type { Cell } from '../../sql/types';
import { newId } from '../../storage/ids';
import { messageOf } from '../../text/errors';
import { preview } from '../editing/editor';
import { catalog, knowledge } from '../workspace';

type Request = Omit<ImportRequest, 'signal' | 'progress' | 'glimpse'>;

export interface ImportJob {
  id: string;
  request: Request;
  /** `undecided` waits for the user to choose between replacing a file of the same name and keeping both. */
  state: 'undecided' | 'waiting' | 'reading' | 'done';
  progress: number;
  /** The file's first rows, while the rest is being read. */
  glimpse?: { names: string[]; rows: Cell[][] };
  tableIds: string[];
  /** What a file of notes or queries added, in words. */
  added?: string;
  errors: string[];
  controller: AbortController;
}

export type SameName = 'ask' | 'replace' | 'keep';

export const imports = createStore(() => ({ jobs: [] as ImportJob[] }));

const update = (id: string, change: Partial<ImportJob>) =>
  imports.setState(({ jobs }) => ({ jobs: jobs.map((job) => (job.id === id ? { ...job, ...change } : job)) }));

export function dismissImport(id: string): void {
  imports
    .getState()
    .jobs.find((job) => job.id === id)
    ?.controller.abort();
  imports.setState(({ jobs }) => ({ jobs: jobs.filter((job) => job.id !== id) }));
}

/** Clears the lines of finished imports that need no look. */
export function dismissQuietImports(): void {
  const stands = (job: ImportJob) =>
    job.state !== 'done' ||
    job.errors.length ||
    job.tableIds.some((id) => catalog.get(id)?.source?.report.notices.some((notice) => notice.look));
  imports.setState(({ jobs }) => ({ jobs: jobs.filter(stands) }));
}

/** Notes, scripts and YAML have no signature, so they alone go by their names. */
export const isDocument = (name: string) => /\.(sql|ya?ml|md|markdown)$/i.test(name);

async function readDocument({ id, request: { file, name } }: ImportJob): Promise<Imported> {
  const errors: string[] = [];
  try {
    update(id, {
      added: await (await import('../../prepare/import-document')).importDocument(catalog, knowledge, file, name),
    });
  } catch (error) {
    errors.push(`${name} ${error instanceof Unreadable ? error.message : `could not be read: ${messageOf(error)}`}`);
  }
  update(id, { state: 'done', errors });
  return { tables: [], errors };
}

async function read({ id, request, controller: { signal } }: ImportJob): Promise<Imported> {
  update(id, { state: 'reading' });
  let result: Imported;
  try {
    const [{ importFile }, { withReader }] = await Promise.all([
      import('../../prepare/import-file'),
      import('../../formats/worker'),
    ]);
    result = await importFile(
      { catalog, locale: navigator.language, withReader },
      {
        ...request,
        signal,
        progress: (progress) => update(id, { progress }),
        glimpse: (names, rows) => update(id, { glimpse: { names, rows } }),
      },
    );
  } catch (error) {
    result = {
      tables: [],
      errors: error instanceof Stopped ? [] : [`${request.name} could not be read: ${messageOf(error)}`],
    };
  }
  update(id, {
    state: 'done',
    glimpse: undefined,
    tableIds: result.tables.map((table) => table.id),
    errors: result.errors,
  });
  return result;
}

let queue: Promise<Imported> = Promise.resolve({ tables: [], errors: [] });

/** Reads files one after another. One that cannot be read does not stop the others. */
function enqueue(jobs: ImportJob[]): Promise<Imported> {
  return (queue = queue.then(async () => {
    const all: Imported = { tables: [], errors: [] };
    for (const job of jobs) {
      const { tables, errors } = await (isDocument(job.request.name) && !job.controller.signal.aborted
        ? readDocument(job)
        : read(job));
      if (tables[0] && !all.tables.length) preview(tables[0].id);
      all.tables.push(...tables);
      all.errors.push(...errors);
    }
    return all;
  }));
}

/** The tables of the latest file of this name. */
function namesakes(name: string) {
  const fileId = catalog.dataTables.findLast((table) => table.source?.fileName === name)?.source?.fileId;
  return catalog.dataTables.filter((table) => fileId && table.source?.fileId === fileId);
}

export function startImports(requests: Request[], sameName: SameName = 'keep'): Promise<Imported> {
  const jobs = requests.map((request): ImportJob => {
    const earlier = sameName === 'keep' ? [] : namesakes(request.name);
    const state = earlier.length && sameName === 'ask' ? 'undecided' : 'waiting';
    return {
      id: newId(),
      request: sameName === 'replace' ? { ...request, replaces: earlier } : request,
      state,
      progress: 0,
      tableIds: [],
      errors: [],
      controller: new AbortController(),
    };
  });
  imports.setState((state) => ({ jobs: [...state.jobs.filter((job) => job.state !== 'done'), ...jobs] }));
  return enqueue(jobs.filter((job) => job.state === 'waiting'));
}

export const addFiles = (files: File[], sameName: SameName = 'ask') =>
  startImports(
    files.map((file) => ({ file, name: file.name })),
    sameName,
  );

export function settleName(job: ImportJob, choice: 'replace' | 'keep'): Promise<Imported> {
  update(job.id, { state: 'waiting' });
  return enqueue([
    { ...job, request: { ...job.request, replaces: choice === 'replace' ? namesakes(job.request.name) : undefined } },
  ]);
}

/** Whether copied text is a block of a spreadsheet's cells. */
export const isCells = (text: string) => {
  const lines = text.trim().split(/\r?\n/);
  return lines.length > 1 && lines.filter((line) => /\S\t/.test(line)).length >= Math.max(2, lines.length / 2);
};

export const addCells = (text: string) =>
  startImports([
    { file: new Blob([text]), name: 'pasted', options: { '': text.includes('\t') ? { separator: '\t' } : {} } },
  ]);

let held = Promise.resolve();

/** Makes questions wait for more than the files in hand. */
export function holdQuestions(work: Promise<void>): Promise<void> {
  held = work.catch(() => {});
  return work;
}

/** Resolves, with the outcome of the latest files, once no import is under way. */
export const imported = (signal?: AbortSignal) =>
  unlessStopped(
    held.then(() => queue),
    signal,
  );

/** Cancels every import and forgets their messages. */
export async function cancelImports(): Promise<void> {
  imports.getState().jobs.forEach((job) => dismissImport(job.id));
  await enqueue([]);
}
