import { counted } from '../../text/wording';
import { Grid } from '../grid/grid';
import { joinNames } from '../layout/column-names';
import { findHeading } from '../layout/header';
import { Pattern } from '../layout/pattern';
import { checkColumns } from '../limits';
import type { ImportReport, ReadOptions } from '../read-types';
import { readingOf } from '../values/census';
import { textOf } from '../values/value';
import { commonest, filledCount, firstText, onLines, setAside, spread, type Row } from './rows';

export type Top = ReturnType<typeof readTop>;

/** Whether each row starts with a name or a number of its own that has no heading, as R writes them. */
function hasRowNames([first = '']: string[], headerFields: number, body: Row[]): boolean {
  const own = body.map(({ cells }) => textOf(cells[0]));
  const areNames =
    own.every((text) => readingOf(text).kind === 'text') || own.every((text, i) => text === String(i + 1));
  return (
    body.length > 1 &&
    body.every(({ cells }) => cells.length === headerFields + 1) &&
    body.filter(({ cells }) => textOf(cells.at(-1))).length > body.length / 2 &&
    areNames &&
    new Set(own).size === own.length &&
    !/(^|[^a-z])(id|no|key|code|ref)$|name|title|item|product/i.test(first)
  );
}

/** Finds where the table starts and what its columns are called. */
export function readTop(head: Row[], { options, separator }: TableSource, report: ImportReport) {
  const say = (text: string, look = false) => report.notices.push({ text, look });
  const spreadHead = head.map((row) => (filledCount(row) > 1 || !row.cells[0] ? spread(row) : row));
  const { first, names: after, data } = findHeading(spreadHead, options.headerLine);
  const [titles, header, describing, body] = [
    head.slice(0, first),
    head.slice(first, after),
    head.slice(after, data),
    head.slice(data),
  ];
  const headerFields = Math.max(0, ...header.map((row) => row.cells.length));
  const wideRows = body.filter((row) => filledCount(row) > 1);
  const lengths = (wideRows.length ? wideRows : body).map((row) => row.cells.length);
  const usualFields =
    lengths.filter((n) => n === headerFields).length >= lengths.length / 3 && header.length
      ? headerFields
      : commonest(lengths);
  const width = Math.max(headerFields, usualFields);
  checkColumns(width);
  const given = joinNames(spreadHead.slice(first, after), width);
  const isShifted = Boolean(separator) && header.length === 1 && hasRowNames(given, headerFields, body);
  const names = isShifted ? ['row', ...given.slice(0, -1)] : given;

  report.used.headerLine = header.at(-1)?.line ?? 0;
  titles.forEach((row) => setAside(report, row, 'Above the table'));
  describing.forEach((row) => setAside(report, row, 'About the columns'));
  if (titles.length) {
    const pattern = new Pattern(body);
    const likeData = titles.some(
      (row) => filledCount(row) >= Math.max(3, pattern.filled) && pattern.compare(row).fits > 0,
    );
    say(
      `Set aside ${counted(titles.length, 'line')} above the table, which starts on line ${head[first]!.line}.`,
      likeData,
    );
    report.titles = titles
      .filter((row) => filledCount(row) === 1)
      .slice(-5)
      .map((row) => firstText(row).slice(0, 200));
  }
  if (describing.length)
    say(
      `Set aside ${counted(describing.length, 'line')} under the names, which describe the columns: ${onLines(describing.map((row) => row.line))}.`,
    );
  if (!header.length) say('Found no header row, so the columns are numbered.', options.headerLine === undefined);
  if (header.length > 1) say(`Joined ${onLines(header.map((row) => row.line))} into the column names.`);
  if (isShifted)
    say(
      'Every row has one field more than the header, so the first was taken for the row’s own name. Check that the names fit their columns.',
      true,
    );
  else if (
    separator &&
    header.length &&
    body.some((row) => row.cells.length === usualFields && row.cells.slice(headerFields).some(textOf))
  ) {
    say(
      `The header on line ${header.at(-1)!.line} has ${counted(headerFields, 'name')} but the rows have ${usualFields} fields. Check that the names fit their columns.`,
      true,
    );
  }
  return { names, titles, header, body, headerFields, usualFields, start: body[0]?.line ?? Infinity };
}

export interface TableSource {
  grid: Grid;
  /** Set where a row with the wrong number of fields is a fault, as in delimited text. Sheets have no such rows. */
  separator?: string;
  options: ReadOptions;
  locale: string;
}
