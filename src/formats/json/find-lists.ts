import { isObject, type Json, type JsonObject } from './parse';

const DEEPEST = 3;

const isNested = (value: Json) => typeof value === 'object' && value !== null;
const keysOf = (value: Json) => (isObject(value) ? Object.keys(value).sort().join() : undefined);
const keyed = (key: string, record: JsonObject) => ({
  [Object.hasOwn(record, 'key') ? '_key' : 'key']: key,
  ...record,
});

/** Objects with the same keys: records under their ids or, where the inner keys are the numbers or dates, columns by row. */
function fromObjects(document: JsonObject, fewest: number): Json[] | undefined {
  const objects = Object.entries(document).flatMap(([key, value]) => (isObject(value) ? { key, value } : []));
  const [first] = objects;
  if (!first || objects.length < Object.keys(document).length || !keysOf(first.value)) return undefined;
  if (objects.some(({ value }) => keysOf(value) !== keysOf(first.value))) return undefined;
  const areOfRows = (keys: string[]) => keys.every((key) => /^\d[\d\-T:.Z ]*$/.test(key));
  const rows = Object.keys(first.value);
  if (areOfRows(rows) && !areOfRows(Object.keys(document)) && rows.length > 1) {
    const isNumbered = rows.every((row, i) => row === String(i));
    return rows.map((row) => {
      const record = Object.fromEntries(objects.map(({ key, value }) => [key, value[row] ?? null]));
      return isNumbered ? record : keyed(row, record);
    });
  }
  return objects.length >= fewest ? objects.map(({ key, value }) => keyed(key, value)) : undefined;
}

/** A list for each column, all of one length. */
function fromColumns(document: JsonObject, fewest: number): Json[] | undefined {
  const entries = Object.entries(document);
  const lists = entries.flatMap(([key, list]) => (Array.isArray(list) && !list.some(isNested) ? { key, list } : []));
  const [first] = lists;
  if (
    !first ||
    lists.length < Math.max(fewest, entries.length) ||
    lists.some(({ list }) => list.length !== first.list.length)
  )
    return undefined;
  return first.list.map((_, row) => Object.fromEntries(lists.map(({ key, list }) => [key, list[row] ?? null])));
}

/** A list of names beside a list of rows, each with a value for every name. */
function fromNamesAndRows(document: JsonObject): Json[] | undefined {
  const lists = Object.entries(document).flatMap(([key, list]) =>
    Array.isArray(list) && list.length ? { key, list } : [],
  );
  const nameOf = (item: Json) => (isObject(item) ? (item['name'] ?? item['id']) : item);
  for (const { list: rows } of lists) {
    const names = lists
      .filter(({ key }) => /col|field|head|name|schema|meta/i.test(key))
      .map(({ list }) => list.map(nameOf))
      .find(
        (list): list is string[] =>
          list.every((name) => typeof name === 'string') &&
          rows.every((row) => Array.isArray(row) && row.length === list.length),
      );
    if (names)
      return rows
        .filter(Array.isArray)
        .map((row: Json[]) => Object.fromEntries(names.map((name, i) => [name, row[i] ?? null])));
  }
  return undefined;
}

/** The lists of records in a document, by their paths, and the paths of everything else. */
export function findLists(
  document: Json,
  path = '',
  found = { lists: new Map<string, Json[]>(), others: [] as string[] },
) {
  const inside = (key: string | number) => (path ? `${path}.${key}` : String(key));
  if (isObject(document)) {
    // Inside a record, two addresses or one list of tags are no table.
    const own =
      fromObjects(document, path ? 3 : 2) ?? fromColumns(document, path ? 2 : 1) ?? fromNamesAndRows(document);
    if (own) found.lists.set(path, own);
    else if (path.split('.').length > DEEPEST) found.others.push(path);
    else for (const [key, inner] of Object.entries(document)) findLists(inner, inside(key), found);
  } else if (!Array.isArray(document) || (path && !document.some(isNested))) found.others.push(path);
  else if (document.some(isObject) && document.some((item) => Array.isArray(item) && item.some(isObject)))
    // A page's details stand beside its records.
    for (const [i, item] of document.entries())
      if (Array.isArray(item)) found.lists.set(inside(i), item);
      else found.others.push(inside(i));
  else found.lists.set(path, document);
  return found;
}
