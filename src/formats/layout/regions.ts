import { Grid } from '../grid/grid';
import { filledCount, firstText, isBlank, spread, type Row } from '../table/rows';
import { readingOf } from '../values/census';
import { textOf } from '../values/value';
import { findHeading } from './header';
import { Pattern } from './pattern';
import { WHOLE_PAGE, type Region } from './range';

/** A place where another table could begin: after a blank line, or at a line with one cell. */
interface Break {
  before: Row[];
  after: Row[];
}

const [HEAD_ROWS, BEFORE, AFTER, MOST_BREAKS, MOST_TITLES] = [300, 12, 14, 5000, 4];
/** This many titled blocks under one header are the sections of one table. */
const SECTIONS_FROM = 6;
const NO_AMOUNT = /^(pending|tb[acd]|unknown|paid|unpaid|free|void|cancell?ed|closed|none|missing|n\.?a\.?)$/i;

const cut = (row: Row, { left, right }: Region): Row => ({
  ...row,
  cells: row.cells.slice(left, right + 1),
  hints: row.hints?.slice(left, right + 1),
});

const isLone = (row: Row) => filledCount(row) === 1;
const textsOf = (row: Row) => row.cells.map(textOf).join('\t').trimEnd();
const isFigure = (cell: Row['cells'][0]) =>
  readingOf(cell).kind === 'number' && !/^((19|20)\d\d|\d\d?)$/.test(textOf(cell));

/** A page's first rows, its breaks, and the last line and count of each column's cells. */
function outlineOf(grid: Grid) {
  const { filled, lines } = grid;
  const rowsFrom = (start: number, most: number, step?: number) =>
    grid.filledFrom(start, most, step).map((place) => grid.row(place));
  const columns: { last: number; count: number }[] = [];
  grid.columns.forEach(({ codes }, i) => {
    const last = codes.findLastIndex(Boolean);
    let count = 0;
    for (let place = 0; place <= last; place++) if (codes[place] !== 0) count++;
    if (count) columns[i] = { last: lines[last]!, count };
  });
  const breaks: Break[] = [];
  for (let place = 0, previous = -1; place < filled.length && breaks.length < MOST_BREAKS; place++) {
    if (filled[place] === 0) continue;
    if (previous >= 0) {
      const isApart =
        lines[place]! - lines[previous]! > 1 && !grid.row(previous).cells.some((cell) => textOf(cell).includes('\n'));
      if (filled[place] === 1 ? isApart || filled[previous] !== 1 : isApart && !grid.row(place).cells.some(isFigure))
        breaks.push({ before: rowsFrom(previous, BEFORE, -1).reverse(), after: rowsFrom(place, AFTER) });
    }
    previous = place;
  }
  return { head: rowsFrom(0, HEAD_ROWS), breaks, columns };
}

/** The header and first rows of data, if some rows begin a table. */
function tableIn(rows: Row[]) {
  if (!rows.length) return undefined;
  const { first, names, data } = findHeading(rows.map(spread));
  const body = rows.slice(data).filter((row) => !isLone(row));
  return names > first && body.length
    ? { titles: rows.slice(0, first), header: rows.slice(first, names), body, pattern: new Pattern(body) }
    : undefined;
}

/** Whether the rows after a break, less their titles, have a header of their own. */
function beginsTable([names, ...rest]: Row[], before: Row[], isSetOff: boolean): boolean {
  const [above, wide] = [new Pattern(before), rest.filter((row) => !isLone(row))];
  const body = wide
    .slice(
      Math.max(
        0,
        wide.findIndex((row) => row.cells.some((cell) => /number|date/.test(readingOf(cell).kind))),
      ),
    )
    .slice(0, 5);
  const below = new Pattern(body.slice(0, 2));
  const width = filledCount(names!);
  if (!below.kinds.size) {
    const isEven = body.length > 1 && body.slice(0, 2).every((row) => filledCount(row) === width);
    const differs = above.kinds.size
      ? [names!, ...body.slice(0, 2)].every((row) => above.compare(row).fits === 0)
      : before.every((row) => filledCount(row) !== width);
    return isEven && differs && (width > 2 || isSetOff);
  }
  const isHeader = below.isHeading(spread(names!)) || (wide[0] !== body[0] && below.isHeading(spread(wide[0]!)));
  if (!isHeader || (above.compare(names!).fits > 0 && !above.isHeading(names!))) return false;
  // "Elm, pending" after a blank line is one more row.
  const labels = [...below.kinds.keys()].map((column) => textOf(names!.cells[column])).filter(Boolean);
  const isAlike = [...below.kinds].join() === [...above.kinds].join();
  return (
    !isAlike || (!labels.some((label) => NO_AMOUNT.test(label)) && (isSetOff || labels.length > 1 || body.length > 1))
  );
}

/** The lines on which further tables begin, one under another. */
function stackedStarts(head: Row[], breaks: Break[]): number[] {
  const starts: { line: number; header: number; repeats: boolean }[] = [];
  let opening = head;
  for (const { before, after } of breaks) {
    const titled = after.findIndex((row) => !isLone(row));
    const [line, names] = [after[0]!.line, after[titled]];
    if (!names || titled > MOST_TITLES || names.line <= (starts.at(-1)?.header ?? 0)) continue;
    const current = tableIn(opening.filter((row) => row.line < line));
    const rows = before.filter((row) => row.line >= (current?.body[0]!.line ?? 0) && !isLone(row));
    if (!current || !rows.length) continue;
    const isTyped =
      current.pattern.kinds.size > 0 &&
      current.body.filter((row) => current.pattern.compare(row).labels === 0).length >= current.body.length * 0.8;
    const isSummary =
      /\d/.test(textsOf(current.header[0]!)) ||
      current.body.filter((row) => /balance|saldo|solde|total|:$/i.test(firstText(row))).length >
        current.body.length * 0.6;
    // An account's details or summary, above its wider table, are that table's preamble.
    const isDetails =
      !starts.length &&
      current.body.length <= 12 &&
      (!isTyped || current.body.length < 2 || isSummary) &&
      [...current.header, ...current.body].every((row) => filledCount(row) <= 2);

    if (isDetails && !((isTyped || filledCount(names) === 2) && current.titles.length && titled)) continue;
    if (!isTyped && current.body.length < 3) continue;
    const repeats = textsOf(names) === textsOf(current.header[0]!);
    const isNewTitle = after
      .slice(0, titled)
      .some(
        (row) =>
          !/^page\b/i.test(firstText(row)) && !current.titles.some((title) => firstText(title) === firstText(row)),
      );
    const isSetOff = titled > 0 || line - before.at(-1)!.line > 2 || Boolean(names.hints?.some((hint) => hint?.bold));
    if (repeats ? !isNewTitle : !beginsTable(after.slice(titled), rows, isSetOff)) continue;
    starts.push({ line, header: names.line, repeats });
    opening = after;
  }
  const areSections = starts.filter(({ repeats }) => repeats).length + 1 >= SECTIONS_FROM;
  return starts.filter(({ repeats }) => !repeats || !areSections).map(({ line }) => line);
}

/** The columns at which further tables begin, side by side. Other empty columns are only spacers. */
function neighbourStarts(head: Row[], columns: { last: number; count: number }[]): number[] {
  const edges = [...columns.keys()].filter((i) => columns[i] && !columns[i - 1]);
  const sideOf = (left: number, next = columns.length) => {
    const table = tableIn(
      head.map((row) => cut(row, { ...WHOLE_PAGE, left, right: next - 1 })).filter((row) => !isBlank(row)),
    );
    const lasts = columns
      .slice(left, next)
      .flatMap(({ last }) => last)
      .sort((a, b) => b - a);
    const labels = table?.body.map(({ cells }) => textOf(cells[0])) ?? [];
    return (
      table &&
      lasts.length > 1 && {
        ...table,
        last: lasts[1]!,
        name: textOf(table.header.at(-1)!.cells[0]),
        isList: new Set(labels).size === labels.length,
      }
    );
  };
  const starts: number[] = [];
  for (const [i, edge] of edges.entries()) {
    const [left, right] = i ? [sideOf(starts.at(-1) ?? edges[0]!, edge), sideOf(edge, edges[i + 1])] : [];
    if (!left || !right || !right.name || (right.pattern.kinds.get(0) === 'number' && right.name !== left.name))
      continue;
    const isDense = columns[edge]!.count >= 0.7 * (right.last - right.body[0]!.line + 1) || right.titles.length > 0;
    const areTwins =
      left.isList &&
      right.isList &&
      [left, right].every(({ pattern }) => [...pattern.kinds.values()].includes('number')) &&
      left.body.length < 200;
    const areApart =
      left.last !== right.last ||
      left.header.at(-1)!.line !== right.header.at(-1)!.line ||
      right.titles.length > 0 ||
      right.name === left.name;
    if (isDense && (areApart || areTwins)) starts.push(edge);
  }
  return starts;
}

/** Cuts a page into its tables: across empty columns, or else above each new header, and then each piece again. */
export function findRegions(grid: Grid, region = WHOLE_PAGE, mayStack = true): Region[] {
  const { head, breaks, columns } = outlineOf(grid.within(region));
  const lefts = [0, ...neighbourStarts(head, columns)].map((left) => region.left + left);
  const tops = [region.top, ...(lefts.length > 1 || !mayStack ? [] : stackedStarts(head, breaks))];
  if (lefts.length + tops.length === 2) return [region];
  const found: Region[] = [];
  for (const [i, left] of lefts.entries())
    for (const [j, top] of tops.entries()) {
      const piece = {
        left,
        top,
        right: (lefts[i + 1] ?? region.right + 1) - 1,
        bottom: (tops[j + 1] ?? region.bottom + 1) - 1,
      };
      found.push(...findRegions(grid, piece, tops.length === 1));
    }
  return found;
}
