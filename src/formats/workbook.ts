import { read, set_cptable, SSF, type CellObject, type WorkBook, type WorkSheet } from '@e965/xlsx';
import * as codePages from '@e965/xlsx/dist/cpexcel';
import { messageOf } from '../text/errors';
import { counted, quoted } from '../text/wording';
import { bytesOf } from './bytes';
import { checkColumns, checkSize, LIMITS } from './limits';
import { newReport, Unreadable, type ReadContext, type ReadFile, type ReadTable } from './read-types';
import { rewrite } from './table/rewrite';
import { filledCount, isBlank, onLines, type Row } from './table/rows';
import { planColumns, survey } from './table/survey';
import { serialDate } from './values/dates';
import { textOf, tidy, type Value } from './values/value';

set_cptable(codePages);

type Style = { kind: 'date' | 'time' | 'duration' | 'code' | 'number'; currency?: string };

const styles = new Map<string, Style>();

/** What a number format says about its cell. A date in a workbook is only a number with such a format. */
function styleOf(format: string): Style {
  if (!styles.has(format)) {
    const bare = format.replace(/"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]/gi, '');
    const clock = /\[[hms]+\]/i.test(bare) ? 'duration' : /[yd]/i.test(bare) || !/[hs]/i.test(bare) ? 'date' : 'time';
    const currency = /\[\$([^\]-]+)/.exec(format)?.[1] ?? /\p{Sc}/u.exec(format.replace(/\[[^\]]*\]/g, ''))?.[0];
    styles.set(format, {
      kind: SSF.is_date(format) ? clock : /^0[0\\ -]*0$/.test(format) ? 'code' : 'number',
      currency,
    });
  }
  return styles.get(format)!;
}

function valueOf(cell: CellObject | undefined, from1904: boolean): Value {
  if (cell?.v === undefined || cell.t === 'z') return '';
  if (cell.t === 'e') return cell.w ?? '#ERROR!';
  if (cell.t === 'b') return { kind: 'boolean', text: String(cell.v) };
  if (typeof cell.v !== 'number') return tidy(String(cell.v));
  const format = String(cell.z ?? 'General');
  const { kind, currency } = styleOf(format);
  if (kind === 'code' || kind === 'duration') return SSF.format(format, cell.v);
  if (kind === 'time' && cell.v >= 0 && cell.v < 1)
    return { kind: 'time', text: serialDate(100 + cell.v)!.slice(11) || '00:00:00' };
  const date = kind !== 'number' && serialDate(cell.v, from1904);
  if (date) return { kind: 'date', text: date };
  // Spreadsheets keep 15 digits; the rest is the noise of binary arithmetic.
  return { kind: 'number', text: String(Number.isInteger(cell.v) ? cell.v : Number(cell.v.toPrecision(15))), currency };
}

/** Gives each cell under a merged label that label. Amounts stay in one cell, so that they are counted once. */
function spreadMerges(sheet: WorkSheet, rows: Map<number, Row>): void {
  for (const { s: from, e: to } of sheet['!merges'] ?? []) {
    const top = rows.get(from.r);
    const value = top?.cells[from.c];
    if (!top || !value || (/^[-+\d.,]+$/.test(textOf(value)) && !/^(19|20)\d\d$/.test(textOf(value)))) continue;
    const isTitle =
      filledCount(top) === 1 &&
      to.c > from.c &&
      ![...rows.values()].slice(0, 50).some((row) => row.cells.slice(0, from.c).some(textOf));
    if (isTitle) continue;
    top.merged ||= to.c > from.c;
    for (let r = from.r; r <= to.r; r++) rows.get(r)?.cells.fill(value, from.c, to.c + 1);
  }
}

async function readSheet(
  book: WorkBook,
  name: string,
  title: string,
  context: ReadContext,
): Promise<ReadTable | undefined> {
  const sheet = book.Sheets[name]!;
  const from1904 = Boolean(book.Workbook?.WBProps?.date1904);
  const rows = new Map<number, Row>();
  const uncalculated: number[] = [];
  let width = 0;
  (sheet['!data'] ?? []).forEach((cells, r) => {
    if (cells?.some((cell) => cell?.f && (cell.v === undefined || cell.t === 'z'))) uncalculated.push(r + 1);
    const row = { line: r + 1, cells: Array.from(cells ?? [], (cell) => valueOf(cell, from1904)) };
    if (isBlank(row)) return;
    rows.set(r, row);
    width = Math.max(width, row.cells.findLastIndex(textOf) + 1);
  });
  if (!rows.size) return undefined;
  checkColumns(width);
  for (const row of rows.values()) row.cells = Array.from({ length: width }, (_, i) => row.cells[i] ?? '');
  spreadMerges(sheet, rows);

  const report = newReport('Workbook');
  const all = [...rows.values()];
  const batches = () =>
    Array.from({ length: Math.ceil(all.length / 10_000) }, (_, i) => all.slice(i * 10_000, (i + 1) * 10_000));
  const surveyed = await survey(
    { rows: batches, options: context.options[name] ?? {}, locale: context.locale },
    report,
  );
  if (book.Workbook?.Sheets?.[book.SheetNames.indexOf(name)]?.Hidden)
    report.notices.push({ text: 'This sheet is hidden in the workbook.' });
  if (uncalculated.length) {
    const text = `Formulas in ${counted(uncalculated.length, 'row')} have no saved result and are empty (${onLines(uncalculated)}). Open the file in a spreadsheet program and save it.`;
    report.notices.push({ text, look: true });
  }
  return {
    part: name,
    title,
    report,
    ...(await rewrite(batches, surveyed.keep, planColumns(surveyed, report), report)),
  };
}

function openBook(content: Uint8Array | string): WorkBook {
  try {
    return read(content, {
      type: typeof content === 'string' ? 'string' : 'array',
      dense: true,
      raw: true,
      cellNF: true,
      cellHTML: false,
      sheetStubs: true,
      UTC: true,
    });
  } catch (error) {
    if (/password|encrypt/i.test(messageOf(error)))
      throw new Unreadable('is password-protected. Save a copy without the password.');
    if (/Cannot find Workbook stream/i.test(messageOf(error)))
      throw new Unreadable('is an Office document, not a workbook.');
    throw new Unreadable(`is a damaged or incomplete workbook (${messageOf(error)}).`);
  }
}

/** Reads each sheet that has anything on it: .xlsx, .xls, .ods, and the HTML or XML that some programs save as .xls. */
export async function readWorkbook(file: Blob, title: string, context: ReadContext, markup = false): Promise<ReadFile> {
  checkSize(file.size, LIMITS.workbookBytes, 'a workbook');
  const book = openBook(markup ? (await file.text()).trim() : await bytesOf(file));
  const result: ReadFile = { tables: [], errors: [] };
  for (const [i, name] of book.SheetNames.entries()) {
    if ((context.only ?? name) !== name) continue;
    context.progress((i + 1) / (book.SheetNames.length + 1));
    const isDefault = /^(sheet|tabelle|feuil|hoja|foglio|blad|planilha|лист) ?\d*$/i.test(name);
    try {
      if (!book.Sheets[name]) throw new Unreadable('is damaged.');
      const table = await readSheet(book, name, isDefault ? `${title} ${name}` : name, context);
      if (table) result.tables.push(table);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      result.errors.push(`has a sheet, ${quoted(name)}, that ${error.message}`);
    }
  }
  if (result.tables.length + result.errors.length === 0)
    throw new Unreadable('is empty: none of its sheets has anything on it.');
  if (result.tables.length === 1) result.tables[0]!.title = title;
  return result;
}
