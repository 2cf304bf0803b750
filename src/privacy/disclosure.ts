import type { Catalog } from '../catalog/catalog';
import type { Profile } from '../catalog/profile';
import { readRows } from '../catalog/rows';
import { bindQuery, makesNamesOfValues } from '../catalog/run-query';
import type { Table } from '../catalog/table';
import type { Warning } from '../catalog/warning';
import { EngineFailure, Refused, Stopped } from '../engine/errors';
import type { Finding, Knowledge } from '../knowledge/knowledge';
import type { ValueMatch } from '../search/finder';
import { lex } from '../sql/lexer';
import type { SortAndFilter } from '../sql/sort-and-filter';
import { applyEdits, textAt } from '../sql/tree';
import { kindOf, type Cell, type Column } from '../sql/types';
import { asData } from '../text/as-data';
import { messageOf } from '../text/errors';
import { clipped } from '../text/wording';
import { examined, hasSecrets, isPrivate } from './marks';

const SAMPLE_ROWS = 3;
const SAMPLE_CELL = 120;
const WHOLE_RESULT = { rows: 20, bytes: 4000 };
const WITHHELD = '<private>';

/** Each check's warning without the values and counts that it found. */
const BLIND_WARNINGS: Record<string, string> = {
  'filter-value': 'A text value in a filter occurs nowhere in its column.',
  'equals-null': 'A comparison with NULL is never true; use IS NULL.',
  'not-in-null': 'The list after NOT IN holds a NULL.',
  'last-day': 'A range on a timestamp misses rows from its last day.',
  'no-join-condition': 'A join has no condition.',
  'fan-out': 'A join repeats the rows being summed or averaged.',
  union: 'UNION dropped repeated rows.',
  limit: 'LIMIT has no ORDER BY.',
  'text-order': 'Numbers kept as text are ordered as text.',
  keywords: 'The search went by keywords, not by meaning.',
  unscored: 'Some rows could not be scored, and may or may not match.',
  empty: 'No rows matched.',
  'all-null': 'Every value is NULL.',
};

/**
 * The privacy filter. Everything that a model learns from the rows passes through here: samples, profiles, look-ups,
 * results, warnings, errors and the values inside SQL. A whole column is sent only where `releases` allows it.
 */
export class Disclosure {
  constructor(
    private readonly catalog: Catalog,
    private readonly knowledge: Knowledge,
    private readonly signal?: AbortSignal,
  ) {}

  get schemaOnly(): boolean {
    return this.knowledge.settings.getState().privacy === 'schema';
  }

  allows(table: Table, column: string): boolean {
    const current = this.catalog.get(table.id);
    return !this.schemaOnly && current !== undefined && !isPrivate(current, column) && !isPrivate(table, column);
  }

  /** Whether a whole column may be sent, if the user then agrees. */
  async releases(table: Table, column: string): Promise<boolean> {
    return this.allows(await examined(this.catalog, table, this.signal), column);
  }

  /** A finding's words are about its result's values. If a table behind it is gone, nobody can say what was private there. */
  finding({ text, resultId, roots }: Finding): string {
    const result = this.catalog.get(resultId);
    const open = result
      ? !this.isRestricted(result)
      : !this.schemaOnly && roots.every((id) => this.catalog.get(id) && !hasSecrets(this.catalog.get(id)!));
    return open ? text : WITHHELD;
  }

  /** Whether SQL may hold or produce a value that is being withheld. */
  restricts(sql: string): boolean {
    return this.schemaOnly || this.catalog.mentionedIn(sql).some(hasSecrets);
  }

  private async rows(table: Table, count: number, grid?: SortAndFilter): Promise<Cell[][]> {
    const rows = await readRows(this.catalog, table, 0, count, grid, { signal: this.signal });
    return rows.map((row) => row.map((cell, i) => (this.allows(table, table.columns[i]!.name) ? cell : WITHHELD)));
  }

  async sample(table: Table, grid?: SortAndFilter, count = SAMPLE_ROWS): Promise<Cell[][] | undefined> {
    if (table.rowCount === 0 || !table.columns.some(({ name }) => this.allows(table, name))) return undefined;
    return (await this.rows(table, count, grid)).map((row) => row.map((cell) => cell && clipped(cell, SAMPLE_CELL)));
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
    const unread = table.source?.report.strays.filter((stray) => stray.column === name).length;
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

  matches(matches: ValueMatch[]): ValueMatch[] {
    return matches.filter(({ table, column }) => this.allows(table, column));
  }

  /** SQL with numbered blanks for its literals, which may be values, and a way to fill those blanks in a reply. */
  masked(sql: string, restricted = this.restricts(sql)): { text: string; restore(reply: string): string } {
    if (!restricted || makesNamesOfValues(this.catalog, sql))
      return { text: restricted ? '(SQL withheld)' : sql, restore: (reply) => reply };
    const known = new Set(
      this.catalog.mentionedIn(sql).flatMap((table) => [table, ...table.columns].map(({ name }) => name.toLowerCase())),
    );
    const risky = lex(sql, { comments: true }).filter(
      ({ kind, value }) =>
        ['text', 'number', 'comment'].includes(kind) || (kind === 'name' && !known.has(value.toLowerCase())),
    );
    return {
      text: applyEdits(
        sql,
        risky.map((token, i) => ({ ...token, text: token.kind === 'comment' ? '' : `$private_${token.kind}_${i}` })),
      ),
      restore: (reply) =>
        reply.replace(/\$private_[a-z]+_(\d+)/g, (blank, i: string) =>
          risky[Number(i)] ? textAt(sql, risky[Number(i)]!) : blank,
        ),
    };
  }

  /** SQL that someone else wrote, or that was written under other settings. */
  sql(sql: string, restricted?: boolean): string {
    return this.masked(sql, restricted).text;
  }

  isRestricted(result: Table): boolean {
    return this.schemaOnly || (this.catalog.get(result.id) ?? result).secrecy !== undefined;
  }

  /** A result's name and columns, and its size if that is not itself a withheld value. */
  async outline(given: Table) {
    const table = await examined(this.catalog, given, this.signal);
    const columns = table.columns.map(({ name, type }, i): Column => {
      if (!this.isRestricted(table)) return { name, type };
      // PIVOT makes names and types of values, and an unnamed expression is named after its text.
      if (table.origin?.pivoted) return { name: `#${i + 1}`, type: kindOf(type) };
      return {
        name:
          /'|[(=<>].*\d/.test(name) &&
          !this.catalog.dataTables.some((other) => other.columns.some((column) => column.name === name))
            ? `#${i + 1}`
            : name,
        type,
      };
    });
    const sized = !this.schemaOnly && !table.secrecy?.rows && !table.origin?.unrun;
    return { table, head: { name: table.name, columns, ...(sized && { row_count: table.rowCount }) } };
  }

  /** A result with all its rows if it is small, and a marked sample otherwise. */
  async result(given: Table) {
    const { table, head } = await this.outline(given);
    const warnings = this.warnings(table, table.warnings ?? []);
    const base = { ...head, ...(warnings.length > 0 && { warnings }) };
    if (table.origin?.unrun)
      return {
        ...base,
        note: 'The SQL is valid. Its tables have no data here, so it was not run; the user will run it elsewhere.',
      };
    const hidden = table.columns.filter(({ name }) => !this.allows(table, name)).length;
    if (hidden === table.columns.length)
      return {
        ...base,
        note: 'The user sees the rows; their privacy settings withhold them from you. Say what the result shows, and state no figure.',
      };
    if (table.rowCount <= WHOLE_RESULT.rows) {
      const rows = await this.rows(table, WHOLE_RESULT.rows);
      if (new Blob([asData(rows)]).size <= WHOLE_RESULT.bytes) return { ...base, rows, complete: true };
    }
    const rows = (await this.sample(table)) ?? [];
    return {
      ...base,
      rows,
      complete: false,
      note: `Only a sample: the first ${rows.length} of ${table.rowCount} rows, with long text shortened.`,
    };
  }

  private warnings(result: Table, warnings: Warning[]): string[] {
    return this.isRestricted(result)
      ? [...new Set(warnings.flatMap(({ check }) => BLIND_WARNINGS[check] ?? []))]
      : warnings.map(({ text }) => text);
  }

  /** An error met while running can quote a row. One that binding alone also meets cannot, since that reads none. */
  async error(sql: string, error: unknown): Promise<string> {
    const pivots = makesNamesOfValues(this.catalog, sql);
    // A suggested column may come from a table that the SQL does not name, but never from its rows.
    if (
      !this.restricts(sql) ||
      error instanceof EngineFailure ||
      (error instanceof Refused && !pivots && /read-only query|one statement/.test(error.message))
    ) {
      return clipped(messageOf(error), 1500);
    }
    try {
      if (!pivots) await bindQuery(this.catalog, sql, { signal: this.signal });
    } catch (binding) {
      if (binding instanceof Stopped) throw binding;
      return clipped(messageOf(binding), 1500);
    }
    return `${/^(Conversion|Invalid Input|Out of Range|Binder|Parser|Catalog) Error/.exec(messageOf(error))?.[0] ?? 'Error'}. The details may quote private values, and are withheld.`;
  }
}
