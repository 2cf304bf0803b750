import { checkSize, LIMITS } from './limits';
import type { ReadContext, ReadFile } from './reading';
import { sniff } from './sniff';
import { readDelimited } from './text/delimited';

/** Reads a file of any supported format into tables that are ready for the engine. Each format's code loads on first use. */
export async function readFile(file: Blob, name: string, context: ReadContext): Promise<ReadFile> {
  checkSize(file.size, LIMITS.fileBytes, 'a file');
  const title = name.replace(/^.*\//, '').replace(/(?<=.)\.\w{1,8}$/, '');
  switch (await sniff(file)) {
    case 'sqlite':
      return (await import('./sqlite')).readSqlite(file, context);
    case 'parquet':
      return { tables: [await (await import('./parquet/parquet')).readParquet(file, title, context)], errors: [] };
    case 'text':
      return { tables: [await readDelimited(file, title, context)], errors: [] };
  }
}
