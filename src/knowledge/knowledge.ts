import { createStore } from 'zustand/vanilla';
import type { TableVersion } from '../catalog/records/lineage';
import type { Result } from '../catalog/table';
import { subjectOf, type NoteText } from '../formats/notes/note';
import { sameName } from '../sql/names';
import type { Parameter } from '../sql/rewrite/parameters';
import { newId } from '../storage/ids';
import { Records } from '../storage/records';
import type { Store } from '../storage/store';
import { today } from '../text/wording';

export interface Note extends NoteText {
  id: string;
  /** What answers cite it by. */
  number: number;
  /** The file that it came from. */
  from?: string;
}

export interface VerifiedQuery {
  id: string;
  name: string;
  description: string;
  questions: string[];
  sql: string;
  parameters: Parameter[];
}

export interface Finding {
  id: string;
  number: number;
  text: string;
  /** The user's local day, as YYYY-MM-DD. */
  date: string;
  resultId: string;
  /** The data tables behind its result, whose privacy it shares even once that result is gone. */
  roots: Pick<TableVersion, 'id' | 'dataId'>[];
}

export interface Settings {
  privacy: 'samples' | 'schema';
  review: boolean;
  verifiedOnly: boolean;
  /** Dollars for one conversation; null for no cap. */
  cap: number | null;
  /** How many times privacy has been tightened. History from before the last time is never sent again. */
  tightenings: number;
}

const DEFAULTS: Settings = { privacy: 'samples', review: false, verifiedOnly: false, cap: 5, tightenings: 0 };

/** What people have told Quern about their data, and how they want it handled. */
export class Knowledge {
  readonly notes: Records<Note>;
  readonly verified: Records<VerifiedQuery>;
  readonly findings: Records<Finding>;
  readonly settings = createStore<Settings>(() => DEFAULTS);
  /** Notes and findings share one run of numbers, and none is used twice. */
  private lastNote = 0;

  constructor(private readonly store: Store) {
    this.notes = new Records(store, 'notes');
    this.verified = new Records(store, 'verified');
    this.findings = new Records(store, 'findings');
  }

  async open(): Promise<void> {
    const [settings, lastNote] = await Promise.all([
      this.store.get<Settings>('state', 'settings'),
      this.store.get<number>('state', 'lastNote'),
      this.notes.open(),
      this.verified.open(),
      this.findings.open(),
    ]);
    this.settings.setState({ ...DEFAULTS, ...settings }, true);
    this.lastNote = lastNote ?? 0;
  }

  configure(change: Partial<Settings>): void {
    const { privacy, tightenings } = this.settings.getState();
    this.settings.setState(
      change.privacy === 'schema' && privacy !== 'schema' ? { ...change, tightenings: tightenings + 1 } : change,
    );
    this.store.write(['state', 'settings', this.settings.getState()]);
  }

  /** The notes that a file's new ones would take the place of: those on the same things, from an earlier file of its name. */
  supersededBy(texts: NoteText[], from: string): Note[] {
    const topicOf = (note: NoteText) => `${note.kind} ${subjectOf(note) || note.text}`.toLowerCase();
    const topics = new Set(texts.map(topicOf));
    return this.notes.all.filter((note) => note.from === from && topics.has(topicOf(note)));
  }

  addNotes(texts: NoteText[], from?: string): Note[] {
    if (from) this.notes.remove(...this.supersededBy(texts, from).map(({ id }) => id));
    const notes = texts.map((text) => ({ ...text, id: newId(), number: ++this.lastNote, from }));
    this.notes.put(...notes);
    this.store.write(['state', 'lastNote', this.lastNote]);
    return notes;
  }

  addFinding(text: string, result: Result): Finding {
    const finding = {
      id: newId(),
      number: ++this.lastNote,
      text,
      date: today(),
      resultId: result.id,
      roots: result.lineage.roots.map(({ id, dataId }) => ({ id, dataId })),
    };
    this.findings.put(finding);
    this.store.write(['state', 'lastNote', this.lastNote]);
    return finding;
  }

  /** Notes name their table, so that they can arrive before it does. */
  notesOn(table: string, column?: string): Note[] {
    return this.notes.all.filter(
      (note) => sameName(note.table ?? '', table) && (column === undefined || sameName(note.column ?? '', column)),
    );
  }
}
