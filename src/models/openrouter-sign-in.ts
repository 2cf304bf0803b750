import { recall, remember } from '../storage/preferences';
import { messageOf } from '../text/errors';
import { call } from './openai/http';
import type { Connection } from './providers';

const SITE = 'https://openrouter.ai';
const PENDING = 'signIn';

interface Pending {
  verifier: string;
  state: string;
  /** Whether the key is to outlast the tab. */
  stays: boolean;
}

const base64Url = (bytes: Uint8Array) =>
  btoa(String.fromCharCode(...bytes))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');
const randomText = () => base64Url(crypto.getRandomValues(new Uint8Array(32)));

/** Begins OAuth with PKCE, and gives the page to go to. With no `callback`, that page shows a code to paste. */
export async function signInAddress(stays: boolean, callback?: string): Promise<string> {
  if (!isSecureContext) throw new Error('Signing in needs a secure page: one at an https:// address, or on localhost.');
  const pending: Pending = { verifier: randomText(), state: randomText(), stays };
  remember(PENDING, pending, 'tab');
  if (!recall(PENDING, 'tab')) throw new Error('Signing in needs site storage, which this browser has blocked.');
  const challenge = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(pending.verifier));
  const query = new URLSearchParams({
    ...(callback ? { callback_url: callback, state: pending.state } : { key_label: 'Quern' }),
    code_challenge: base64Url(new Uint8Array(challenge)),
    code_challenge_method: 'S256',
  });
  return `${SITE}/auth?${query}`;
}

/** Trades a code for a key. Only the tab that began signing in can do so. */
export async function finishSignIn(
  code: string,
  state?: string | null,
): Promise<{ connection: Connection; stays: boolean }> {
  const pending = recall<Pending>(PENDING, 'tab');
  if (!pending || (state && state !== pending.state))
    throw new Error('That sign-in was not started in this tab, so it was ignored. Please sign in again.');
  const connection: Connection = { provider: 'openai', baseUrl: `${SITE}/api/v1`, apiKey: '', name: 'openrouter/free' };
  try {
    const response = await call(
      connection,
      '/auth/keys',
      { code: code.trim(), code_verifier: pending.verifier, code_challenge_method: 'S256' },
      {},
    );
    const { key } = (await response.json()) as { key?: unknown };
    if (typeof key !== 'string' || !key) throw new Error('Its reply held no key.');
    remember(PENDING, undefined, 'tab');
    return { connection: { ...connection, apiKey: key }, stays: pending.stays };
  } catch (error) {
    const { kind, detail } = error as { kind?: string; detail?: string };
    const why =
      kind === 'network'
        ? 'It could not be reached.'
        : `A code works once, for ten minutes. (${detail ?? messageOf(error)})`;
    throw new Error(`OpenRouter did not sign you in. ${why}`, { cause: error });
  }
}
