import { Sparkles } from 'lucide-react';
import { useState } from 'react';
import { useStore } from 'zustand';
import { subjectOf, type NoteText } from '../../formats/notes/note';
import { connection } from '../../workspace/models/connections';
import { draftNotes } from '../../workspace/data/tables';
import { knowledge } from '../../workspace/workspace';
import { Button } from '../kit/Button';
import { Dialog } from '../kit/Dialog';
import { Check } from '../kit/Field';
import { useLoaded, useTable } from '../kit/hooks';
import { Notice, Spinner } from '../kit/Notice';
import { useAnnotations } from './Annotations';
import { JoinKeys } from './JoinKeys';

export default function TableDialog({ id }: { id: string }) {
  const table = useTable(id)!;
  const annotations = useAnnotations(table.name);
  const hasModel = useStore(connection, (state) => state.current !== undefined);
  const [attempt, setAttempt] = useState(0);
  const drafts = useLoaded(async (signal) => (attempt ? draftNotes(table, signal) : []), [attempt]);
  const [declined, setDeclined] = useState<NoteText[]>([]);
  function save() {
    annotations.save();
    knowledge.addNotes(drafts.value?.filter((note) => !declined.includes(note)) ?? []);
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
