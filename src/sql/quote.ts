import { RESERVED } from './keywords';

export const quoteName = (name: string) => `"${name.replaceAll('"', '""')}"`;

/** A name as a person would type it: quoted only when it has to be. */
export const plainName = (name: string) =>
  /^[A-Za-z_]\w*$/.test(name) && !RESERVED.has(name.toLowerCase()) ? name : quoteName(name);

/** A text value. The engine reads SQL up to the first NUL, so that character is spelled out. */
export const quoteText = (text: string): string =>
  text.includes('\0')
    ? `(${text.split('\0').map(quoteText).join(' || chr(0) || ')})`
    : `'${text.replaceAll("'", "''")}'`;

/** Wraps a query in brackets, with line breaks so that a closing comment cannot swallow the bracket. */
export const bracketed = (sql: string) => `(\n${sql}\n)`;
