import { Stopped } from '../../engine/errors';
import { LIMITS } from '../../formats/limits';
import type { NewFile } from '../../prepare/sources/source-reader';
import { formatBytes } from '../../text/sizes';

const DOWNLOAD_IT = 'Download the file and drop it here instead.';
/** Enough of a page to tell whether it holds a table or a form. */
const PAGE_BYTES = 1_000_000;

/** An address as it will be fetched. It throws, with the reason, for one that cannot be. */
export function checkedAddress(text: string): URL {
  const url = URL.parse(text.trim());
  if (!url || !/^https?:$/.test(url.protocol)) throw new Error('An address starts with https:// or http://.');
  if (url.username || url.password) throw new Error(`Quern sends no name or password to an address. ${DOWNLOAD_IT}`);
  url.hash = '';
  return url;
}

export function fileNameAt({ pathname, hostname }: URL): string {
  const last = pathname.split('/').findLast(Boolean) ?? hostname;
  try {
    return decodeURIComponent(last);
  } catch {
    return last;
  }
}

const ANONYMOUSLY = { credentials: 'omit', cache: 'no-store', referrerPolicy: 'no-referrer' } as const;

/** A browser does not say why a fetch failed. If the site answers a request whose reply is not read, it was a refusal. */
async function whyUnreached(url: URL, signal?: AbortSignal): Promise<string> {
  if (globalThis.navigator?.onLine === false) return 'You are offline. Try again once you are connected.';
  const isLocal = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);
  if (globalThis.location?.protocol === 'https:' && url.protocol === 'http:' && !isLocal)
    return `A secure page may not fetch from an http:// address. Try https://. ${DOWNLOAD_IT}`;
  const answers = await fetch(url, { ...ANONYMOUSLY, method: 'HEAD', mode: 'no-cors', signal }).then(
    Boolean,
    () => false,
  );
  return answers
    ? `${url.host} does not let other sites read it (CORS). Use its raw or published link, if it has one. ${DOWNLOAD_IT}`
    : `${url.host} could not be reached. Check the address and your connection.`;
}

const signIn = ({ host }: URL) => `${host} asks for a sign-in, and Quern sends none. Use a public link. ${DOWNLOAD_IT}`;

function whyRefused(url: URL, { status }: Response): string {
  if (status === 401 || status === 403) return signIn(url);
  if (status === 404 || status === 410) return `${url.host} has no such file (${status}). Check the address.`;
  return `${url.host} answered with error ${status}. Try again later.`;
}

async function bodyOf(response: Response, progress?: (fraction: number) => void): Promise<Blob> {
  const tooLarge = () => new Error(`It is over the limit of ${formatBytes(LIMITS.fileBytes)} for a file.`);
  const expected = Number(response.headers.get('content-length'));
  if (expected > LIMITS.fileBytes) throw tooLarge();
  let received = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      received += chunk.length;
      if (expected) progress?.(Math.min(1, received / expected));
      if (received > LIMITS.fileBytes) controller.error(new RangeError());
      else controller.enqueue(chunk);
    },
  });
  return new Response(response.body?.pipeThrough(counter)).blob().catch(() => {
    throw received > LIMITS.fileBytes ? tooLarge() : new Error('The download broke off. Try again.');
  });
}

/** Fetches a file afresh, with no cookie, referrer or cache. An error gives the cause and a way out. */
export async function fetchFile(
  address: string,
  signal?: AbortSignal,
  progress?: (fraction: number) => void,
): Promise<NewFile> {
  const url = checkedAddress(address);
  const ending = new AbortController();
  try {
    const either = AbortSignal.any(signal ? [signal, ending.signal] : [ending.signal]);
    const response = await fetch(url, { ...ANONYMOUSLY, signal: either }).catch(async () => {
      throw new Error(await whyUnreached(url, signal));
    });
    if (!response.ok) throw new Error(whyRefused(url, response));
    const file = await bodyOf(response, progress);
    const start = await file.slice(0, PAGE_BYTES).text();
    if (/^\s*(<!--[^]*?-->\s*)*<(!doctype html|html|head|body|form)\b/i.test(start)) {
      if (/type=["']?password|<title>[^<]*\b(sign|log)[ -]?(in|on)\b/i.test(start)) throw new Error(signIn(url));
      if (!/<table\b/i.test(start))
        throw new Error(
          `That is a web page, perhaps for signing in, and not a data file. Use the file's own public link. ${DOWNLOAD_IT}`,
        );
    }
    const modified = Date.parse(response.headers.get('last-modified') ?? '') || undefined;
    return { file, name: fileNameAt(url), modified, address: url.href };
  } catch (error) {
    throw signal?.aborted ? new Stopped() : error;
  } finally {
    ending.abort();
  }
}
