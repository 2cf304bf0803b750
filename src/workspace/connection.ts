import { createStore } from 'zustand/vanilla';
import { connect, DEFAULT_CONNECTION, type Connection } from '../models/model';
import { recall, remember } from '../storage/preferences';

type Keys = Record<string, string>;

/** Keys are filed by address, so that one is never sent anywhere but where it was entered. */
const addressOf = (baseUrl: string) => baseUrl.trim().replace(/\/+$/, '');

export function savedKey(baseUrl: string): { apiKey: string; remembered: boolean } {
  const kept = recall<Keys>('keys')?.[addressOf(baseUrl)];
  return { apiKey: recall<Keys>('keys', 'tab')?.[addressOf(baseUrl)] ?? kept ?? '', remembered: kept !== undefined };
}

export function saveKey(baseUrl: string, apiKey: string | undefined, remembered: boolean): void {
  for (const lifetime of ['tab', 'device'] as const) {
    const value = lifetime === 'tab' || remembered ? apiKey : undefined;
    remember('keys', { ...recall<Keys>('keys', lifetime), [addressOf(baseUrl)]: value }, lifetime);
  }
}

/** The last model chosen, even if its key has since expired with the tab. */
export function lastConnection(): Connection {
  const chosen = { ...DEFAULT_CONNECTION, ...recall<Connection>('model') };
  return { ...chosen, apiKey: savedKey(chosen.baseUrl).apiKey };
}

const hasKey = ({ baseUrl }: Connection) =>
  [recall<Keys>('keys', 'tab'), recall<Keys>('keys')].some((keys) => keys?.[addressOf(baseUrl)] !== undefined);

export const connection = createStore(() => ({
  current: recall('model') && hasKey(lastConnection()) ? lastConnection() : undefined,
}));

/** Throws, in the user's words, if a key or an address could not be used. */
export function checked(given: Connection): Connection {
  const chosen = { ...given, baseUrl: addressOf(given.baseUrl), apiKey: given.apiKey.trim(), name: given.name.trim() };
  if (!URL.canParse(chosen.baseUrl) || !/^https?:/i.test(chosen.baseUrl))
    throw new Error('The base URL must start with https:// or http://.');
  if (!/^[ -~]*$/.test(chosen.apiKey))
    throw new Error('The key holds a character that keys never have. Copy it again.');
  return chosen;
}

export function chooseModel(given: Connection, rememberKey = false): void {
  const { apiKey, ...chosen } = checked(given);
  remember('model', chosen);
  saveKey(chosen.baseUrl, apiKey, rememberKey);
  connection.setState({ current: { ...chosen, apiKey } });
}

export function disconnect(): void {
  saveKey(lastConnection().baseUrl, undefined, false);
  remember('model', undefined);
  connection.setState({ current: undefined });
}

export const listModels = async (given: Connection, signal?: AbortSignal) =>
  (await connect(checked(given))).list(signal);
