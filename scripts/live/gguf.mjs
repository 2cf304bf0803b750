// llama.cpp's own converter needs Python and PyTorch. This one takes only the Llama architecture, in bfloat16, with SmolLM's tokenizer.
import { open, readFile } from 'node:fs/promises';
import { downloaded } from '../download.mjs';

const [F32, BF16, ALIGNMENT] = [0, 30, 32];
const [U32, I32, FLOAT, BOOLEAN, TEXT, LIST] = [4, 5, 6, 7, 8, 9];
const [NORMAL_TOKEN, CONTROL_TOKEN] = [1, 3];

/** @type {Record<string, string>} */
const NAMES = {
  embed_tokens: 'token_embd',
  norm: 'output_norm',
  lm_head: 'output',
  input_layernorm: 'attn_norm',
  post_attention_layernorm: 'ffn_norm',
  q_proj: 'attn_q',
  k_proj: 'attn_k',
  v_proj: 'attn_v',
  o_proj: 'attn_output',
  gate_proj: 'ffn_gate',
  up_proj: 'ffn_up',
  down_proj: 'ffn_down',
};

const u32 = (/** @type {number} */ value) => Buffer.from(Uint32Array.of(value).buffer);
const u64 = (/** @type {number} */ value) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer);
const text = (/** @type {string} */ value) => Buffer.concat([u64(Buffer.byteLength(value)), Buffer.from(value)]);
const padding = (/** @type {number} */ size) => (ALIGNMENT - (size % ALIGNMENT)) % ALIGNMENT;

const typed = {
  count: (/** @type {number} */ value) => [u32(U32), u32(value)],
  float: (/** @type {number} */ value) => [u32(FLOAT), Buffer.from(Float32Array.of(value).buffer)],
  text: (/** @type {string} */ value) => [u32(TEXT), text(value)],
  texts: (/** @type {string[]} */ all) => [u32(LIST), u32(TEXT), u64(all.length), Buffer.concat(all.map(text))],
  counts: (/** @type {number[]} */ all) => [u32(LIST), u32(I32), u64(all.length), Buffer.concat(all.map(u32))],
};

/** @param {string} model */
async function describe(model) {
  const [config, tokenizer, chat] = await Promise.all(
    ['config.json', 'tokenizer.json', 'tokenizer_config.json'].map(async (file) =>
      JSON.parse(await readFile(await downloaded(model, file), 'utf8')),
    ),
  );
  if (config.model_type !== 'llama' || config.torch_dtype !== 'bfloat16')
    throw new Error(`${model} cannot be converted here. Give the path of a .gguf file instead.`);
  const tokens = Object.keys(tokenizer.model.vocab).sort((a, b) => tokenizer.model.vocab[a] - tokenizer.model.vocab[b]);
  const special = new Set(tokenizer.added_tokens.map((/** @type {{ id: number }} */ { id }) => id));
  const headSize = config.hidden_size / config.num_attention_heads;
  const notes = {
    'general.architecture': typed.text('llama'),
    'llama.context_length': typed.count(config.max_position_embeddings),
    'llama.embedding_length': typed.count(config.hidden_size),
    'llama.block_count': typed.count(config.num_hidden_layers),
    'llama.feed_forward_length': typed.count(config.intermediate_size),
    'llama.attention.head_count': typed.count(config.num_attention_heads),
    'llama.attention.head_count_kv': typed.count(config.num_key_value_heads),
    'llama.attention.layer_norm_rms_epsilon': typed.float(config.rms_norm_eps),
    'llama.rope.dimension_count': typed.count(headSize),
    'llama.rope.freq_base': typed.float(config.rope_theta),
    'tokenizer.ggml.model': typed.text('gpt2'),
    'tokenizer.ggml.pre': typed.text('smollm'),
    'tokenizer.ggml.tokens': typed.texts(tokens),
    'tokenizer.ggml.token_type': typed.counts(tokens.map((_, id) => (special.has(id) ? CONTROL_TOKEN : NORMAL_TOKEN))),
    'tokenizer.ggml.merges': typed.texts(
      tokenizer.model.merges.map((/** @type {string} */ pair) => [pair].flat().join(' ')),
    ),
    'tokenizer.ggml.bos_token_id': typed.count(config.bos_token_id),
    'tokenizer.ggml.eos_token_id': typed.count(config.eos_token_id),
    'tokenizer.ggml.add_bos_token': [u32(BOOLEAN), Buffer.of(0)],
    'tokenizer.chat_template': typed.text(chat.chat_template),
  };
  return { notes: Object.entries(notes), headSize };
}

/**
 * llama.cpp rotates neighbouring rows of a head, where the hub's layout has them half a head apart.
 * @param {Buffer} bytes
 * @param {number} rows
 * @param {number} headSize
 */
function interleaved(bytes, rows, headSize) {
  const size = bytes.length / rows;
  const rowAt = (/** @type {number} */ row) => bytes.subarray(row * size, (row + 1) * size);
  return Buffer.concat(
    Array.from({ length: rows }, (_, row) =>
      rowAt(row - (row % headSize) + ((row % headSize) >> 1) + (row % 2) * (headSize / 2)),
    ),
  );
}

const widened = (/** @type {Buffer} */ bytes) =>
  Buffer.from(Uint32Array.from({ length: bytes.length / 2 }, (_, i) => bytes.readUInt16LE(2 * i) * 2 ** 16).buffer);

/**
 * Downloads a model and writes it as GGUF.
 * @param {string} model
 * @param {string} path
 */
export async function writeGguf(model, path) {
  const { notes, headSize } = await describe(model);
  const [source, target] = [await open(await downloaded(model, 'model.safetensors')), await open(path, 'w')];
  const read = async (/** @type {number} */ from, /** @type {number} */ to) =>
    (await source.read(Buffer.alloc(to - from), 0, to - from, from)).buffer;
  const start = 8 + Number((await read(0, 8)).readBigUInt64LE());
  /** @type {Record<string, { shape: number[], data_offsets: [number, number] }>} */
  const { __metadata__, ...listed } = JSON.parse(String(await read(8, start)));
  let offset = 0;
  const tensors = Object.entries(listed).map(
    ([
      key,
      {
        shape,
        data_offsets: [from, to],
      },
    ]) => {
      const [part = '', layer] = [key.split('.').at(-2), /\d+/.exec(key)?.[0]];
      const size = (to - from) * (shape.length === 1 ? 2 : 1);
      const name = `${layer ? `blk.${layer}.` : ''}${NAMES[part]}.weight`;
      const entry = [
        text(name),
        u32(shape.length),
        ...shape.toReversed().map(u64),
        u32(shape.length === 1 ? F32 : BF16),
        u64(offset),
      ];
      offset += size + padding(size);
      return { entry, shape, from, to, rotates: /^[qk]_proj/.test(part) };
    },
  );
  const write = (/** @type {Buffer} */ bytes) =>
    target.writeFile(Buffer.concat([bytes, Buffer.alloc(padding(bytes.length))]));
  const counts = [Buffer.from('GGUF'), u32(3), u64(tensors.length), u64(notes.length)];
  await write(
    Buffer.concat([
      ...counts,
      ...notes.flatMap(([key, value]) => [text(key), ...value]),
      ...tensors.flatMap(({ entry }) => entry),
    ]),
  );
  for (const { shape, from, to, rotates } of tensors) {
    const bytes = await read(start + from, start + to);
    await write(shape.length === 1 ? widened(bytes) : rotates ? interleaved(bytes, shape[0] ?? 0, headSize) : bytes);
  }
  await Promise.all([source.close(), target.close()]);
}
