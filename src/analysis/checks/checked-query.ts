import type { Warning } from '../../catalog/warning';
import { findByName, sameName } from '../../sql/names';
import type { FromItem, Select } from '../../sql/parse';
import { labelOf, type Scope } from '../../sql/scopes';
import { textAt, type Reference, type Span } from '../../sql/tree';
import type { Cell, Column } from '../../sql/types';

export interface Prober {
  rows<Row extends unknown[] = Cell[]>(sql: string): Promise<Row[]>;
  describe(sql: string): Promise<Column[]>;
}

/** One query among those nested in a statement, with the means to ask the real data about its parts. */
export class CheckedQuery {
  readonly select?: Select;
  private readonly described = new Map<FromItem, Promise<Column[]>>();

  constructor(
    readonly sql: string,
    readonly scope: Scope,
    private readonly prober: Prober,
  ) {
    if (scope.query.body.kind === 'select') this.select = scope.query.body;
  }

  text(where: Span | Span[] | undefined): string {
    return where ? textAt(this.sql, where) : '';
  }

  /** A source's name as the SQL spells it. */
  nameOf = ({ nodes, table, alias }: FromItem): string => {
    const node = nodes.find(({ value }) => value === (table ?? alias));
    return node?.kind === 'word' ? this.text(node) : (node?.value ?? 'a subquery');
  };

  /** A part that cannot run alone, such as a correlated subquery, has no rows. */
  rows<Row extends unknown[] = Cell[]>(sql: string): Promise<Row[]> {
    return this.prober.rows<Row>(this.scope.wrap(sql));
  }

  async count(sql: string): Promise<number | undefined> {
    return (await this.rows<[number]>(`SELECT count(*) FROM (\n${sql}\n)`))[0]?.[0];
  }

  describe(sql: string): Promise<Column[]> {
    return this.prober.describe(this.scope.wrap(sql));
  }

  columnsOf(source: FromItem): Promise<Column[]> {
    if (!this.described.has(source)) this.described.set(source, this.describe(`FROM ${this.text(source.nodes)}`));
    return this.described.get(source)!;
  }

  async resolve({ qualifier, name }: Reference): Promise<{ source: FromItem; column: Column } | undefined> {
    for (const source of this.select?.sources ?? []) {
      const column =
        (!qualifier || sameName(labelOf(source), qualifier)) && findByName(await this.columnsOf(source), name);
      if (column) return { source, column };
    }
    return undefined;
  }

  async sourcesOf(references: Reference[]): Promise<FromItem[]> {
    const sources = new Set<FromItem>();
    for (const reference of references) {
      const found = await this.resolve(reference);
      if (found) sources.add(found.source);
    }
    return [...sources];
  }
}

export type Check = (checked: CheckedQuery) => AsyncGenerator<Warning>;
