import { isNamedAsId } from '../../analysis/meanings/infer-meaning';
import type { SourceWithRows } from '../../catalog/records/sources';
import type { Tidying } from '../../catalog/records/tidying';
import type { ChosenType } from '../../formats/read-types';
import { nameKey } from '../../sql/names';
import { quoteName } from '../../sql/quote';
import { kindOf, type Column } from '../../sql/types';
import { columnLike, unitedColumns } from './columns';
import { rememberedAnew } from './conventions';
import type { SourceReader } from './source-reader';

/** Text is read as numbers or dates only if no more than this share of it is then left empty. */
const MOST_UNREAD = 0.5;

const typeIn = (types: Record<string, ChosenType> = {}, name: string) =>
  Object.entries(types).find(([other]) => nameKey(other) === nameKey(name))?.[1];

/** One source's values in one column. */
interface Held {
  source: SourceWithRows;
  column: Column;
  filled: number;
  /** Whether one starts with a zero that a number would lose. */
  padded: boolean;
}

/** The sources that have values in a column. One that is empty was read as text, and says nothing of its type. */
function heldIn(reader: SourceReader, sources: SourceWithRows[], name: string): Promise<Held[]> {
  return reader.importer.catalog.use(
    [],
    async (session, loaded) => {
      const all: Held[] = [];
      for (const source of sources) {
        const column = columnLike(source.rows.columns, name);
        if (!column) continue;
        const value = quoteName(column.name);
        const [[filled, padded] = [source.rows.rowCount, false]] =
          column.type === 'VARCHAR'
            ? await session.rows<[number, boolean]>(
                `SELECT count(${value}), bool_or(regexp_full_match(${value}, '0\\d+')) FROM ${await reader.load(session, loaded, source.rows)}`,
              )
            : [];
        if (filled) all.push({ source, column, filled, padded });
      }
      return all;
    },
    { signal: reader.signal },
  );
}

/** The sources that are read again so that a column has one type throughout. */
async function mended(reader: SourceReader, held: Held[], name: string): Promise<Map<SourceWithRows, SourceWithRows>> {
  const readAs = async (type: ChosenType) => {
    const changed = new Map<SourceWithRows, SourceWithRows>();
    for (const { source, column } of held.filter((one) => kindOf(one.column.type) !== type))
      changed.set(source, await reader.readAgain(source, { mended: { ...source.mended, [column.name]: type } }));
    return changed;
  };
  const chosen = held.map(({ source }) => typeIn(source.options.types, name)).findLast(Boolean);
  if (chosen) return readAs(chosen);
  const [kind, another] = new Set(held.map(({ column }) => kindOf(column.type)).filter((one) => one !== 'text'));
  const isCode = kind === 'number' && (isNamedAsId(name) || held.some(({ padded }) => padded));
  const wasText = held.some(({ source }) => typeIn(source.mended, name) === 'text');
  if (another || isCode || wasText || (kind !== 'number' && kind !== 'date')) return readAs('text');
  const changed = await readAs(kind);
  const fits = held.every(({ source, column, filled }) => {
    const { report, rows } = changed.get(source) ?? source;
    const unread = report.strays.filter((stray) => stray.column === column.name).length;
    return kindOf(columnLike(rows.columns, name)?.type ?? '') === kind && unread <= filled * MOST_UNREAD;
  });
  return fits ? changed : readAs('text');
}

/** Reads sources again where the others settle what one had to guess, or hold another type in the same column. */
export async function agree(reader: SourceReader, given: SourceWithRows[], tidy?: Tidying): Promise<SourceWithRows[]> {
  let sources: SourceWithRows[] = [];
  for (const source of given) {
    const remembered = rememberedAnew(source, given, tidy);
    sources.push(remembered ? await reader.readAgain(source, { options: { ...source.options, remembered } }) : source);
  }
  const isMixed = (columns: (Column | undefined)[]) =>
    new Set(columns.flatMap((column) => (column ? kindOf(column.type) : []))).size > 1;
  for (const { name } of unitedColumns(sources).filter(({ within }) => isMixed(within))) {
    const held = await heldIn(reader, sources, name);
    if (!isMixed(held.map(({ column }) => column))) continue;
    const changed = await mended(reader, held, name);
    sources = sources.map((source) => changed.get(source) ?? source);
  }
  return sources;
}
