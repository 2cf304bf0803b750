import { meaningOf } from '../../analysis/meanings/meanings';
import { totalOverTime, type TotalOverTime } from '../../analysis/total-over-time';
import type { Catalog } from '../../catalog/catalog';
import type { Result, Table } from '../../catalog/table';
import { freeName } from '../../sql/names';
import { plainName, quoteName, quoteText } from '../../sql/quote';
import { textAt, type Node } from '../../sql/tree';
import { visibleAt } from '../../sql/visible-columns';
import { wordsOf } from '../../text/words';
import { periodAround } from '../calendar';
import type { TimeUnit } from '../reading';
import { changeSql } from '../sql/write-sql';
import { MOST_BREAKDOWNS, type Breakdown, type ChangeWords } from './breakdown';

/** One of a result's periods: its value there, and its name. */
export interface ResultPeriod {
  value: string;
  label: string;
}

const spoken = (name: string) => wordsOf(name).join(' ');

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
    const column = quoteName(this.result.columns[this.found.time]!.name);
    const rows = await this.catalog.with(
      this.result,
      (session, { name }) =>
        session.rows<[string]>(
          `SELECT ${column}::VARCHAR FROM ${quoteName(name)} WHERE ${column} IS NOT NULL GROUP BY ${column} ORDER BY ${column} DESC LIMIT 1000`,
        ),
      { signal },
    );
    const unit = /^date_trunc\s*\(\s*'(week|month|quarter|year)'/i.exec(this.time)?.[1]?.toLowerCase() as
      TimeUnit | undefined;
    return rows.reverse().map(([cell]) => {
      const value = cell.replace(/ 00:00:00$/, '');
      return { value, label: /^\d{4}-\d\d-\d\d$/.test(value) ? periodAround(unit ?? 'day', value).label : value };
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

  words(before: ResultPeriod, after: ResultPeriod, by: string): ChangeWords {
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
