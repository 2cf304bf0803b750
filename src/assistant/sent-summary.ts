import type { SentItem } from '../models/sent-item';

/** Every text that a request's body carries on the user's side, in any provider's form. */
function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  if (typeof value !== 'object' || value === null) return [];
  if (Array.isArray(value)) return value.flatMap(textsIn);
  const { role, type, messages, input, content, text, output } = value as Record<string, unknown>;
  if (role === 'system' || role === 'assistant' || type === 'reasoning' || type === 'function_call') return [];
  return [messages, input, content, text, output].flatMap(textsIn);
}

/** For a request with no record of what it holds: all of its texts, whole. */
export function itemsInBody(body: string): SentItem[] {
  const asItem = (text: string): SentItem => ({ kind: 'other', text });
  try {
    return textsIn(JSON.parse(body)).map(asItem);
  } catch {
    return [asItem(body)];
  }
}

/** The user's own names and values in some requests. Each repeats those before it, and a repeat is listed once. */
export function summariseSent(all: SentItem[]) {
  const items = [...new Map(all.map((item) => [JSON.stringify(item), item])).values()];
  const textsOf = (kind: SentItem['kind']) =>
    items.flatMap((item) => (item.kind === kind && 'text' in item ? item.text : []));
  return {
    tables: items.filter((item) => item.kind === 'table'),
    results: items.filter((item) => item.kind === 'result'),
    values: textsOf('value'),
    notes: textsOf('note'),
    other: textsOf('other'),
  };
}
