import type { Usage } from './model';

/** Dollars per million tokens. Writes are at the five-minute rate, the only one that Quern uses. */
type Price = [input: number, output: number, cacheWrite: number, cacheRead: number];

const PRICES = new Map<string, Price>([
  ['claude-sonnet-5-5', [2, 10, 2.5, 0.1]],
  ['claude-haiku-5-5', [0.1, 0.5, 0.125, 0.01]],
  ['claude-opus-5-5', [4, 20, 5, 0.2]],
  ['claude-fable-5-2', [8, 40, 10, 0.2]],
  ['claude-haiku-4-5', [1, 5, 1.25, 0.1]],
]);
const LONG_HAIKU: Price = [0.5, 2.5, 0.625, 0.05];

export const inputTokens = (usage: Omit<Usage, 'dollars'>) => usage.input + usage.cacheRead + usage.cacheWrite;

/** Prices the tokens of one request. */
export function priced(model: string, tokens: Omit<Usage, 'dollars'>): Usage {
  const name = model.replace(/-\d{8}$/, '');
  const price = name === 'claude-haiku-5-5' && inputTokens(tokens) > 100_000 ? LONG_HAIKU : PRICES.get(name);
  if (!price) return { ...tokens, dollars: null };
  const [input, output, write, read] = price;
  return {
    ...tokens,
    dollars:
      (tokens.input * input + tokens.output * output + tokens.cacheWrite * write + tokens.cacheRead * read) / 1e6,
  };
}

/** A total has a price only if every part has. */
export function addUsage(a: Usage | undefined, b: Usage): Usage {
  if (!a) return b;
  return {
    input: a.input + b.input,
    output: a.output + b.output,
    cacheRead: a.cacheRead + b.cacheRead,
    cacheWrite: a.cacheWrite + b.cacheWrite,
    dollars: a.dollars === null || b.dollars === null ? null : a.dollars + b.dollars,
  };
}

export const formatDollars = (dollars: number) =>
  dollars < 0.0001 ? '<$0.0001' : `$${dollars.toFixed(dollars < 0.01 ? 4 : dollars < 1 ? 3 : 2)}`;
