import { throwIfStopped } from '../../engine/errors';
import { messageOf } from '../../text/errors';
import { clipped } from '../../text/wording';
import { httpError, ModelError } from '../errors';
import type { Listeners } from '../model';
import type { Connection } from '../providers';
import { jsonIn } from '../replies';

/** A provider's own words for an error. Gemini wraps them in a list, and Ollama may give a bare string. */
export function errorText(body: unknown): string {
  const { error = body } = ((Array.isArray(body) ? body[0] : body) ?? {}) as { error?: unknown };
  if (typeof error === 'string') return error;
  const { message, code, metadata } = (error ?? {}) as {
    message?: string;
    code?: string | number;
    metadata?: { raw?: unknown };
  };
  if (!message) return JSON.stringify(error);
  // OpenRouter's own message says only that the provider failed.
  const raw = metadata?.raw;
  const upstream = raw === undefined ? '' : `: ${errorText(typeof raw === 'string' ? (jsonIn(raw) ?? raw) : raw)}`;
  return `${message}${upstream}${typeof code === 'string' ? ` (${code})` : ''}`;
}

/** A request with no headers but the two that every server's CORS rules allow. It follows no redirect, so the key stays put. */
export async function call(
  { baseUrl, apiKey }: Connection,
  path: string,
  payload: object | undefined,
  { signal, onSent }: Listeners,
): Promise<Response> {
  const [url, body] = [baseUrl + path, payload && JSON.stringify(payload)];
  if (body) onSent?.(url, body);
  const headers = {
    ...(apiKey && { authorization: `Bearer ${apiKey}` }),
    ...(body && { 'content-type': 'application/json' }),
  };
  const response = await fetch(url, { method: body ? 'POST' : 'GET', headers, body, signal, redirect: 'error' }).catch(
    (error: unknown) => {
      throwIfStopped(signal);
      throw new ModelError('network', messageOf(error));
    },
  );
  if (response.ok) return response;
  const text = await response.text().catch(() => '');
  let detail = text;
  try {
    detail = errorText(JSON.parse(text));
  } catch {
    // Not JSON, as from a proxy.
  }
  throw httpError(response.status, clipped(detail, 1000), response.headers.get('retry-after'));
}
