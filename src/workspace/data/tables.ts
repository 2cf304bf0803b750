import type { ForeignKey, Table } from '../../catalog/table';
import type { NoteText } from '../../formats/notes/note';
import { openLine } from '../models/model-requests';
import { catalog, knowledge, loadFinder } from '../workspace';

/** Its notes follow it. */
export function renameTable(table: Table, name: string): void {
  catalog.rename(table.id, name);
  knowledge.notes.put(
    ...knowledge.notesOn(table.name).map((note) => ({ ...note, table: catalog.get(table.id)!.name })),
  );
}

const sameKey = (a: ForeignKey, b: ForeignKey) => a.tableId === b.tableId && a.columns.join() === b.columns.join();

/** A rejected key is remembered, so that it is not inferred again. */
export const setJoinKey = (table: Table, key: ForeignKey) =>
  catalog.update(table.id, {
    foreignKeys: [...(catalog.get(table.id)?.foreignKeys ?? []).filter((other) => !sameKey(other, key)), key],
  });

/** Sets the one typed note of a kind on a table or column; empty text removes it. */
export function annotate(note: NoteText & { table: string }): void {
  const [first, ...others] = knowledge.notesOn(note.table, note.column ?? '').filter(({ kind }) => kind === note.kind);
  const text = note.text.trim();
  if (text === [first, ...others].map((old) => old?.text ?? '').join(note.kind === 'alias' ? ', ' : ' ')) return;
  knowledge.notes.remove(...[...others, ...(first && !text ? [first] : [])].map(({ id }) => id));
  if (first && text) knowledge.notes.put({ ...first, text, from: undefined });
  else if (text) knowledge.addNotes([{ ...note, text }]);
}

export async function draftNotes(table: Table, signal: AbortSignal): Promise<NoteText[]> {
  return (await import('../../assistant/tasks/draft-notes')).draftNotes(
    table,
    await loadFinder(),
    await openLine(`Drafting notes on ${table.name}`, signal),
  );
}
