import { pieces } from './loopback.ts';

const FIELDS = 'model stream store include instructions input tools max_output_tokens'.split(' ');

/** What OpenAI's Responses API would reject in a request. */
export function responsesFault(body) {
  const extra = Object.keys(body).find((key) => !FIELDS.includes(key));
  if (extra) return `Unknown parameter: '${extra}'`;
  for (const tool of body.tools ?? []) {
    if (!tool.name || tool.function) return "Missing required parameter: 'tools[0].name'";
    if (tool.strict !== false && Object.keys(tool.parameters.properties).length !== tool.parameters.required?.length)
      return 'Invalid schema for function';
  }
  const has = (type, id, items) => items.some((item) => item.type === type && item.call_id === id);
  for (const [i, item] of body.input.entries()) {
    const [before, after] = [body.input.slice(0, i), body.input.slice(i + 1)];
    if (item.role === 'tool' || item.tool_calls) return 'Unknown parameter in input';
    if (item.type === 'reasoning' && item.encrypted_content !== `sealed ${item.id}`)
      return `Item with id '${item.id}' not found. Items are not persisted when store is false`;
    if (item.type === 'function_call' && !has('function_call_output', item.call_id, after))
      return `No tool output found for function call ${item.call_id}`;
    if (item.type === 'function_call_output' && !has('function_call', item.call_id, before))
      return 'No tool call found for function call output';
    if (item.id?.startsWith('fc_') && !before.some(({ id }) => id === `rs_${item.id.split('_')[1]}`))
      return `Item '${item.id}' was provided without its required 'reasoning' item`;
  }
}

/** Streams one reply of a script, as the nth response. */
export function streamResponse(response, body, reply, n) {
  const send = (event) => response.write(`event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`);
  const sealed = body.include?.includes('reasoning.encrypted_content') && { encrypted_content: `sealed rs_${n}` };
  const output = [
    { type: 'reasoning', id: `rs_${n}`, summary: [], ...sealed },
    ...(reply.text
      ? [
          {
            type: 'message',
            id: `msg_${n}`,
            role: 'assistant',
            content: [{ type: 'output_text', text: reply.text, annotations: [] }],
          },
        ]
      : []),
    ...(reply.calls ?? []).map(({ name, input }, i) => ({
      type: 'function_call',
      id: `fc_${n}_${i}`,
      call_id: `call_${n}_${i}`,
      name,
      arguments: JSON.stringify(input),
    })),
  ];
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  send({ type: 'response.created', response: { output: [], error: null } });
  for (const delta of pieces(reply.text ?? '')) send({ type: 'response.output_text.delta', delta });
  const usage = { input_tokens: 100, output_tokens: 10, input_tokens_details: { cached_tokens: 40 } };
  if (reply.streamError)
    send({
      type: 'response.failed',
      response: { output: [], error: { code: 'credit_balance_exhausted', message: 'No funds' } },
    });
  else if (!reply.drop)
    send({
      type: reply.cutOff ? 'response.incomplete' : 'response.completed',
      response: {
        output,
        usage,
        error: null,
        incomplete_details: reply.cutOff ? { reason: 'max_output_tokens' } : null,
      },
    });
  response.end();
}
