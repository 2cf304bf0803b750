import type { Catalog } from '../catalog/catalog';
import { tableKeys } from '../catalog/keys';
import type { DataTable } from '../catalog/table';
import { checkSize, LIMITS } from '../formats/limits';
import { readDdl, type CreateTable } from '../formats/notes/ddl';
import { readMarkdown } from '../formats/notes/markdown';
import type { NoteText } from '../formats/notes/note';
import { readYaml } from '../formats/notes/yaml';
import { newReport, Unreadable } from '../formats/read-types';
import { asText, textOfFile } from '../formats/text/encoding';
import type { Knowledge } from '../knowledge/knowledge';
import { findByName, freeName, sameName } from '../sql/names';
import { newId } from '../storage/ids';
import { counted, listed } from '../text/wording';
import { withDeclaredKeys } from './declared-keys';

/** A declared table describes the table of its name, if that has data, and otherwise becomes one without rows. */
function declare(catalog: Catalog, declared: CreateTable[], script: string): DataTable[] {
  const taken = catalog.all.map((table) => table.name);
  const tables = declared.map(({ name, columns }): DataTable => {
    const earlier = catalog.dataTables.find(
      (table) => table.kind === 'declared' && table.declared.script === script && sameName(table.declared.name, name),
    );
    const withData = findByName(
      catalog.dataTables.filter(({ kind }) => kind !== 'declared'),
      name,
    );
    if (withData) return withData;
    const dataId = newId();
    if (!earlier) taken.push(freeName(name, taken));
    return {
      id: dataId,
      name: taken.at(-1)!,
      createdAt: Date.now(),
      ...earlier,
      kind: 'declared',
      dataId,
      columns,
      rowCount: 0,
      declared: { script, name },
    };
  });
  const keyed = withDeclaredKeys(
    tables,
    declared.map(({ name, keys }) => ({ title: name, keys })),
  );
  for (const table of keyed.filter(({ kind }) => kind !== 'declared')) {
    const { primaryKey, foreignKeys = [] } = table;
    const kept = tableKeys(catalog.get(table.id)).foreignKeys.filter(
      (key) => !foreignKeys.some((other) => other.columns.join() === key.columns.join()),
    );
    catalog.update(table, { ...(primaryKey?.length && { primaryKey }), foreignKeys: [...foreignKeys, ...kept] });
  }
  catalog.add(keyed.filter(({ kind }) => kind === 'declared'));
  return keyed;
}

/** Reads a DDL script, a dbt schema, verified queries or Markdown. Returns what it added, in words, and an undo if that took the place of anything. */
export async function importDocument(
  catalog: Catalog,
  knowledge: Knowledge,
  file: Blob,
  name: string,
  path?: string,
): Promise<{ added: string; undo?: () => void }> {
  checkSize(file.size, LIMITS.documentBytes, 'notes or a script');
  const text = await textOfFile(await asText(file, undefined, newReport('')));
  if (!text.trim()) throw new Unreadable('is empty.');
  const title = name.replace(/\.\w+$/, '');
  const added: string[] = [];
  const before = { notes: knowledge.notes.all, verified: knowledge.verified.all };
  let notes: NoteText[];
  if (/\.sql$/i.test(name)) {
    const script = readDdl(text);
    if (!script.tables.length && !script.notes.length)
      throw new Unreadable('has no CREATE TABLE or COMMENT statements. To run a query, paste it into the editor.');
    const tables = declare(catalog, script.tables, name);
    notes = script.notes.map((note) => ({
      ...note,
      table: tables[script.tables.findIndex((table) => sameName(table.name, note.table!))]?.name ?? note.table,
    }));
    const empty = tables.filter(({ kind }) => kind === 'declared').length;
    if (empty) added.push(`${counted(empty, 'table')} without data`);
    else if (!notes.length) added.push(`the keys of ${counted(tables.length, 'table')}`);
  } else if (/\.ya?ml$/i.test(name)) {
    const { queries, notes: described } = readYaml(text, title);
    notes = described;
    knowledge.verified.put(
      ...queries.map((query) => ({ ...query, id: findByName(knowledge.verified.all, query.name)?.id ?? newId() })),
    );
    if (queries.length) added.push(counted(queries.length, 'verified query', 'verified queries'));
  } else notes = readMarkdown(text, title);
  if (notes.length) added.push(counted(notes.length, 'note'));
  if (!added.length) throw new Unreadable('holds no descriptions or queries.');
  // Two files may share a name, as every dbt folder's schema.yml does. Only a path says that one is the other's new version.
  const outdated = path
    ? [...before.notes.filter(({ from }) => from === path), ...knowledge.supersededBy(notes, name)]
    : [];
  knowledge.notes.remove(...outdated.map(({ id }) => id));
  knowledge.addNotes(notes, path ?? name);

  const after = { notes: knowledge.notes.all, verified: knowledge.verified.all };
  const gone = before.notes.filter((old) => !after.notes.includes(old));
  const changed = before.verified.filter(
    (old) => !after.verified.some((query) => query.id === old.id && query.sql === old.sql),
  );
  const replaced = gone.filter((old) => !notes.some(({ text }) => text === old.text)).length + changed.length;
  if (!replaced) return { added: listed(added) };
  const undo = () => {
    knowledge.notes.remove(...after.notes.filter((note) => !before.notes.includes(note)).map(({ id }) => id));
    knowledge.notes.put(...gone);
    knowledge.verified.put(...changed);
  };
  return { added: `${listed(added)}, in place of ${counted(replaced, 'earlier one')}`, undo };
}
