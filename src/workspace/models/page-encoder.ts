import { createStore } from 'zustand/vanilla';
import type { LendEncoder } from '../../catalog/catalog';
import { Stopped, throwIfStopped, unlessStopped } from '../../engine/errors';
import type { EncoderSource, RunningEncoder } from '../../models/encoder/encoder';
import { messageOf } from '../../text/errors';

/** The question whether to download the encoder. */
export interface EncoderRequest {
  purpose: string;
  answer: (choice: boolean | 'cancel') => void;
}

/** Few enough for Stop to feel prompt. */
const BATCH = 128;
/** About 100 MB of vectors. */
const MOST_REMEMBERED = 60_000;
const DECLINED = 'the model for meaning has not been downloaded';

/** The sentence encoder that runs in this page: the user's consent to it, its download, and the vectors that it has made. */
export class PageEncoder {
  readonly state = createStore(() => ({
    request: undefined as EncoderRequest | undefined,
    /** How far it has got, and with what. */
    progress: undefined as { of: 'download' | 'texts'; fraction: number } | undefined,
  }));
  private running?: Promise<RunningEncoder>;
  private work = new AbortController();
  private readonly known = new Map<string, Float32Array>();
  private wasDeclined = false;
  private scripts = 0;

  constructor(private readonly source: EncoderSource) {}

  isKept(): Promise<boolean> {
    return this.source.isKept();
  }

  /** Downloads and starts it, as the user has agreed. */
  async use(): Promise<void> {
    await this.started().catch((error: unknown) => {
      if (error instanceof Stopped) throw error;
      throw new Error(`The model for meaning could not be had: ${messageOf(error)}.`);
    });
  }

  /** Once the download has been declined, nothing asks again until the page is reloaded. */
  readonly lend: LendEncoder = async (purpose, signal) => {
    const isAgreed = this.running ?? ((await this.isKept()) || (purpose && (await this.ask(purpose, signal))));
    if (!isAgreed) return DECLINED;
    try {
      await unlessStopped(this.started(), signal);
      return (texts) => this.vectors(texts, signal);
    } catch (error) {
      if (error instanceof Stopped) throw error;
      return `the model for meaning could not be had (${messageOf(error)})`;
    }
  };

  /** A script cannot answer a dialog, so during its work nothing is asked. */
  async unasked<T>(work: () => Promise<T>): Promise<T> {
    this.scripts++;
    return work().finally(() => this.scripts--);
  }

  /** Stops a download, or the reading of texts. What has been read is kept. */
  stop(): void {
    this.work.abort();
    this.work = new AbortController();
  }

  close(): void {
    this.stop();
    this.running?.then((running) => running.close()).catch(() => {});
    this.running = undefined;
    this.known.clear();
  }

  /** Deletes the download. */
  async remove(): Promise<void> {
    this.close();
    this.wasDeclined = false;
    await this.source.forget();
  }

  private async vectors(texts: string[], signal?: AbortSignal): Promise<Float32Array[]> {
    const stop = AbortSignal.any([this.work.signal, ...(signal ? [signal] : [])]);
    const { encode } = await unlessStopped(this.started(), stop);
    const found = new Map(texts.map((text) => [text, this.known.get(text)]));
    const missing = [...found].flatMap(([text, vector]) => (vector ? [] : text)).sort((a, b) => a.length - b.length);
    try {
      for (let at = 0; at < missing.length; at += BATCH) {
        throwIfStopped(stop);
        if (at) this.state.setState({ progress: { of: 'texts', fraction: at / missing.length } });
        const batch = missing.slice(at, at + BATCH);
        const vectors = await unlessStopped(encode(batch), stop);
        for (const [i, text] of batch.entries()) found.set(text, this.remember(text, vectors[i]));
      }
    } finally {
      this.state.setState({ progress: undefined });
    }
    return texts.flatMap((text) => found.get(text) ?? []);
  }

  private remember(text: string, vector?: Float32Array): Float32Array | undefined {
    if (vector && this.known.size < MOST_REMEMBERED) this.known.set(text, vector);
    return vector;
  }

  private async ask(purpose: string, signal?: AbortSignal): Promise<boolean> {
    if (this.wasDeclined || this.scripts) return false;
    const choice = new Promise<boolean | 'cancel'>((answer) => this.state.setState({ request: { purpose, answer } }));
    const answer = await unlessStopped(choice, signal).finally(() => this.state.setState({ request: undefined }));
    if (answer === 'cancel') throw new Stopped();
    this.wasDeclined = !answer;
    return answer;
  }

  private async start(): Promise<RunningEncoder> {
    const { signal } = this.work;
    const isKept = await this.isKept();
    let isOver = false;
    const show = (fraction: number) =>
      isKept || isOver || this.state.setState({ progress: { of: 'download', fraction } });
    show(0);
    try {
      return await this.source.start(show, signal);
    } catch (error) {
      this.running = undefined;
      throw error;
    } finally {
      isOver = true;
      this.state.setState({ progress: undefined });
    }
  }

  private started(): Promise<RunningEncoder> {
    return (this.running ??= this.start());
  }
}
