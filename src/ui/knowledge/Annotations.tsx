import { useState } from 'react';
import { Field } from '../kit/Field';
import { useWorkspace } from '../kit/workspace-context';

/** The description and other names of a table or column, as fields and a way to save them. */
export function useAnnotations(table: string, column?: string) {
  const { notes } = useWorkspace();
  const saved = (kind: string, joint: string) =>
    notes
      .on(table, column ?? '')
      .filter((note) => note.kind === kind)
      .map((note) => note.text)
      .join(joint);
  const [description, setDescription] = useState(() => saved('description', ' '));
  const [aliases, setAliases] = useState(() => saved('alias', ', '));
  return {
    setDescription,
    setAliases,
    save() {
      notes.annotate({ kind: 'description', table, column, text: description });
      notes.annotate({ kind: 'alias', table, column, text: aliases });
    },
    fields: (
      <>
        <Field label="What it means">
          <textarea rows={2} value={description} onChange={(event) => setDescription(event.target.value)} />
        </Field>
        <Field label="Other names for it" hint="Separated by commas. Questions can use any of them.">
          <input value={aliases} onChange={(event) => setAliases(event.target.value)} />
        </Field>
      </>
    ),
  };
}
