import { Tokenizer } from '@huggingface/tokenizers';
import { env, InferenceSession, Tensor } from 'onnxruntime-web/wasm';
import type { Encode } from './encoder';
import type { EncoderFiles } from './encoder-files';

/** The model was trained on texts of up to this many tokens. */
const MOST_TOKENS = 128;
/** More characters than that many tokens can hold. */
const MOST_CHARACTERS = 2000;

function meanOf(states: Float32Array, tokens: number): Float32Array {
  const sum = new Float32Array(states.length / tokens);
  for (let at = 0; at < states.length; at += sum.length)
    for (let i = 0; i < sum.length; i++) sum[i] = (sum[i] ?? 0) + (states[at + i] ?? 0);
  const length = Math.hypot(...sum);
  return sum.map((value) => value / length);
}

/** Starts the model on ONNX Runtime, whose WebAssembly is `runtime`. */
export async function startEncoder(files: EncoderFiles, runtime: Uint8Array): Promise<Encode> {
  env.wasm.wasmBinary = runtime;
  // Threads need headers that a static host does not send.
  env.wasm.numThreads = 1;
  const json = (bytes: Uint8Array) => JSON.parse(new TextDecoder().decode(bytes)) as object;
  const tokenizer = new Tokenizer(json(files.tokenizer), json(files.settings));
  const session = await InferenceSession.create(files.weights);

  async function vectorOf(text: string): Promise<Float32Array> {
    const all: number[] = tokenizer.encode(text.slice(0, MOST_CHARACTERS)).ids;
    const ids = all.length > MOST_TOKENS ? [...all.slice(0, MOST_TOKENS - 1), ...all.slice(-1)] : all;
    const row = (values: number[]) => new Tensor('int64', BigInt64Array.from(values, BigInt), [1, ids.length]);
    const output = await session.run({
      input_ids: row(ids),
      attention_mask: row(ids.map(() => 1)),
      token_type_ids: row(ids.map(() => 0)),
    });
    return meanOf(output['last_hidden_state']?.data as Float32Array, ids.length);
  }

  // The quantised model scales a whole batch at once, so in a batch a text's vector would depend on its neighbours.
  return async (texts) => {
    const vectors = [];
    for (const text of texts) vectors.push(await vectorOf(text));
    return vectors;
  };
}
