import { clipped } from '../text/wording';

/** What the user reads for each failure, and what can help: trying again, or the model's settings. */
const FAILURES = {
  key: ['The API key was not accepted. Check it in the model settings.', 'settings'],
  credit: [
    'This account has no credit left, or has reached its spending limit. Add credit with the provider, then retry.',
    'retry',
  ],
  browser: [
    'Your organisation does not allow calls from a browser. Ask for a company proxy and enter it as the base URL.',
    'settings',
  ],
  workspace: [
    'This key works in several workspaces, so Claude needs to be told which. Enter a valid workspace ID in the model settings, or use a key made for one workspace.',
    'settings',
  ],
  allowance: [
    'This request is larger than your plan allows in one minute. Start a new conversation, ask about fewer tables, or choose another model or plan.',
    'retry',
  ],
  noQuota: [
    'Your plan has no quota for this model, so waiting will not help. Choose another model, or turn on billing with the provider.',
    'settings',
  ],
  badCall: ['The model wrote a tool call that its provider could not read, twice.', 'retry'],
  permission: ['This key is not allowed to use that model.', 'settings'],
  model: ['That model was not found at this address. Choose another in the model settings.', 'settings'],
  noModels: [
    'The server answers, but has no model yet. Download one there, with “ollama pull” if it is Ollama, and test again.',
    'settings',
  ],
  blocked: [
    'The provider’s moderation, or a guardrail on your account, blocked this request. The cause may be in the question or in the data sent with it. Reword it, mark that column as private, or choose another model.',
    'settings',
  ],
  classifier: [
    'OpenRouter kept choosing a safety classifier, which gives a verdict and no answer. Try again, or choose one model by name in the model settings.',
    'retry',
  ],
  rate: ['The rate limit was reached: too many requests just now.', 'retry'],
  overloaded: ['The model is overloaded at the moment. Try again shortly.', 'retry'],
  server: ["The provider's server had a problem. Try again shortly.", 'retry'],
  network: ['The model could not be reached. Check your connection and the base URL.', 'retry'],
  dropped: ['The connection dropped before the answer was complete.', 'retry'],
  refusal: ['The model declined to answer this question. Try wording it differently.', 'none'],
  cutOff: [
    'The reply was cut off at its length limit, so its unfinished part was not used. Retry gives it more room.',
    'retry',
  ],
  tooLong: ['This conversation is too long for the model. Start a new one; your results stay available.', 'none'],
  onDevice: [
    'This browser’s model could not be started. Choose it again in the model settings, or choose another.',
    'settings',
  ],
  offSchema: [
    'This browser’s model could not put its reply in the form that Quern needs. Try again, ask something simpler, or choose another model.',
    'retry',
  ],
  language: [
    'This browser’s model does not support the language of the question or of the data. Ask in English, or choose another model.',
    'settings',
  ],
  freeLimit: [
    'Today’s free requests at OpenRouter are used up. Try again tomorrow, or add credit there and choose another model.',
    'settings',
  ],
  dataPolicy: [
    'Your privacy settings at OpenRouter rule out every provider of this model. Free ones may keep prompts: allow that there, or choose another model.',
    'settings',
  ],
  noQuery: [
    'The model replied without a query that works, so its words rest on nothing in your data. Reword the question, or choose a larger model.',
    'retry',
  ],
  loop: [
    'The model kept repeating itself, so Quern stopped it. Reword the question, or choose a larger model.',
    'retry',
  ],
  empty: ['The model sent an empty reply.', 'retry'],
  request: ['The provider rejected the request.', 'settings'],
} as const;

export type Failure = keyof typeof FAILURES;

export class ModelError extends Error {
  readonly remedy: 'retry' | 'settings' | 'none';

  constructor(
    readonly kind: Failure,
    readonly detail = '',
    advice = '',
  ) {
    super(`${FAILURES[kind][0]} ${advice}`.trim());
    this.remedy = FAILURES[kind][1];
  }
}

/** Names the failure behind an HTTP status and the provider's words. */
export function httpError(status: number, detail: string, retryAfter?: string | null): ModelError {
  const fail = (kind: Failure, advice?: string) => new ModelError(kind, `${status}: ${detail}`, advice);
  if (/CORS requests are not allowed/i.test(detail)) return fail('browser');
  if (status < 500 && /anthropic-workspace-id|workspace.*(not found|invalid)|invalid.*workspace/i.test(detail))
    return fail('workspace');
  if (/free-models-per-day/.test(detail)) return fail('freeLimit');
  if (/data policy/i.test(detail)) return fail('dataPolicy');
  if (/tool_use_failed|tool call validation failed/i.test(detail)) return fail('badCall');
  if (status === 413 && /per minute|TPM/.test(detail)) return fail('allowance');
  if (status === 429 && /request too large/i.test(detail)) return fail('allowance');
  if (status === 429 && /\blimit: 0(?!\.?\d)/.test(detail)) return fail('noQuota');
  if (status === 402 || /credit[ _]balance|spend(ing)?[ _]limit|usage limits|insufficient_quota/i.test(detail))
    return fail('credit');
  if (status === 401 || /API key not valid|valid API key/i.test(detail)) return fail('key');
  if (status === 403)
    return fail(/moderation|flagged|guardrail|request blocked/i.test(detail) ? 'blocked' : 'permission');
  if (status === 404) return fail('model');
  if (status === 413 || /prompt is too long|context[ _](length|window)/i.test(detail)) return fail('tooLong');
  if (status === 429)
    return fail(
      'rate',
      Number(retryAfter) > 0 ? `Try again in ${Math.ceil(Number(retryAfter))} s.` : 'Try again shortly.',
    );
  if (status === 529 || status === 503) return fail('overloaded');
  return status >= 500 || status === 408 ? fail('server') : fail('request', `It said: ${clipped(detail, 300)}`);
}
