import { createStore } from 'zustand/vanilla';
import { compiledEngine, engineDownload } from '../../engine/browser/download';
import { newId } from '../../storage/ids';
import { recall, remember } from '../../storage/preferences';
import { Store, type Change } from '../../storage/store';
import { TabLock } from '../../storage/tab-lock';
import { isWebKit } from '../../storage/webkit';
import {
  chooseWorkspace,
  chosenWorkspace,
  databaseName,
  deleteWorkspace,
  eraseStorage,
  listWorkspaces,
} from '../../storage/workspace-list';
import type { Readable } from '../readable';
import { createWorkspace } from '../workspace';
import { browserEngine } from './browser-device';
import { askToPersist, goOffline } from './offline';
import { returnFromSignIn } from './sign-in';
import { openLink } from './sql-link';
import { warmUp } from './warm-up';

/** This browser tab: the workspace that it shows, its lock on it, and the ways to another. */
export class Page {
  readonly id = chosenWorkspace();
  readonly state = createStore(() => ({
    phase: 'opening' as 'opening' | 'open' | 'elsewhere',
    /** Switches to a new release, if one is waiting. */
    update: undefined as (() => Promise<void>) | undefined,
    /** Set once, in a browser that deletes what it has not been asked for lately. */
    mayBeEvicted: false,
    /** An address that a link brought, until the visitor has been asked about it. */
    linkedAddress: undefined as string | undefined,
  }));
  readonly engineDownload: Readable<{ fraction?: number }> = engineDownload;
  private readonly store = new Store(databaseName(this.id));
  private readonly engine = browserEngine();
  readonly workspace = createWorkspace(this.store, this.engine);
  private readonly lock = new TabLock(this.store.name, {
    save: () => this.workspace.lifecycle.finish(),
    leave: async () => {
      await this.workspace.lifecycle.freeze();
      this.state.setState({ phase: 'elsewhere' });
    },
  });
  private leaving = false;
  private readonly erasures = new BroadcastChannel('quern erase');

  /** Opens the workspace, unless another tab has it. */
  async open(): Promise<void> {
    const { workspace, store } = this;
    // The download is the longest wait of a first visit, so it starts before anything needs it.
    compiledEngine().catch(() => {});
    this.erasures.onmessage = ({ data }) => data === location.pathname && void this.forgetAndRestart();
    chooseWorkspace(this.id);
    if (!(await this.lock.claim())) return store.close().then(() => this.state.setState({ phase: 'elsewhere' }));
    await workspace.lifecycle.open();
    this.state.setState({ phase: 'open' });
    addEventListener('beforeunload', (event) => !this.leaving && workspace.lifecycle.atRisk && event.preventDefault());
    addEventListener('hashchange', () => this.followLink());
    const isLink = this.followLink();
    workspace.status.launch(returnFromSignIn(workspace));
    this.persistOnFirstSave();
    workspace.status.launch(this.cacheApp());
    if (__PUBLICATION__ && this.id === 'main') {
      const { adopt } = await import('./publication');
      workspace.status.launch(adopt(__PUBLICATION__, workspace, store, !isLink));
    }
  }

  warmUp(): Promise<void> {
    return warmUp(this.engine);
  }

  /** Takes the workspace from another tab, and reloads with what that has saved. False if it has work that it cannot save. */
  async takeOver(anyway = false): Promise<boolean> {
    if (!(await this.lock.takeOver(anyway))) return false;
    location.reload();
    return true;
  }

  /** Another workspace is opened by a reload, so that nothing of this one can linger. */
  async switchTo(id: string): Promise<void> {
    const { lifecycle } = this.workspace;
    if (!(await lifecycle.saved()))
      throw new Error('This workspace is not saved, and leaving it would lose work. Export it first.');
    await lifecycle.close(true);
    chooseWorkspace(id);
    location.reload();
  }

  newWorkspace(name: string): Promise<void> {
    return this.switchToNew([['state', 'name', name]]);
  }

  /** Always as a new workspace, so that nothing is overwritten. */
  async importWorkspace(file: File): Promise<void> {
    const records = await (await import('../../storage/workspace-file')).readWorkspace(file);
    const stored = records.find(([collection, key]) => collection === 'state' && key === 'name')?.[2] as
      string | undefined;
    const name = stored ?? file.name.replace(/\.quern$/, '');
    const taken = (await listWorkspaces()).some((other) => other.name === name);
    await this.switchToNew([...records, ['state', 'name', taken ? `${name} (imported)` : name]]);
  }

  async removeWorkspace(): Promise<void> {
    this.leaving = true;
    await this.workspace.lifecycle.close(false);
    await deleteWorkspace(this.id);
    chooseWorkspace((await listWorkspaces())[0]?.id);
    location.reload();
  }

  /** Other tabs do the same, since they hold keys and work of their own, in memory and in their session storage. */
  eraseEverything(): Promise<void> {
    this.erasures.postMessage(location.pathname);
    return this.forgetAndRestart();
  }

  private followLink(): boolean {
    const { sql, address } = openLink(this.workspace);
    if (address) this.state.setState({ linkedAddress: address });
    return Boolean(sql || address);
  }

  private async forgetAndRestart(): Promise<void> {
    this.leaving = true;
    await this.workspace.lifecycle.close(false);
    await Promise.all([eraseStorage(), this.workspace.encoder.remove()]);
    location.replace(location.pathname);
  }

  private async switchToNew(records: Change[]): Promise<void> {
    const id = newId();
    const fresh = new Store(databaseName(id));
    fresh.write(...records);
    const written = await fresh.settled();
    await fresh.close();
    if (written) return this.switchTo(id);
    await deleteWorkspace(id).catch(() => {});
    throw new Error('This browser has no room for another workspace. Nothing was changed.');
  }

  /** Some browsers ask the user, so this waits for there to be something to keep. */
  private persistOnFirstSave(): void {
    const stopWatching = this.workspace.tables.state.subscribe(({ saving }) => {
      if (!saving) return;
      stopWatching();
      askToPersist().catch(() => {});
      if (!isWebKit() || recall('toldOfEviction')) return;
      remember('toldOfEviction', true);
      this.state.setState({ mayBeEvicted: true });
    });
  }

  /** The engine's own download comes first. */
  private async cacheApp(): Promise<void> {
    await this.engine.task(async () => {}, { background: true }).catch(() => {});
    await goOffline(
      () => this.workspace.lifecycle.saved(),
      (update) => this.state.setState({ update }),
    );
  }
}
