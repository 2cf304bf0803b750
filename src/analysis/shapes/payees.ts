import { quoteText } from '../../sql/quote';

/** What follows a payee's name on a statement: a reference after a star, or all from the first word with a digit. */
const REFERENCES = String.raw`\b\*.*|\s+((\w+ )?ID:? |CARD |ON |REF\b|#)?[^\s*]*\d.*|\s+REF\b.*`;
/** Words for how a payment was made. */
const MEANS =
  /^(CARD|PAYMENT|PAYMENTS|PURCHASE|DEBIT|CREDIT|DIRECT|STANDING|ORDER|CONTACTLESS|RECURRING|ONLINE|FASTER|BILL|BANK|GIRO|AUTHORIZED|TRANSACTION|VISA|MASTERCARD|CHECKCARD|EFTPOS|BPAY|SEPA|ACH|POS|DD|SO|BGC|BACS|FPI|FPO|BP|DEB|VIS|TO|FROM|AT)$/;
const WEAK = /^(TO|FROM|AT|BANK|CREDIT|DIRECT|ORDER|CARD|BILL|ONLINE)$/;
const LONGEST_PREFIX = 5;
/** Before this many different names, any words are the bank's. */
const MANY_NAMES = 3;

const escaped = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
const prefixPattern = (prefixes: string[]) => `^(${prefixes.map(escaped).join('|')})\\s+([\\d/.-]+\\s+)?`;

/** The payee in a statement's description. */
export function payeeIn(description: string, prefixes: string[] = []): string {
  const text = description.toUpperCase();
  return (prefixes.length ? text.replace(new RegExp(prefixPattern(prefixes)), '') : text)
    .replace(new RegExp(REFERENCES), '')
    .trim();
}

/** The same in SQL. */
export function payeeSql(column: string, prefixes: string[] = []): string {
  const named = prefixes.length
    ? `regexp_replace(upper(${column}),\n    ${quoteText(prefixPattern(prefixes))}, '')`
    : `upper(${column})`;
  return `trim(regexp_replace(${named},\n    ${quoteText(REFERENCES)}, ''))`;
}

/** The words that a bank puts before its payees: those that come before many different names, and those for a way to pay. */
export function prefixesIn(descriptions: string[]): string[] {
  const lists = [...new Set(descriptions.map((one) => one.toUpperCase()))].map((one) => one.split(/ +/));
  const followers = new Map<string, Set<string>>();
  for (const words of lists)
    for (let length = 1; length < Math.min(words.length, LONGEST_PREFIX + 1); length++) {
      const start = words.slice(0, length).join(' ');
      const next = /^\p{L}{2,}/u.exec(words.slice(length).find((word) => /\p{L}/u.test(word)) ?? '')?.[0];
      if (next && !/\d/.test(start) && !/^\p{L}*\d/u.test(words[length]?.replace(/^[\d/.-]+$/, '') ?? ''))
        followers.set(start, (followers.get(start) ?? new Set()).add(next));
    }
  const kinds = new Set(lists.map((words) => payeeIn(words.join(' ')))).size;
  const isPrefix = (start: string) => {
    const words = start
      .split(' ')
      .map((word) => word.replace(/[:\-/]+$/, ''))
      .filter(Boolean);
    const names = [...(followers.get(start) ?? [])];
    if (!names.length) return false;
    if (words.every((word) => MEANS.test(word) || word === 'ON')) return words.length > 1 || !WEAK.test(start);
    // A shop's name comes before its branches too, so the bank's words have to stand before much of the statement.
    return (
      names.length >= MANY_NAMES && start !== 'THE' && !/^(TRANSFER|REFUND)/.test(start) && names.length >= kinds / 4
    );
  };
  const prefixes = new Set([...followers.keys()].filter(isPrefix));
  const longest = lists.flatMap((words) => {
    const starts = words.slice(0, LONGEST_PREFIX).map((_, i) => words.slice(0, i + 1).join(' '));
    return starts.slice(0, words.length - 1).findLast((start) => prefixes.has(start)) ?? [];
  });
  return [...new Set(longest)].sort((a, b) => b.length - a.length || a.localeCompare(b));
}

/** Of a statement's text columns, the most varied first, the one that says who was paid. */
export const likelyPayee = <T extends { words: string }>(texts: T[]): T | undefined =>
  texts.find(({ words }) => /payee|merchant|counterparty/.test(words)) ??
  texts.find(({ words }) => /description|narrative|detail|memo|particular|name|reference/.test(words)) ??
  texts[0];
