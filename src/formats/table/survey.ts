import { counted, listed, quoted } from '../../text/wording';
import { checkColumns, LIMITS } from '../limits';
import { Unreadable, type ReadOptions, type ImportReport } from '../read-types';
import { Census } from '../values/census';
import type { Setting } from '../values/conventions';
import { planColumn } from '../values/column-type';
import { textOf } from '../values/value';
import { countFootnotes } from './footnotes';
import { completeNames, findHeading, joinNames } from './header';
import { Pattern } from './pattern';
import type { PlannedColumn } from './rewrite';
import { commonest, filledCount, isBlank, onLines, setAside, type Row, type RowBatches } from './rows';
import { hasTotalLabel, isNamedTotal, realTotals, suspect, type Suspect } from './totals';

export interface TableSource {
  rows: RowBatches;
  /** Set where a row with the wrong number of fields is a fault, as in delimited text. Sheets have no such rows. */
  separator?: string;
  options: ReadOptions;
  locale: string;
}

const HEAD_ROWS = 300;
const TAIL_ROWS = 200;

async function headOf(rows: RowBatches): Promise<Row[]> {
  const head: Row[] = [];
  for await (const batch of rows()) {
    for (const row of batch) if (!isBlank(row) && head.push(row) === HEAD_ROWS) return head;
  }
  return head;
}

/** Finds where the table starts and what its columns are called. */
function readTop(head: Row[], { options, separator }: TableSource, report: ImportReport) {
  const say = (text: string, look = false) => report.notices.push({ text, look });
  const { first, data } = findHeading(head, options.headerLine);
  const [titles, header, body] = [head.slice(0, first), head.slice(first, data), head.slice(data)];
  const headerFields = Math.max(0, ...header.map((row) => row.cells.length));
  const wideRows = body.filter((row) => filledCount(row) > 1);
  const lengths = (wideRows.length ? wideRows : body).map((row) => row.cells.length);
  const usualFields =
    lengths.filter((n) => n === headerFields).length >= lengths.length / 3 && header.length
      ? headerFields
      : commonest(lengths);
  const width = Math.max(headerFields, usualFields);
  checkColumns(width);
  const names = joinNames(header, width);

  report.used.headerLine = header.at(-1)?.line ?? 0;
  titles.forEach((row) => setAside(report, row, 'Above the table'));
  if (titles.length) {
    const pattern = new Pattern(body);
    const likeData = titles.some(
      (row) => filledCount(row) >= Math.max(3, pattern.filled) && pattern.compare(row).fits > 0,
    );
    say(
      `Set aside ${counted(titles.length, 'line')} above the table, which starts on line ${head[first]!.line}.`,
      likeData,
    );
  }
  if (!header.length) say('Found no header row, so the columns are numbered.', options.headerLine === undefined);
  if (header.length > 1) say(`Joined ${onLines(header.map((row) => row.line))} into the column names.`);
  if (
    separator &&
    header.length &&
    body.some((row) => row.cells.length === usualFields && row.cells.slice(headerFields).some(textOf))
  ) {
    say(
      `The header on line ${header.at(-1)!.line} has ${counted(headerFields, 'name')} but the rows have ${usualFields} fields. Check that the names fit their columns.`,
      true,
    );
  }
  return { names, header, body, headerFields, usualFields, start: body[0]?.line ?? Infinity };
}

export interface Surveyed {
  columns: { name: string; index: number; census: Census }[];
  setting: Setting;
  keep(row: Row): boolean;
}

export const planColumns = ({ columns, setting }: Surveyed, report: ImportReport): PlannedColumn[] =>
  columns.map(({ name, index, census }) => ({ name, index, ...planColumn(name, census, setting, report) }));

/**
 * Goes through a page of cells once to find the table on it: its header, the lines that are not part of it, and
 * the values of each column. Everything that is left out goes into the report.
 */
export async function survey(page: TableSource, report: ImportReport): Promise<Surveyed> {
  const { options, locale, separator } = page;
  const head = await headOf(page.rows);
  if (!head.length) throw new Unreadable('is empty.');
  const { names, header, body, headerFields, usualFields, start } = readTop(head, page, report);
  const allNames = completeNames(names);
  const pattern = new Pattern(body);
  const censuses = allNames.map((name) => new Census(options.types?.[name] !== undefined));
  const setting: Setting = { options, locale, separator, censuses };
  const namedWidth = names.findLastIndex(Boolean) + 1 || names.length;

  const skipped = new Set<number>();
  const lines = { long: [] as number[], uneven: [] as number[], repeated: [] as number[] };
  const suspects: Suspect[] = [];
  let ordinaryRows = 0;
  const skip = (row: Row, reason: string) => {
    skipped.add(row.line);
    setAside(report, row, reason);
  };
  const count = (row: Row) => {
    const { length } = row.cells;
    if (separator && (length < namedWidth || (length > usualFields && length !== headerFields)))
      lines.uneven.push(row.line);
    for (let i = 0; i < censuses.length; i++) censuses[i]!.add(row.cells[i]);
    ordinaryRows++;
  };
  const repeatsHeader = ({ cells }: Row) =>
    names.length > 1 &&
    header.some((row) => row.cells[0] === cells[0] && row.cells.every((cell, i) => textOf(cell) === textOf(cells[i])));
  const take = (row: Row, mayBeTotal = hasTotalLabel(row)) => {
    if (row.cells.length > names.length && row.cells.slice(names.length).some(textOf)) {
      lines.long.push(row.line);
      skip(row, 'Too many fields');
    } else if (repeatsHeader(row)) {
      lines.repeated.push(row.line);
      skip(row, 'The header again');
    } else if (mayBeTotal && !options.keepTotals && suspects.length * censuses.length < LIMITS.listed * 100) {
      suspects.push(suspect(row, ordinaryRows, censuses));
    } else count(row);
  };

  let tail: Row[] = [];
  for await (const batch of page.rows()) {
    tail = tail.concat(batch.filter((row) => row.line >= start && !isBlank(row)));
    for (const row of tail.splice(0, Math.max(0, tail.length - TAIL_ROWS))) take(row);
  }
  const notes = new Set(tail.slice(tail.length - countFootnotes(tail, pattern, namedWidth)));
  const last = tail.findLast((row) => !notes.has(row));
  const unlabelled = (row: Row) =>
    pattern.kinds.size < namedWidth && row.cells.every((cell, i) => !textOf(cell) || pattern.kinds.get(i) === 'number');
  for (const row of tail)
    if (!notes.has(row) || hasTotalLabel(row)) take(row, hasTotalLabel(row) || (row === last && unlabelled(row)));

  const totals = realTotals(suspects, ordinaryRows, setting);
  for (const row of totals) skip(row, 'A total of other rows');
  for (const { row } of suspects) if (!totals.has(row) && !notes.has(row)) count(row);
  const footnotes = [...notes].filter((row) => !skipped.has(row.line));
  for (const row of footnotes) skip(row, 'Below the table');

  const say = (text: string, look = false) => report.notices.push({ text, look });
  const at = (rows: Iterable<Row>) => onLines([...rows].map((row) => row.line));
  if (totals.size || options.keepTotals) report.used.keepTotals = Boolean(options.keepTotals);
  if (totals.size) say(`Set aside the total on ${at(totals)}, which would be counted twice in every sum.`);
  const falseTotals = suspects
    .map(({ row }) => row)
    .filter((row) => !skipped.has(row.line) && isNamedTotal(row) && (row === last || row.line === start));
  if (falseTotals.length && pattern.kinds.size)
    say(`Kept ${at(falseTotals)}: it is labelled like a total, but does not add up the other rows.`, true);
  if (footnotes.length) {
    say(
      `Set aside ${counted(footnotes.length, 'line')} of notes below the table, from line ${footnotes[0]!.line}.`,
      footnotes.some((row) => pattern.compare(row).fits > 0),
    );
  }
  if (lines.repeated.length) say(`Set aside the header where it repeats, on ${onLines(lines.repeated)}.`);
  if (lines.long.length)
    say(
      `Set aside ${counted(lines.long.length, 'row')} with more fields than there are columns: ${onLines(lines.long)}.`,
      true,
    );
  if (lines.uneven.length) {
    say(
      `Kept ${counted(lines.uneven.length, 'row')} with too few or too many fields, whose values may be in the wrong columns: ${onLines(lines.uneven.sort((a, b) => a - b))}.`,
      true,
    );
  }
  report.setAside.sort((a, b) => a.line - b.line);

  // Columns with neither name nor values are margins at the edges, and gaps that the user made between others.
  const inUse = names.map((name, i) => name !== '' || censuses[i]!.filled + censuses[i]!.counts.marker > 0);
  const used = [...names.keys()].filter((i) => i >= inUse.indexOf(true) && i <= inUse.lastIndexOf(true));
  if (!used.length) throw new Unreadable('holds no table.');
  const renamed = used.filter((i) => header.length && allNames[i] !== names[i]).map((i) => quoted(allNames[i]!));
  if (renamed.length) say(`Named ${listed(renamed)}, where a name was missing or repeated.`);
  return {
    columns: used.map((index) => ({ name: allNames[index]!, index, census: censuses[index]! })),
    setting,
    keep: (row) => row.line >= start && !skipped.has(row.line) && !isBlank(row),
  };
}
