import { columnIndex, regionOf } from '../layout/range';
import { LIMITS } from '../limits';
import { Unreadable } from '../read-types';
import { isBlank, type Hint, type Row } from '../table/rows';
import { cellFormat, formattedValue, type CellFormat } from './cell-formats';
import { formulaKind } from './formulas';
import { emptyContent, hint, putText, type SheetContent } from './sheet';
import { attribute, element, elements, isSet, unescaped, xmlPieces, type XmlElement } from './xml';

export interface Style {
  format: CellFormat;
  bold: boolean;
  indent: number;
}

/** What the sheets of an .xlsx file have in common. */
export interface Shared {
  strings: string[];
  styles: Style[];
  from1904: boolean;
}

const PLAIN: Style = { format: cellFormat('General'), bold: false, indent: 0 };

const plainText = (xml: string) => [...elements(xml, 't')].map(({ inner }) => unescaped(inner)).join('');

/** A string's text, less its reading aids and the raised marks of footnotes. The 2 of m² and the "st" of 1st stay. */
export function richText(xml: string): string {
  const written = xml.includes('rPh') ? xml.replace(/<(\w+:)?rPh[\s>][^]*?<\/(\w+:)?rPh>/g, '') : xml;
  if (!written.includes('superscript')) return plainText(written);
  let text = '';
  for (const { inner } of elements(written, 'r')) {
    const run = plainText(inner);
    if (!text.trim() || !inner.includes('superscript') || /^(st|nd|rd|th|er|e)\s*$/.test(run) || run.length > 12)
      text += run;
    else if (/(^|[^\p{L}])([kcm]?m|ft|in|mi|R|r)$/u.test(text) && /^[23]\s*$/.test(run))
      text += run.replace('2', '²').replace('3', '³');
    else if (/\s$/.test(run)) text += ' ';
  }
  return text;
}

/** Reads a worksheet's XML. */
export async function readXlsxSheet(part: Blob, { strings, styles, from1904 }: Shared): Promise<SheetContent> {
  const content = emptyContent();
  // A formula that was filled across cells is written once, and does the same in each.
  const filled = new Map<string | undefined, Hint['formula']>();

  function readCell(row: Row, column: number, cell: XmlElement): void {
    const { format, bold, indent } = styles[Number(attribute(cell, 's') ?? 0)] ?? PLAIN;
    const [type, written] = [attribute(cell, 't'), element(cell.inner, 'v')?.inner];
    const formula = element(cell.inner, 'f');
    if (formula) {
      const group = attribute(formula, 'si');
      if (formula.inner) filled.set(group, formulaKind(unescaped(formula.inner), row.line, column));
      hint(row, column).formula = filled.get(group) ?? 'other';
      if (!written && type !== 'str' && content.uncalculated.at(-1) !== row.line) content.uncalculated.push(row.line);
    }
    if (bold) hint(row, column).bold = true;
    if (indent) hint(row, column).indent = indent;
    if (type === 'inlineStr')
      return putText(row, column, written === undefined ? richText(cell.inner) : unescaped(written));
    if (!written) return;
    if (type === 's') putText(row, column, strings[Number(written)] ?? '');
    else if (type === 'b') row.cells[column] = { kind: 'boolean', text: String(/1|true/.test(written)) };
    else if (type === 'd') row.cells[column] = written.replace(/(T00:00:00(\.0+)?)?Z?$/, '');
    else if (type === 'str' || type === 'e' || Number.isNaN(Number(written))) putText(row, column, unescaped(written));
    else row.cells[column] = formattedValue(Number(written), format, from1904);
  }

  let line = 0;
  let last = '';
  for await (const piece of xmlPieces(part, 'row')) {
    for (const column of line ? [] : elements(piece, 'col')) {
      const [from, to] = [Number(attribute(column, 'min')), Number(attribute(column, 'max'))];
      for (let at = from; isSet(column, 'hidden') && at <= Math.min(to, LIMITS.columns); at++)
        content.hiddenColumns.push(at - 1);
    }
    for (const written of elements(piece, 'row')) {
      line = Number(attribute(written, 'r') ?? line + 1);
      const row: Row = { line, cells: [], level: Number(attribute(written, 'outlineLevel') ?? 0) };
      let column = -1;
      for (const cell of elements(written.inner, 'c')) {
        const letters = attribute(cell, 'r')?.replace(/[\d$]+/g, '');
        column = letters ? columnIndex(letters) : column + 1;
        if (cell.inner) readCell(row, column, cell);
      }
      if (isBlank(row)) continue;
      content.rows.push(row);
      if (isSet(written, 'hidden')) content.hiddenLines.push(line);
    }
    last = piece;
  }
  if (!/<\/(\w+:)?worksheet>|<(\w+:)?worksheet[^>]*\/>/.test(last)) throw new Unreadable('is damaged or cut short.');
  content.merges = [...elements(last, 'mergeCell')].flatMap((merge) => regionOf(attribute(merge, 'ref') ?? '') ?? []);
  content.isFiltered = element(last, 'filterColumn') !== undefined;
  return content;
}
