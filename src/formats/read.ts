import { quoted } from '../text/wording';
import type { Allowance } from './archive';
import { bytesOf } from './bytes';
import { checkSize, LIMITS } from './limits';
import type { ReadContext } from './read-context';
import { newReport, NotATable, UnpacksTooLarge, Unreadable, type ReadFile } from './read-types';
import { sniff } from './sniff';
import { isWriteAheadLog } from './sqlite/write-ahead-log';
import { readDelimited } from './text/delimited';
import { asText, textOfFile } from './text/encoding';

/** Where a file is among archives. */
interface Within {
  depth: number;
  allowance?: Allowance;
}

/** An entry's parts are named "entry|part". */
function entryContext(context: ReadContext, entry: string): ReadContext {
  const inner = (part: string) => part.slice(entry.length + 1);
  const options = Object.entries(context.options).filter(([part]) => part.startsWith(`${entry}|`));
  return {
    ...context,
    options: Object.fromEntries(options.map(([part, chosen]) => [inner(part), chosen])),
    only: context.only && inner(context.only),
  };
}

async function readArchive(
  format: 'gzip' | 'zip',
  file: Blob,
  title: string,
  context: ReadContext,
  { depth, allowance }: Within,
): Promise<ReadFile> {
  const { Allowance, gunzip, openZip } = await import('./archive');
  const within = { depth: depth + 1, allowance: allowance ?? new Allowance() };
  if (depth > LIMITS.archiveDepth)
    throw new Unreadable(`has archives nested more deeply than the limit of ${LIMITS.archiveDepth}.`);
  if (format === 'gzip') return readFile(await gunzip(file, within.allowance), title, context, within);
  const zip = await openZip(file, within.allowance);
  if (zip.kind === 'workbook') return (await import('./sheets/workbook')).readWorkbook(file, title, context, zip.parts);
  const result: ReadFile = { tables: [], errors: [] };
  const skipped: string[] = [];
  for (const { name, unpack } of zip.entries) {
    if (context.only !== undefined && !context.only.startsWith(`${name}|`)) continue;
    try {
      if (/(^|\/)(read_?me|licen[cs]e|notice|changelog)(\.(txt|md))?$|\.md$/i.test(name))
        throw new NotATable('is a document, not a table.');
      const { tables, errors } = await readFile(await unpack(), name, entryContext(context, name), within);
      result.tables.push(...tables.map((table) => ({ ...table, part: `${name}|${table.part}` })));
      result.errors.push(...errors.map((reason) => `holds ${quoted(name)}, which ${reason}`));
    } catch (error) {
      if (!(error instanceof Unreadable) || error instanceof UnpacksTooLarge) throw error;
      (error instanceof NotATable ? skipped : result.errors).push(`holds ${quoted(name)}, which ${error.message}`);
    }
  }
  // A read-me beside the tables is no failure, unless it is all that there is.
  if (result.tables[0])
    result.tables[0].report.notices.push(...skipped.map((reason) => ({ text: `The archive also ${reason}` })));
  else result.errors.push(...skipped);
  return result;
}

/** Reads a file of any supported format into tables that are ready for the engine. Each format's code loads on first use. */
export async function readFile(
  file: Blob,
  name: string,
  context: ReadContext,
  within: Within = { depth: 0 },
): Promise<ReadFile> {
  checkSize(file.size, LIMITS.fileBytes, 'a file');
  const title = name.replace(/^.*\//, '').replace(/(?<=.)\.\w{1,8}$/, '');
  if (isWriteAheadLog(await bytesOf(file.slice(0, 4))))
    throw new Unreadable('is only the log of a SQLite database. Add it together with the database itself.');
  const format = await sniff(file);
  switch (format) {
    case 'gzip':
    case 'zip':
      return readArchive(format, file, title, context, within);
    case 'workbook':
      return (await import('./sheets/workbook')).readWorkbook(file, title, context);
    case 'markup':
      return (await import('./sheets/workbook')).readWorkbook(
        new Blob([await textOfFile(await asText(file, undefined, newReport('')))]),
        title,
        context,
        'markup',
      );
    case 'sqlite':
      return (await import('./sqlite/sqlite')).readSqlite(file, name, context);
    case 'json':
      return { tables: await (await import('./json/json')).readJson(file, title, context), errors: [] };
    case 'parquet':
      return { tables: [await (await import('./parquet/parquet')).readParquet(file, title, context)], errors: [] };
    case 'text':
      return { tables: await readDelimited(file, title, context), errors: [] };
  }
}
