import type { Usage } from './model';

/** Dollars per million tokens. Writes are at the five-minute rate, the only one that Quern uses. */
type Price = [input: number, output: number, cacheWrite: number, cacheRead: number];

const PRICES = new Map<string, Price>([
  ['claude-sonnet-5-5', [2, 10, 2.5, 0.1]],
  ['claude-haiku-5-5', [0.1, 0.5, 0.125, 0.01]],
  ['claude-opus-5-5', [4, 20, 5, 0.2]],
  ['claude-fable-5-2', [8, 40, 10, 0.2]],
  ['claude-mythos-5-2', [8, 40, 10, 0.2]],
  ['claude-fable-5-1', [10, 50, 12.5, 0.25]],
  ['claude-mythos-5-1', [10, 50, 12.5, 0.25]],
  ['claude-fable-5', [10, 50, 12.5, 1]],
  ['claude-mythos-5', [10, 50, 12.5, 1]],
  ...['5', '4-8', '4-7', '4-6', '4-5'].map((version): [string, Price] => [
    `claude-opus-${version}`,
    [5, 25, 6.25, 0.5],
  ]),
  ['claude-sonnet-5', [2, 10, 2.5, 0.2]],
  ['claude-sonnet-4-6', [3, 15, 3.75, 0.3]],
  ['claude-haiku-4-5', [1, 5, 1.25, 0.1]],
]);
/** A Claude model that is not listed counts towards the cap as the dearest that is. */
const DEAREST: Price = [10, 50, 12.5, 1];
const LONG_HAIKU: Price = [0.5, 2.5, 0.625, 0.05];

export const inputTokens = (usage: Omit<Usage, 'dollars'>) => usage.input + usage.cacheRead + usage.cacheWrite;

/** Prices the tokens of one request. */
export function priced(model: string, tokens: Omit<Usage, 'dollars'>): Usage {
  const name = model.replace(/-\d{8}$/, '');
  const price = name === 'claude-haiku-5-5' && inputTokens(tokens) > 100_000 ? LONG_HAIKU : PRICES.get(name);
  const cost = ([input, output, write, read]: Price) =>
    (tokens.input * input + tokens.output * output + tokens.cacheWrite * write + tokens.cacheRead * read) / 1e6;
  if (price) return { ...tokens, dollars: cost(price) };
  return { ...tokens, dollars: null, ...(/claude/i.test(model) && { atMost: cost(DEAREST) }) };
}

/** What has been spent, for the cap. */
export const spentOn = (usage: Usage | undefined) => usage?.dollars ?? usage?.atMost ?? 0;

/** A total has a price only if every part has. */
export function addUsage(a: Usage | undefined, b: Usage): Usage {
  if (!a) return b;
  return {
    input: a.input + b.input,
    output: a.output + b.output,
    cacheRead: a.cacheRead + b.cacheRead,
    cacheWrite: a.cacheWrite + b.cacheWrite,
    dollars: a.dollars === null || b.dollars === null ? null : a.dollars + b.dollars,
    ...((a.dollars === null || b.dollars === null) && { atMost: spentOn(a) + spentOn(b) }),
  };
}

export const formatDollars = (dollars: number) =>
  dollars < 0.0001 ? '<$0.0001' : `$${dollars.toFixed(dollars < 0.01 ? 4 : dollars < 1 ? 3 : 2)}`;

/** A first question on a few tables: two requests that write the prompt to the cache and then read it. Later ones only read it. */
const TYPICAL = [
  { input: 400, cacheWrite: 7000, cacheRead: 6500, output: 700 },
  { input: 400, cacheWrite: 1200, cacheRead: 16_000, output: 700 },
].map((tokens) => Math.ceil(100 * priced('claude-sonnet-5-5', tokens).dollars!));

export const CLAUDE_COST = `A first question costs about ${TYPICAL[0]} US cents, and each follow-up about ${TYPICAL[1]}.`;
