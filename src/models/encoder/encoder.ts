import release from './release.json';

/** Gives each text a vector of length 1. Texts of like meaning point the same way. */
export type Encode = (texts: string[]) => Promise<Float32Array[]>;

export interface RunningEncoder {
  encode: Encode;
  close(): void;
}

/** Where a device gets its sentence encoder. */
export interface EncoderSource {
  /** Whether it has been downloaded, and so agreed to. */
  isKept(): Promise<boolean>;
  /** Downloads what is missing. It throws the cause, as a clause, if that fails. */
  start(progress: (fraction: number) => void, signal: AbortSignal): Promise<RunningEncoder>;
  forget(): Promise<unknown>;
}

export const ENCODER_NAME = release.name;
export const MODEL_BYTES = Object.values(release.files).reduce((sum, { bytes }) => sum + bytes, 0);
/** With ONNX Runtime's WebAssembly, which comes from the site. */
export const DOWNLOAD_BYTES = MODEL_BYTES + 14_900_000;
