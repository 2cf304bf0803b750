import { Sparkles } from 'lucide-react';
import { useState } from 'react';
import { subjectOf, type NoteText } from '../../formats/notes/note';
import { Button } from '../kit/Button';
import { Dialog } from '../kit/Dialog';
import { Check } from '../kit/Field';
import { useLoaded } from '../kit/hooks';
import { Notice, Spinner } from '../kit/Notice';
import { useDataTables, useHasModel, useWorkspace } from '../kit/workspace-context';
import { useAnnotations } from './Annotations';
import { JoinKeys } from './JoinKeys';

export default function TableDialog({ id }: { id: string }) {
  const { notes } = useWorkspace();
  const table = useDataTables().find((other) => other.id === id)!;
  const annotations = useAnnotations(table.name);
  const hasModel = useHasModel();
  const [attempt, setAttempt] = useState(0);
  const drafts = useLoaded(async (signal) => (attempt ? notes.draft(table, signal) : []), [attempt]);
  const [declined, setDeclined] = useState<NoteText[]>([]);
  function save() {
    annotations.save();
    notes.add(...(drafts.value?.filter((note) => !declined.includes(note)) ?? []));
  }
  return (
    <Dialog title={`Notes on ${table.name}`} action={{ label: 'Save', run: save }}>
      {annotations.fields}
      {hasModel && (
        <div className="row">
          <Button icon={Sparkles} disabled={drafts.loading} onClick={() => setAttempt(attempt + 1)}>
            Draft notes with the model
          </Button>
          {attempt > 0 && drafts.loading && <Spinner />}
        </div>
      )}
      {drafts.error && <Notice tone="problem">{drafts.error}</Notice>}
      {Boolean(drafts.value?.length) && (
        <fieldset className="stack tight small">
          <legend>Drafts to keep</legend>
          {drafts.value!.map((note, i) => (
            <Check
              key={i}
              label={`${subjectOf(note)}${note.kind === 'alias' ? ' is also called' : ':'} ${note.text}`}
              checked={!declined.includes(note)}
              onChange={(keep) => setDeclined(keep ? declined.filter((other) => other !== note) : [...declined, note])}
            />
          ))}
        </fieldset>
      )}
      <JoinKeys table={table} />
    </Dialog>
  );
}
