import { Cells } from '../grid/cells';
import { Grid, gridOf } from '../grid/grid';
import { numbersOf, takeCensus } from '../grid/measures';
import type { Pattern } from '../layout/pattern';
import {
  areGroups,
  findHeadings,
  Sections,
  steppedLabels,
  turnTaking,
  writtenOnce,
  type LoneRow,
} from '../layout/sections';
import { Amounts, MOST_COLUMNS } from '../totals/amounts';
import { SignReader, type Signs } from '../totals/signs';
import { findSummaryRows } from '../totals/summary-rows';
import { findTotalColumns } from '../totals/total-columns';
import type { Verdicts } from '../totals/verdicts';
import { Census, readingOf } from '../values/census';
import { decimalMarkOf } from '../values/conventions';
import type { Setting } from '../values/planning';
import { textOf, type Value } from '../values/value';
import { filledCount, firstText, type Row } from './rows';
import type { Top } from './top';

/** Rows with some sign of not being data wait for the verdict before their values count towards a type, up to this many. */
const MOST_HELD = 200_000;
const PARTLY_BARE_SIGNS: Signs = { text: '', isPercent: false, bare: 'some', formulas: 0 };

function amountOf(cell: Value, mark: '.' | ','): number {
  const reading = readingOf(cell);
  return reading.kind === 'number' ? (reading.number.side === 'Cr' ? -1 : 1) * Number(reading.number[mark]) || 0 : 0;
}

/** The rows under a table's header. It counts their values, and finds the headings and totals among them. */
export class Body {
  /** How many rows it has. */
  length = 0;
  /** How many of the first columns are one column of stepped labels. */
  readonly stepped: number;
  readonly numberColumns: number[];
  /** The lines with too few or too many fields. */
  uneven: number[] = [];
  private readonly marks: ('.' | ',')[];
  readonly reader: SignReader;
  private readonly signs = new Map<number, Signs>();
  private readonly held = new Map<number, Row>();
  private readonly allSources: Uint32Array;
  private readonly allDepths: Uint32Array;
  private readonly lone: LoneRow[] = [];
  private readonly turnColumn?: number;
  private readonly turns = new Map<string, number[]>();
  private gaps = 0;

  constructor(
    readonly grid: Grid,
    private readonly top: Top,
    private readonly pattern: Pattern,
    private readonly setting: Setting,
  ) {
    const { body, names } = top;
    [this.allSources, this.allDepths] = [new Uint32Array(grid.length), new Uint32Array(grid.length)];
    this.stepped = steppedLabels(body, names);
    const head = body.map((row) => this.joined(row));
    this.reader = new SignReader(head, pattern, names.length);
    const early = names.map(() => new Census());
    this.numberColumns = [...pattern.kinds]
      .flatMap(([column, kind]) => (kind === 'number' && column < names.length ? [column] : []))
      .slice(0, MOST_COLUMNS);
    for (const column of this.numberColumns) for (const { cells } of body) early[column]!.add(cells[column]);
    this.marks = this.numberColumns.map(
      (column) => decimalMarkOf(early[column]!, '', { ...setting, censuses: early })[0],
    );
    this.turnColumn = turnTaking(
      head.filter((row) => filledCount(row) > 2 && this.reader.of(row)?.label !== 'derived').slice(0, 96),
    );
  }

  /** Each row's place in the grid. */
  get sources(): Uint32Array {
    return this.allSources.subarray(0, this.length);
  }

  lineOf(place: number): number {
    return this.grid.lines[this.allSources[place]!]!;
  }

  /** A row with its stepped labels in one cell. */
  joined(row: Row): Row {
    if (!this.stepped) return row;
    const label = row.cells.slice(0, this.stepped).map(textOf).filter(Boolean).join(' ');
    return { ...row, cells: row.cells.map((cell, i) => (i >= this.stepped ? cell : i ? '' : label)) };
  }

  /** Adds the grid's row at `source`, in which `sortRows` found nothing to look at. */
  addPlain(source: number, firstFilled: number, isPartlyBare: boolean): void {
    if (isPartlyBare) this.signs.set(this.length, PARTLY_BARE_SIGNS);
    if (this.turnColumn !== undefined) this.noteTurn(this.grid.columns[this.turnColumn]!.at(source));
    this.append(source, firstFilled * 100);
  }

  add(source: number, given: Row): void {
    const row = this.joined(given);
    const place = this.length;
    if (this.turnColumn !== undefined) this.noteTurn(row.cells[this.turnColumn]);
    const afterGap = this.append(source, this.reader.depth(given));
    const [signs, before] = [this.reader.of(row), this.signs.get(place - 1)];
    const isLone =
      this.top.names.length > 1 &&
      filledCount(row) === 1 &&
      (row.cells[0] !== '' || !this.numberColumns.some((column) => row.cells[column]));
    if (signs) this.signs.set(place, signs);
    if (isLone && !this.numberColumns.some((column) => readingOf(row.cells[column]).kind === 'number'))
      this.lone.push({
        place,
        row,
        afterGap,
        afterTotal: before?.bare === 'all' || /total|worded/.test(before?.label ?? ''),
      });
    if ((isLone || signs?.label || signs?.formula || signs?.bare === 'all') && this.held.size < MOST_HELD)
      this.held.set(place, row);
  }

  /** Decides what every row is, once all have been added. */
  judge() {
    const {
      top,
      pattern,
      signs,
      setting: { options },
    } = this;
    const depths = this.allDepths.subarray(0, this.length);
    const totals = [...signs.values()]
      .filter(({ label }) => label === 'total' || label === 'worded')
      .slice(0, 500)
      .map(({ text }) => text);
    const headings = options.keepBlanks
      ? []
      : findHeadings(this.lone, { pattern, depths, totals, head: top.body, gapShare: this.gaps / depths.length });
    const columns = this.columns();
    const amounts = new Amounts(
      this.numberColumns.map((column, i) => numbersOf(columns[column]!, (cell) => amountOf(cell, this.marks[i]!))),
      depths.length,
    );
    const figures = {
      amounts,
      signs,
      depths: depths.some((depth) => depth % 100 !== depths[0]! % 100) ? depths : undefined,
      headings: headings.map(({ place }) => place),
      isDated: this.reader.isDated,
    };
    let verdicts: Verdicts = options.keepTotals ? new Map() : findSummaryRows(figures);
    const isTotal = ({ kind }: { kind: string }) => kind === 'total';
    if (!options.keepTotals && this.turns.size > 1) {
      const byTurns = findSummaryRows({
        ...figures,
        depths: undefined,
        strata: [...this.turns.values()].map((places) => Int32Array.from(places)),
      });
      if ([...byTurns.values()].filter(isTotal).length > [...verdicts.values()].filter(isTotal).length)
        verdicts = byTurns;
    }
    // An opening balance in the Balance column is where it belongs.
    const isInAmounts = (place: number) =>
      amounts.columns.some(
        (values, i) => values[place] && !/bal|saldo|solde/i.test(top.names[this.numberColumns[i]!]!),
      );
    for (const [place, { kind }] of verdicts) if (kind === 'balance' && !isInAmounts(place)) verdicts.delete(place);
    for (const [place, row] of this.held) {
      const isIdle =
        signs.get(place)?.bare === 'all' &&
        !amounts.hasAny(place) &&
        row.cells.every((cell, i) => !cell || row.hints?.[i]?.formula);
      if (isIdle && !verdicts.has(place)) verdicts.set(place, { kind: 'total', certain: true });
    }

    const others = new Set([
      ...figures.headings,
      ...[...verdicts].filter(([, { certain }]) => certain).map(([place]) => place),
    ]);
    const uncounted = [...this.held.keys()].filter((place) => others.has(place));
    this.setting.censuses.forEach((census, i) => takeCensus(census, columns[i]!, uncounted));
    const firstPlaces = [...this.sources.subarray(0, 300).keys()].filter((place) => !others.has(place));
    const firstLines = new Set(firstPlaces.map((place) => this.lineOf(place)));
    const first = top.body.filter(({ line }) => firstLines.has(line)).map((row) => this.joined(row));
    const once = options.keepBlanks ? [] : writtenOnce(first, pattern, totals);
    const isProved =
      once.length > 0 &&
      areGroups(
        first,
        once,
        totals,
        [...verdicts.keys()].slice(0, 300).map((place) => this.lineOf(place)),
      );
    return {
      verdicts,
      headings,
      sections: (title?: Row) => new Sections(headings, depths, title && firstText(title)),
      filled: isProved ? once : [],
      fillable: isProved ? [] : once,
      totalColumns: findTotalColumns(
        amounts,
        this.numberColumns.map((column) => top.names[column]!),
        firstPlaces,
      ).map((i) => this.numberColumns[i]!),
    };
  }

  /** The cells of all its rows, with stepped labels joined. */
  private columns(): Cells[] {
    const {
      grid,
      top: { names },
    } = this;
    const sources = this.sources;
    if (this.stepped)
      return gridOf(
        Array.from(sources, (source) => this.joined(grid.row(source))),
        names.length,
      ).columns;
    return names.map((_, i) => grid.columns[i]!.take(sources));
  }

  /** Says whether a gap comes before the row. */
  private append(source: number, depth: number): boolean {
    const line = this.grid.lines[source]!;
    const afterGap = this.length > 0 && line - this.lineOf(this.length - 1) > 1;
    if (afterGap) this.gaps++;
    this.allSources[this.length] = source;
    this.allDepths[this.length++] = depth;
    return afterGap;
  }

  private noteTurn(cell: Value | undefined): void {
    const turn = textOf(cell);
    if (this.turns.size < 100) (this.turns.get(turn) ?? this.turns.set(turn, []).get(turn)!).push(this.length);
  }
}
