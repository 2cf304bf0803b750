import { Catalog } from '../catalog/catalog';
import { tableKeys } from '../catalog/keys';
import { tablesReadBy } from '../catalog/lineage';
import type { Table } from '../catalog/table';
import { is, lex, mentionedNames } from '../sql/lexer';
import { findByName, freeName, sameName } from '../sql/names';
import { plainName, quoteText } from '../sql/quote';
import { withTables } from '../sql/rewrite/rename-tables';
import { kindOf, type Column } from '../sql/types';
import { inWords, listed, midSentence } from '../text/wording';
import { effectOf } from './filter-effects';
import type { ReportFilter } from './report';

const MOST_HOPS = 3;

function testOf(filter: ReportFilter, column: Column): string {
  const name = plainName(column.name);
  if (filter.kind === 'category')
    return `${column.type === 'VARCHAR' ? name : `${name}::VARCHAR`} IN (${filter.values.map(quoteText).join(', ')})`;
  const day = column.type === 'DATE' ? name : `${name}::DATE`;
  return [
    filter.from && `${day} >= DATE ${quoteText(filter.from)}`,
    filter.to && `${day} <= DATE ${quoteText(filter.to)}`,
  ]
    .filter(Boolean)
    .join(' AND ');
}

const keysOf = (table: Table) => tableKeys(table).foreignKeys.filter(({ status }) => status !== 'rejected');

/** The test for a table that has the filter's column, or whose rows belong to rows of one that has. */
function throughKeys(catalog: Catalog, table: Table, filter: ReportFilter, hops = MOST_HOPS): string | undefined {
  if (table.id === filter.tableId) {
    const column = findByName(table.columns, filter.column);
    return column && testOf(filter, column);
  }
  for (const { tableId, columns, references } of hops ? keysOf(table) : []) {
    const parent = catalog.get(tableId);
    const test = parent && parent !== table && columns.length === 1 && throughKeys(catalog, parent, filter, hops - 1);
    if (test)
      return `${plainName(columns[0]!)} IN (SELECT ${plainName(references[0]!)} FROM ${plainName(parent.name)} WHERE ${test})`;
  }
  return undefined;
}

/** In a table that no key links, the column of the same name or, for a period, its only date. */
function standIn(table: Table, filter: ReportFilter): Column | undefined {
  const fitting = table.columns.filter(({ type }) => (kindOf(type) === 'date') === (filter.kind === 'period'));
  return (
    findByName(fitting, filter.column) ?? (filter.kind === 'period' && fitting.length === 1 ? fitting[0] : undefined)
  );
}

/** A query that reads each of its tables through a report's filters, and a note for each filter that does not plainly reach it. */
export function withFilters(catalog: Catalog, sql: string, filters: ReportFilter[]): { sql: string; notes: string[] } {
  const { tables } = tablesReadBy(sql, catalog.mentionedIn(sql));
  const tests = new Map<Table, string[]>(tables.map((table) => [table, []]));
  const notes: string[] = [];
  for (const filter of filters) {
    const name = midSentence(inWords(filter.column));
    const effect = effectOf(filter, sql, tables);
    if (effect?.spoils) {
      notes.push(`The filter on ${name} is not applied here: ${effect.why}.`);
      continue;
    }
    const reached = tables.filter((table) => {
      const test = throughKeys(catalog, table, filter);
      return test && tests.get(table)!.push(test);
    });
    // A table that only describes the rows of another needs no filter of its own.
    const describes = (table: Table) =>
      tables.some((other) => other !== table && keysOf(other).some(({ tableId }) => tableId === table.id));
    const missed: string[] = [];
    for (const table of tables.filter((one) => !reached.includes(one) && !describes(one))) {
      const column = table.id === filter.tableId ? undefined : standIn(table, filter);
      if (!column) missed.push(table.name);
      else tests.get(table)!.push(testOf(filter, column));
      if (column && !sameName(column.name, filter.column))
        notes.push(`The filter on ${name} applies to ${table.name} by its ${midSentence(inWords(column.name))}.`);
    }
    if (effect && missed.length < tables.length)
      notes.push(`The filter on ${name} changes what this means: ${effect.why}.`);
    if (missed.length || !tables.length)
      notes.push(`The filter on ${name} does not reach ${reached.length ? `the rows of ${listed(missed)}` : 'this'}.`);
  }
  const taken = [...mentionedNames(sql), ...catalog.all.map(({ name }) => name)];
  const filtered = [...tests]
    .filter(([, all]) => all.length)
    .map(([table, all]) => ({ table, all, name: freeName(`${table.name}_filtered`, taken) }));
  if (!filtered.length) return { sql, notes };
  // Only a table has a rowid of its own, and the latest balance is found by it.
  const placeIn = ({ columns }: Table) =>
    mentionedNames(sql).has('rowid') && !findByName(columns, 'rowid') ? ', rowid' : '';
  const ctes = filtered
    .map(
      ({ table, all, name }) =>
        `${plainName(name)} AS (\n  SELECT *${placeIn(table)} FROM ${plainName(table.name)}\n  WHERE ${all.join('\n    AND ')}\n)`,
    )
    .join(',\n');
  const renamed = withTables(
    sql,
    filtered.map(({ table, name }) => [table.name, name]),
  );
  const still = tablesReadBy(renamed, catalog.mentionedIn(renamed));
  const [first, second] = lex(renamed);
  const at = is(first, 'with') ? (is(second, 'recursive') ? second! : first!).end : undefined;
  if (renamed === sql || (still.relation && filtered.some(({ table }) => still.tables.includes(table))))
    return { sql, notes: ['The filters do not reach this.'] };
  return {
    sql:
      at === undefined
        ? `WITH ${ctes}\n${renamed}`
        : `${renamed.slice(0, at)} ${ctes},\n${renamed.slice(at).trimStart()}`,
    notes,
  };
}
