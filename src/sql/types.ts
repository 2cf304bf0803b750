export interface Column {
  name: string;
  /** DuckDB's name for the type. */
  type: string;
}

/** A value as DuckDB casts it to text. JavaScript numbers and dates would not be exact. */
export type Cell = string | null;

export type Kind = 'number' | 'text' | 'date' | 'boolean' | 'other';

export function kindOf(type: string): Kind {
  if (/^(U?(TINY|SMALL|BIG|HUGE)INT|U?INTEGER|FLOAT|DOUBLE|DECIMAL\(\d+,\d+\))$/.test(type)) return 'number';
  if (/^(DATE|TIMESTAMP[\w ]*)$/.test(type)) return 'date';
  if (type === 'VARCHAR') return 'text';
  return type === 'BOOLEAN' ? 'boolean' : 'other';
}

export const isInteger = (type: string) => kindOf(type) === 'number' && type.includes('INT');

export const ENUM_TYPE = /ENUM\((?:'(?:[^']|'')*'(?:, )?)*\)/;

const QUOTED_NAME = /"(?:[^"]|"")*"/.source;

/** Replaces types at any depth of a list, struct or map type. Field names are left alone. */
export function replaceTypes(type: string, pattern: RegExp, replacement: string): string {
  const search = new RegExp(`${QUOTED_NAME}|\\b(?:${pattern.source})(?=$|[,)[])`, 'g');
  return type.replace(search, (match) => (match.startsWith('"') ? match : replacement));
}

/** Whether a type spells out names, which may have come from the data: a struct's fields or an enum's values. */
export const holdsNames = (type: string) => /\b(STRUCT|UNION|ENUM)\(/.test(type);

/** Whether a struct in a type has only a type where a field's name should be. */
export const hasUnnamedFields = (type: string) =>
  /\bSTRUCT\((?:"NULL"[,)[]|[A-Z_]+(?:[,)[(]| WITH TIME ZONE))/.test(type);
