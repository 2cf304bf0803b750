import { type Catalog } from '../catalog/catalog';
import { listsTables } from '../catalog/mentions';
import type { Profile } from '../catalog/profile';
import { readRows } from '../catalog/rows';
import { bindQuery, makesNamesOfValues } from '../catalog/run-query';
import { reportOf } from '../catalog/sources';
import { isResult, type Result, type Table } from '../catalog/table';
import { BLIND_WARNINGS, type Warning } from '../catalog/warning';
import { EngineFailure, NotOneQuery, Stopped } from '../engine/errors';
import { aliasesIn, aliasText } from '../knowledge/aliases';
import type { Finding, Note } from '../knowledge/knowledge';
import { is, isName, lex, mentionedNames } from '../sql/lexer';
import { findByName, sameName } from '../sql/names';
import type { FromItem } from '../sql/parse';
import { scopesOf } from '../sql/scopes';
import type { SortAndFilter } from '../sql/sort-and-filter';
import { textAt } from '../sql/tree';
import { holdsNames, kindOf, type Cell, type Column } from '../sql/types';
import { asData } from '../text/as-data';
import { messageOf } from '../text/errors';
import { clipped } from '../text/wording';
import { folded } from '../text/words';
import { mediansOf, partnersOf, rangesOf } from './column-figures';
import { maskSql, type MaskedSql } from './mask-sql';
import type { Privacy } from './privacy';

const SAMPLE_ROWS = 3;
const SAMPLE_CELL = 120;
const WHOLE_RESULT = { rows: 20, bytes: 4000 };
const WHOLE_TABLE = { rows: 20, characters: 2000 };
const WITHHELD = '<private>';

/** Whether a column's name is an expression's text with a literal in it, or repeats a text in its query. */
const mayHoldValue = (name: string, sql: string) =>
  /'|[(=<>].*\d/.test(name) ||
  lex(sql).some(
    ({ kind, value }) =>
      kind === 'text' && folded(value).length > 1 && ` ${folded(name)} `.includes(` ${folded(value)} `),
  );

/**
 * The privacy filter. Everything that a model learns from the rows passes through here: samples, profiles, look-ups,
 * results, warnings, errors and the values inside SQL. A whole column is sent only where `releases` allows it.
 */
export class Disclosure {
  private readonly catalog: Catalog;

  constructor(
    private readonly privacy: Privacy,
    private readonly signal?: AbortSignal,
  ) {
    this.catalog = privacy.catalog;
  }

  get schemaOnly(): boolean {
    return this.privacy.knowledge.settings.getState().privacy === 'schema';
  }

  allows(table: Table, column: string): boolean {
    return !this.schemaOnly && !this.privacy.withheld(table).columns.includes(column);
  }

  /** Whether a whole column may be sent, if the user then agrees. */
  async releases(table: Table, column: string): Promise<boolean> {
    await this.privacy.examine(table, this.signal);
    return this.allows(table, column);
  }

  /** A column's type, less the field names of one that is withheld, since those came from its values. */
  type(table: Table, { name, type }: Column): string {
    return holdsNames(type) && this.privacy.withheld(table).columns.includes(name)
      ? type.replace(/\([^]*\)/, '(…)')
      : type;
  }

  /** A note's text. An alias may have been given stored values, which go only if their column may. */
  note({ kind, table: name, column, text }: Note): string {
    if (kind !== 'alias' || !column) return text;
    const table = this.catalog.find(name ?? '');
    const stored = findByName(table?.columns ?? [], column);
    const aliases = aliasesIn(text);
    if ((stored && this.allows(table!, stored.name)) || aliases.every(({ values }) => !values.length)) return text;
    return aliases.map((alias) => aliasText({ ...alias, values: alias.values.length ? [WITHHELD] : [] })).join(', ');
  }

  /** A finding's words are about its result's values. If the rows behind it are gone, nobody can say what was private there. */
  finding({ text, resultId, roots }: Finding): string {
    const result = this.catalog.get(resultId);
    const isOpen = ({ id, dataId }: Finding['roots'][number]) =>
      this.catalog.get(id)?.dataId === dataId && !this.isRestricted(this.catalog.get(id)!);
    const open = result ? !this.isRestricted(result) : !this.schemaOnly && roots.every(isOpen);
    return open ? text : WITHHELD;
  }

  /** Whether SQL may hold or produce a value that is being withheld. Once anything is private, so may SQL whose tables cannot be told. */
  restricts(sql: string): boolean {
    const tables = listsTables(sql) ? this.catalog.all : this.catalog.mentionedIn(sql);
    if (this.schemaOnly || tables.some((table) => this.privacy.isSensitive(table))) return true;
    const marked = this.privacy.marks.names;
    if (!marked.length) return false;
    const names = mentionedNames(sql);
    const isUnknown = ({ table }: FromItem, ctes: string[]) =>
      table !== undefined && !this.catalog.find(table) && !ctes.some((cte) => sameName(cte, table));
    return (
      !tables.length ||
      marked.some(
        (name) => names.has(name.toLowerCase()) && !tables.some(({ columns }) => findByName(columns, name)),
      ) ||
      scopesOf(sql).some(
        ({ query: { body }, ctes }) => body.kind === 'select' && body.sources.some((item) => isUnknown(item, ctes)),
      )
    );
  }

  private async rows(table: Table, count: number, grid?: SortAndFilter): Promise<Cell[][]> {
    const rows = await readRows(this.catalog, table, 0, count, grid, { signal: this.signal });
    const allowed = table.columns.map(({ name }) => this.allows(table, name));
    return rows.map((row) => row.map((cell, i) => (allowed[i] ? cell : WITHHELD)));
  }

  async sample(table: Table, grid?: SortAndFilter, count = SAMPLE_ROWS): Promise<Cell[][] | undefined> {
    if (table.rowCount === 0 || !table.columns.some(({ name }) => this.allows(table, name))) return undefined;
    return (await this.rows(table, count, grid)).map((row) => row.map((cell) => cell && clipped(cell, SAMPLE_CELL)));
  }

  /** All the rows of a look-up table, if it is small enough. */
  async wholeTable(table: Table): Promise<Cell[][] | undefined> {
    const rows = table.rowCount <= WHOLE_TABLE.rows ? await this.sample(table, undefined, WHOLE_TABLE.rows) : undefined;
    return rows && asData(rows).length <= WHOLE_TABLE.characters ? rows : undefined;
  }

  /** The median and the count of placeholders of each of these measures that may be seen, by name. */
  async medians(table: Table, measures: { name: string; placeholders?: string[] }[]) {
    const allowed = table.rowCount ? measures.filter(({ name }) => this.allows(table, name)) : [];
    const found = allowed.length
      ? await this.catalog.with(table, (session, { name }) => mediansOf(session, name, table.rowCount, allowed), {
          signal: this.signal,
        })
      : [];
    return new Map(found.map((figures, i) => [allowed[i]!.name, figures]));
  }

  /** How many rows on each side of a join key have a partner, if both sides may be seen. */
  async coverage(
    table: Table,
    { columns, target, references }: { columns: string[]; target: Table; references: string[] },
  ) {
    const isOpen = (one: Table, names: string[]) => one.rowCount > 0 && names.every((name) => this.allows(one, name));
    if (!isOpen(table, columns) || !isOpen(target, references)) return undefined;
    return this.catalog
      .use(
        [table, target],
        (session, loaded) => partnersOf(session, loaded.nameOf(table), columns, loaded.nameOf(target), references),
        { signal: this.signal },
      )
      .catch((error: unknown) =>
        /^(Binder|Conversion) Error/.test(messageOf(error)) ? undefined : Promise.reject(error),
      );
  }

  /** A column's profile in a line. Values that occur only once are rows, not facts about the column, and stay out. */
  profile(table: Table, { name, type }: Column, profile: Profile | undefined): string {
    if (!this.allows(table, name))
      return this.schemaOnly ? '' : 'private: usable in SQL, but you see none of its values';
    if (!profile || table.rowCount === 0) return '';
    const filled = table.rowCount - profile.nulls;
    const lists = kindOf(type) !== 'date' && !profile.prose && profile.distinct <= filled / 2;
    const all = lists && profile.distinct === profile.common.length;
    const common = all
      ? profile.common
      : lists && kindOf(type) === 'text'
        ? profile.common.filter(([, count]) => count > (1.5 * filled) / profile.distinct).slice(0, 3)
        : [];
    const unread = reportOf(table).strays.filter((stray) => stray.column === name).length;
    return [
      profile.nulls > 0 && `${+((100 * profile.nulls) / table.rowCount).toPrecision(2)}% NULL`,
      !all &&
        (profile.distinct === filled ? 'unique' : `${profile.approximate ? '~' : ''}${profile.distinct} distinct`),
      !all && profile.min !== undefined && `${profile.min} to ${profile.max}`,
      profile.prose && 'free text',
      common.length > 0 && `${all ? 'values' : 'often'} ${asData(common.map(([value]) => clipped(value, 60)))}`,
      unread && `${unread} unreadable values are NULL`,
      profile.notes.length > 0 && asData(profile.notes.join(' ')),
    ]
      .filter(Boolean)
      .join('; ');
  }

  matches<Match extends { table: Table; column: string }>(matches: Match[]): Match[] {
    return matches.filter(({ table, column }) => this.allows(table, column));
  }

  /** SQL with numbered blanks for its literals, which may be values, and a way to fill those blanks in a reply. */
  masked(sql: string, restricted = this.restricts(sql)): MaskedSql {
    if (!restricted || makesNamesOfValues(this.catalog, sql))
      return { text: restricted ? '(SQL withheld)' : sql, restore: (reply) => reply };
    const results = this.catalog.mentionedIn(sql).filter(isResult);
    const names = [...this.schemaNames(), ...results.flatMap((result) => [result.name, ...this.columnNames(result)])];
    return maskSql(sql, new Set(names.map((name) => name.toLowerCase())));
  }

  private schemaNames(): string[] {
    return this.catalog.dataTables.flatMap((table) => [table.name, ...this.columnNames(table)]);
  }

  /** The question behind a result. Quern may have written it from values that are now withheld. */
  question(result: Result): string | undefined {
    return this.isRestricted(result) ? undefined : result.origin.question;
  }

  /** A table's column names, with a position in place of each that may hold a value. */
  columnNames(table: Table): string[] {
    if (isResult(table)) return this.namesInResult(table);
    const names = table.columns.map(({ name }) => name);
    if (
      table.kind !== 'derived' ||
      !table.query ||
      !(this.isRestricted(table) || this.privacy.anyMarked(table.lineage.roots))
    )
      return names;
    const inFiles = this.catalog.dataTables.flatMap((one) => (one.kind === 'imported' ? one.columns : []));
    const isSafe = (name: string) => findByName(inFiles, name) ?? this.isPlainIn(table, name);
    return names.map((name, i) => (isSafe(name) ? name : `#${i + 1}`));
  }

  /** Whether a name holds no value of a result's query, or of any query behind that. */
  private isPlainIn(table: Table, name: string): boolean {
    const sql = isResult(table) ? table.origin.sql : table.kind === 'derived' ? table.query?.sql : undefined;
    if (sql === undefined) return true;
    const inputs = 'lineage' in table ? table.lineage.inputs.flatMap(({ id }) => this.catalog.get(id) ?? []) : [];
    return !mayHoldValue(name, sql) && inputs.every((input) => this.isPlainIn(input, name));
  }

  private namesInResult(result: Result): string[] {
    if (!this.isRestricted(result)) return result.columns.map(({ name }) => name);
    const { origin, lineage } = result;
    const tokens = lex(origin.sql);
    const written = tokens.filter((token, i) => isName(token) && !is(tokens[i - 1], '.')).map(({ value }) => value);
    const traced =
      lineage.trace === 'unknown'
        ? []
        : lineage.trace.columns
            .flatMap(({ from }) => from.map(({ column }) => column))
            .filter((name) => !mayHoldValue(name, '') && !this.hiddenNames().includes(name));
    const inherited = lineage.inputs
      .flatMap(({ id }) => this.catalog.result(id) ?? [])
      .flatMap((input) => this.columnNames(input));
    const known = new Set([...this.schemaNames(), ...traced, ...inherited].map((name) => name.toLowerCase()));
    // PIVOT makes names of values, unnest makes them of a struct's fields, and an unnamed expression is named after its text.
    const isSafe = (name: string) =>
      known.has(name.toLowerCase()) ||
      (this.isPlainIn(result, name) &&
        !this.hiddenNames().includes(name) &&
        (written.some((word) => sameName(word, name)) || /^\w+\([^.'"]*\)$/.test(name)));
    return result.columns.map(({ name }, i) => (!origin.pivoted && isSafe(name) ? name : `#${i + 1}`));
  }

  private hiddenNames(): string[] {
    return this.catalog.dataTables.flatMap((table) => {
      const names = this.columnNames(table);
      return table.columns.flatMap(({ name }, i) => (names[i] === name ? [] : name));
    });
  }

  /** SQL that someone else wrote, or that was written under other settings. */
  sql(sql: string, restricted?: boolean): string {
    return this.masked(sql, restricted).text;
  }

  isRestricted(table: Table): boolean {
    return this.schemaOnly || this.privacy.isSensitive(table);
  }

  /** A result's name and columns, and its size if that is not itself a withheld value. */
  async outline(given: Result) {
    await this.privacy.examine(given, this.signal);
    const table = this.catalog.result(given.id) ?? given;
    const hidesTypes = table.origin.pivoted && this.isRestricted(table);
    const names = this.columnNames(table);
    const columns = table.columns.map((column, i): Column => ({
      name: names[i]!,
      type: hidesTypes ? kindOf(column.type) : this.type(table, column),
    }));
    const sized = !this.schemaOnly && !this.privacy.withheld(table).rows && !table.origin.unrun;
    return { table, head: { name: table.name, columns, ...(sized && { row_count: table.rowCount }) } };
  }

  /** A result with all its rows if it is small, and a marked sample otherwise. */
  async result(given: Result) {
    const { table, head } = await this.outline(given);
    const warnings = this.warnings(table, table.warnings ?? []);
    const base = { ...head, ...(warnings.length > 0 && { warnings }) };
    if (table.origin.unrun)
      return {
        ...base,
        note: 'The SQL is valid. Its tables have no data here, so it was not run; the user will run it elsewhere.',
      };
    const hidden = table.columns.filter(({ name }) => !this.allows(table, name)).length;
    if (hidden === table.columns.length)
      return {
        ...base,
        note: 'The user sees the rows; they are withheld from you, being private or made from data that has since gone. Say what the result shows, and state no figure.',
      };
    if (table.rowCount <= WHOLE_RESULT.rows) {
      const rows = await this.rows(table, WHOLE_RESULT.rows);
      if (new Blob([asData(rows)]).size <= WHOLE_RESULT.bytes) return { ...base, rows, complete: true };
    }
    const rows = (await this.sample(table)) ?? [];
    const open = table.columns.filter(({ name }) => this.allows(table, name));
    const ranges = await this.catalog.with(table, (session, { name }) => rangesOf(session, name, open), {
      signal: this.signal,
    });
    return {
      ...base,
      rows,
      complete: false,
      over_all_rows: Object.fromEntries(
        open.map((column, i) => [head.columns[table.columns.indexOf(column)]!.name, ranges[i]!]),
      ),
      note: `Only a sample: the first ${rows.length} of ${table.rowCount} rows, with long text shortened.`,
    };
  }

  private warnings(result: Table, warnings: Warning[]): string[] {
    return this.isRestricted(result)
      ? [...new Set(warnings.map(({ check }) => BLIND_WARNINGS[check]))]
      : warnings.map(({ text }) => text);
  }

  /** Binding reads no row, but its errors spell out types and names. */
  private quotesFieldName(message: string): boolean {
    const types = this.catalog.all.flatMap((table) =>
      table.columns.filter((column) => this.type(table, column) !== column.type),
    );
    const words = ` ${folded(message)} `;
    const isTypeName = (word: string) =>
      /^(STRUCT|UNION|ENUM|MAP|VARCHAR|U?\w*INT\w*|DOUBLE|FLOAT|DECIMAL|BOOLEAN|DATE|TIME\w*)$/.test(word);
    const fields = types.flatMap(({ type }) =>
      lex(type).filter((token) => (isName(token) || token.kind === 'text') && !isTypeName(textAt(type, token))),
    );
    return [...fields.map(({ value }) => value), ...this.hiddenNames()].some((name) =>
      words.includes(` ${folded(name)} `),
    );
  }

  /** An error met while running can quote a row. One that binding alone also meets cannot, since that reads none. */
  async error(sql: string, error: unknown): Promise<string> {
    const pivots = makesNamesOfValues(this.catalog, sql);
    // A suggested column may come from a table that the SQL does not name, but never from its rows.
    if (
      (!this.restricts(sql) && !this.quotesFieldName(messageOf(error))) ||
      error instanceof EngineFailure ||
      (error instanceof NotOneQuery && !pivots)
    ) {
      return clipped(messageOf(error), 1500);
    }
    try {
      if (!pivots) await bindQuery(this.catalog, sql, { signal: this.signal });
    } catch (binding) {
      if (binding instanceof Stopped) throw binding;
      if (!this.quotesFieldName(messageOf(binding))) return clipped(messageOf(binding), 1500);
    }
    return `${/^(Conversion|Invalid Input|Out of Range|Binder|Parser|Catalog) Error/.exec(messageOf(error))?.[0] ?? 'Error'}. The details may quote private values, and are withheld.`;
  }
}
