import { partialTest } from '../../analysis/charts/time-axis';
import { meaningOf } from '../../analysis/meanings/meanings';
import { dayIn } from '../../analysis/partial-period';
import { totalOverTime, type TotalOverTime } from '../../analysis/total-over-time';
import type { Catalog } from '../../catalog/catalog';
import { readRows } from '../../catalog/rows';
import type { Result, Table } from '../../catalog/table';
import { freeName } from '../../sql/names';
import { plainName, quoteName, quoteText } from '../../sql/quote';
import { textAt, type Node } from '../../sql/tree';
import { visibleAt } from '../../sql/visible-columns';
import { wordsOf } from '../../text/words';
import { periodAround } from '../period';
import type { Period, TimeUnit } from '../reading';
import { changeSql } from '../sql/write-sql';
import { SAID_ROWS } from '../wording/finding';
import { changeFinding, MOST_BREAKDOWNS, NO_CAUSE, type Breakdown, type ChangeWords } from './breakdown';

/** One of a result's periods: its value there, and its name. */
export interface ResultPeriod {
  value: string;
  label: string;
  isIncomplete: boolean;
}

export const changeTitle = (before: ResultPeriod, after: ResultPeriod, by: string) =>
  `Change from ${before.label} to ${after.label} by ${by}`;

const DAY = 86_400_000;

const spoken = (name: string) => wordsOf(name).join(' ');

/** The period that a value such as 2026, 2026-03 or 2026-03-01 stands for. */
function periodOfValue(value: string, unit: TimeUnit = 'day'): Period | undefined {
  if (/^\d{4}-\d\d$/.test(value)) return periodAround('month', `${value}-01`);
  return /^\d{4}(-\d\d-\d\d)?$/.test(value) ? periodAround(unit, value) : undefined;
}

/** The change in any result that is a total over time, whoever wrote its SQL. */
export class ChangeInResult {
  private readonly found: TotalOverTime;

  constructor(
    private readonly result: Result,
    private readonly catalog: Catalog,
  ) {
    const found = totalOverTime(result, catalog.all);
    if (!found) throw new Error(`${result.name} is not a sum or count grouped by a period.`);
    this.found = found;
  }

  /** Its periods, oldest first. */
  async periods(signal?: AbortSignal): Promise<ResultPeriod[]> {
    const time = this.result.columns[this.found.time]!;
    const column = quoteName(time.name);
    const rows = await this.catalog.with(
      this.result,
      (session, { name }) =>
        session.rows<[string]>(
          `SELECT ${column}::VARCHAR FROM ${quoteName(name)} WHERE ${column} IS NOT NULL GROUP BY ${column} ORDER BY ${column} DESC LIMIT 1000`,
        ),
      { signal },
    );
    const values = rows.reverse().map(([cell]) => cell.replace(/ 00:00:00$/, ''));
    const truncated = /^date_trunc\s*\(\s*'(week|month|quarter|year)'/i.exec(this.time)?.[1]?.toLowerCase() as
      TimeUnit | undefined;
    const isPartial = partialTest(this.catalog.all, this.result, time.name, false);
    return values.map((value) => {
      const period = periodOfValue(value, truncated);
      const isDay = /^\d{4}-\d\d-\d\d$/.test(value);
      const span: [number, number] = [dayIn(period?.from) * DAY, dayIn(period?.to) * DAY];
      return { value, label: (isDay && period?.label) || value, isIncomplete: period !== undefined && isPartial(span) };
    });
  }

  /** The change split by each category that its query can see, of those that `allows` lets through. */
  breakdowns(
    before: ResultPeriod,
    after: ResultPeriod,
    allows: (table: Table, column: string) => boolean = () => true,
  ): Breakdown[] {
    const { query, select, call, negated } = this.found;
    const { sql } = this.result.origin;
    const visible = visibleAt(sql, select.from!.start, this.catalog.all);
    const totals = [before, after].map(({ value, label }) => {
      const tests = [
        ...(call.filter ? [this.bracketed(call.filter.nodes.slice(1))] : []),
        `${this.time} = ${quoteText(value)}`,
      ];
      return {
        label,
        total: `${negated ? '-' : ''}${call.name}(${textAt(sql, call.arguments)}) FILTER (WHERE ${tests.join(' AND ')})`,
      };
    });
    const inPeriods = `${this.time} IN (${quoteText(before.value)}, ${quoteText(after.value)})`;
    const rows = [
      textAt(sql, select.from!),
      `WHERE ${select.where ? `${this.bracketed(select.where.nodes)}\n  AND ` : ''}${inPeriods}`,
    ];
    const ctes = query.ctes.length ? `WITH ${query.recursive ? 'RECURSIVE ' : ''}${textAt(sql, query.ctes)}\n` : '';
    const taken = visible.flatMap(({ columns }) => columns.map(({ name }) => name));
    const categories = visible.flatMap(({ label, table, columns }) =>
      columns.flatMap((column) => {
        // A CTE's column is known by the table's column of its name.
        const owner = (table ? [table] : this.catalog.mentionedIn(sql)).find((one) => one.columns.includes(column));
        const isCategory =
          owner &&
          /^(category|flag)$/.test(meaningOf(this.catalog.all, owner, column).role) &&
          owner.profiles?.[owner.columns.indexOf(column)]?.distinct !== 1;
        const part = `${visible.length > 1 && label ? `${plainName(label)}.` : ''}${plainName(column.name)}`;
        return isCategory && allows(owner, column.name) && part !== this.time
          ? [{ by: spoken(column.name), part }]
          : [];
      }),
    );
    return categories.slice(0, MOST_BREAKDOWNS).map(({ by, part }) => {
      const names = [...taken];
      return {
        by,
        sql: ctes + changeSql({ sql: part }, totals, rows, (name) => names[names.push(freeName(name, names)) - 1]),
      };
    });
  }

  /** What the rows of one of its breakdowns say, and what that takes for granted. */
  async wordsFor(breakdown: Result, before: ResultPeriod, after: ResultPeriod, by: string) {
    const rows = breakdown.rowCount <= SAID_ROWS && (await readRows(this.catalog, breakdown, 0, SAID_ROWS));
    const incomplete = [before, after].filter(({ isIncomplete }) => isIncomplete);
    return {
      finding: rows ? changeFinding(rows, this.words(before, after, by)) : `${changeTitle(before, after, by)}.`,
      assumptions: [
        ...incomplete.map(({ label }) => `the data covers only part of ${label}, so it is incomplete.`),
        NO_CAUSE,
      ],
    };
  }

  private words(before: ResultPeriod, after: ResultPeriod, by: string): ChangeWords {
    const column = this.result.columns[this.found.total]!;
    const { unit } = meaningOf(this.catalog.all, this.result, column);
    const what = this.found.select.items[this.found.total]!.alias ? spoken(column.name) : 'the total';
    return { what, by, before: before.label, after: after.label, unit };
  }

  private get time(): string {
    const { expression } = this.found.select.items[this.found.time]!;
    const text = textAt(this.result.origin.sql, expression);
    return expression.length > 3 ? `(${text})` : text;
  }

  private bracketed(nodes: Node[]): string {
    return `(${textAt(this.result.origin.sql, nodes)})`;
  }
}
