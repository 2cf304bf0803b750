/** Caches the app for offline use, and hands over the way to update whenever a new release is waiting. */
export async function goOffline(
  saved: () => Promise<unknown>,
  onUpdate: (update: () => Promise<void>) => void,
): Promise<void> {
  if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return;
  // Without a service worker Quern works all the same, online.
  const registration = await navigator.serviceWorker.register('./sw.js').catch(() => undefined);
  if (!registration) return;
  registration.active?.postMessage({ opened: import.meta.url });
  const offer = () => {
    const { waiting } = registration;
    if (!waiting || !navigator.serviceWorker.controller) return;
    const update = async () => {
      await saved();
      if (waiting.state !== 'installed') return location.reload();
      navigator.serviceWorker.addEventListener('controllerchange', () => location.reload());
      waiting.postMessage('update');
    };
    onUpdate(update);
  };
  const watch = () => registration.installing?.addEventListener('statechange', offer);
  registration.addEventListener('updatefound', watch);
  watch();
  offer();
}

/** Asks the browser not to evict the workspace when space runs low.  */
export const askToPersist = async () => (await navigator.storage?.persisted?.()) || navigator.storage?.persist?.();
