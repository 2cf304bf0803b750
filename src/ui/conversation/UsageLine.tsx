import type { Usage } from '../../models/model';
import { formatDollars, inputTokens } from '../../models/prices';
import { numberText } from '../../text/locale';

export function UsageLine({ usage }: { usage: Usage }) {
  const cost = usage.dollars === null ? 'price unknown' : formatDollars(usage.dollars);
  return `${cost} · ${numberText(inputTokens(usage))} tokens in (cache: ${numberText(usage.cacheRead)} read, ${numberText(usage.cacheWrite)} written) · ${numberText(usage.output)} out`;
}
