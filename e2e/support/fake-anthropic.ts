import { account, blocksOf, faultOf, MODELS, sign, tokensOf } from './anthropic-rules.ts';
import { listen, pieces, sendJson } from './loopback.ts';

export const KEY = 'sk-ant-test-key';
/** A key that is not scoped to a workspace, and the one workspace that it may use. */
export const UNSCOPED_KEY = 'sk-ant-test-unscoped';
export const WORKSPACE = 'wrkspc_01';

/** Replies for a script. */
export const call = (name, input) => ({ calls: [{ name, input }] });
export const sql = (text) => call('run_sql', { sql: text });
export const say = (text) => ({ text });
export const fail = (status, type, message, headers?) => ({ error: { status, type, message, headers } });

const ERROR = (type, message) => ({ type: 'error', error: { type, message }, request_id: 'req_fake' });

/**
 * A strict stand-in for the Messages API. It plays a script: each entry is a reply, or a function from the request to
 * one. A reply may also set `stop`, `drop`, `hang`, `cutOff` or `streamError`.
 */
export async function fakeAnthropic() {
  const cache = new Set();
  let calls = 0;
  let emptied;
  const fake = {
    script: [],
    requests: [],
    rejected: [],
    otherwise: undefined,
    play: (...replies) => fake.script.push(...replies),
  };

  function stream(response, body, reply, usage) {
    const event = (type, data = {}) => response.write(`event: ${type}\ndata: ${JSON.stringify({ type, ...data })}\n\n`);
    let index = 0;
    const block = (start, deltas) => {
      event('content_block_start', { index, content_block: start });
      for (const delta of deltas) event('content_block_delta', { index, delta });
      if (!reply.hang || start.type === 'thinking') event('content_block_stop', { index: index++ });
    };
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    event('message_start', {
      message: {
        id: 'msg_fake',
        type: 'message',
        role: 'assistant',
        model: body.model,
        content: [],
        stop_reason: null,
        usage: { ...usage, output_tokens: 1 },
      },
    });
    event('ping');
    if (!MODELS[body.model].old) {
      block({ type: 'thinking', thinking: '', signature: '' }, [
        { type: 'thinking_delta', thinking: '' },
        { type: 'signature_delta', signature: sign(body, '') },
      ]);
    }
    if (reply.text !== undefined)
      block(
        { type: 'text', text: '' },
        pieces(reply.text).map((text) => ({ type: 'text_delta', text })),
      );
    for (const { name, input } of reply.calls ?? []) {
      const json = JSON.stringify(input).slice(0, reply.cutOff ? -12 : undefined);
      const deltas = ['', ...pieces(json)].map((partial_json) => ({ type: 'input_json_delta', partial_json }));
      block({ type: 'tool_use', id: `toolu_${++calls}`, name, input: {}, caller: { type: 'direct' } }, deltas);
    }
    if (reply.hang) return;
    if (reply.streamError) event('error', ERROR(reply.streamError, 'Failed in mid-stream'));
    if (reply.drop || reply.streamError) return response.end();
    const stop_reason = reply.cutOff ? 'max_tokens' : (reply.stop ?? (reply.calls ? 'tool_use' : 'end_turn'));
    const stop_details =
      stop_reason === 'refusal' ? { type: 'refusal', category: 'general_harms', explanation: null } : null;
    event('message_delta', {
      delta: { stop_reason, stop_sequence: null, stop_details },
      usage: { ...usage, output_tokens: tokensOf(reply) },
    });
    event('message_stop');
    response.end();
  }

  const isDirect = (headers) => headers['anthropic-dangerous-direct-browser-access'] === 'true';
  const server = await listen(
    async ({ path, headers, body, raw }, response) => {
      const refuse = (status, type, message, extra?) => sendJson(response, status, ERROR(type, message), extra);
      if (headers.origin && !isDirect(headers))
        return refuse(401, 'authentication_error', 'CORS requests must set the direct browser access header');
      const key = headers['x-api-key'] ?? headers.authorization?.replace('Bearer ', '');
      if (![KEY, UNSCOPED_KEY].includes(key)) return refuse(401, 'authentication_error', 'invalid API key');
      if (key === UNSCOPED_KEY && headers['anthropic-workspace-id'] !== WORKSPACE)
        return refuse(
          400,
          'invalid_request_error',
          'The anthropic-workspace-id header is required for a key that is not scoped to a workspace.',
        );
      if (!headers['anthropic-version'])
        return refuse(400, 'invalid_request_error', 'anthropic-version: header is required');
      if (path === '/v1/models') {
        const data = Object.entries(MODELS).map(([id, model]) => ({
          type: 'model',
          id,
          display_name: id.toUpperCase(),
          lifecycle: 'active',
          max_input_tokens: model.window,
          max_tokens: model.output,
          capabilities: null,
        }));
        return sendJson(response, 200, { data, has_more: false, first_id: data[0].id, last_id: data.at(-1).id });
      }
      if (path !== '/v1/messages' || !MODELS[body.model]) return refuse(404, 'not_found_error', `model: ${body.model}`);
      const fault = faultOf(body);
      if (fault) {
        fake.rejected.push(fault);
        return refuse(400, 'invalid_request_error', fault);
      }
      const last = blocksOf(body.messages.at(-1).content);
      const request = {
        body,
        raw,
        /** The text of the newest user message, and the tool results in it. */
        text: last.flatMap((block) => block.text ?? []).join('\n'),
        results: last.filter((block) => block.type === 'tool_result'),
      };
      fake.requests.push(request);
      // The same request tends to end the same way.
      if (raw === emptied) return stream(response, body, {}, account(body, cache));
      const next = fake.script.shift() ?? fake.otherwise ?? fail(500, 'api_error', 'The script has run out.');
      const reply = typeof next === 'function' ? await next(request) : next;
      if (!Object.keys(reply).length) emptied = raw;
      if (reply.error) return refuse(reply.error.status, reply.error.type, reply.error.message, reply.error.headers);
      stream(response, body, reply, (request.usage = account(body, cache)));
    },
    { cors: (request) => request.method === 'OPTIONS' || isDirect(request.headers) },
  );
  return Object.assign(fake, server, {
    connection: { provider: 'anthropic', baseUrl: server.url, apiKey: KEY, name: 'claude-sonnet-5-5' },
  });
}
