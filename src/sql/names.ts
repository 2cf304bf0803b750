import { RESERVED } from './keywords';

export const sameName = (a: string, b: string) => a.toLowerCase() === b.toLowerCase();

/** What two files' headings share if they are one column: Order ID, order_id and OrderID do. */
export const nameKey = (name: string) => name.toLowerCase().replace(/[\s_-]+/g, '') || name;

export const findByName = <T extends { name: string }>(items: readonly T[], name: string) =>
  items.find((item) => sameName(item.name, name));

/** The name itself, or the first of name_2, name_3… that is free. DuckDB ignores case in names. */
export function freeName(name: string, taken: Iterable<string>): string {
  const used = new Set([...taken].map((other) => other.toLowerCase()));
  let candidate = name;
  for (let n = 2; used.has(candidate.toLowerCase()); n++) candidate = `${name}_${n}`;
  return candidate;
}

/** Makes names distinct. The first of each keeps its spelling, and no name that is already distinct changes. */
export function distinctNames(names: string[]): string[] {
  const seen = new Set<string>();
  return names.map((name) => {
    const result = seen.has(name.toLowerCase()) ? freeName(name, [...names, ...seen]) : name;
    seen.add(result.toLowerCase());
    return result;
  });
}

/** A table name that needs no quotes, made from a file's or a sheet's name. */
export function tableNameFrom(title: string): string {
  const parts = title
    .normalize('NFC')
    .toLowerCase()
    .replace(/['’]/g, '')
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  const name = parts?.join('_').slice(0, 60) || 'data';
  if (/^\d/.test(name)) return `t_${name}`;
  return RESERVED.has(name) ? `${name}_data` : name;
}
