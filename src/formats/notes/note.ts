export const NOTE_KINDS = ['description', 'alias', 'metric', 'rule', 'document'] as const;

export interface NoteText {
  kind: (typeof NOTE_KINDS)[number];
  table?: string;
  column?: string;
  /** A metric's name, or the headings above a passage of a document. */
  title?: string;
  /** For an alias: the other names, separated by commas. */
  text: string;
}

export const subjectOf = ({ table, column, title }: NoteText) => title ?? [table, column].filter(Boolean).join('.');
