import {
  BlobReader,
  BlobWriter,
  configure,
  TextReader,
  TextWriter,
  ZipReader,
  ZipWriter,
  type FileEntry,
} from '@zip.js/zip.js/lib/zip-core-native.js';
import { z } from 'zod';
import { is, lex } from '../sql/lexer';
import { COLLECTIONS, FORMAT_VERSION, MIGRATIONS, type Collection } from './schema';
import type { Change, Store } from './store';

configure({ useWebWorkers: false });

const FORMAT = 'quern-workspace';
const INDEX = 'workspace.json';
/** Keys that no name of the user's can be, since names never hold a NUL. */
const [BLOB, FLOATS] = ['\0blob', '\0floats'];

/** A workspace as one zip file: its records as JSON, and each Blob as an entry. Keys are not in a workspace, so never in this. */
export async function writeWorkspace(store: Store): Promise<Blob> {
  const blobs: Blob[] = [];
  const records = Object.fromEntries(
    await Promise.all(COLLECTIONS.map(async (collection) => [collection, await store.entries(collection)] as const)),
  );
  // A handle to a file on disk means nothing in another browser.
  records['handles'] = [];
  const stored = new Set(records['chunks']!.map(([key]) => key));
  // Another tab may have removed rows since this one last saw them.
  records['tables'] = records['tables']!.filter(([, table]) => stored.has((table as { dataId: string }).dataId));
  const index = JSON.stringify({ format: FORMAT, version: FORMAT_VERSION, records }, (_, value: unknown) =>
    value instanceof Blob
      ? { [BLOB]: `blobs/${blobs.push(value)}` }
      : value instanceof Float32Array
        ? { [FLOATS]: [...value] }
        : value,
  );
  const zip = new ZipWriter(new BlobWriter('application/zip'));
  await zip.add(INDEX, new TextReader(index));
  for (const [i, blob] of blobs.entries()) await zip.add(`blobs/${i + 1}`, new BlobReader(blob));
  return zip.close();
}

const named = z.looseObject({ id: z.string() });
const list = z.array(z.unknown());
/** A type is the one thing in a workspace that goes into SQL unquoted. */
const type = z
  .string()
  .refine(
    (text) =>
      lex(`${text} end`, { comments: true }).every((token) => token.kind !== 'comment' && !is(token, ';')) &&
      is(lex(`${text} end`).at(-1), 'end'),
  );
const storedRows = z.looseObject({
  dataId: z.string(),
  rowCount: z.number(),
  columns: z.array(z.object({ name: z.string(), type })).min(1),
});
const table = storedRows.extend({
  id: z.string(),
  name: z.string(),
  tidy: z.looseObject({ base: storedRows }).optional(),
});
const lineage = z.object({
  inputs: z.array(named),
  roots: z.array(named),
  losses: list,
  trace: z.union([z.literal('unknown'), z.object({ columns: list, rows: list })]),
});
const SHAPES: Partial<Record<Collection, z.ZodType>> = {
  tables: z.discriminatedUnion('kind', [
    table.extend({
      kind: z.literal('imported'),
      sources: z.array(z.looseObject({ fileName: z.string(), rows: storedRows.optional() })).min(1),
    }),
    table.extend({ kind: z.literal('declared'), declared: z.looseObject({ script: z.string() }) }),
    table.extend({ kind: z.literal('derived'), lineage }),
    table.extend({ kind: z.literal('result'), lineage, origin: z.looseObject({ sql: z.string() }) }),
  ]),
  marks: named.extend({ marked: z.array(z.string()), columns: z.array(z.string()) }),
  reports: named.extend({ title: z.string(), items: z.array(named), filters: list }),
  chunks: z.array(z.instanceof(Blob)),
  files: z.instanceof(Blob),
  conversations: named.extend({ title: z.string() }),
  turns: named.extend({ question: z.string(), text: z.string(), steps: list, messages: list }),
  notes: named.extend({ text: z.string() }),
  findings: named.extend({ text: z.string() }),
  verified: named.extend({
    name: z.string(),
    description: z.string(),
    sql: z.string(),
    questions: list,
    parameters: list,
  }),
};

class TooNew extends Error {}

type Records = Record<string, [key: string, value: unknown][]>;

/** The records of an older file, as the database's own migrations would leave them. */
function upgraded(records: Records, version: number): Records {
  const stores = new Map(Object.entries(records).map(([name, entries]) => [name, new Map(entries)]));
  const entriesOf = (names: string[]) => Object.fromEntries(names.map((name) => [name, [...stores.get(name)!]]));
  for (const { newStores, reads, convert } of MIGRATIONS.slice(version)) {
    for (const name of newStores) stores.set(name, new Map());
    for (const [name, key, value] of convert(entriesOf(reads))) {
      if (value === undefined) stores.get(name)!.delete(key);
      else stores.get(name)!.set(key, value);
    }
  }
  return entriesOf([...stores.keys()]);
}

async function unpack(file: Blob): Promise<Change[]> {
  const entries = (await new ZipReader(new BlobReader(file)).getEntries()) as FileEntry[];
  const text = await entries
    .find(({ filename }) => filename === INDEX)!
    .getData(new TextWriter(), { checkSignature: true });
  const head = z
    .object({ format: z.literal(FORMAT), version: z.int().positive() })
    .parse(JSON.parse(text), { jitless: true });
  if (head.version > FORMAT_VERSION) throw new TooNew();
  const blobs = new Map<unknown, Blob>();
  for (const entry of entries.filter(({ filename }) => /^blobs\/./.test(filename)))
    blobs.set(entry.filename, await entry.getData(new BlobWriter(), { checkSignature: true }));
  const { records } = JSON.parse(text, (_, value: Record<string, unknown> | null) => {
    if (value?.[BLOB] && !blobs.has(value[BLOB])) throw new Error('An entry is missing.');
    return value?.[BLOB]
      ? blobs.get(value[BLOB])
      : value?.[FLOATS]
        ? Float32Array.from(value[FLOATS] as number[])
        : value;
  }) as { records: Records };
  const current = upgraded(records, head.version);
  const changes = COLLECTIONS.flatMap((collection) =>
    current[collection]!.map(([key, value]): Change => [collection, key, value]),
  );
  for (const [collection, , value] of changes) SHAPES[collection]?.parse(value, { jitless: true });
  const withRows = new Set(current['chunks']!.map(([key]) => key));
  if (!current['tables']!.every(([, table]) => withRows.has((table as { dataId: string }).dataId)))
    throw new Error('A table has no rows.');
  return changes;
}

/** Every record of a workspace file, checked in full before anything is done with any of them. */
export const readWorkspace = (file: Blob) =>
  unpack(file).catch((cause: unknown) => {
    const reason =
      cause instanceof TooNew
        ? 'was made by a newer Quern. Update this one, then try again.'
        : 'is damaged, or is not a Quern workspace.';
    throw new Error(`That file ${reason} Nothing was changed.`, { cause });
  });
