import { bytesOf } from '../bytes';
import { newReport, type ImportReport, type ReadContext, type ReadOptions, type ReadTable } from '../read-types';
import { readPage } from '../table/page';
import { onLines, type Row } from '../table/rows';
import { textOf } from '../values/value';
import { declaredSeparator, detectDialect } from './dialect';
import { textChunks, toUtf8, wideEncoding } from './encoding';
import { Splitter } from './fields';
import { readPlain } from './plain';

const HEAD_BYTES = 1 << 17;
/** Below this size the careful reader is quick enough, and is the only one used. */
const PLAIN_FROM_BYTES = 1 << 19;
/** The careful reader goes through a file this many times. The rows of a small one are split once, and kept. */
const PASSES = 3;
const KEPT_UP_TO_BYTES = 1 << 22;

async function headOf(file: Blob, separator?: string) {
  let bytes = await bytesOf(file, 0, HEAD_BYTES);
  const fewLines = bytes.filter((byte) => byte === 10 || byte === 13).length < 10;
  if (fewLines) bytes = await bytesOf(file, 0, HEAD_BYTES * 32);
  const text = new TextDecoder().decode(bytes, { stream: true });
  return { text, dialect: detectDialect(text, bytes.length === file.size, separator) };
}

async function readCarefully(
  file: Blob,
  title: string,
  context: ReadContext,
  options: ReadOptions,
  report: ImportReport,
): Promise<ReadTable[]> {
  const { text, dialect } = await headOf(file, options.separator);
  const firstLine = declaredSeparator(text) ? 2 : 1;
  const isRule = ({ cells }: Row) =>
    cells.some((cell) => textOf(cell).includes('--')) && cells.every((cell) => /^[-+:= ]*$/.test(textOf(cell)));
  const isContent = (row: Row) => row.line >= firstLine && !(dialect.separator === '|' && isRule(row));
  let splitter = new Splitter(dialect);
  let read = 0;
  async function* split(): AsyncGenerator<Row[]> {
    const own = new Splitter(dialect);
    for await (const chunk of textChunks(file)) {
      yield own.push(chunk, false).filter(isContent);
      context.progress(Math.min(1, (read += chunk.length) / file.size / PASSES));
    }
    splitter = own;
    yield own.push('', true).filter(isContent);
  }
  const kept: Row[][] = [];
  if (file.size < KEPT_UP_TO_BYTES) for await (const batch of split()) kept.push(batch);
  report.used.separator = dialect.separator;
  const tables = await readPage(
    { part: '', title, rows: kept.length ? () => kept : split, separator: dialect.separator, report },
    context,
  );
  const { notices } = tables[0]?.report ?? report;
  if (splitter.unclosed.length) {
    notices.push({
      text: `A quote is opened but never closed on ${onLines(splitter.unclosed)}, and was kept as text. The file may be cut short.`,
      look: true,
    });
  }
  if (splitter.swallowing.length) {
    notices.push({
      text: `A quoted value on ${onLines(splitter.swallowing)} runs over lines that look like rows of their own. Check for a stray quote.`,
      look: true,
    });
  }
  return tables;
}

/** Reads CSV, TSV and their relatives. */
export async function readDelimited(file: Blob, title: string, context: ReadContext): Promise<ReadTable[]> {
  const options = context.options[context.only ?? ''] ?? {};
  const tryPlain = async (text: Blob, base: ImportReport) => {
    if (context.careful || context.pictured || context.only || options.range || text.size < PLAIN_FROM_BYTES)
      return undefined;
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
    return read && [{ part: '', title, report, ...read }];
  };

  const report = newReport('Text');
  // The scan checks UTF-8 as it goes, so the usual large file is gone through only once.
  const likelyUtf8 = (options.encoding ?? wideEncoding(await bytesOf(file, 0, 4096)) ?? 'utf-8') === 'utf-8';
  const direct = likelyUtf8 ? await tryPlain(file, report) : undefined;
  if (direct) return direct;
  const text = await toUtf8(file, options.encoding, report);
  return (
    (text === file ? undefined : await tryPlain(text, report)) ?? readCarefully(text, title, context, options, report)
  );
}
