import { newId } from '../../storage/ids';
import { Store, type Change } from '../../storage/store';
import { chooseWorkspace, databaseName, deleteWorkspace, eraseStorage, listWorkspaces } from '../../storage/workspace-list';
import { download } from './download';
import { leaveWorkspace, saved } from '../lifecycle';
import { status } from '../status';
import { catalog, store, workspaceId } from '../workspace';

/** Another workspace is opened by a reload, so that nothing of this one can linger. */
export async function switchWorkspace(id: string): Promise<void> {
  if (!(await saved()))
    throw new Error('This workspace is not saved, and leaving it would lose work. Export it first.');
  await leaveWorkspace(true);
  chooseWorkspace(id);
  location.reload();
}

async function create(records: Change[]): Promise<void> {
  const id = newId();
  const fresh = new Store(databaseName(id));
  fresh.write(...records);
  const written = await fresh.settled();
  await fresh.close();
  if (written) return switchWorkspace(id);
  await deleteWorkspace(id).catch(() => {});
  throw new Error('This browser has no room for another workspace. Nothing was changed.');
}

export const createWorkspace = (name: string) => create([['state', 'name', name]]);

export function renameWorkspace(name: string): void {
  store.write(['state', 'name', name]);
  status.setState({ name });
}

export async function workspaceFile(): Promise<Blob> {
  await saved();
  return (await import('../../storage/workspace-file')).writeWorkspace(store);
}

export const exportWorkspace = async () => download(await workspaceFile(), `${status.getState().name}.quern`);

/** Always as a new workspace, so that nothing is overwritten. */
export async function importWorkspace(file: File): Promise<void> {
  const records = await (await import('../../storage/workspace-file')).readWorkspace(file);
  const name =
    (records.find(([collection, key]) => collection === 'state' && key === 'name')?.[2] as string | undefined) ??
    file.name.replace(/\.quern$/, '');
  const taken = (await listWorkspaces()).some((other) => other.name === name);
  await create([...records, ['state', 'name', taken ? `${name} (imported)` : name]]);
}

export async function removeWorkspace(): Promise<void> {
  await leaveWorkspace(false);
  await deleteWorkspace(workspaceId);
  chooseWorkspace((await listWorkspaces())[0]?.id);
  location.reload();
}

const erasures = new BroadcastChannel('quern erase');

/** Other tabs hold keys and work of their own, in memory and in their session storage. */
async function forgetAndRestart(): Promise<void> {
  await leaveWorkspace(false);
  await eraseStorage();
  location.replace(location.pathname);
}

erasures.onmessage = ({ data }) => data === location.pathname && void forgetAndRestart();

export function eraseEverything(): Promise<void> {
  erasures.postMessage(location.pathname);
  return forgetAndRestart();
}

/** What takes space in this workspace, largest first. */
export async function spaceUsed(): Promise<{ label: string; bytes: number }[]> {
  await saved();
  const [chunks, files, requests] = await Promise.all([
    store.entries<Blob[]>('chunks'),
    store.entries<Blob>('files'),
    store.all<{ body: Blob }>('requests'),
  ]);
  const sizeOf = (blobs: Blob[]) => blobs.reduce((sum, blob) => sum + blob.size, 0);
  return [
    ...chunks.map(([id, blobs]) => ({
      label: catalog.all.find(({ dataId }) => dataId === id)?.name ?? 'Replaced rows',
      bytes: sizeOf(blobs),
    })),
    ...files.map(([id, { size }]) => ({
      label: `${catalog.all.find(({ source }) => source?.fileId === id)?.source?.fileName} (the original)`,
      bytes: size,
    })),
    { label: 'The record of what was sent', bytes: sizeOf(requests.map(({ body }) => body)) },
  ]
    .filter(({ bytes }) => bytes > 0)
    .sort((a, b) => b.bytes - a.bytes);
}
