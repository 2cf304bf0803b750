import { isOwnFile, type Handle } from '../../workspace/data/disk';

/** Nobody closes a picker this soon, so one that ends sooner was never shown. */
const LEAST_SHOWN_MS = 150;

/** Opens the browser's plain picker, which gives files but no way to read them again. */
export function chooseFiles(
  kind: { multiple?: boolean; webkitdirectory?: boolean },
  take: (files: File[]) => void,
): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', ...kind });
  input.onchange = () => input.files?.length && take([...input.files]);
  input.click();
}

/** Handles from a picker: none if the user closed it, and nothing if this browser or this page cannot show it. */
export async function chooseHandles(pick: () => Promise<Handle | Handle[]> | undefined): Promise<Handle[] | undefined> {
  const started = performance.now();
  try {
    const picked = await pick();
    return picked && [picked].flat();
  } catch (error) {
    const wasClosed = error instanceof DOMException && error.name === 'AbortError';
    return wasClosed && performance.now() - started > LEAST_SHOWN_MS ? [] : undefined;
  }
}

async function filesIn(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile) return [await new Promise<File>((done, fail) => (entry as FileSystemFileEntry).file(done, fail))];
  const [reader, files] = [(entry as FileSystemDirectoryEntry).createReader(), [] as File[]];
  const more = () => new Promise<FileSystemEntry[]>((done, fail) => reader.readEntries(done, fail));
  for (let entries = await more(); entries.length; entries = await more())
    for (const inner of entries) if (isOwnFile(inner.name)) files.push(...(await filesIn(inner)));
  return files;
}

/** What was dropped: handles where the browser gives them, and otherwise the files, with those in any folder. */
export async function dropped({ items, files }: DataTransfer): Promise<{ handles: Handle[] } | { files: File[] }> {
  // A drop can be read only until its event ends.
  const parts = [...items].filter(({ kind }) => kind === 'file');
  const [plain, entries] = [[...files], parts.map((item) => item.webkitGetAsEntry())];
  // Asking for a handle on a plain-http page ends the tab.
  const handles = await Promise.all(parts.map(async (item) => isSecureContext && item.getAsFileSystemHandle?.())).catch(
    () => [],
  );
  if (handles.length && handles.every(Boolean)) return { handles: handles as Handle[] };
  if (!entries.some((entry) => entry?.isDirectory)) return { files: plain };
  return { files: (await Promise.all(entries.map(async (entry) => (entry ? filesIn(entry) : [])))).flat() };
}
