import { createStore } from 'zustand/vanilla';
import { unlessStopped } from '../../engine/errors';
import { launch } from '../status';
import { catalog, knowledge } from '../workspace';

/** Why each broken verified query is broken, by id. */
export const breakages = createStore(() => ({}) as Record<string, string | undefined>);

/** How long a question waits for profiles. On a huge table it goes ahead without them. */
const PATIENCE_MS = 15_000;

let work = Promise.resolve();
let queued = false;
let checkedFor = '';

async function checkVerified(): Promise<void> {
  const { all } = knowledge.verified;
  const state = all.length
    ? JSON.stringify([
        catalog.all
          .map(({ dataId, name, origin }) => (origin && /^result_\d+$/.test(name) ? '' : dataId + name))
          .join(''),
        all,
      ])
    : '';
  if (state === checkedFor) return;
  checkedFor = state;
  const { breakage } = await import('../../knowledge/verified-queries');
  const found: [string, string | undefined][] = [];
  for (const query of all) found.push([query.id, await breakage(catalog, query)]);
  breakages.setState(Object.fromEntries(found), true);
}

function schedule(): void {
  if (queued) return;
  queued = true;
  const next = work.then(async () => {
    queued = false;
    await checkVerified();
    if (catalog.dataTables.some((table) => !table.profiles && !table.declared))
      await (await import('../../analysis/profile-tables')).profileTables(catalog);
  });
  launch(next);
  work = next.catch(() => {});
}

catalog.state.subscribe(schedule);
knowledge.verified.state.subscribe(schedule);

/** Resolves once every table has its profile and join keys. */
export const studied = (signal?: AbortSignal, patience = PATIENCE_MS) =>
  unlessStopped(Promise.race([work, new Promise((resume) => setTimeout(resume, patience))]), signal);
