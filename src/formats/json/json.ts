import { messageOf } from '../../text/errors';
import { clipped, counted, listed, quoted } from '../../text/wording';
import { viewOf } from '../bytes';
import { gridOf } from '../grid/grid';
import { checkSize, LIMITS } from '../limits';
import type { ReadContext } from '../read-context';
import { newReport, UNREAD, Unreadable, type ImportReport, type ReadTable } from '../read-types';
import { onLines } from '../table/rows';
import { readTable } from '../table/survey';
import { asText, textOfFile, type EncodedText } from '../text/encoding';
import { inRuns } from '../text/runs';
import { findLists } from './find-lists';
import { FlatRecords } from './flat-records';
import { parseJson, type Json } from './parse';
import { RecordTable, scalar } from './record-table';

const [LF, CR] = [10, 13];
const decoder = new TextDecoder();

function readList(items: Json[], part: string, context: ReadContext, report: ImportReport) {
  const options = context.options[part] ?? {};
  if (items.length && items.every(Array.isArray)) {
    const grid = gridOf((items as Json[][]).map((cells, i) => ({ line: i + 1, cells: cells.map(scalar) })));
    return readTable({ grid, separator: 'json', options, locale: context.locale }, report).read;
  }
  const records = new RecordTable();
  items.forEach((item, i) => records.add(i + 1, item));
  return records.finish(options, context.locale, report);
}

function readDocument(text: string, title: string, context: ReadContext, base: ImportReport): ReadTable[] {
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
  const { lists, others } = findLists(document);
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
      ...readList(items, part, context, report),
    });
  }
  return tables;
}

async function readLines(
  source: EncodedText,
  title: string,
  context: ReadContext,
  report: ImportReport,
): Promise<ReadTable> {
  const broken = new Map<number, string>();
  const records = new RecordTable();
  let line = 0;
  function take(text: string): void {
    line++;
    if (text[0] !== '{' && /^\s*(\/\/|```|$)/.test(text)) return;
    let record: Json;
    try {
      record = parseJson(text);
    } catch (error) {
      if (error instanceof Unreadable) throw error;
      return void broken.set(line, clipped(text, 2000));
    }
    records.add(line, record);
  }
  const flat = new FlatRecords(records);
  function takeRun(bytes: Uint8Array, isLast: boolean): number {
    const view = viewOf(bytes);
    const end = isLast ? bytes.length : Math.max(bytes.lastIndexOf(LF), bytes.lastIndexOf(CR, -2)) + 1;
    for (let at = 0; at < end;) {
      let next = flat.read(bytes, view, at, line + 1);
      if (next) line++;
      else {
        for (next = at; next < end && bytes[next] !== LF && bytes[next] !== CR;) next++;
        take(decoder.decode(bytes.subarray(at, next)));
        next += bytes[next] === CR && bytes[next + 1] === LF ? 2 : 1;
      }
      at = next;
    }
    if (!isLast) records.builder.expect(end / source.file.size);
    return end;
  }
  await inRuns(source, takeRun, (fraction) => context.progress(fraction * 0.9));
  const read = records.finish(context.options[''] ?? {}, context.locale, report);
  report.setAside = [...broken].slice(0, LIMITS.listed).map(([line, text]) => ({ line, text, reason: UNREAD.damaged }));
  if (broken.size)
    report.notices.push({
      text: `Set aside ${counted(broken.size, 'line')} of damaged or incomplete JSON: ${onLines([...broken.keys()])}.`,
      look: true,
    });
  return { part: '', title, report, ...read };
}

/** Reads JSON Lines, or a JSON document with a table for each list of records in it. */
export async function readJson(file: Blob, title: string, context: ReadContext): Promise<ReadTable[]> {
  const report = newReport('JSON');
  const source = await asText(file, Object.values(context.options)[0]?.encoding, report);
  const lines = (await textOfFile(source, 1 << 22))
    .split(/[\r\n]+/, 100)
    .filter((line) => !/^\s*(\/\/|```|$)/.test(line));
  if (
    lines.length > 1 &&
    /^\s*\{.*\}\s*,?\s*$/.test(lines[0]!) &&
    lines.slice(1, 4).some((line) => /^\s*\{/.test(line))
  ) {
    return [await readLines(source, title, context, report)];
  }
  checkSize(file.size, LIMITS.jsonBytes, 'a JSON document (JSON Lines can be larger)');
  return readDocument(await textOfFile(source), title, context, report);
}
