import type { Turn } from '../../assistant/conversation';
import type { Catalog } from '../../catalog/catalog';
import { aliasesIn, aliasText } from '../../knowledge/aliases';
import type { Knowledge } from '../../knowledge/knowledge';
import type { Lesson } from '../../questions/guesses';
import { listed } from '../../text/wording';
import { folded } from '../../text/words';

type Learnt = NonNullable<Turn['learnt']>;

interface Parts {
  catalog: Catalog;
  knowledge: Knowledge;
}

/** Words that the user has given a meaning, kept as other names among the notes. */
export class Lessons {
  constructor(private readonly parts: Parts) {}

  /** Keeps each lesson, unless its table has gone or its word has a meaning there already. */
  learn(lessons: Lesson[]): Learnt {
    const { catalog, knowledge } = this.parts;
    return lessons.flatMap(({ word, table: id, field, values = [] }) => {
      const table = catalog.dataTables.find((one) => one.id === id);
      const isKnown = knowledge.notes.all.some(
        (note) =>
          note.kind === 'alias' &&
          note.table === table?.name &&
          aliasesIn(note.text).some(({ name }) => folded(name) === folded(word)),
      );
      if (!table || isKnown) return [];
      const column = field?.slice(id.length + 1);
      const [note] = knowledge.addNotes([
        { kind: 'alias', table: table.name, column, text: aliasText({ name: word, values }) },
      ]);
      const meaning = values.length
        ? `${listed(values, 3, 'or')} in ${column}`
        : (column ?? `the rows of ${table.name}`);
      return note ? { noteId: note.id, word, meaning } : [];
    });
  }

  forget({ noteId }: Learnt[number]): void {
    this.parts.knowledge.notes.remove(noteId);
  }
}
