import { useState } from 'react';
import { ResultLink } from '../conversation/ResultLink';
import { closeDialog, Dialog } from '../kit/Dialog';
import { Field } from '../kit/Field';
import { useWorkspace } from '../kit/workspace-context';
import type { FindingDraft } from './dialogs';

export default function FindingDialog({ draft }: { draft: FindingDraft }) {
  const { notes } = useWorkspace();
  const [text, setText] = useState(draft.text);
  const save = () =>
    'result' in draft
      ? notes.addFinding(text.trim(), draft.result)
      : notes.editFinding({ ...draft, text: text.trim() });
  return (
    <Dialog
      title={'result' in draft ? 'Save a finding' : `Finding of ${draft.date}`}
      action={{ label: 'Save', disabled: !text.trim(), run: save }}
    >
      <Field label="What did you find?" hint="Later conversations can look it up, with its date and its result.">
        <textarea data-first rows={4} value={text} onChange={(event) => setText(event.target.value)} />
      </Field>
      {'resultId' in draft && (
        <div onClick={closeDialog}>
          <ResultLink id={draft.resultId} />
        </div>
      )}
    </Dialog>
  );
}
