import { bytesOf } from '../bytes';
import { newReport, type ReadContext, type ReadTable, type ImportReport } from '../read-types';
import { rewrite, type Rewritten } from '../table/rewrite';
import { onLines, type Row } from '../table/rows';
import { planColumns, survey } from '../table/survey';
import { declaredSeparator, detectDialect } from './dialect';
import { textChunks, toUtf8, wideEncoding } from './encoding';
import { Splitter } from './fields';
import { readPlain } from './plain';

const HEAD_BYTES = 1 << 17;
/** Below this size the careful reader is quick enough, and is the only one used. */
const PLAIN_FROM_BYTES = 1 << 19;

async function headOf(file: Blob, separator?: string) {
  let bytes = await bytesOf(file, 0, HEAD_BYTES);
  const fewLines = bytes.filter((byte) => byte === 10 || byte === 13).length < 10;
  if (fewLines) bytes = await bytesOf(file, 0, HEAD_BYTES * 32);
  const text = new TextDecoder().decode(bytes, { stream: true });
  return { text, dialect: detectDialect(text, bytes.length === file.size, separator) };
}

async function readCarefully(file: Blob, context: ReadContext, report: ImportReport): Promise<Rewritten> {
  const options = context.options[''] ?? {};
  const { text, dialect } = await headOf(file, options.separator);
  const firstLine = declaredSeparator(text) ? 2 : 1;
  let splitter = new Splitter(dialect);
  let pass = 0;
  async function* rows(): AsyncGenerator<Row[]> {
    splitter = new Splitter(dialect);
    // The first pass only looks at the top; the two that follow share the progress bar.
    const base = pass++ < 2 ? 0 : 0.5;
    let done = 0;
    for await (const chunk of textChunks(file)) {
      yield splitter.push(chunk, false).filter((row) => row.line >= firstLine);
      context.progress(base + Math.min(1, (done += chunk.length) / file.size) / 2);
    }
    yield splitter.push('', true).filter((row) => row.line >= firstLine);
  }
  report.used.separator = dialect.separator;
  const surveyed = await survey({ rows, separator: dialect.separator, options, locale: context.locale }, report);
  const result = await rewrite(rows, surveyed.keep, planColumns(surveyed, report), report);
  if (splitter.unclosed.length) {
    report.notices.push({
      text: `A quote is opened but never closed on ${onLines(splitter.unclosed)}, and was kept as text. The file may be cut short.`,
      look: true,
    });
  }
  if (splitter.swallowing.length) {
    report.notices.push({
      text: `A quoted value on ${onLines(splitter.swallowing)} runs over lines that look like rows of their own. Check for a stray quote.`,
      look: true,
    });
  }
  return result;
}

/** Reads CSV, TSV and their relatives. */
export async function readDelimited(file: Blob, title: string, context: ReadContext): Promise<ReadTable> {
  const options = context.options[''] ?? {};
  const table = (read: Rewritten, report: ImportReport) => ({ part: '', title, report, ...read });
  const tryPlain = async (text: Blob, base: ImportReport) => {
    if (context.careful || text.size < PLAIN_FROM_BYTES) return undefined;
    const head = await headOf(text, options.separator);
    if (head.text.includes('\ufffd')) return undefined;
    const report = structuredClone(base);
    report.used = { encoding: 'utf-8', ...report.used, separator: head.dialect.separator };
    const read = await readPlain(
      text,
      head.text,
      head.dialect,
      text === file ? context : { ...context, forecast: undefined },
      report,
    );
    return read && table(read, report);
  };

  const report = newReport('Text');
  // The scan checks UTF-8 as it goes, so the usual large file is gone through only once.
  const likelyUtf8 = (options.encoding ?? wideEncoding(await bytesOf(file, 0, 4096)) ?? 'utf-8') === 'utf-8';
  const direct = likelyUtf8 ? await tryPlain(file, report) : undefined;
  if (direct) return direct;
  const text = await toUtf8(file, options.encoding, report);
  return (
    (text === file ? undefined : await tryPlain(text, report)) ??
    table(await readCarefully(text, context, report), report)
  );
}
