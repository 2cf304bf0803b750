import { Engine } from '../engine/engine';
import type { Writer } from '../formats/export/writer';
import type { Reader } from '../formats/reader';
import type { EncoderSource } from '../models/encoder/encoder';
import type { Connections } from './models/connections';

/** What a workspace needs from the machine that it runs on. Workspaces in one page share it. */
export interface Device {
  locale: string;
  connections: Connections;
  encoder: EncoderSource;
  /** Lends a reader of files for one job. */
  withReader: <T>(use: (reader: Reader) => Promise<T>, signal?: AbortSignal) => Promise<T>;
  withWriter<T>(use: (writer: Writer) => Promise<T>): Promise<T>;
  /** Makes an engine that shares nothing with any other. */
  newEngine(): Engine;
  download(file: Blob, name: string): void;
  /** Opens the browser's print dialog on a page, which can also save it as a PDF. */
  print(html: string): void;
  copy(text: string): Promise<void>;
}
