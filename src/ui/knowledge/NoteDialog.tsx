import { useState } from 'react';
import { subjectOf, type NoteText } from '../../formats/notes/note';
import type { Note } from '../../knowledge/knowledge';
import { Dialog } from '../kit/Dialog';
import { Field } from '../kit/Field';
import { useWorkspace } from '../kit/workspace-context';

const KINDS = {
  metric: ['A metric', 'For example: the total of paid orders, less refunds.'],
  rule: ['A rule', 'For example: never show employee_id; show the name.'],
  document: ['Background', 'Anything that helps to understand the data.'],
};

export default function NoteDialog({ note }: { note?: Note }) {
  const { notes } = useWorkspace();
  const [draft, setDraft] = useState<NoteText>(note ?? { kind: 'metric', text: '' });
  const kind = draft.kind in KINDS ? KINDS[draft.kind as keyof typeof KINDS] : undefined;
  const named = draft.kind === 'metric' || draft.kind === 'document';
  function save() {
    const text = { ...draft, text: draft.text.trim(), title: (named && draft.title?.trim()) || undefined };
    if (note) notes.edit({ ...note, ...text });
    else notes.add(text);
  }
  return (
    <Dialog
      title={note ? `Note ${note.number}${subjectOf(note) && `: ${subjectOf(note)}`}` : 'Add a note'}
      action={{ label: 'Save', disabled: !draft.text.trim(), run: save }}
    >
      {kind && (
        <Field label="Kind">
          <select
            value={draft.kind}
            onChange={(event) => setDraft({ ...draft, kind: event.target.value as NoteText['kind'] })}
          >
            {Object.entries(KINDS).map(([value, [label]]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
        </Field>
      )}
      {named && (
        <Field label="Name">
          <input value={draft.title ?? ''} onChange={(event) => setDraft({ ...draft, title: event.target.value })} />
        </Field>
      )}
      <Field label="Text" hint={kind?.[1]}>
        <textarea rows={6} value={draft.text} onChange={(event) => setDraft({ ...draft, text: event.target.value })} />
      </Field>
      <p className="small muted">
        {note?.from
          ? `From ${note.from}.`
          : 'You can also drop in Markdown, a dbt schema.yml or a commented .sql script.'}{' '}
        Notes are sent to the model as they are.
      </p>
    </Dialog>
  );
}
