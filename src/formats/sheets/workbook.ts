import { counted, listed, quoted } from '../../text/wording';
import type { Package } from '../archive';
import { bytesOf } from '../bytes';
import { Grid } from '../grid/grid';
import { columnLetters, type Region } from '../layout/range';
import { checkSize, LIMITS } from '../limits';
import type { ReadContext } from '../read-context';
import { newReport, Unreadable, type Notice, type ReadFile, type ReadTable } from '../read-types';
import { pageOf, readPage } from '../table/page';
import { onLines } from '../table/rows';
import { readingOf } from '../values/census';
import { textOf, type Value } from '../values/value';
import { hint, type Sheet, type SheetContent } from './sheet';
import { openXlsx } from './xlsx';

const SAMPLED_ROWS = 300;
const AMOUNT_WORDS = /^(\w+ )?(amount|cost|price|fee|rent|salary|budget|value|quantity|qty)s?\b/i;

const isQuantity = (value: Value) => /number|duration/.test(readingOf(value).kind);
const isYear = (value: Value) => /^(19|20)\d\d$/.test(textOf(value)) && !(typeof value === 'object' && value.money);

/** Gives each row of a merged label that label. An amount stays in one cell, so that it is counted once. */
function spreadMerges(grid: Grid, merges: Region[]): void {
  const { columns, lines, looks } = grid;
  const known = new Map<number, boolean>();
  // 2000 is a year only among years, and not under a heading for money.
  function holdsYears(column: number): boolean {
    const some = () => grid.filledFrom(0, SAMPLED_ROWS).map((place) => columns[column]?.at(place) ?? '');
    const isAgainst = (cell: Value) => (isQuantity(cell) ? !isYear(cell) : AMOUNT_WORDS.test(textOf(cell)));
    const found = known.get(column) ?? !some().some(isAgainst);
    known.set(column, found);
    return found;
  }
  for (const { top, bottom, left, right } of merges) {
    const first = grid.placeOf(top);
    const value = lines[first] === top && columns[left]?.at(first);
    const isAmount =
      value &&
      isQuantity(value) &&
      !/^0\d+$/.test(textOf(value)) &&
      !(isYear(value) && (bottom === top || holdsYears(left)));
    for (let place = first; value && lines[place]! <= bottom; place++) {
      columns[left]!.put(place, place === first || !isAmount ? value : '');
      for (let column = left + 1; column <= Math.min(right, columns.length - 1); column++) {
        columns[column]!.put(place, '');
        if (!isAmount)
          hint(looks.get(lines[place]!) ?? looks.set(lines[place]!, {}).get(lines[place]!)!, column).covered = value;
      }
    }
  }
}

/** What a person who opens the sheet would not see of one of its tables. */
function unseen({ top, bottom, left, right }: Region, content: SheetContent): Notice[] {
  const within = (lines: number[]) => lines.filter((line) => line >= top && line <= bottom);
  const [hidden, uncalculated] = [within(content.hiddenLines), within(content.uncalculated)];
  const columns = content.hiddenColumns.filter((column) => column >= left && column <= right).map(columnLetters);
  const notices: Notice[] = [];
  if (hidden.length)
    notices.push({
      text: `${content.isFiltered ? 'A filter on the sheet hides' : 'The sheet hides'} ${counted(hidden.length, 'row')} (${onLines(hidden)}). Hidden rows are read too, so a total may differ from what the sheet shows.`,
      look: true,
    });
  if (columns.length)
    notices.push({ text: `Also read ${counted(columns.length, 'column')} that the sheet hides: ${listed(columns)}.` });
  if (uncalculated.length)
    notices.push({
      text: `Formulas in ${counted(uncalculated.length, 'row')} have no saved result and are empty (${onLines(uncalculated)}). Open the file in a spreadsheet program and save it.`,
      look: true,
    });
  return notices;
}

async function readSheet(sheet: Sheet, title: string, context: ReadContext): Promise<ReadTable[]> {
  const content = await sheet.read();
  if (!content.width) return [];
  const grid = content.rows.finish(content.width);
  spreadMerges(grid, content.merges);
  const report = newReport('Workbook');
  if (sheet.isHidden) report.notices.push({ text: 'This sheet is hidden in the workbook.' });
  const tables = readPage({ part: sheet.name, title, grid, report, named: content.tables }, context);
  for (const table of tables) table.report.notices.push(...unseen(table.region, content));
  return tables;
}

async function sheetsOf(file: Blob, as?: Package | 'markup'): Promise<Sheet[]> {
  if (as === 'markup') return (await import('./other-books')).openOtherBook((await file.text()).trim());
  if (as?.kind === 'xlsx') return openXlsx(as);
  if (as) return (await import('./ods')).openOds(file, as);
  return (await import('./other-books')).openOtherBook(await bytesOf(file));
}

/** Reads the tables on each sheet of a workbook: an .xlsx file by its parts, any other kind whole, or markup as text. */
export async function readWorkbook(
  file: Blob,
  title: string,
  context: ReadContext,
  as?: Package | 'markup',
): Promise<ReadFile> {
  checkSize(file.size, LIMITS.workbookBytes, 'a workbook');
  const sheets = await sheetsOf(file, as);
  const result: ReadFile = { tables: [], errors: [] };
  for (const [i, sheet] of sheets.entries()) {
    const { name } = sheet;
    if (pageOf(context.only ?? name) !== pageOf(name)) continue;
    context.progress((i + 1) / (sheets.length + 1));
    const isDefault = /^(sheet|tabelle|feuil|hoja|foglio|blad|planilha|лист) ?\d*$/i.test(name);
    try {
      result.tables.push(
        ...(await readSheet(sheet, !isDefault ? name : sheets.length > 1 ? `${title} ${name}` : title, context)),
      );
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
