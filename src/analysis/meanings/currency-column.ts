import type { Table } from '../../catalog/table';
import type { Unit } from '../../text/units';

let codes: Set<string> | undefined;

/** The column that says which currency each row's amounts are in, and the currencies in it. */
export function currencyColumn({ columns, profiles }: Table): { name: string; currencies: string[] } | undefined {
  for (const [i, { name, type }] of columns.slice(0, profiles?.length ?? 0).entries()) {
    const currencies = type === 'VARCHAR' ? (profiles?.[i]?.common.map(([value]) => value) ?? []) : [];
    const isCode = (value: string) =>
      /^\p{Sc}$/u.test(value) || (codes ??= new Set(Intl.supportedValuesOf('currency'))).has(value.toUpperCase());
    // ALL, TOP and TRY are currencies too.
    const isPlain =
      /curr|ccy/i.test(name) || currencies.some((value) => /^(USD|EUR|GBP|JPY|CHF|AUD|CAD|\p{Sc})$/u.test(value));
    if (currencies.length && isPlain && currencies.every(isCode)) return { name, currencies };
  }
  return undefined;
}

export function currencyUnit(code: string): Unit {
  const parts =
    code.length === 3 ? new Intl.NumberFormat('en', { style: 'currency', currency: code }).formatToParts(0) : [];
  return { kind: 'currency', symbol: parts.find(({ type }) => type === 'currency')?.value ?? code };
}

/** Whether a column's name or its pence show it to be money. */
export const looksLikeMoney = (words: string, type: string) =>
  !/\b(qty|quantity|count|rate|percent|pct|weight|hour|number)\b/.test(words) &&
  (type.endsWith(',2)') ||
    /\b(total|subtotal|amount|amt|price|revenue|sale|cost|fee|tax|balance|paid|value|salary)\b/.test(words));
