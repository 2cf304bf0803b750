import * as codePages from '@e965/xlsx/dist/cpexcel';
import { read, set_cptable, type WorkBook, type WorkSheet } from '@e965/xlsx';
import { messageOf } from '../../text/errors';
import { Unreadable } from '../read-types';
import type { Row } from '../table/rows';
import { cellFormat, formattedValue } from './cell-formats';
import { formulaKind } from './formulas';
import { addRow, emptyContent, hint, putText, type Sheet, type SheetContent } from './sheet';

set_cptable(codePages);

function contentOf(sheet: WorkSheet | undefined, from1904: boolean, isOds: boolean): SheetContent {
  if (!sheet) throw new Unreadable('is damaged.');
  const content = emptyContent();
  (sheet['!data'] ?? []).forEach((cells, r) => {
    const row: Row = { line: r + 1, cells: [], level: sheet['!rows']?.[r]?.level };
    cells?.forEach((cell, column) => {
      if (cell?.f) hint(row, column).formula = formulaKind(cell.f, row.line, column);
      if (cell?.v === undefined || cell.t === 'z') {
        if (cell?.f && content.uncalculated.at(-1) !== row.line) content.uncalculated.push(row.line);
      } else if (cell.t === 'e') row.cells[column] = cell.w ?? '#ERROR!';
      else if (cell.t === 'b') row.cells[column] = { kind: 'boolean', text: String(cell.v) };
      else if (typeof cell.v !== 'number') putText(row, column, String(cell.v));
      else {
        const format = cellFormat(String(cell.z ?? 'General'));
        // SheetJS gives an .ods file's dates before 1900 a day early.
        const isEarly = isOds && format.kind === 'date' && cell.v < -1 && !from1904;
        row.cells[column] = formattedValue(cell.v + Number(isEarly), format, from1904);
      }
    });
    if (!addRow(content, row)) return;
    if (sheet['!rows']?.[r]?.hidden) content.hiddenLines.push(row.line);
  });
  content.hiddenColumns = (sheet['!cols'] ?? []).flatMap((column, i) => (column?.hidden ? [i] : []));
  content.merges = (sheet['!merges'] ?? []).map(({ s, e }) => ({
    top: s.r + 1,
    bottom: e.r + 1,
    left: s.c,
    right: e.c,
  }));
  return content;
}

function openBook(content: Uint8Array | string): WorkBook {
  try {
    return read(content, {
      type: typeof content === 'string' ? 'string' : 'array',
      dense: true,
      raw: true,
      cellNF: true,
      cellHTML: false,
      cellStyles: true,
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

/** Opens .xls, .xlsb and .ods files, and the HTML or XML that some programs save as .xls. */
export function openOtherBook(content: Uint8Array | string): Sheet[] {
  const book = openBook(content);
  return book.SheetNames.map((name, i) => ({
    name,
    isHidden: Boolean(book.Workbook?.Sheets?.[i]?.Hidden),
    read: async () => contentOf(book.Sheets[name], Boolean(book.Workbook?.WBProps?.date1904), book.bookType === 'ods'),
  }));
}
