import type { Page } from '../../workspace/page/page';
import { preloadable } from '../kit/preloadable';
import { wantEditor } from './layout';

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

/** The longest that the editor waits for its turn. */
const PATIENCE_MS = 5000;

/** A first answer needs neither the editor nor the grid, so they wait for the engine and for any work that is under way. */
async function afterFirstWork({ workspace: { diagnostics, imports, answers } }: Page): Promise<void> {
  const work = async () => {
    await diagnostics.threads();
    await imports.finished();
    await answers.finished();
  };
  await Promise.race([work().catch(() => {}), new Promise((resume) => setTimeout(resume, PATIENCE_MS))]);
  wantEditor();
}

/** Loads what the main job needs while the user is still reading the first screen, so that an import has the processor to itself. */
export async function loadAhead(page: Page): Promise<void> {
  for (const step of [
    Panes.preload,
    () => page.warmUp(),
    () => afterFirstWork(page),
    Grid.preload,
    warmUpGrid,
    Editor.preload,
    warmUpEditor,
  ]) {
    await idle();
    // Whatever fails here is tried again, and reported, when it is needed.
    await step().catch(() => {});
  }
}
