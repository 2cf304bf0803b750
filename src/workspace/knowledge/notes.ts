import type { DataTable, Result } from '../../catalog/table';
import type { NoteText } from '../../formats/notes/note';
import type { Finding, Knowledge, Note } from '../../knowledge/knowledge';
import type { ModelRequests } from '../models/model-requests';
import type { Search } from '../models/search';
import type { Readable } from '../readable';

interface Parts {
  knowledge: Knowledge;
  search: Search;
  requests: ModelRequests;
}

/** Notes and findings. */
export class Notes {
  readonly state: Readable<{ all: Note[] }>;
  readonly findings: Readable<{ all: Finding[] }>;

  constructor(private readonly parts: Parts) {
    this.state = parts.knowledge.notes.state;
    this.findings = parts.knowledge.findings.state;
  }

  on(table: string, column?: string): Note[] {
    return this.parts.knowledge.notesOn(table, column);
  }

  add(...texts: NoteText[]): void {
    this.parts.knowledge.addNotes(texts);
  }

  edit(note: Note): void {
    this.parts.knowledge.notes.put(note);
  }

  remove(...notes: Note[]): void {
    this.parts.knowledge.notes.remove(...notes.map(({ id }) => id));
  }

  /** Sets the one typed note of a kind on a table or column; empty text removes it. */
  annotate(note: NoteText & { table: string }): void {
    const [first, ...others] = this.on(note.table, note.column ?? '').filter(({ kind }) => kind === note.kind);
    const text = note.text.trim();
    if (text === [first, ...others].map((old) => old?.text ?? '').join(note.kind === 'alias' ? ', ' : ' ')) return;
    this.remove(...others, ...(first && !text ? [first] : []));
    if (first && text) this.edit({ ...first, text, from: undefined });
    else if (text) this.add({ ...note, text });
  }

  /** The model's suggestions. Nothing is kept until the user accepts it. */
  async draft(table: DataTable, signal: AbortSignal): Promise<NoteText[]> {
    const { search, requests } = this.parts;
    const { draftNotes } = await import('../../assistant/tasks/draft-notes');
    return draftNotes(table, await search.finder(), await requests.model(`Drafting notes on ${table.name}`, signal));
  }

  addFinding(text: string, result: Result): void {
    this.parts.knowledge.addFinding(text, result);
  }

  editFinding(finding: Finding): void {
    this.parts.knowledge.findings.put(finding);
  }

  removeFinding({ id }: Finding): void {
    this.parts.knowledge.findings.remove(id);
  }
}
