import { messageOf } from '../../text/errors';
import { clipped, counted, listed, quoted } from '../../text/wording';
import { checkColumns, checkSize, LIMITS } from '../limits';
import { newReport, Unreadable, type ImportReport, type ReadContext, type ReadTable } from '../read-types';
import { typeRecords } from '../table/records';
import { rewrite } from '../table/rewrite';
import { onLines, type Row } from '../table/rows';
import { planColumns, survey } from '../table/survey';
import { textChunks, toUtf8 } from '../text/encoding';
import { tidy, type Value } from '../values/value';
import { Shape } from './nested';
import { isObject, jsonText, numberText, parseJson, type Json, type JsonObject } from './parse';

type Records = () => AsyncIterable<[line: number, record: Json][]> | Iterable<[line: number, record: Json][]>;

function scalar(value: Json | undefined): Value {
  if (value === null || value === undefined) return '';
  const number = numberText(value);
  if (number !== undefined) return { kind: 'number', text: number };
  if (typeof value === 'boolean') return { kind: 'boolean', text: String(value) };
  return typeof value === 'string' ? tidy(value) : { kind: 'text', text: jsonText(value) };
}

const asRecord = (value: Json): JsonObject => (isObject(value) ? value : { value });

async function readRecords(records: Records, part: string, context: ReadContext, report: ImportReport) {
  const shapes = new Map<string, Shape>();
  for await (const batch of records()) {
    for (const [, record] of batch) {
      for (const [key, value] of Object.entries(asRecord(record)))
        (shapes.get(key) ?? shapes.set(key, new Shape()).get(key)!).add(value);
      checkColumns(shapes.size);
    }
  }
  if (!shapes.size) throw new Unreadable('is empty: it holds no records.');
  const fields = [...shapes];
  const cell = (record: JsonObject, [key, shape]: (typeof fields)[0]): Value => {
    const value = Object.hasOwn(record, key) ? record[key]! : null;
    return shape.isNested && value !== null ? shape.spell(value) : scalar(value);
  };
  async function* rows(): AsyncGenerator<Row[]> {
    for await (const batch of records())
      yield batch.map(([line, record]) => ({ line, cells: fields.map((field) => cell(asRecord(record), field)) }));
  }
  const columns = fields.map(([name, shape]) => ({ name, type: shape.isNested ? shape.type : undefined }));
  return typeRecords(columns, rows, context.options[part] ?? {}, context.locale, report);
}

async function readList(items: Json[], part: string, context: ReadContext, report: ImportReport) {
  const numbered = items.map((item, i): [number, Json] => [i + 1, item]);
  if (!items.length || !items.every(Array.isArray)) {
    const batches = () =>
      Array.from({ length: Math.ceil(items.length / 5000) }, (_, i) => numbered.slice(i * 5000, (i + 1) * 5000));
    return readRecords(batches, part, context, report);
  }
  const rows = () => [(items as Json[][]).map((cells, i) => ({ line: i + 1, cells: cells.map(scalar) }))];
  const surveyed = await survey(
    { rows, separator: 'json', options: context.options[part] ?? {}, locale: context.locale },
    report,
  );
  const read = await rewrite(rows, surveyed.shaper.shape, planColumns(surveyed, report), report);
  surveyed.shaper.finish();
  return read;
}

/** The lists of records in a document, by their paths, and the paths of everything else. */
function findLists(document: Json, path = '', found = { lists: new Map<string, Json[]>(), others: [] as string[] }) {
  if (Array.isArray(document) && (!path || document.some((item) => typeof item === 'object' && item !== null)))
    found.lists.set(path, document);
  else if (isObject(document) && path.split('.').length < 4)
    for (const [key, inner] of Object.entries(document)) findLists(inner, path ? `${path}.${key}` : key, found);
  else found.others.push(path);
  return found;
}

/** An object that is itself a table: records under their ids, lists of equal length, or one record. */
function ownRecords(document: JsonObject): Json[] | undefined {
  const entries = Object.entries(document);
  const values = Object.values(document);
  const keysOf = (value: Json) => (isObject(value) ? Object.keys(value).sort().join() : undefined);
  if (entries.length > 1 && values.every((value) => keysOf(value) && keysOf(value) === keysOf(values[0]!))) {
    return entries.map(([key, record]) => ({
      [Object.hasOwn(record as JsonObject, 'key') ? '_key' : 'key']: key,
      ...(record as JsonObject),
    }));
  }
  const lists = values.filter(
    (value): value is Json[] =>
      Array.isArray(value) && !value.some((item) => typeof item === 'object' && item !== null),
  );
  if (lists.length && lists.length === values.length && lists.every((list) => list.length === lists[0]!.length)) {
    return lists[0]!.map((_, row) => Object.fromEntries(entries.map(([key], i) => [key, lists[i]![row]!])));
  }
  const { columns, data } = document;
  if (!Array.isArray(columns) || !Array.isArray(data) || !columns.every((name) => typeof name === 'string'))
    return undefined;
  return data.every((row) => Array.isArray(row) && row.length === columns.length)
    ? data.map((row) => Object.fromEntries(columns.map((name, i) => [name, (row as Json[])[i]!])))
    : undefined;
}

async function readDocument(
  text: string,
  title: string,
  context: ReadContext,
  base: ImportReport,
): Promise<ReadTable[]> {
  let document: Json;
  try {
    document = parseJson(text);
  } catch (error) {
    if (error instanceof Unreadable) throw error;
    throw new Unreadable(
      /[\]}]\s*$/.test(text.slice(-200))
        ? `is damaged: it is not valid JSON (${messageOf(error)}).`
        : 'is incomplete JSON: it has been cut short.',
    );
  }
  const own = isObject(document) ? ownRecords(document) : undefined;
  const { lists, others } = findLists(own ?? document);
  if (!lists.size) lists.set('', [document]);
  const tables: ReadTable[] = [];
  for (const [part, items] of lists) {
    if ((context.only ?? part) !== part) continue;
    const report = structuredClone(base);
    if (part)
      report.notices.push({
        text: `Read the records under ${quoted(part)}${others.length ? `, and left out ${listed(others.map(quoted))}` : ''}.`,
      });
    tables.push({
      part,
      title: lists.size > 1 ? part : title,
      report,
      ...(await readList(items, part, context, report)),
    });
  }
  return tables;
}

async function readLines(file: Blob, title: string, context: ReadContext, report: ImportReport): Promise<ReadTable> {
  const broken = new Map<number, string>();
  async function* records(): AsyncGenerator<[number, Json][]> {
    let [rest, line] = ['', 0];
    const parse = (text: string): [number, Json][] => {
      line++;
      if (/^\s*(\/\/|```|$)/.test(text)) return [];
      try {
        return [[line, parseJson(text)]];
      } catch (error) {
        if (error instanceof Unreadable) throw error;
        broken.set(line, clipped(text, 2000));
        return [];
      }
    };
    for await (const chunk of textChunks(file)) {
      const lines = (rest + chunk).split(/\r\n|\n|\r(?!$)/);
      rest = lines.pop()!;
      yield lines.flatMap(parse);
    }
    yield parse(rest);
  }
  const read = await readRecords(records, '', context, report);
  report.setAside = [...broken]
    .slice(0, LIMITS.listed)
    .map(([line, text]) => ({ line, text, reason: 'Not valid JSON' }));
  if (broken.size)
    report.notices.push({
      text: `Set aside ${counted(broken.size, 'line')} of damaged or incomplete JSON: ${onLines([...broken.keys()])}.`,
      look: true,
    });
  return { part: '', title, report, ...read };
}

/** Reads JSON Lines, or a JSON document with a table for each list of records in it. */
export async function readJson(original: Blob, title: string, context: ReadContext): Promise<ReadTable[]> {
  const report = newReport('JSON');
  const file = await toUtf8(original, Object.values(context.options)[0]?.encoding, report);
  const lines = (await file.slice(0, 1 << 22).text()).split(/[\r\n]+/).filter((line) => !/^\s*(\/\/|```|$)/.test(line));
  if (
    lines.length > 1 &&
    /^\s*\{.*\}\s*,?\s*$/.test(lines[0]!) &&
    lines.slice(1, 4).some((line) => /^\s*\{/.test(line))
  ) {
    return [await readLines(file, title, context, report)];
  }
  checkSize(file.size, LIMITS.jsonBytes, 'a JSON document (JSON Lines can be larger)');
  return readDocument(await file.text(), title, context, report);
}
