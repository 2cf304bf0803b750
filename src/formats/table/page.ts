import { clipped, quoted } from '../../text/wording';
import { Grid } from '../grid/grid';
import { NOTE } from '../layout/footnotes';
import { byNamedTables, rangeOf, regionOf, WHOLE_PAGE, type Region } from '../layout/range';
import { findRegions } from '../layout/regions';
import type { ReadContext } from '../read-context';
import { Unreadable, type ImportReport, type PagePicture, type ReadTable } from '../read-types';
import { textOf } from '../values/value';
import { readTable, type Surveyed } from './survey';

/** A sheet, or a file of delimited text. */
export interface Page {
  part: string;
  title: string;
  grid: Grid;
  separator?: string;
  /** What is known of the whole page. Each table's report starts as a copy. */
  report: ImportReport;
  /** Its Excel tables. */
  named?: Region[];
}

/** A table, and the cells that it was read from. */
export type PageTable = ReadTable & { region: Region };

const PICTURE = { lines: 240, columns: 40, edge: 60 };

/** The page that a part is on. */
export const pageOf = (part: string) => part.replace(/\[\d+\]$/, '');

/** The top of the page, both ends of the table, and the lines that are not plain data. */
function pictureOf(grid: Grid, region: Region, { lines, shaper }: Surveyed, report: ImportReport): PagePicture {
  const aside = new Set(report.setAside.map(({ line }) => line));
  const picture: PagePicture = { left: region.left, right: region.right, lines: [] };
  const isNear = (line: number) =>
    [1, region.top, region.bottom].some((edge) => Math.abs(line - edge) < (edge === region.bottom ? 12 : PICTURE.edge));
  for (const [place, line] of grid.lines.entries()) {
    const role = lines.header.includes(line)
      ? 'header'
      : aside.has(line)
        ? 'aside'
        : (shaper.roles.get(line) ?? (line >= lines.first && line <= lines.last ? 'data' : 'outside'));
    const isOdd = role !== 'data' && role !== 'outside' && picture.lines.length < PICTURE.lines;
    if (grid.filled[place] && (isNear(line) || isOdd))
      picture.lines.push({
        line,
        role,
        cells: grid
          .row(place)
          .cells.slice(0, region.left + PICTURE.columns)
          .map((cell) => clipped(textOf(cell), 40)),
      });
  }
  return picture;
}

/** A table's name, from the nearest title that is not a note or a unit, or else from its first column. */
function titleOf({ report, region, data }: PageTable, page: string): string {
  const title = report.titles?.findLast((text) => !/^[([]/.test(text) && !NOTE.test(text));
  const first = data.kind === 'columns' ? data.columns[0]!.name : '';
  return (
    region.name ??
    (title && clipped(title, 48).replace(/\s+\S*…$/, '')) ??
    `${page} ${/^column_/.test(first) ? '' : first}`
  );
}

/** Reads every table on a page. */
export function readPage(page: Page, { options, only, locale, pictured }: ReadContext): PageTable[] {
  const own = options[page.part] ?? {};
  const found = findRegions(page.grid).flatMap((region) => byNamedTables(region, page.named ?? []));
  // A header row that was chosen outside the first table makes the page one table.
  const regions = (own.headerLine ?? 0) > found[0]!.bottom ? [WHOLE_PAGE] : found;
  const tables: PageTable[] = [];
  for (const [i, detected] of regions.entries()) {
    const part = i ? `${page.part}[${i + 1}]` : page.part;
    if ((only ?? part) !== part) continue;
    const mine = options[part] ?? {};
    const given = mine.range === undefined ? detected : regionOf(mine.range);
    if (!given) throw new Unreadable(`has no range ${quoted(mine.range!)}. Write one such as A3:F20.`);
    const report = structuredClone(page.report);
    const { surveyed, read } = readTable(
      { grid: page.grid.within(given), separator: page.separator, options: mine, locale },
      report,
    );
    const { lines, columns, setting } = surveyed;
    const places = columns
      .map(({ index }) => given.left + index)
      .filter((index) => index - given.left < setting.censuses.length);
    const region = {
      top: lines.header[0] ?? lines.first,
      bottom: lines.last,
      left: places[0]!,
      right: places.at(-1)!,
      name: detected.name,
    };
    report.used.range = rangeOf(region);
    if (regions.length > 1)
      report.notices.unshift({ text: `This is one of ${regions.length} tables on its page, at ${report.used.range}.` });
    tables.push({
      part,
      title: page.title,
      report,
      region,
      ...read,
      picture: pictured ? pictureOf(page.grid, region, surveyed, report) : undefined,
    });
  }
  return regions.length > 1 ? tables.map((table) => ({ ...table, title: titleOf(table, page.title) })) : tables;
}
