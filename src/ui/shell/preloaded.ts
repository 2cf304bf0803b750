import type { Page } from '../../workspace/page/page';
import { preloadable } from '../kit/preloadable';

export const Panes = preloadable(() => import('./Panes'));
export const Editor = preloadable(() => import('../editor/Editor'));
export const Grid = preloadable(() => import('../result/Grid'));

const idle = () =>
  new Promise((resume) => ('requestIdleCallback' in window ? requestIdleCallback(resume) : setTimeout(resume, 50)));

/** Monaco builds its services with its first editor. */
async function warmUpEditor(): Promise<void> {
  const { editor } = (await import('../editor/monaco')).monaco;
  if (!editor.getEditors().length) editor.create(document.createElement('div'), { language: 'sql' }).dispose();
}

const warmUpGrid = async () => (await import('../result/Grid')).warmUpGrid();

/** Loads what the main job needs while the user is still reading the first screen, so that an import has the processor to itself. */
export async function loadAhead(page: Page): Promise<void> {
  for (const step of [Panes.preload, () => page.warmUp(), Grid.preload, warmUpGrid, Editor.preload, warmUpEditor]) {
    await idle();
    // Whatever fails here is tried again, and reported, when it is needed.
    await step().catch(() => {});
  }
}
