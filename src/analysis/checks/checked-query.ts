import { keyConditions } from '../../catalog/key-conditions';
import { tableKeys } from '../../catalog/keys';
import type { Meaning } from '../../catalog/meaning';
import type { Table } from '../../catalog/table';
import type { CheckName, Warning } from '../../catalog/warning';
import { is } from '../../sql/lexer';
import { findByName, sameName } from '../../sql/names';
import type { FromItem, Select } from '../../sql/parse';
import { labelOf, scopesOf, type Scope } from '../../sql/scopes';
import {
  applyEdits,
  asReference,
  isGroup,
  runs,
  split,
  textAt,
  type Edit,
  type Node,
  type Reference,
  type Span,
} from '../../sql/tree';
import type { Cell, Column } from '../../sql/types';
import { singular } from '../../text/words';

export interface Prober {
  tables: Table[];
  rows<Row extends unknown[] = Cell[]>(sql: string): Promise<Row[]>;
  /** Gives no columns for SQL that does not bind, such as a part that uses the query around it. */
  describe(sql: string): Promise<Column[]>;
  /** The meaning of a column of a table or result. */
  meaningOf(table: string, column: string): Meaning | undefined;
  /** The SQL of a result under today's names, or `changed` if it would no longer give the same rows. */
  sqlOf(name: string): Promise<{ sql: string } | 'changed' | undefined>;
}

/** A table's column, as a query reaches it. */
export interface Stored {
  table: Table;
  column: string;
  /** Whether the query gets its rows one by one, with no grouping on the way. */
  isRowByRow: boolean;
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

  /** A warning, with the edits that would mend it. */
  warning(check: CheckName, text: string, label?: string, ...edits: Edit[]): Warning {
    return { check, text, ...(label && { mended: { label, sql: applyEdits(this.sql, edits) } }) };
  }

  /** The tests of its WHERE, HAVING and joins, and each part of them that is in brackets. */
  get conditions(): Node[][] {
    const { where, having, sources = [] } = this.select ?? {};
    return [where?.nodes, having?.nodes, ...sources.map(({ on }) => on)].flatMap((nodes) =>
      nodes ? [...runs(nodes)] : [],
    );
  }

  /** How many of the rows after FROM pass a test, or nothing if that cannot be asked alone. */
  async rowsWhere(test: string): Promise<number | undefined> {
    const sql = `SELECT 1 ${this.text(this.select?.from)}\nWHERE ${test}`;
    return this.select?.from && (await this.describe(sql)).length ? this.count(sql) : undefined;
  }

  isOwnKey({ table = '' }: FromItem, column: string): boolean {
    const { primaryKey } = tableKeys(findByName(this.prober.tables, table));
    const named = [table, singular(table.toLowerCase())].flatMap((name) => [`${name}_id`, `${name}id`]);
    return (primaryKey.length ? (primaryKey.length === 1 ? primaryKey : []) : ['id', ...named]).some((key) =>
      sameName(key, column),
    );
  }

  keysBetween(a: FromItem, b: FromItem): string[] {
    return keyConditions(this.sql, a, b, this.prober.tables);
  }

  rows<Row extends unknown[] = Cell[]>(sql: string): Promise<Row[]> {
    return this.prober.rows<Row>(this.scope.wrap(sql));
  }

  async count(sql: string): Promise<number | undefined> {
    return (await this.rows<[number]>(`SELECT count(*) FROM (\n${sql}\n)`))[0]?.[0];
  }

  describe(sql: string): Promise<Column[]> {
    return this.prober.describe(this.scope.wrap(sql));
  }

  /** The query that a FROM item stands for: a subquery, a CTE or a result. */
  async definitionOf({ query, table = '' }: FromItem): Promise<CheckedQuery | 'changed' | undefined> {
    const scopes = scopesOf(this.sql);
    const before = scopes
      .flatMap((scope) => scope.query.ctes)
      .filter((cte) => sameName(cte.name, table) && cte.end <= this.scope.query.body.start);
    const isCte = this.scope.ctes.some((name) => sameName(name, table));
    const inner = query ?? (isCte ? before.toSorted((a, b) => a.start - b.start).at(-1)?.query : undefined);
    const scope = scopes.find((other) => other.query.start === inner?.start && other.query.end === inner.end);
    if (scope || isCte) return scope && new CheckedQuery(this.sql, scope, this.prober);
    const result = await this.prober.sqlOf(table);
    return typeof result === 'object' ? new CheckedQuery(result.sql, scopesOf(result.sql)[0]!, this.prober) : result;
  }

  /** Whether any table here is of some kind, so that a check for it is worth making. */
  mayRead(isOfKind: (table: Table) => unknown): boolean {
    return this.prober.tables.some(isOfKind);
  }

  /** The column of a table or result that a name stands for, followed through CTEs and subqueries that pass it on unchanged. */
  async storedAs(reference: Reference): Promise<Stored | undefined> {
    const found = await this.resolve(reference);
    if (!found) return undefined;
    const { source, column } = found;
    const isCte = this.scope.ctes.some((name) => sameName(name, source.table ?? ''));
    const table = source.query || isCte ? undefined : findByName(this.prober.tables, source.table ?? '');
    if (table) return { table, column: column.name, isRowByRow: true };
    const inner = source.query || isCte ? await this.definitionOf(source) : undefined;
    if (typeof inner !== 'object' || !inner.select) return undefined;
    const { items, distinct, group, qualify, select } = inner.select;
    const item = items.find(({ alias, expression }) =>
      sameName(alias ?? asReference(expression)?.name ?? '', column.name),
    );
    const isReplaced = select?.nodes.some(
      (node, i, all) =>
        is(all[i - 1], 'replace') &&
        isGroup(node) &&
        split(node.nodes, ',').some((part) => sameName(part.at(-1)?.value ?? '', column.name)),
    );
    const passed = item ? asReference(item.expression) : !isReplaced && { name: column.name, start: 0, end: 0 };
    const stored = passed ? await inner.storedAs(passed) : undefined;
    return stored && { ...stored, isRowByRow: stored.isRowByRow && !distinct && !group && !qualify };
  }

  async meaningOf(reference: Reference): Promise<Meaning | undefined> {
    const stored = await this.storedAs(reference);
    return stored && this.prober.meaningOf(stored.table.name, stored.column);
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
