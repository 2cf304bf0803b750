import { bytesOf } from '../bytes';
import { appendRows, packRows, type PackedRows } from '../grid/packed';
import type { EncodedText } from './encoding';
import type { Dialect, Splitter } from './fields';
import { PAST_THE_TOP, Splitting } from './splitting';

const LF = 10;
/** How far a line's end is looked for. */
const WINDOW = 1 << 16;

/** A stretch of a file that starts on a new line. */
export interface Stretch extends EncodedText {
  dialect: Dialect;
  endsFile: boolean;
}

type Findings = Pick<Splitter, 'line' | 'guards' | 'unclosed' | 'swallowing'>;

/** A stretch's rows, with its lines numbered from `PAST_THE_TOP`. */
export type SplitStretch = Findings & { rows: PackedRows };

/** Other workers, which split the later stretches of a large file while this one splits the first. */
export interface Splitters {
  /** How many stretches a file of this size is worth. */
  stretchesFor(bytes: number): number;
  /** Resolves once a worker is ready, since it cannot start while this one is busy. The signal ends it. */
  start(signal: AbortSignal): Promise<typeof splitStretch>;
}

/** Splits a stretch as if it began with a row. Gives nothing if it does not end with one. */
export async function splitStretch(stretch: Stretch): Promise<SplitStretch | undefined> {
  const splitting = new Splitting(stretch.dialect, 1, stretch.file.size);
  splitting.splitter.line = PAST_THE_TOP;
  await splitting.read(stretch, stretch.endsFile);
  const { line, guards, unclosed, swallowing } = splitting.splitter;
  return splitting.isBetweenRows
    ? { line, guards, unclosed, swallowing, rows: packRows(splitting.builder) }
    : undefined;
}

/** Cuts a file into about equal stretches, each before a line that could not be taken for a byte-order mark. */
async function stretchesOf({ file, encoding }: EncodedText, dialect: Dialect, count: number): Promise<Stretch[]> {
  const starts = new Set([0]);
  // In these encodings a line feed's byte can be part of something else, or a line depends on those before it.
  for (let i = 1; i < count && !/utf-16|2022/.test(encoding); i++) {
    const from = Math.floor((file.size * i) / count);
    const bytes = await bytesOf(file, from, from + WINDOW);
    const at = bytes.findIndex((byte, place) => bytes[place - 1] === LF && byte !== 0xef);
    if (at > 0) starts.add(from + at);
  }
  return [...starts].map((start, i, all) => ({
    file: file.slice(start, all[i + 1]),
    encoding,
    dialect,
    endsFile: i === all.length - 1,
  }));
}

function append({ builder, splitter }: Splitting, stretch: SplitStretch): void {
  const shift = splitter.line - PAST_THE_TOP;
  appendRows(builder, stretch.rows, shift);
  splitter.line = stretch.line + shift;
  splitter.guards += stretch.guards;
  for (const kind of ['unclosed', 'swallowing'] as const)
    for (const line of stretch[kind]) splitter[kind].push(line + shift);
}

/**
 * Reads delimited text into a grid. Another worker's stretch counts only if the one before it ended with a row, and
 * not inside a quoted value. Any other is read here, so the rows and the errors are those of one pass.
 */
export async function splitFile(
  source: EncodedText,
  dialect: Dialect,
  firstLine: number,
  progress: (fraction: number) => void,
  others?: Splitters,
) {
  const splitting = new Splitting(dialect, firstLine, source.file.size);
  const stretches = await stretchesOf(source, dialect, others?.stretchesFor(source.file.size) ?? 1);
  const ending = new AbortController();
  try {
    const splits = await Promise.all(stretches.map(async (_, i) => (i > 0 ? others?.start(ending.signal) : undefined)));
    const helped = stretches.map((stretch, i) => splits[i]?.(stretch));
    for (const [i, stretch] of stretches.entries()) {
      const done = splitting.isBetweenRows && splitting.splitter.line >= PAST_THE_TOP && (await helped[i]);
      // The others keep pace with the first, so its progress stands for all.
      if (done) append(splitting, done);
      else await splitting.read(stretch, stretch.endsFile, i === 0 ? progress : undefined);
      helped[i] = undefined;
    }
  } finally {
    ending.abort();
  }
  return { grid: splitting.builder.finish(), splitter: splitting.splitter };
}
