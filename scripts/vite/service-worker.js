// The build puts this release's name and files in place of RELEASE.
/* global RELEASE */
// @ts-expect-error -- only the build defines it
const { name, files, encoder } = /** @type {{ name: string, files: string[], encoder: string[] }} */ (RELEASE);
const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const PREFIX = `quern ${worker.registration.scope} `;
const CACHE = PREFIX + name;
/** @param {string} file */
const addressOf = (file) => new URL(file, worker.registration.scope).href;

/** An empty cache, which says that the encoder has been agreed to, so that later releases fetch its code too. */
const ENCODER_WANTED = `quern-encoder ${worker.registration.scope}`;

/** @param {string[]} wanted */
async function fill(wanted) {
  const cache = await caches.open(CACHE);
  for (const file of wanted) {
    // A file under assets/ is named after its content, so an earlier release's copy will do.
    const hashed = file.startsWith('assets/');
    if (hashed && (await cache.match(addressOf(file)))) continue;
    const response =
      (hashed && (await caches.match(addressOf(file)))) ||
      (await fetch(addressOf(file), { cache: hashed ? 'default' : 'reload' }));
    if (!response.ok) throw new Error(`${file}: HTTP ${response.status}`);
    // A host may redirect index.html to the folder, and a redirected response cannot answer a navigation.
    await cache.put(addressOf(file), new Response(response.body, response));
  }
}

worker.addEventListener('install', (event) =>
  event.waitUntil(caches.has(ENCODER_WANTED).then((isWanted) => fill(isWanted ? [...files, ...encoder] : files))),
);

worker.addEventListener('activate', (event) => event.waitUntil(worker.clients.claim()));

/**
 * Any open tab may yet load more of its own release, whichever that is. So earlier ones go only when the only tab runs this one.
 * @param {string} script The address of a file that a tab which has just opened is running.
 */
async function dropEarlierReleases(script) {
  const tabs = await worker.clients.matchAll({ type: 'window', includeUncontrolled: true });
  const isAlone = tabs.filter(({ url }) => url.startsWith(worker.registration.scope)).length === 1;
  if (!isAlone || !files.some((file) => addressOf(file) === script)) return;
  const releases = (await caches.keys()).filter((key) => key.startsWith(PREFIX));
  await Promise.all(releases.slice(0, Math.max(0, releases.indexOf(CACHE))).map((key) => caches.delete(key)));
}

worker.addEventListener('message', (event) => {
  if (event.data === 'update') void worker.skipWaiting();
  else if (event.data === 'keep encoder') event.waitUntil(caches.open(ENCODER_WANTED).then(() => fill(encoder)));
  else if (event.data === 'forget encoder') event.waitUntil(caches.delete(ENCODER_WANTED));
  else if (event.data?.opened) event.waitUntil(dropEarlierReleases(event.data.opened));
});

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
