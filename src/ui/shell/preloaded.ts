import { warmUp } from '../../workspace/page/warm-up';
import { early } from '../kit/preloadable';

export const Panes = early(() => import('./Panes'));
export const Editor = early(() => import('../editor/Editor'));
export const Grid = early(() => import('../result/Grid'));

const idle = () =>
  new Promise((resume) => ('requestIdleCallback' in window ? requestIdleCallback(resume) : setTimeout(resume, 50)));

/** Monaco builds its services with its first editor. */
async function rehearseEditor(): Promise<void> {
  (await import('../editor/monaco')).monaco.editor.create(document.createElement('div'), { language: 'sql' }).dispose();
}

const rehearseGrid = async () => (await import('../result/Grid')).rehearse();

/** Loads what the main job needs while the user is still reading the first screen, so that an import has the processor to itself. */
export async function loadAhead(): Promise<void> {
  for (const step of [Panes.preload, warmUp, Grid.preload, rehearseGrid, Editor.preload, rehearseEditor]) {
    await idle();
    // Whatever fails here is tried again, and reported, when it is needed.
    await step().catch(() => {});
  }
}
