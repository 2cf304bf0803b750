import { createStore } from 'zustand/vanilla';
import type { Imported } from '../catalog/imports';
import { Stopped, unlessStopped } from '../engine/errors';
import type { Cell } from '../sql/types';
import { messageOf } from '../sql/words';
import { newId } from '../storage/ids';
import { preview } from './editor';
import { catalog } from './workspace';

export interface ImportJob {
  id: string;
  name: string;
  state: 'waiting' | 'reading' | 'done';
  progress: number;
  /** The file's first rows, while the rest is being read. */
  glimpse?: { names: string[]; rows: Cell[][] };
  tableIds: string[];
  errors: string[];
  controller: AbortController;
}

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

async function read(file: File, { id, controller: { signal } }: ImportJob): Promise<Imported> {
  update(id, { state: 'reading' });
  let result: Imported;
  try {
    const [{ importFile }, { withReader }] = await Promise.all([
      import('../catalog/imports'),
      import('../formats/worker'),
    ]);
    result = await importFile(
      { catalog, locale: navigator.language, withReader },
      {
        file,
        name: file.name,
        signal,
        progress: (progress) => update(id, { progress }),
        glimpse: (names, rows) => update(id, { glimpse: { names, rows } }),
      },
    );
  } catch (error) {
    result = {
      tables: [],
      errors: error instanceof Stopped ? [] : [`${file.name} could not be read: ${messageOf(error)}`],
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

/** Imports files one after another. One that cannot be read does not stop the others. */
export function addFiles(files: File[]): Promise<Imported> {
  const jobs = files.map(({ name }): ImportJob => ({
    id: newId(),
    name,
    state: 'waiting',
    progress: 0,
    tableIds: [],
    errors: [],
    controller: new AbortController(),
  }));
  imports.setState((state) => ({ jobs: [...state.jobs.filter((job) => job.state !== 'done'), ...jobs] }));
  return (queue = queue.then(async () => {
    const all: Imported = { tables: [], errors: [] };
    for (const [i, file] of files.entries()) {
      const { tables, errors } = await read(file, jobs[i]!);
      if (tables[0] && !all.tables.length) preview(tables[0].id);
      all.tables.push(...tables);
      all.errors.push(...errors);
    }
    return all;
  }));
}

/** Resolves, with the outcome of the latest files, once no import is under way. */
export const imported = (signal?: AbortSignal) => unlessStopped(queue, signal);

/** Cancels every import and forgets their messages. */
export async function cancelImports(): Promise<void> {
  imports.getState().jobs.forEach((job) => dismissImport(job.id));
  await (queue = queue.then(() => ({ tables: [], errors: [] })));
}
