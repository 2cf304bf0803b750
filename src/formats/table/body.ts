import type { Pattern } from '../layout/pattern';
import { findHeadings, Sections, steppedLabels, turnTaking, writtenOnce, type LoneRow } from '../layout/sections';
import { Amounts, MOST_COLUMNS, NumberList } from '../totals/amounts';
import { SignReader, type Signs } from '../totals/signs';
import { findSummaryRows, type Verdicts } from '../totals/summary-rows';
import { findTotalColumns } from '../totals/total-columns';
import { Census, readingOf, type Interpretation } from '../values/census';
import { decimalMarkOf, type Setting } from '../values/conventions';
import { textOf } from '../values/value';
import { filledCount, firstText, type Row } from './rows';
import type { Top } from './top';

/** Rows with some sign of not being data wait for the verdict before their values count towards a type, up to this many. */
const MOST_HELD = 200_000;

/** The rows under a table's header. It counts their values, and finds the headings and totals among them. */
export class Body {
  /** Each row's line, by its place. */
  readonly lines = new NumberList();
  /** How many of the first columns are one column of stepped labels. */
  readonly stepped: number;
  readonly numberColumns: number[];
  /** The lines with too few or too many fields. */
  uneven: number[] = [];
  private readonly marks: ('.' | ',')[];
  private readonly numbers: NumberList[];
  readonly reader: SignReader;
  private readonly signs = new Map<number, Signs>();
  private readonly held = new Map<number, Row>();
  private readonly depths = new NumberList();
  private readonly lone: LoneRow[] = [];
  private readonly turnColumn?: number;
  private readonly turns = new Map<string, number[]>();
  private readonly readings: (Interpretation | undefined)[] = [];
  private gaps = 0;

  constructor(
    private readonly top: Top,
    private readonly pattern: Pattern,
    private readonly setting: Setting,
  ) {
    const { body, names } = top;
    this.stepped = steppedLabels(body, names);
    const head = body.map((row) => this.joined(row));
    this.reader = new SignReader(head, pattern, names.length);
    const early = names.map(() => new Census());
    this.numberColumns = [...pattern.kinds]
      .flatMap(([column, kind]) => (kind === 'number' && column < names.length ? [column] : []))
      .slice(0, MOST_COLUMNS);
    for (const column of this.numberColumns) for (const { cells } of body) early[column]!.add(cells[column]);
    this.marks = this.numberColumns.map((column) => decimalMarkOf(early[column]!, { ...setting, censuses: early })[0]);
    this.numbers = this.numberColumns.map(() => new NumberList());
    this.turnColumn = turnTaking(
      head.filter((row) => filledCount(row) > 2 && this.reader.of(row)?.label !== 'derived').slice(0, 96),
    );
  }

  /** A row with its stepped labels in one cell. */
  joined(row: Row): Row {
    if (!this.stepped) return row;
    const label = row.cells.slice(0, this.stepped).map(textOf).filter(Boolean).join(' ');
    return { ...row, cells: row.cells.map((cell, i) => (i >= this.stepped ? cell : i ? '' : label)) };
  }

  add(given: Row): void {
    const row = this.joined(given);
    const place = this.lines.length;
    const afterGap = place > 0 && row.line - this.lines.at(place - 1)! > 1;
    const [signs, before] = [this.reader.of(row), this.signs.get(place - 1)];
    const isLone =
      this.top.names.length > 1 &&
      filledCount(row) === 1 &&
      (row.cells[0] !== '' || !this.numberColumns.some((column) => row.cells[column]));
    this.gaps += Number(afterGap);
    this.lines.push(row.line);
    this.depths.push(this.reader.depth(given));
    if (signs) this.signs.set(place, signs);
    if (isLone && !this.numberColumns.some((column) => readingOf(row.cells[column]).kind === 'number'))
      this.lone.push({
        place,
        row,
        afterGap,
        afterTotal: before?.bare === 'all' || /total|worded/.test(before?.label ?? ''),
      });
    if ((isLone || signs?.label || signs?.formula || signs?.bare === 'all') && this.held.size < MOST_HELD) {
      this.held.set(place, row);
      this.readings.length = 0;
    } else this.count(row);
    this.numberColumns.forEach((column, i) => {
      const reading = this.readings[column] ?? readingOf(row.cells[column]);
      this.numbers[i]!.push(
        reading.kind === 'number'
          ? (reading.number.side === 'Cr' ? -1 : 1) * Number(reading.number[this.marks[i]!]) || 0
          : 0,
      );
    });
    if (this.turnColumn === undefined) return;
    const turn = textOf(row.cells[this.turnColumn]);
    if (this.turns.size < 100) (this.turns.get(turn) ?? this.turns.set(turn, []).get(turn)!).push(place);
  }

  /** Decides what every row is, once all have been added. */
  judge() {
    const {
      top,
      pattern,
      signs,
      setting: { options },
    } = this;
    const depths = this.depths.values;
    const totals = [...signs.values()]
      .filter(({ label }) => label === 'total' || label === 'worded')
      .slice(0, 500)
      .map(({ text }) => text);
    const headings = options.keepBlanks
      ? []
      : findHeadings(this.lone, { pattern, depths, totals, head: top.body, gapShare: this.gaps / depths.length });
    const amounts = new Amounts(
      this.numbers.map(({ values }) => values),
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
    for (const [place, row] of this.held) if (!others.has(place)) this.count(row);
    const firstPlaces = Array.from(this.lines.values.subarray(0, 300), (_, place) => place).filter(
      (place) => !others.has(place),
    );
    const firstLines = new Set(firstPlaces.map((place) => this.lines.values[place]));
    const first = top.body.filter(({ line }) => firstLines.has(line)).map((row) => this.joined(row));
    return {
      verdicts,
      headings,
      sections: (title?: Row) => new Sections(headings, depths, title && firstText(title)),
      filled: options.keepBlanks ? [] : writtenOnce(first, pattern),
      totalColumns: findTotalColumns(
        amounts,
        this.numberColumns.map((column) => top.names[column]!),
        firstPlaces,
      ).map((i) => this.numberColumns[i]!),
    };
  }

  private count({ cells }: Row): void {
    const { censuses } = this.setting;
    for (let i = 0; i < censuses.length; i++) this.readings[i] = censuses[i]!.add(cells[i]);
  }
}
