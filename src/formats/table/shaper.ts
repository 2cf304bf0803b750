import { clipped, counted, listed, quoted } from '../../text/wording';
import { Cells, taken } from '../grid/cells';
import { GridBuilder } from '../grid/grid';
import type { Sections } from '../layout/sections';
import type { ImportReport, PagePicture, ReadOptions } from '../read-types';
import type { Verdict } from '../totals/verdicts';
import { textOf, type Value } from '../values/value';
import type { Body } from './body';
import { onLines, setAside, type Row } from './rows';

const ASIDE: Record<Verdict['kind'], string> = {
  total: 'A total of other rows',
  unproven: 'Labelled as a total',
  statistic: 'A statistic of other rows',
  derived: 'Worked out from other rows',
  balance: 'A balance',
  breakdown: 'The same total, broken down again',
  part: 'Part of the row above',
  near: 'Nearly the sum of the other rows',
  whole: 'The whole of which other rows are parts',
};
const DOUBTS: Record<Verdict['kind'], [one: string, many: string]> = {
  total: ['adds up other rows, and may be their total', 'add up other rows, and may be their totals'],
  unproven: [
    'is labelled like a total, but does not add up the other rows',
    'are labelled like totals, but do not add up the other rows',
  ],
  statistic: ['may be a statistic of the other rows', 'may be statistics of the other rows'],
  derived: ['may be worked out from other rows', 'may be worked out from other rows'],
  balance: ['is a balance among amounts', 'are balances among amounts'],
  breakdown: [
    'adds up to the same total as the rows above',
    'add up to the same total as the rows above, and may break it down again',
  ],
  part: ['is indented, and may be part of the row above', 'are indented, and may be part of the row above them'],
  near: ['is nearly the sum of the other rows, and may be their total', 'are nearly the sum of the other rows'],
  whole: [
    'is larger than every other row and may take them in, as other rows may be groups too',
    'may take in the other rows',
  ],
};

interface Layout {
  body: Body;
  verdicts: Map<number, Verdict>;
  sections: Sections;
  /** The columns whose blanks take the label above. */
  filled: number[];
  names: string[];
  /** The column that names a row. */
  labelColumn: number;
}

/** Turns a page's rows into a table's, from the top down: headings become cells, labels are filled in, and totals go. */
export class Shaper {
  /** What was made of each line of the body that is not plain data. */
  readonly roles = new Map<number, PagePicture['lines'][0]['role']>();
  private readonly above: Value[] = [];
  private readonly aside = new Map<Verdict['kind'], number[]>();
  private readonly doubtful = new Map<Verdict['kind'], { line: number; label: string }[]>();
  private fills = 0;

  constructor(
    private readonly layout: Layout,
    private readonly options: ReadOptions,
    private readonly report: ImportReport,
  ) {}

  /** The table's cells, by their columns' places, and each row's line. Only rows that change are made. */
  shaped(): { cellsOf: (index: number) => Cells; lines: Uint32Array } {
    const { body, verdicts, sections, filled, names } = this.layout;
    const { grid, sources } = body;
    const shape = (place: number) => this.shape(grid.row(sources[place]!), place);
    if (filled.length || sections.width || body.stepped) {
      const builder = new GridBuilder();
      for (const place of sources.keys()) {
        const row = shape(place);
        if (row) builder.add({ line: row.line, cells: row.cells });
      }
      const { columns, lines } = builder.finish(names.length + sections.width);
      return { cellsOf: (index) => columns[index]!, lines };
    }
    const dropped = new Set([...verdicts.keys()].sort((a, b) => a - b).filter((place) => !shape(place)));
    const kept = dropped.size ? sources.filter((_, place) => !dropped.has(place)) : sources;
    return { cellsOf: (index) => grid.columns[index]!.take(kept), lines: taken(grid.lines, kept) };
  }

  private shape(given: Row, place: number): Row | undefined {
    const { body, verdicts, sections, filled, names, labelColumn } = this.layout;
    const headings = sections.of(place);
    if (!headings) return void this.roles.set(given.line, 'heading');
    let row = body.joined(given);
    if (filled.length || headings.length)
      row = { ...row, cells: [...names.map((_, i) => row.cells[i] ?? ''), ...headings] };
    const verdict = verdicts.get(place);
    for (const [i, column] of filled.entries()) {
      if (row.cells[column]) this.above.splice(i, Infinity, row.cells[column]);
      else if (this.above[i] && !verdict?.certain) [row.cells[column], this.fills] = [this.above[i], this.fills + 1];
    }
    if (!verdict) return row;

    const label = textOf(row.cells[labelColumn]);
    const said = Object.hasOwn(this.options.verdicts ?? {}, label) ? this.options.verdicts![label] : undefined;
    if (!verdict.certain && said === 'data') return row;
    if (!verdict.certain && !said) {
      this.roles.set(row.line, 'doubtful');
      (this.doubtful.get(verdict.kind) ?? this.doubtful.set(verdict.kind, []).get(verdict.kind)!).push({
        line: row.line,
        label,
      });
      return row;
    }
    this.roles.set(row.line, 'aside');
    (this.aside.get(verdict.kind) ?? this.aside.set(verdict.kind, []).get(verdict.kind)!).push(row.line);
    setAside(this.report, given, ASIDE[verdict.kind]);
    return undefined;
  }

  /** Reports what was done, once every row has been through. */
  finish(): void {
    const {
      report,
      options,
      layout: { names, filled, labelColumn, sections },
    } = this;
    const say = (text: string, look = false) => report.notices.push({ text, look });
    if (this.aside.size || options.keepTotals) report.used.keepTotals = Boolean(options.keepTotals);
    if (this.fills || sections.width || options.keepBlanks) report.used.keepBlanks = Boolean(options.keepBlanks);
    for (const [kind, lines] of this.aside)
      say(
        kind === 'total'
          ? `Set aside the total on ${onLines(lines)}, which would be counted twice in every sum.`
          : `Set aside ${onLines(lines)}: ${ASIDE[kind].toLowerCase()}.`,
      );
    for (const [kind, rows] of this.doubtful) {
      const labels = [...new Set(rows.map(({ label }) => label))];
      const named = labels.filter(Boolean).map((label) => quoted(clipped(label.trim(), 40)));
      const lines = onLines(rows.map(({ line }) => line));
      const text = `${named.length ? `${listed(named, 3)} (${lines})` : `The row${rows.length > 1 ? 's' : ''} on ${lines}`} ${DOUBTS[kind][Number(rows.length > 1)]}.`;
      (report.doubts ??= []).push({ text, column: names[labelColumn]!, labels });
      say(`${text} Kept as data, so a sum may count something twice.`, true);
    }
    if (this.fills)
      say(
        `Filled ${counted(this.fills, 'blank')} in ${listed(filled.map((column) => quoted(names[column]!)))} with the label above, which is written once for its rows.`,
      );
    report.setAside.sort((a, b) => a.line - b.line);
  }
}
