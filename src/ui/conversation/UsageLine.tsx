import type { Usage } from '../../models/model';
import { formatDollars, inputTokens } from '../../models/prices';

const count = (tokens: number) => tokens.toLocaleString('en-US');

export function UsageLine({ usage }: { usage: Usage }) {
  const cost = usage.dollars === null ? 'price unknown' : formatDollars(usage.dollars);
  return `${cost} · ${count(inputTokens(usage))} tokens in (cache: ${count(usage.cacheRead)} read, ${count(usage.cacheWrite)} written) · ${count(usage.output)} out`;
}
