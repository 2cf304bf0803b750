import { counted } from '../../text/wording';
import { bytesOf } from '../bytes';
import { gridOf } from '../grid/grid';
import type { ReadContext } from '../read-context';
import { newReport, Unreadable, type ImportReport, type ReadTable } from '../read-types';
import { readPage, type Page } from '../table/page';
import { onLines, type Row } from '../table/rows';
import { textOf } from '../values/value';
import { declaredSeparator, detectDialect, holdsRows } from './dialect';
import { asText, textChunks, textOfFile, wideEncoding, type EncodedText } from './encoding';
import { splitAll, Splitter } from './fields';
import { splitFile } from './split-file';
import { isContent, NotUtf8 } from './splitting';
import { isOfStructuredLines } from './structured-lines';

const HEAD_BYTES = 1 << 17;
/** A file of this size takes long enough for its first rows to be shown meanwhile. */
const GLIMPSE_FROM_BYTES = 1 << 19;

async function headOf(source: EncodedText, separator?: string) {
  let [size, text] = [HEAD_BYTES, await textOfFile(source, HEAD_BYTES)];
  if (text.split(/[\r\n]/, 11).length < 11) text = await textOfFile(source, (size *= 32));
  return { text, dialect: detectDialect(text, size >= source.file.size, separator) };
}

async function withoutOuterQuotes(source: EncodedText): Promise<EncodedText> {
  const splitter = new Splitter({ separator: '', backslash: false });
  const linesOf = (rows: Row[]) => new Blob(rows.map(({ cells }) => `${textOf(cells[0])}\n`));
  const parts: Blob[] = [];
  for await (const chunk of textChunks(source)) parts.push(linesOf(splitter.push(chunk, false)));
  return { file: new Blob([...parts, linesOf(splitter.push('', true))]), encoding: 'utf-8' };
}

function glimpse(page: Page, context: ReadContext): void {
  try {
    const { data, sample = [] } = readPage(page, context)[0] ?? {};
    if (data?.kind === 'columns')
      context.glimpse(
        data.columns.map(({ name }) => name),
        sample,
      );
  } catch (error) {
    // The whole file may yet hold a table.
    if (!(error instanceof Unreadable)) throw error;
  }
}

async function readText(
  source: EncodedText,
  title: string,
  context: ReadContext,
  report: ImportReport,
): Promise<ReadTable[]> {
  const { text, dialect } = await headOf(source, context.options[context.only ?? '']?.separator);
  const { separator } = dialect;
  const isChosen = context.options[context.only ?? '']?.separator === '';
  if (!separator && !isChosen && text[0] === '"' && holdsRows(text, source.file.size <= HEAD_BYTES)) {
    report.notices.push({ text: 'Each line was one quoted value. Took the quotes off, and split it into columns.' });
    return readText(await withoutOuterQuotes(source), title, context, report);
  }
  const firstLine = declaredSeparator(text) ? 2 : 1;
  report.used.separator = separator;
  const page = { part: '', title, separator, report };
  if (source.file.size > GLIMPSE_FROM_BYTES && context.only === undefined && !text.includes('\ufffd')) {
    const rows = splitAll(text.slice(0, 1 << 14), dialect, false).filter((row) => isContent(row, dialect, firstLine));
    glimpse({ ...page, grid: gridOf(rows) }, context);
  }
  const progress = (fraction: number) => context.progress(fraction * 0.9);
  const { grid, splitter } = await splitFile(source, dialect, firstLine, progress, context.splitters);
  const tables = readPage({ ...page, grid }, context);
  const { notices } = tables[0]?.report ?? report;
  if (splitter.guards)
    notices.push({
      text: `Took the apostrophe or ="…" off ${counted(splitter.guards, 'value')}. Exports add these so that a spreadsheet leaves a value as it is.`,
    });
  if (tables[0] && !isChosen && isOfStructuredLines(tables[0]))
    notices.push({
      text: 'This was read as one column of text, though its lines seem to have parts. Choose a separator here, or split the column with a tidy step.',
      look: true,
    });
  if (splitter.unclosed.length)
    notices.push({
      text: `A quote is opened but never closed on ${onLines(splitter.unclosed)}, and was kept as text. The file may be cut short.`,
      look: true,
    });
  if (splitter.swallowing.length)
    notices.push({
      text: `A quoted value on ${onLines(splitter.swallowing)} runs over lines that look like rows of their own. Check for a stray quote.`,
      look: true,
    });
  return tables;
}

/** Reads CSV, TSV and their relatives. UTF-8 is checked on the way, so the usual file is gone through only once. */
export async function readDelimited(file: Blob, title: string, context: ReadContext): Promise<ReadTable[]> {
  const { encoding } = context.options[context.only ?? ''] ?? {};
  try {
    if ((encoding ?? wideEncoding(await bytesOf(file, 0, 4096)) ?? 'utf-8') === 'utf-8')
      return await readText({ file, encoding: 'utf-8' }, title, context, {
        ...newReport('Text'),
        used: { encoding: 'utf-8' },
      });
  } catch (error) {
    if (!(error instanceof NotUtf8)) throw error;
  }
  const report = newReport('Text');
  return readText(await asText(file, encoding, report), title, context, report);
}
