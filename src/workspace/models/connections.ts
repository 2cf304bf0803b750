import { createStore } from 'zustand/vanilla';
import { ModelError } from '../../models/errors';
import { BROWSER_CONNECTION, connect, DEFAULT_CONNECTION } from '../../models/model';
import type { Connection } from '../../models/providers';
import { recall, remember } from '../../storage/preferences';

type Keys = Record<string, string>;

/** The chat model, and the optional endpoint for embeddings. */
export type Role = 'model' | 'embeddings';

/** Keys are filed by address, so that one is never sent anywhere but where it was entered. */
const addressOf = (baseUrl: string) => baseUrl.trim().replace(/\/+$/, '');

export function savedKey(baseUrl: string): { apiKey?: string; remembered: boolean } {
  const kept = recall<Keys>('keys')?.[addressOf(baseUrl)];
  return { apiKey: recall<Keys>('keys', 'tab')?.[addressOf(baseUrl)] ?? kept, remembered: kept !== undefined };
}

function saveKey(baseUrl: string, apiKey: string | undefined, remembered: boolean): void {
  for (const lifetime of ['tab', 'device'] as const) {
    // Having no key is no secret, so a local server stays connected.
    const value = lifetime === 'tab' || remembered || apiKey === '' ? apiKey : undefined;
    remember('keys', { ...recall<Keys>('keys', lifetime), [addressOf(baseUrl)]: value }, lifetime);
  }
}

/** The last choice, even if its key has since expired with the tab. */
export function lastConnection(role: Role): Connection {
  const chosen =
    recall<Connection>(role) ??
    (role === 'model'
      ? DEFAULT_CONNECTION
      : { provider: 'openai', baseUrl: 'https://api.openai.com/v1', apiKey: '', name: '' });
  return { ...chosen, apiKey: savedKey(chosen.baseUrl).apiKey ?? '' };
}

const usable = (role: Role) =>
  recall(role) && savedKey(lastConnection(role).baseUrl).apiKey !== undefined ? lastConnection(role) : undefined;

/** Throws, in the user's words, if a key or an address could not be used. */
function checked(given: Connection): Connection {
  const chosen = {
    ...given,
    baseUrl: addressOf(given.baseUrl),
    apiKey: given.apiKey.trim(),
    name: given.name.trim(),
    workspaceId: given.workspaceId?.trim() || undefined,
  };
  if (chosen.provider === 'browser') return { ...BROWSER_CONNECTION, contextTokens: chosen.contextTokens };
  if (!URL.canParse(chosen.baseUrl) || !/^https?:/i.test(chosen.baseUrl))
    throw new Error('The base URL must start with https:// or http://.');
  if (!/^[\w-]*$/.test(chosen.workspaceId ?? ''))
    throw new Error('A workspace ID has only letters, digits and underscores. Copy it again.');
  if (!/^[ -~]*$/.test(chosen.apiKey))
    throw new Error('The key holds a character that keys never have. Copy it again.');
  return chosen;
}

/** Lists an endpoint's models and, with `exercise`, sends it one word. A failure is thrown with its likely cause. */
export async function tryConnection(role: Role, given: Connection, exercise: boolean, signal: AbortSignal) {
  const chosen = checked(given);
  const model = await connect(chosen);
  try {
    // A proxy may offer chat but no list.
    const models = await model
      .list(signal)
      .catch((error: unknown) =>
        exercise && chosen.name && error instanceof ModelError && error.kind === 'model' ? [] : Promise.reject(error),
      );
    if (!exercise || !chosen.name) return { models, works: false };
    if (role === 'embeddings')
      await (await import('../../models/openai/embeddings')).embed(chosen, ['test'], { signal });
    else
      await model.send(
        { system: 'Reply with one word.', tools: [], messages: [{ role: 'user', texts: [{ text: 'Hello' }] }] },
        { signal },
      );
    return { models, works: true };
  } catch (error) {
    if (error instanceof ModelError && error.kind === 'network')
      throw new Error(await (await import('../../models/diagnosis')).whyUnreachable(chosen, signal), { cause: error });
    throw error instanceof ModelError ? new Error(`${error.message} ${error.detail && `(${error.detail})`}`) : error;
  }
}

const loadBrowserModel = () => import('../../models/browser-model');

export const browserModelAvailability = async () => (await loadBrowserModel()).browserModelAvailability();

/** The chosen models. They belong to the browser, not to a workspace. */
export class Connections {
  readonly state = createStore(() => ({
    current: usable('model'),
    embeddings: usable('embeddings'),
    /** Whether questions go to the user's own chat assistant, by the clipboard. */
    usesOwnAssistant: recall<boolean>('ownAssistant') ?? false,
  }));

  /** Makes the browser's own model ready, and chooses it. */
  async chooseBrowserModel(onProgress: (fraction: number) => void, signal: AbortSignal): Promise<void> {
    const contextTokens = await (await loadBrowserModel()).prepareBrowserModel(onProgress, signal);
    this.choose('model', { ...BROWSER_CONNECTION, contextTokens });
  }

  chooseOwnAssistant(): void {
    this.disconnect('model');
    this.setOwnAssistant(true);
  }

  choose(role: Role, given: Connection, rememberKey = false): void {
    const { apiKey, ...chosen } = checked(given);
    remember(role, chosen);
    saveKey(chosen.baseUrl, apiKey, rememberKey);
    this.set(role, { ...chosen, apiKey });
  }

  disconnect(role: Role): void {
    const { baseUrl } = lastConnection(role);
    remember(role, undefined);
    this.set(role, undefined);
    const { current, embeddings } = this.state.getState();
    if (current?.baseUrl !== baseUrl && embeddings?.baseUrl !== baseUrl) saveKey(baseUrl, undefined, false);
  }

  private setOwnAssistant(usesOwnAssistant: boolean): void {
    remember('ownAssistant', usesOwnAssistant || undefined);
    this.state.setState({ usesOwnAssistant });
  }

  private set(role: Role, chosen: Connection | undefined): void {
    if (role === 'model') this.setOwnAssistant(false);
    this.state.setState(role === 'model' ? { current: chosen } : { embeddings: chosen });
  }
}
