import { createHash } from 'node:crypto';
import { groqCallFault, withNulls } from './fake-groq.ts';
import { responsesFault, streamResponse } from './fake-responses.ts';
import { listen, pieces, sendJson } from './loopback.ts';

export const OPENAI_KEY = 'sk-test-openai';

const FIELDS =
  'model messages stream stream_options tools tool_choice max_tokens max_completion_tokens reasoning_effort temperature top_p'.split(
    ' ',
  );
const callsOf = (body) => body.messages.flatMap((message) => (message.tool_calls ? [message] : []));
const THOUGHT = 'Let me think about which query would answer this.';
/** Tokens a minute on Groq's free plan, and those that Ollama's thinking models spend before they answer. */
const [FREE_TOKENS, THINKING_TOKENS] = [8000, 1500];
/** Tokens a minute on OpenAI's lowest tier. */
const TIER_TOKENS = 12_000;
const SIGNATURES = ['signed', 'skip_thought_signature_validator'];

/** What each kind of server rejects, beyond what all of them do. */
const FAULTS = {
  openai: (body) =>
    ('max_tokens' in body &&
      "Unsupported parameter: 'max_tokens' is not supported with this model. Use 'max_completion_tokens' instead.") ||
    (body.tools &&
      body.reasoning_effort !== 'none' &&
      'Function tools with reasoning_effort are not supported for this model in /v1/chat/completions.'),
  'openai-tier': (body) => FAULTS.openai(body),
  astra: (body) =>
    body.tools && 'Function tools are not supported for this model in /v1/chat/completions. Use /v1/responses.',
  proxy: (body) => FAULTS.openai(body),
  groq: (body) => body.messages.some((message) => 'name' in message) && "property 'name' is unsupported",
  gemini: (body) =>
    (/"(propertyNames|additionalProperties)"/.test(JSON.stringify(body.tools ?? [])) &&
      'Invalid JSON payload received. Unknown name in function_declarations.parameters') ||
    ('stream_options' in body && 'Unknown name "stream_options"') ||
    (callsOf(body).some(
      ({ tool_calls: [first] }) => !SIGNATURES.includes(first.extra_content?.google?.thought_signature),
    ) &&
      'Function call is missing a thought_signature'),
  openrouter: (body) =>
    callsOf(body).some(
      ({ reasoning_details: details = [] }) =>
        details.length !== 1 || details[0].text !== THOUGHT || details[0].signature !== 'signed',
    ) && 'Invalid `signature` in `thinking` block',
  'groq-free': () => false,
  ollama: (body) => ('tool_choice' in body || 'max_completion_tokens' in body) && 'unsupported field',
  toolless: (body) =>
    (body.tools || body.messages.some(({ role, tool_calls }) => role === 'tool' || tool_calls)) &&
    'this model does not support tools',
};

function commonFault(body, flavour) {
  const extra = Object.keys(body).find((key) => !FIELDS.includes(key));
  if (extra) return `Unrecognized request argument: ${extra}`;
  if (flavour !== 'gemini' && JSON.stringify(body.messages).includes('extra_content'))
    return 'Unrecognized property: extra_content';
  if (!['ollama', 'openrouter'].includes(flavour) && body.messages.some((message) => 'reasoning' in message))
    return "property 'reasoning' is unsupported";
  if (flavour.startsWith('openai') && ('temperature' in body || 'top_p' in body))
    return "Unsupported parameter: 'temperature' is not supported with this model.";
  for (const [i, { tool_calls: calls = [] }] of body.messages.entries()) {
    const answers = body.messages.slice(i + 1, i + 1 + calls.length).map((message) => message.tool_call_id);
    if (answers.join() !== calls.map(({ id }) => id).join())
      return 'Each call must be followed by a message with its id';
  }
}

/** A vector that puts words of one family together. */
const FAMILIES = [/pric|expensive|cost|dear/i, /late|slow|deliver|week/i, /love|great|excellent/i];
const vectorOf = (text) => [
  ...FAMILIES.map((family) => (family.test(text) ? 3 : 0)),
  FAMILIES.some((family) => family.test(text)) ? 0.1 : 1,
];

/** A strict OpenAI-compatible server with one provider's quirks. It plays the same scripts as the fake Anthropic. */
export async function fakeOpenAi(flavour = 'ollama', { cors = true } = {}) {
  const fake = {
    script: [],
    requests: [],
    embedded: [],
    /** How many more requests `openrouter/free` hands to a safety classifier, if they have no tools. */
    classifierPicks: 0,
    rejected: [],
    keys: new Set(),
    play: (...replies) => fake.script.push(...replies),
  };
  let ids = 0;
  let challenge;

  function stream(response, body, reply) {
    const send = (data) =>
      response.write(
        `${flavour === 'openrouter' ? ': OPENROUTER PROCESSING\n\n' : ''}data: ${JSON.stringify(data)}\n\n`,
      );
    const delta = (content, finish_reason = null) => send({ choices: [{ index: 0, delta: content, finish_reason }] });
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    if (flavour === 'openrouter') {
      const fragment = (part) =>
        delta({ reasoning_details: [{ type: 'reasoning.text', format: 'anthropic-claude-v1', index: 0, ...part }] });
      pieces(THOUGHT).forEach((text) => fragment({ text, signature: '' }));
      fragment({ signature: 'signed' });
    }
    if (flavour === 'ollama') for (const reasoning of pieces(reply.thoughts ?? THOUGHT)) delta({ reasoning });
    if (flavour === 'groq') delta({ reasoning: THOUGHT });
    if (flavour === 'ollama' && body.max_tokens < THINKING_TOKENS) reply = { cutOff: true };
    for (const content of pieces(reply.text ?? '')) delta({ content });
    for (const [index, { name, input }] of (reply.calls ?? []).entries()) {
      const [id, json] = [flavour === 'ollama' ? `call_${index}` : `call_${++ids}`, JSON.stringify(input)];
      if (flavour === 'gemini') {
        delta({ tool_calls: [{ id, type: 'function', function: { name, arguments: json } }] });
        if (index === 0) delta({ tool_calls: [{ extra_content: { google: { thought_signature: 'signed' } } }] });
      } else {
        delta({ tool_calls: [{ index, id, type: 'function', function: { name, arguments: '' } }] });
        for (const piece of pieces(json)) delta({ tool_calls: [{ index, function: { arguments: piece } }] });
      }
    }
    if (reply.streamError) send({ error: { code: 402, message: 'Insufficient credits' }, choices: [] });
    if (reply.drop || reply.streamError) return response.end();
    delta({}, reply.cutOff ? 'length' : reply.calls && flavour !== 'gemini' ? 'tool_calls' : 'stop');
    const usage = {
      prompt_tokens: 100,
      completion_tokens: 10,
      prompt_tokens_details: { cached_tokens: 40 },
      ...(flavour === 'openrouter' && { cost: 0.002 }),
    };
    if (body.stream_options?.include_usage || flavour === 'openrouter') send({ choices: [], usage });
    response.end('data: [DONE]\n\n');
  }

  const server = await listen(
    ({ path, query, headers, body, raw }, response) => {
      function refuse(status, message, code?) {
        if (flavour.startsWith('gemini')) return sendJson(response, status, [{ error: { message, code: status } }]);
        const upstream = {
          message: 'Provider returned error',
          code: status,
          metadata: { raw: JSON.stringify({ error: { message, code } }) },
        };
        sendJson(response, status, {
          error: flavour === 'openrouter' && status === 400 ? upstream : { message, code },
        });
      }
      // OpenRouter's sign-in, in which the user agrees at once.
      if (path === '/auth') {
        if (query.get('code_challenge_method') !== 'S256') return refuse(400, 'Invalid code_challenge_method');
        challenge = query.get('code_challenge');
        const back = `${query.get('callback_url')}?code=once&state=${query.get('state')}`;
        return response
          .writeHead(200, { 'content-type': 'text/html' })
          .end(query.has('callback_url') ? `<a href="${back}">Authorize</a>` : 'once');
      }
      if (path === '/v1/auth/keys') {
        const isProved =
          body.code === 'once' &&
          body.code_challenge_method === 'S256' &&
          createHash('sha256').update(body.code_verifier).digest('base64url') === challenge;
        if (isProved) challenge = undefined;
        return isProved ? sendJson(response, 200, { key: OPENAI_KEY }) : refuse(403, 'Invalid code or code_verifier');
      }
      fake.keys.add(headers.authorization);
      if (Object.keys(headers).some((name) => name.startsWith('x-stainless'))) return refuse(403, 'Header not allowed');
      if (!['ollama', 'ollama-empty', 'toolless'].includes(flavour) && headers.authorization !== `Bearer ${OPENAI_KEY}`)
        return refuse(401, 'Incorrect API key');
      if (path === '/v1/models' && flavour === 'ollama-empty')
        return sendJson(response, 200, { object: 'list', data: null });
      if (path === '/v1/models')
        return sendJson(response, 200, { data: [{ id: 'small', context_length: 16_000 }, { id: 'embedder' }] });
      if (path === '/v1/embeddings') {
        if (body.input.length > 100 || body.input.includes('')) return refuse(400, 'At most 100 inputs, none empty');
        fake.embedded.push(...body.input);
        return sendJson(response, 200, {
          data: body.input.map((text, index) => ({ ...(index && { index }), embedding: vectorOf(text) })).reverse(),
        });
      }
      const isResponses = path === '/v1/responses' && ['openai', 'openai-tier', 'astra'].includes(flavour);
      if (path !== '/v1/chat/completions' && !isResponses) return refuse(404, 'Not found');
      const requested =
        Math.ceil(raw.length / 4) +
        (body.max_output_tokens ??
          body.max_completion_tokens ??
          body.max_tokens ??
          (flavour === 'groq-free' ? 32_000 : 0));
      if (flavour === 'ollama-empty') return refuse(404, `model '${body.model}' not found`);
      if (flavour === 'gemini-free')
        return refuse(
          429,
          `You exceeded your current quota, please check your plan and billing details.\n* Quota exceeded for metric: generate_content_free_tier_requests, limit: 0, model: ${body.model}\nPlease retry in 33s.`,
        );
      if (flavour === 'openai-tier' && requested > TIER_TOKENS)
        return refuse(
          429,
          `Request too large for ${body.model} on tokens per min (TPM): Limit ${TIER_TOKENS}, Requested ${requested}.`,
          'rate_limit_exceeded',
        );
      if (flavour === 'groq-free' && requested > FREE_TOKENS)
        return refuse(
          413,
          `Request too large for model on tokens per minute (TPM): Limit ${FREE_TOKENS}, Requested ${requested}`,
          'rate_limit_exceeded',
        );
      const fault = isResponses ? responsesFault(body) : FAULTS[flavour](body) || commonFault(body, flavour);
      if (fault) return (fake.rejected.push(fault), refuse(400, fault));
      fake.requests.push({ body, raw });
      if (body.model === 'openrouter/free' && !body.tools && fake.classifierPicks > 0)
        return stream(response, body, { text: fake.classifierPicks-- % 2 ? 'safe' : 'User Safety: safe' });
      let reply = fake.script.shift() ?? { text: 'Hi' };
      if (flavour === 'groq' && reply.calls) {
        const calls = reply.calls.map((call) => withNulls(call, body.tools));
        const invalid = calls.map((call) => groqCallFault(call, body.tools)).find(Boolean);
        // Asked again, the model writes the same calls.
        if (invalid)
          return (fake.script.unshift(reply), fake.rejected.push(invalid), refuse(400, invalid, 'tool_use_failed'));
        reply = { ...reply, calls };
      }
      if (reply.error) return refuse(reply.error.status, reply.error.message, reply.error.type);
      if (isResponses) streamResponse(response, body, reply, ++ids);
      else stream(response, body, reply);
    },
    { cors: () => cors },
  );
  return Object.assign(fake, server, {
    connection: { provider: 'openai', baseUrl: `${server.url}/v1`, apiKey: OPENAI_KEY, name: 'small' },
  });
}
