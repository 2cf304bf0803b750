import { numberText } from '../../text/locale';
import type { ModelError } from '../errors';
import { providerOf, type Connection } from '../providers';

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
  /** Whether the server checks each call against its schema, while the model writes null for what it leaves out. */
  writesNulls?: boolean;
  /** Whether the thinking that led to a call must come back with its results. */
  needsThoughts?: boolean;
  sampling?: { temperature: number; top_p: number };
  /** Whether each request goes to a model picked at random. */
  picksAtRandom?: boolean;
}

/** Those known to need the Responses API. Any other says so when it refuses a request. */
const NEEDS_RESPONSES = /^gpt-(5\.[6-9]|[6-9])/;

/**
 * Ollama sets both to 1 when they are absent, whatever the model's own settings, which is too loose for SQL. Much lower
 * than this, a model that thinks tends to repeat itself.
 */
const OLLAMA_SAMPLING = { temperature: 0.6, top_p: 0.95 };

/** What is known before the first request: to save a refusal, or because there would be none to learn from. */
export function knownQuirks(connection: Connection): Quirks {
  const { limit, label } = providerOf(connection);
  // On another computer, its port gives it away.
  const isOllama = label === 'Ollama' || /:11434(\/|$)/.test(connection.baseUrl);
  return {
    limit,
    needsSignatures: label === 'Gemini',
    responses: label === 'OpenAI' && NEEDS_RESPONSES.test(connection.name) ? 'needed' : undefined,
    writesNulls: label === 'Groq',
    picksAtRandom: connection.name.startsWith('openrouter/'),
    ...(isOllama && { needsThoughts: true, sampling: OLLAMA_SAMPLING }),
  };
}

/** Whether a reply is all a safety classifier's, such as "safe", "unsafe S6" or "User Safety: safe". */
export const isSafetyVerdict = (text: string) =>
  /^((\w+ )?safety: *)?(un)?safe\.?(\s+S\d+,?|,S\d+|\n[\w ]*(safety|categories)[\w ]*:.*)*$/i.test(text.trim());

/** The change that would satisfy a server's complaint, if it names one that has not been tried. */
export function remedyFor({ kind, detail }: ModelError, quirks: Quirks, hasTools: boolean): Quirks | undefined {
  const allowance = kind === 'allowance' && Number(/Limit:? (\d+)/i.exec(detail)?.[1]);
  if (allowance) return allowance === quirks.allowance ? undefined : { allowance, limit: quirks.limit ?? 'max_tokens' };
  if (kind === 'badCall') return /\bnull\b/.test(detail) && !quirks.writesNulls ? { writesNulls: true } : undefined;
  // This is about the account, whatever else its words mention.
  if (kind === 'dataPolicy') return undefined;
  if (quirks.responses === 'needed') return /^40[45]/.test(detail) ? { responses: 'missing' } : undefined;
  if (!quirks.responses && /^40[04]/.test(detail) && /\/responses|responses api|reasoning_effort/i.test(detail))
    return { responses: 'needed' };
  if (!/^4(00|04|22)/.test(detail)) return undefined;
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
      `Your plan allows ${numberText(allowance)} tokens a minute, so Quern sends shorter prompts and asks for shorter replies.`,
  ].filter((text) => typeof text === 'string');
