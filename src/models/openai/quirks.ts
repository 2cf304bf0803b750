import type { ModelError } from '../errors';

/** What a server has turned out to need. Models change faster than lists of them, so this is learnt from its refusals. */
export interface Quirks {
  limit?: 'max_tokens' | 'max_completion_tokens';
  /** Whether the model takes tools, or reasons with them, only on the Responses API; and whether the server turned out to lack that. */
  responses?: 'needed' | 'missing';
  noUsageOption?: boolean;
  noReasoning?: boolean;
  needsSignatures?: boolean;
  noTools?: boolean;
  /** The plan's tokens a minute, against which the reply's limit counts too. */
  allowance?: number;
}

/** The change that would satisfy a server's complaint, if it names one that has not been tried. */
export function remedyFor({ kind, detail }: ModelError, quirks: Quirks, hasTools: boolean): Quirks | undefined {
  const allowance = kind === 'allowance' && Number(/Limit:? (\d+)/i.exec(detail)?.[1]);
  if (allowance) return allowance === quirks.allowance ? undefined : { allowance, limit: quirks.limit ?? 'max_tokens' };
  if (quirks.responses === 'needed') return /^40[45]/.test(detail) ? { responses: 'missing' } : undefined;
  if (!quirks.responses && /^40[04]/.test(detail) && /\/responses|responses api|reasoning_effort/i.test(detail))
    return { responses: 'needed' };
  if (kind === 'badCall' || !/^4(00|04|22)/.test(detail)) return undefined;
  if (/max_completion_tokens/.test(detail) && quirks.limit === 'max_tokens') return { limit: 'max_completion_tokens' };
  if (/max_(completion_)?tokens/.test(detail) && quirks.limit) return { limit: undefined };
  if (/stream_options/.test(detail) && !quirks.noUsageOption) return { noUsageOption: true };
  if (/thought_?signature/i.test(detail) && !quirks.needsSignatures) return { needsSignatures: true };
  if (!hasTools || quirks.noTools) return undefined;
  if (/reasoning_effort|\/responses/.test(detail))
    return quirks.noReasoning ? { noReasoning: false, noTools: true } : { noReasoning: true };
  // A complaint about one call, or about the history, says nothing of what the model can do.
  const lacksTools =
    /(not|n't) support|unsupported|not (enabled|available|allowed)|no endpoints|requires --|unrecognized|unknown (field|parameter)/i;
  return /tool|function call/i.test(detail) && lacksTools.test(detail) ? { noTools: true } : undefined;
}

/** What the user is told of each quirk that costs them something. */
export const noticesFor = ({ noTools, noReasoning, allowance }: Quirks, hasTools: boolean) =>
  [
    hasTools &&
      noTools &&
      'This model cannot use tools here, so it only writes SQL: it cannot look up values, notes or verified queries.',
    hasTools &&
      noReasoning &&
      'This server has no Responses API, and without that the model takes tools only with its reasoning off, so it answered without.',
    allowance &&
      `Your plan allows ${allowance.toLocaleString('en-US')} tokens a minute, so Quern sends shorter prompts and asks for shorter replies.`,
  ].filter((text) => typeof text === 'string');

/** A tool's schema without the keywords that Gemini rejects. The tool still checks its input in full. */
export function plainSchema(schema: unknown): unknown {
  if (Array.isArray(schema)) return schema.map(plainSchema);
  if (typeof schema !== 'object' || schema === null) return schema;
  const kept = Object.entries(schema).filter(
    ([keyword]) => !['propertyNames', 'additionalProperties'].includes(keyword),
  );
  return Object.fromEntries(kept.map(([keyword, value]) => [keyword, plainSchema(value)]));
}
