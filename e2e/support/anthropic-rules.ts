// What the Messages API rejects, how it signs thinking, and how it counts the cache.
import { createHash } from 'node:crypto';

export const MODELS = {
  'claude-sonnet-5-5': { thinking: ['adaptive', 'between_tools'], window: 1e6, output: 128_000, cacheMinimum: 512 },
  'claude-opus-5-5': { thinking: ['adaptive'], window: 1e6, output: 128_000, cacheMinimum: 512 },
  'claude-haiku-5-5': {
    thinking: ['adaptive', 'disabled'],
    window: 1e6,
    output: 128_000,
    cacheMinimum: 512,
    forcedTools: true,
  },
  'claude-haiku-4-5': {
    thinking: ['disabled', 'enabled'],
    window: 200_000,
    output: 64_000,
    cacheMinimum: 4096,
    forcedTools: true,
    old: true,
  },
  'claude-unpriced-9': { thinking: ['adaptive'], window: 1e6, output: 128_000, cacheMinimum: 512 },
};
const FIELDS =
  'model max_tokens messages system tools tool_choice thinking output_config stream cache_control metadata stop_sequences'.split(
    ' ',
  );

export const blocksOf = (content) =>
  typeof content === 'string' ? [{ type: 'text', text: content }] : (content ?? []);
const isThinking = (block) => block.type === 'thinking' || block.type === 'redacted_thinking';
const sorted = (value) =>
  Array.isArray(value)
    ? value.map(sorted)
    : value && typeof value === 'object'
      ? Object.fromEntries(
          Object.keys(value)
            .sort()
            .map((key) => [key, sorted(value[key])]),
        )
      : value;
const chain = (previous, value) => createHash('sha256').update(previous).update(JSON.stringify(value)).digest('base64');
export const tokensOf = (value) => Math.ceil(JSON.stringify(value).length / 4);

/** Every block in prefix order, each with a hash of the exact bytes up to it and one of the content that a signature covers. */
function positions(body) {
  const all = [
    ...(body.tools ?? []).map((block) => ({ role: 'tool', block })),
    ...blocksOf(body.system).map((block) => ({ role: 'system', block })),
    ...body.messages.flatMap(({ role, content }, m) =>
      blocksOf(content).map((block, b) => ({ role, block, at: `messages.${m}.content.${b}` })),
    ),
  ];
  let [bytes, content, tokens] = [chain('', [body.model, body.tool_choice, body.thinking, body.output_config]), '', 0];
  return all.map((position) => {
    const { cache_control: marker, ...block } = position.block;
    const before = content;
    if (!isThinking(block)) content = chain(content, [position.role, sorted(block)]);
    return {
      ...position,
      marker,
      before,
      content,
      bytes: (bytes = chain(bytes, [position.role, block])),
      tokens: (tokens += tokensOf(block)),
    };
  });
}

/** A signature covers all before its block, and names the thinking block that came last. */
export function sign(body, thinking) {
  const all = positions(body);
  const previous = all.findLast(({ block }) => isThinking(block))?.block.signature.split('.')[0] ?? '';
  return `${chain(all.at(-1).content, thinking)}.${previous}`;
}

function thinkingFault(all) {
  let previous;
  for (const { block, before, at } of all.filter((position) => position.block.type === 'thinking')) {
    const [own, claimed] = String(block.signature).split('.');
    if (own !== chain(before, block.thinking) || (previous !== undefined && claimed !== previous)) {
      return `${at}: Invalid \`signature\` in \`thinking\` block. The block is bound to a different conversation.`;
    }
    previous = own;
  }
}

function messageFault(messages, model) {
  if (!messages?.length) return 'messages: at least one message is required';
  if (messages.at(-1).role === 'assistant' && !model.old)
    return 'This model does not support assistant message prefill.';
  for (const [m, { role, content }] of messages.entries()) {
    const blocks = blocksOf(content);
    if (!blocks.length) return `messages.${m}: content must not be empty`;
    if (role === 'system' && (model.old || messages[m - 1]?.role !== 'user' || messages[m + 1]?.role === 'user'))
      return `messages.${m}: unexpected role "system"`;
    if (blocks.some((block) => block.type === 'text' && !block.text.trim()))
      return `messages.${m}: text content blocks must be non-empty`;
    if (blocks.some((block) => (role === 'assistant' ? block.type === 'document' : block.citations?.length)))
      return `messages.${m}: block not allowed here`;
    if (blocks.some((block) => block.is_error && block.status))
      return `messages.${m}: is_error cannot be combined with status`;
    if (blocks.some((block) => block.type === 'tool_use' && !/^[\w-]+$/.test(block.id)))
      return `messages.${m}: tool_use.id does not match the pattern`;
    const calls = blocksOf(messages[m - 1]?.content)
      .filter((block) => block.type === 'tool_use')
      .map((block) => block.id);
    const results = blocks.filter((block) => block.type === 'tool_result');
    if (
      results
        .map((block) => block.tool_use_id)
        .sort()
        .join() !== calls.sort().join() ||
      blocks.slice(0, results.length).some((block) => block.type !== 'tool_result')
    ) {
      return `messages.${m}: each \`tool_use\` must have a matching \`tool_result\` at the start of the next message`;
    }
  }
}

/** The message of the 400 that a request would get, if any. */
export function faultOf(body) {
  const model = MODELS[body.model];
  const extra = Object.keys(body).find((key) => !FIELDS.includes(key));
  if (extra) return `${extra}: Extra inputs are not permitted`;
  if (!Number.isInteger(body.max_tokens) || body.max_tokens > model.output)
    return `max_tokens: must be at most ${model.output}`;
  if (body.thinking && !model.thinking.includes(body.thinking.type))
    return `thinking.type: ${body.thinking.type} is not supported`;
  if (body.output_config?.effort && model.old) return 'output_config.effort is not supported';
  if (['any', 'tool'].includes(body.tool_choice?.type) && !model.forcedTools)
    return 'tool_choice: forced tool use is not supported';
  if (body.tools?.some((tool) => !/^[\w-]{1,128}$/.test(tool.name) || tool.input_schema?.type !== 'object'))
    return 'tools: invalid name or schema';
  if (/\\ud[89ab]..(?!\\ud[c-f])/i.test(JSON.stringify(body).replaceAll('\\\\', '')))
    return 'The request body is not valid JSON: no low surrogate';
  const fault = messageFault(body.messages, model);
  if (fault) return fault;
  const all = positions(body);
  if (all.filter(({ marker }) => marker).length + (body.cache_control ? 1 : 0) > 4)
    return 'A maximum of 4 blocks with cache_control may be provided.';
  if (all.some(({ marker, block }) => marker && isThinking(block)))
    return 'cache_control cannot be set on thinking blocks';
  if (all.at(-1).tokens > model.window) return `prompt is too long: ${all.at(-1).tokens} tokens`;
  return thinkingFault(all);
}

/** Reads and writes the cache as the API does: entries only at breakpoints, each found up to 20 positions back. */
export function account(body, cache) {
  const all = positions(body);
  const breakpoints = all.flatMap(({ marker }, i) =>
    marker || (body.cache_control && i === all.length - 1) ? [i] : [],
  );
  const usable = breakpoints.filter((i) => all[i].tokens >= MODELS[body.model].cacheMinimum);
  const read = Math.max(
    0,
    ...usable.flatMap((i) =>
      all
        .slice(Math.max(0, i - 19), i + 1)
        .filter(({ bytes }) => cache.has(bytes))
        .map(({ tokens }) => tokens),
    ),
  );
  usable.forEach((i) => cache.add(all[i].bytes));
  const written = Math.max(read, all[usable.at(-1)]?.tokens ?? 0) - read;
  return {
    input_tokens: all.at(-1).tokens - read - written,
    cache_read_input_tokens: read,
    cache_creation_input_tokens: written,
  };
}
