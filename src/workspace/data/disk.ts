/** The parts of the File System Access API that TypeScript's own types leave out. */
declare global {
  interface FileSystemHandle {
    requestPermission?(options: { mode: 'read' }): Promise<PermissionState>;
  }
  interface DataTransferItem {
    getAsFileSystemHandle?(): Promise<FileSystemHandle | null>;
  }
  interface Window {
    showOpenFilePicker?(options: { multiple: boolean }): Promise<FileSystemFileHandle[]>;
    showDirectoryPicker?(): Promise<FileSystemDirectoryHandle>;
  }
}

export type Handle = FileSystemFileHandle | FileSystemDirectoryHandle;

/** Folders within a folder are read this deep, as for a year of months. */
const DEEPEST = 3;

/** Whether a file in a folder is the user's, and not the system's or an open workbook's lock. */
export const isOwnFile = (name: string) => !/^(\.|~\$)|^(thumbs\.db|desktop\.ini)$/i.test(name);

/** A handle's file or, with their paths, a folder's files. */
export async function filesAt(handle: Handle, within: string[] = []): Promise<{ file: File; path?: string }[]> {
  if (handle.kind === 'file') return [{ file: await handle.getFile(), path: within.join('/') || undefined }];
  const files = [];
  for await (const inner of within.length < DEEPEST ? handle.values() : [])
    if (isOwnFile(inner.name)) files.push(...(await filesAt(inner, [...within, inner.name])));
  return files.sort((a, b) => (a.path ?? '').localeCompare(b.path ?? '', 'en', { numeric: true }));
}

const PIECE_BYTES = 4_000_000;

export async function sameBytes(a: Blob, b: Blob): Promise<boolean> {
  if (a.size !== b.size) return false;
  for (let at = 0; at < a.size; at += PIECE_BYTES) {
    const pieceOf = async (blob: Blob) => new Uint8Array(await blob.slice(at, at + PIECE_BYTES).arrayBuffer());
    const [mine, theirs] = [await pieceOf(a), await pieceOf(b)];
    if (mine.some((byte, i) => byte !== theirs[i])) return false;
  }
  return true;
}
