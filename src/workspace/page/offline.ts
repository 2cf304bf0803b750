import { saved } from '../lifecycle';
import { status } from '../status';
import { catalog, engine } from '../workspace';

/** Caches the app for offline use, once the engine's own download is out of the way, and watches for new releases. */
export async function goOffline(): Promise<void> {
  if (!import.meta.env.PROD || !('serviceWorker' in navigator) || status.getState().phase !== 'open') return;
  await engine.task(async () => {}, { background: true }).catch(() => {});
  // Without a service worker Quern works all the same, online.
  const registration = await navigator.serviceWorker.register('./sw.js').catch(() => undefined);
  if (!registration) return;
  const offer = () => {
    const { waiting } = registration;
    if (!waiting || !navigator.serviceWorker.controller) return;
    const update = async () => {
      await saved();
      if (waiting.state !== 'installed') return location.reload();
      navigator.serviceWorker.addEventListener('controllerchange', () => location.reload());
      waiting.postMessage('update');
    };
    status.setState({ update });
  };
  const watch = () => registration.installing?.addEventListener('statechange', offer);
  registration.addEventListener('updatefound', watch);
  watch();
  offer();
}

/** Asks the browser not to evict the workspace when space runs low. Some ask the user, so it waits for there to be something to keep. */
export const askToPersist = async () => (await navigator.storage?.persisted?.()) || navigator.storage?.persist?.();

const stopWatching = catalog.state.subscribe(({ saving }) => {
  if (!saving) return;
  stopWatching();
  askToPersist().catch(() => {});
});
