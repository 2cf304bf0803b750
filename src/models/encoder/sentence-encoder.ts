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

  function tokensOf(text: string): number[] {
    const all: number[] = tokenizer.encode(text.slice(0, MOST_CHARACTERS)).ids;
    return all.length > MOST_TOKENS ? [...all.slice(0, MOST_TOKENS - 1), ...all.slice(-1)] : all;
  }

  async function vectorsOf(batch: number[][], tokens: number): Promise<Float32Array[]> {
    const ids = batch.flat();
    const rows = (values: number[]) => new Tensor('int64', BigInt64Array.from(values, BigInt), [batch.length, tokens]);
    const output = await session.run({
      input_ids: rows(ids),
      attention_mask: rows(ids.map(() => 1)),
      token_type_ids: rows(ids.map(() => 0)),
    });
    const states = output['last_hidden_state']?.data as Float32Array;
    const size = states.length / batch.length;
    return batch.map((_, i) => meanOf(states.subarray(i * size, (i + 1) * size), tokens));
  }

  // Texts with as many tokens go together, so that none is padded.
  return async (texts) => {
    const all = texts.map(tokensOf);
    const vectors = new Map<number[], Float32Array | undefined>();
    for (const [tokens, batch] of Map.groupBy(all, ({ length }) => length)) {
      const made = await vectorsOf(batch, tokens);
      for (const [i, ids] of batch.entries()) vectors.set(ids, made[i]);
    }
    return all.flatMap((ids) => vectors.get(ids) ?? []);
  };
}
