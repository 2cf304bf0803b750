import { mentionedNames } from '../sql/lexer';
import type { Table } from './table';

const LISTING = /^(show|information_schema|sqlite_(temp_)?(master|schema)|(duckdb|pragma|pg)_\w+)$/;

/** Whether a query asks the engine which tables there are. */
export const listsTables = (sql: string) => [...mentionedNames(sql)].some((name) => LISTING.test(name));

/** The tables whose names occur in the SQL: all that it reads, and perhaps a namesake of a column. */
export function tablesMentioned(tables: Table[], sql: string): Table[] {
  const names = mentionedNames(sql);
  return tables.filter((table) => names.has(table.name.toLowerCase()));
}
