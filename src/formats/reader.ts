import { messageOf } from '../text/errors';
import { readFile } from './read';
import type { ReadContext } from './read-context';
import { Unreadable, type ReadFile } from './read-types';

export type ReadRequest = Pick<ReadContext, 'locale' | 'options' | 'only' | 'pictured'>;

export interface Reader {
  /** Never rejects for a bad file: the reason is among the errors. */
  read(
    file: Blob,
    name: string,
    request: ReadRequest,
    progress?: ReadContext['progress'],
    glimpse?: ReadContext['glimpse'],
  ): Promise<ReadFile>;
  chunk(handle: number, index: number): Promise<Uint8Array>;
}

function reasonOf(error: unknown): string {
  if (error instanceof Unreadable) return error.message;
  if (error instanceof Error && /^Not(Readable|Found)Error$/.test(error.name))
    return 'could not be opened. It may be a folder, or have been moved or changed.';
  return error instanceof RangeError && /memory|alloc|length|size|too (much|large|long|big)/i.test(error.message)
    ? 'is too large for the memory of a browser tab.'
    : `could not be read (${messageOf(error)}).`;
}

export const createReader = (download: ReadContext['download'], splitters?: ReadContext['splitters']): Reader => ({
  read: (file, name, request, progress = () => {}, glimpse = () => {}) =>
    readFile(file, name, {
      ...request,
      progress: (fraction) => void progress(fraction),
      glimpse: (...rows) => void glimpse(...rows),
      download,
      splitters,
    }).catch((error: unknown) => ({ tables: [], errors: [reasonOf(error)] })),
  chunk: async (handle, index) => (await import('./parquet/parquet')).parquetChunk(handle, index),
});
