import { columnIndex, regionOf } from '../layout/range';
import { LIMITS } from '../limits';
import { Unreadable } from '../read-types';
import type { Hint, Row } from '../table/rows';
import type { Value } from '../values/value';
import { cellFormat, formattedValue, type CellFormat } from './cell-formats';
import { formulaKind } from './formulas';
import { addRow, emptyContent, hint, putText, type SheetContent } from './sheet';
import { attribute, element, elements, isSet, unescaped, xmlPieces } from './xml';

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

interface WrittenCell {
  style?: string;
  type?: string;
  /** The text of its value, and its XML if that holds anything more. */
  written?: string;
  inner: string;
}

/** A cell as nearly every program writes it: with a value or a plain text, and nothing else. */
const USUAL_CELL =
  /<c r="([A-Z]+)\d+"(?: s="(\d+)")?(?: t="(\w+)")?(?:\/>|>(?:<v>([^<]*)<\/v>|<is><t>([^<]*)<\/t><\/is>)<\/c>)/y;

function forEachCell(xml: string, read: (column: number, cell: WrittenCell) => void): void {
  let [column, at] = [-1, 0];
  for (let match; (USUAL_CELL.lastIndex = at), (match = USUAL_CELL.exec(xml));) {
    at = USUAL_CELL.lastIndex;
    const letters = match[1]!;
    const written = match[4] ?? match[5];
    column = letters.length === 1 ? letters.charCodeAt(0) - 65 : columnIndex(letters);
    if (written !== undefined) read(column, { style: match[2], type: match[3], written, inner: '' });
  }
  for (const cell of at < xml.length ? elements(xml.slice(at), 'c') : []) {
    const letters = attribute(cell, 'r')?.replace(/[\d$]+/g, '');
    const { inner } = cell;
    column = letters ? columnIndex(letters) : column + 1;
    if (inner)
      read(column, {
        style: attribute(cell, 's'),
        type: attribute(cell, 't'),
        written: element(inner, 'v')?.inner,
        inner,
      });
  }
}

/** Reads a worksheet's XML. */
export async function readXlsxSheet(
  part: AsyncIterable<Uint8Array>,
  { strings, styles, from1904 }: Shared,
  trustsFormulas = true,
): Promise<SheetContent & { formulasAreZero?: boolean }> {
  const content = emptyContent();
  let formulasAreZero: boolean | undefined;
  // A formula that was filled across cells is written once, and does the same in each.
  const filled = new Map<string | undefined, Hint['formula']>();

  // Dates repeat, and spelling one is slow.
  const dates = new Map<CellFormat, Map<string, Value>>();
  function numberIn(written: string, format: CellFormat): Value {
    const known = format.kind === 'date' ? (dates.get(format) ?? dates.set(format, new Map()).get(format)!) : undefined;
    const value = known?.get(written) ?? formattedValue(Number(written), format, from1904);
    if (known && known.size < 20_000) known.set(written, value);
    return value;
  }

  function readCell(row: Row, column: number, { style, type, written, inner }: WrittenCell): void {
    const { format, bold, indent } = styles[Number(style ?? 0)] ?? PLAIN;
    const formula = inner && element(inner, 'f');
    if (formula) {
      const group = attribute(formula, 'si');
      if (formula.inner) filled.set(group, formulaKind(unescaped(formula.inner), row.line, column));
      hint(row, column).formula = filled.get(group) ?? 'other';
      formulasAreZero = (formulasAreZero ?? true) && written === '0';
      const isMissing = !trustsFormulas || (!written && type !== 'str');
      if (isMissing && content.uncalculated.at(-1) !== row.line) content.uncalculated.push(row.line);
      if (!trustsFormulas) return;
    }
    if (bold) hint(row, column).bold = true;
    if (indent) hint(row, column).indent = indent;
    if (type === 'inlineStr') return putText(row, column, written === undefined ? richText(inner) : unescaped(written));
    if (!written) return;
    if (type === 's') putText(row, column, strings[Number(written)] ?? '');
    else if (type === 'b') row.cells[column] = { kind: 'boolean', text: String(/1|true/.test(written)) };
    else if (type === 'd') row.cells[column] = written.replace(/(T00:00:00(\.0+)?)?Z?$/, '');
    else if (type === 'str' || type === 'e' || Number.isNaN(Number(written))) putText(row, column, unescaped(written));
    else row.cells[column] = numberIn(written, format);
  }

  let line = 0;
  let last = '';
  let open: { row: Row; isHidden: boolean } | undefined;
  function close(): void {
    if (open && addRow(content, open.row) && open.isHidden) content.hiddenLines.push(open.row.line);
  }
  for await (const piece of xmlPieces(part, 'row')) {
    for (const column of line ? [] : elements(piece, 'col')) {
      const [from, to] = [Number(attribute(column, 'min')), Number(attribute(column, 'max'))];
      for (let at = from; isSet(column, 'hidden') && at <= Math.min(to, LIMITS.columns); at++)
        content.hiddenColumns.push(at - 1);
    }
    for (const written of elements(piece, 'row')) {
      line = Number(attribute(written, 'r') ?? line + 1);
      // Some programs write an element for each cell of a row.
      if (open?.row.line !== line) {
        close();
        open = {
          row: { line, cells: [], level: Number(attribute(written, 'outlineLevel') ?? 0) },
          isHidden: isSet(written, 'hidden'),
        };
      }
      const { row } = open;
      forEachCell(written.inner, (column, cell) => readCell(row, column, cell));
    }
    last = piece;
  }
  close();
  if (!/<\/(\w+:)?worksheet>|<(\w+:)?worksheet[^>]*\/>/.test(last)) throw new Unreadable('is damaged or cut short.');
  content.merges = [...elements(last, 'mergeCell')].flatMap((merge) => regionOf(attribute(merge, 'ref') ?? '') ?? []);
  content.isFiltered = element(last, 'filterColumn') !== undefined;
  return { ...content, formulasAreZero };
}
