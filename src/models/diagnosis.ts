import { isWebKit } from '../storage/webkit';
import { providerOf, type Connection } from './providers';

const isLoopback = (host: string) => /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$|\.localhost$/.test(host);
const isLocal = (host: string) =>
  isLoopback(host) || /^(10|192\.168|172\.(1[6-9]|2\d|3[01]))\.[\d.]+$|\.local$/.test(host);

async function localAccessDenied(): Promise<boolean> {
  for (const name of ['loopback-network', 'local-network', 'local-network-access']) {
    // Browsers that lack a permission reject its name.
    const status = await navigator.permissions.query({ name: name as PermissionName }).catch(() => undefined);
    if (status?.state === 'denied') return true;
  }
  return false;
}

/** Says why an endpoint could not be reached. A browser reports all of these alike, so they are told apart by trying again without a key. */
export async function whyUnreachable(connection: Connection, signal?: AbortSignal): Promise<string> {
  const { hostname, protocol, host } = new URL(connection.baseUrl);
  if (protocol === 'http:' && location.protocol === 'https:' && isLoopback(hostname) && isWebKit())
    return 'Safari does not let a secure page call a server on this computer. Use another browser, or run Quern on this computer too.';
  const answers = await fetch(`${connection.baseUrl}/models`, { mode: 'no-cors', signal }).then(
    () => true,
    () => false,
  );
  if (answers) {
    return `${host} answers, but does not allow calls from this page (CORS). ${providerOf(connection).corsAdvice ?? 'It must allow this page’s origin.'} This page’s origin is ${location.origin}.`;
  }
  if (isLocal(hostname) && !isLocal(location.hostname)) {
    if (await localAccessDenied())
      return 'This browser has blocked the page from reaching your local network. Allow local network access in the site’s settings, beside the address bar.';
    return `Nothing answers at ${host}. Check that the server is running, and that you allowed local network access when the browser asked.`;
  }
  if (protocol === 'http:' && location.protocol === 'https:' && !isLoopback(hostname))
    return 'A secure page cannot call an http:// address. Use https://.';
  return navigator.onLine || isLocal(hostname)
    ? `Nothing answers at ${host}. Check the address, and that the server is running.`
    : 'You are offline.';
}
