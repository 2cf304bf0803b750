import { freeName } from '../../sql/names';
import { counted, listed, quoted } from '../../text/wording';
import { convert, type PlannedColumn } from '../columns/convert';
import { completeNames } from '../layout/column-names';
import { countFootnotes } from '../layout/footnotes';
import { Pattern } from '../layout/pattern';
import { UNREAD, Unreadable, type ImportReport, type Notice } from '../read-types';
import { labelKind } from '../totals/labels';
import { Census } from '../values/census';
import { planColumn } from '../values/column-type';
import type { Setting } from '../values/planning';
import { textOf } from '../values/value';
import { Body } from './body';
import { ODD, PARTLY_BARE, sortRows } from './plain-rows';
import { filledCount, firstText, onLines, setAside, type Row } from './rows';
import { Shaper } from './shaper';
import { readTop, type TableSource, type Top } from './top';

export interface Surveyed {
  columns: { name: string; index: number; census: Census }[];
  setting: Setting;
  shaper: Shaper;
  /** The lines of the header, and the first and last of the rows under it. */
  lines: { header: number[]; first: number; last: number };
}

const HEAD_ROWS = 300;
const TAIL_ROWS = 200;

/** Decides each column's type. What goes for many columns alike is said once. */
function planColumns({ columns, setting }: Surveyed, report: ImportReport): PlannedColumn[] {
  const earlier = report.notices.splice(0);
  const planned = columns.map(({ name, index, census }) => ({
    name,
    index,
    ...planColumn(name, census, setting, report),
  }));
  const partsOf = ({ text, look }: Notice) =>
    look ? null : /^(In )?(“[^”]*”)(.*?)(?: \([\d,]+ rows?\))?\.$/.exec(text);
  const alike = Map.groupBy(report.notices, (notice) => partsOf(notice)?.[3] ?? notice);
  report.notices = earlier.concat(
    [...alike.values()].flatMap((notices) => {
      if (notices.length < 4) return notices;
      const [, within, , said] = partsOf(notices[0]!)!;
      return {
        text: `${within ? 'In each' : 'Each'} of ${listed(
          notices.map((notice) => partsOf(notice)![2]!),
          3,
        )}${said}.`,
      };
    }),
  );
  return planned;
}

/** Hands the rows under the header to `body`, and sets aside those that cannot be rows of this table. Says whether the header repeats. */
function readBody(
  { grid, separator, options }: TableSource,
  top: Top,
  pattern: Pattern,
  body: Body,
  report: ImportReport,
): boolean {
  const { names, header, titles, headerFields, usualFields, start } = top;
  const namedWidth = names.findLastIndex(Boolean) + 1 || names.length;
  const lines = { long: [] as number[], uneven: [] as number[], repeated: [] as number[] };
  const repeatsTop = ({ cells }: Row) =>
    names.length > 1 &&
    [header, titles].some((some) =>
      some.some(
        (row) =>
          row.cells[0] === cells[0] &&
          row.cells.length >= cells.length - 1 &&
          row.cells.every((cell, i) => textOf(cell) === textOf(cells[i])),
      ),
    );
  const isUneven = (length: number) =>
    Boolean(separator) && (length < namedWidth || (length > usualFields && length !== headerFields));
  function take(source: number, row = grid.row(source)): void {
    const { length } = row.cells;
    if (length > names.length && row.cells.slice(names.length).some(textOf)) {
      lines.long.push(row.line);
      setAside(report, row, UNREAD.long);
    } else if (repeatsTop(row)) {
      lines.repeated.push(row.line);
      setAside(report, row, 'The header again');
    } else {
      if (isUneven(length)) lines.uneven.push(row.line);
      body.add(source, row);
    }
  }

  const first = grid.placeOf(start);
  const last = grid
    .filledFrom(grid.length - 1, TAIL_ROWS, -1)
    .filter((source) => source >= first)
    .reverse();
  const { sorts, firsts } = sortRows(grid, body.reader, [...header, ...titles]);
  const { filled, lengths } = grid;
  for (let source = first, end = last[0] ?? 0; source < end; source++) {
    if (filled[source] === 0) continue;
    if (sorts[source] === ODD || body.stepped || lengths[source]! > names.length || isUneven(lengths[source]!))
      take(source);
    else body.addPlain(source, firsts[source]!, sorts[source] === PARTLY_BARE);
  }
  const tail = last.map((source) => grid.row(source));
  // The user's own last line is the table's last.
  const noted = /\d$/.test(options.range ?? '') ? 0 : countFootnotes(tail, pattern, namedWidth);
  const isTotal = (row: Row) =>
    pattern.compare(row).fits > 0 && row.cells.some((cell) => /total|worded/.test(labelKind(textOf(cell)) ?? ''));
  const footnotes = tail.slice(tail.length - noted).filter((row) => !isTotal(row));
  for (const [i, row] of tail.entries())
    if (footnotes.includes(row)) setAside(report, row, 'Below the table');
    else take(last[i]!, row);

  const say = (text: string, look = false) => report.notices.push({ text, look });
  if (footnotes.length)
    say(
      `Set aside ${counted(footnotes.length, 'line')} of notes below the table, from line ${footnotes[0]!.line}.`,
      footnotes.some((row) => pattern.compare(row).fits > 0),
    );
  if (lines.repeated.length) say(`Set aside the header where it repeats, on ${onLines(lines.repeated)}.`);
  if (lines.long.length)
    say(
      `Set aside ${counted(lines.long.length, 'row')} with more fields than there are columns: ${onLines(lines.long)}.`,
      true,
    );
  body.uneven = lines.uneven;
  return lines.repeated.length > 0;
}

/**
 * Goes through a region of cells once to find the table in it: its header, the lines that are not part of it, and
 * the values of each column. Everything that is left out goes into the report.
 */
function survey(page: TableSource, report: ImportReport): Surveyed {
  const { grid, options, locale, separator } = page;
  const head = grid.filledFrom(0, HEAD_ROWS).map((place) => grid.row(place));
  if (!head.length) throw new Unreadable('is empty.');
  const top = readTop(head, page, report);
  const { names, header } = top;
  const allNames = completeNames(names);
  const wide = top.body.filter((row) => filledCount(row) > 1);
  const pattern = new Pattern(wide.length > top.body.length / 3 ? wide : top.body);
  const censuses = allNames.map((name) => new Census(options.types?.[name] !== undefined));
  const setting: Setting = { options, locale, separator, censuses };
  const body = new Body(grid, top, pattern, setting);
  const repeats = readBody(page, top, pattern, body, report);
  const { verdicts, headings, filled, fillable, totalColumns, ...found } = body.judge();
  const say = (text: string, look = false) => report.notices.push({ text, look });

  const notData = new Set(
    [...headings.map(({ place }) => place), ...verdicts.keys()].map((place) => body.lineOf(place)),
  );
  const uneven = body.uneven.filter((line) => !notData.has(line));
  if (uneven.length)
    say(
      `Kept ${counted(uneven.length, 'row')} with too few or too many fields, whose values may be in the wrong columns: ${onLines(uneven)}.`,
      true,
    );

  // A column with no values is a margin or a spacer, unless it has a name of its own.
  const isNamed = (i: number) =>
    names[i] !== '' &&
    header.some(({ cells }, level) => cells[i] && (level === header.length - 1 || header.length < 3));
  const inUse = [...names.keys()].filter(
    (i) =>
      censuses[i]!.filled + censuses[i]!.counts.marker > 0 ||
      (isNamed(i) && i >= body.stepped) ||
      (!body.length && names[i]),
  );
  // One such column amid those of an export is a field that was left out.
  const hasOneGap = separator && !body.stepped && inUse.at(-1)! - inUse[0]! === inUse.length && inUse.length > 6;
  const used = hasOneGap ? [...names.keys()].slice(inUse[0], inUse.at(-1)! + 1) : inUse;
  if (!used.length) throw new Unreadable('holds no table.');
  // A name that only a dropped column had is free again.
  const finalNames = [...allNames];
  completeNames(names.map((name, i) => (used.includes(i) ? name : `\0${i}`))).forEach(
    (name, i) => used.includes(i) && (finalNames[i] = name),
  );
  const renamed = used.filter((i) => header.length && finalNames[i] !== names[i]).map((i) => quoted(finalNames[i]!));
  if (renamed.length) say(`Named ${listed(renamed)}, where a name was missing or repeated.`);
  if (fillable.length) {
    report.fillable = fillable.flatMap((i) => finalNames[i] ?? []);
    say(
      `${listed(report.fillable.map(quoted))} is blank in many rows. If a blank means the value above it, use Fill down.`,
    );
  }
  if (totalColumns.length) {
    report.totalColumns = totalColumns.map((i) => finalNames[i]!);
    say(`${listed(report.totalColumns.map(quoted))} ${totalColumns.length > 1 ? 'add' : 'adds'} up other columns.`);
  }

  const title = top.titles.at(-1);
  const sections = found.sections(
    repeats && headings[0]?.place !== 0 && title && filledCount(title) === 1 ? title : undefined,
  );
  const sectionColumns = ['Section', 'Subsection']
    .slice(0, sections.width)
    .map((name, i) => ({ name: freeName(name, finalNames), index: names.length + i, census: new Census() }));
  if (headings.length)
    say(
      `Put the headings, such as ${quoted(firstText(headings[0]!.row))} on line ${headings[0]!.row.line}, in ${listed(sectionColumns.map(({ name }) => quoted(name)))}.`,
    );
  const texts = used.filter((i) => !pattern.kinds.has(i));
  const variety = (i: number) => new Set(wide.map(({ cells }) => textOf(cells[i]))).size;
  const labelColumn = texts.slice(0, 4).sort((a, b) => variety(b) - variety(a))[0] ?? used[0]!;
  return {
    columns: [
      ...used.map((index) => ({ name: finalNames[index]!, index, census: censuses[index]! })),
      ...sectionColumns,
    ],
    setting,
    shaper: new Shaper({ body, verdicts, sections, filled, names: finalNames, labelColumn }, options, report),
    lines: {
      header: header.map(({ line }) => line),
      first: top.start,
      last: body.length ? body.lineOf(body.length - 1) : (header.at(-1)?.line ?? 0),
    },
  };
}

/** Finds, types and converts the table in a region. */
export function readTable(source: TableSource, report: ImportReport) {
  const surveyed = survey(source, report);
  const planned = planColumns(surveyed, report);
  const { cellsOf, lines } = surveyed.shaper.shaped();
  const read = convert(planned, cellsOf, lines, report);
  surveyed.shaper.finish();
  return { surveyed, read };
}
