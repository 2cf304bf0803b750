import { Catalog } from '../catalog/catalog';
import { Knowledge } from '../catalog/knowledge';
import { Engine } from '../engine/engine';
import type { Finder } from '../search/finder';
import { Store } from '../storage/store';

/** The open workspace. The engine's code and its 34 MB module load with the first task. */
export const store = new Store('quern-main');
export const engine = new Engine(async () => (await import('../engine/browser')).startInBrowser());
export const catalog = new Catalog(engine, store);

export const knowledge = new Knowledge(store);

let finder: Promise<Finder> | undefined;

export const loadFinder = () =>
  (finder ??= import('../search/finder').then(({ Finder }) => new Finder(catalog, knowledge)));
