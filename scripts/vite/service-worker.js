// The build puts this release's name and files in place of RELEASE.
/* global RELEASE */
// @ts-expect-error -- only the build defines it
const { name, files } = /** @type {{ name: string, files: string[] }} */ (RELEASE);
const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const PREFIX = `quern ${worker.registration.scope} `;
const CACHE = PREFIX + name;
/** @param {string} file */
const addressOf = (file) => new URL(file, worker.registration.scope).href;

worker.addEventListener('install', (event) => {
  const fill = async () => {
    const cache = await caches.open(CACHE);
    for (const file of files) {
      // A file under assets/ is named after its content, so an earlier release's copy will do.
      const hashed = file.startsWith('assets/');
      const response =
        (hashed && (await caches.match(addressOf(file)))) ||
        (await fetch(addressOf(file), { cache: hashed ? 'default' : 'reload' }));
      if (!response.ok) throw new Error(`${file}: HTTP ${response.status}`);
      // A host may redirect index.html to the folder, and a redirected response cannot answer a navigation.
      await cache.put(addressOf(file), new Response(response.body, response));
    }
  };
  event.waitUntil(fill());
});

worker.addEventListener('activate', (event) => {
  const tidy = async () => {
    // Tabs that are still open may load more of the release before this one.
    const earlier = (await caches.keys()).filter((key) => key.startsWith(PREFIX) && key !== CACHE);
    await Promise.all(earlier.slice(0, -1).map((key) => caches.delete(key)));
    await worker.clients.claim();
  };
  event.waitUntil(tidy());
});

worker.addEventListener('message', (event) => event.data === 'update' && worker.skipWaiting());

worker.addEventListener('fetch', (event) => {
  const { request } = event;
  const address = request.url.replace(/[?#].*/, '');
  const file =
    address === worker.registration.scope ? 'index.html' : decodeURI(address.slice(worker.registration.scope.length));
  if (
    request.method !== 'GET' ||
    !address.startsWith(worker.registration.scope) ||
    !(files.includes(file) || file.startsWith('assets/'))
  )
    return;
  const respond = async () => {
    const cached =
      (await caches.match(addressOf(file), { cacheName: CACHE })) ??
      (file.startsWith('assets/') ? await caches.match(addressOf(file)) : undefined);
    return cached ?? fetch(request);
  };
  event.respondWith(respond());
});
